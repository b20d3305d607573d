package analysis

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sigmasheet/sigmasheet/internal/ooxml"
	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/internal/spelling"
	"github.com/sigmasheet/sigmasheet/internal/unit"
	"github.com/sigmasheet/sigmasheet/reader"
	"golang.org/x/text/unicode/norm"
)

// AnswersSheet is where a template has its answer cells.
const AnswersSheet = "Answers"

// Label names a series in messages and plans: by its own label, or else by its column.
func Label(s *reader.Series) string { return cmp.Or(s.Name, "column "+ooxml.ColumnName(s.Range.Left)) }

// Fold drops the case and the spacing of a label.
func Fold(label string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || r == '_' {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKC.String(label))
}

// candidates returns the series that a quantity may choose from, and the labelled numbers that it may fall back on.
func (r *run) candidates(where plan.Data) (series, settings []*reader.Series, err error) {
	if r.Book == nil {
		return nil, nil, nil
	}
	series, settings = r.Book.Series, r.Book.Settings
	if r.scope.Series != nil {
		series, settings = r.scope.Series, nil
	}
	if where.Sheet == "" || r.scope.Sheet != "" {
		return series, settings, nil
	}
	sheet, err := r.Book.Sheet(where.Sheet)
	onSheet := func(s *reader.Series) bool { return s.Sheet() == sheet }
	return filter(series, onSheet), filter(settings, onSheet), err
}

func filter[T any](items []T, keep func(T) bool) []T {
	var kept []T
	for _, item := range items {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// matching returns the series that answer best to any of the labels: exactly, then by an alias, then ignoring case and spacing.
func (r *run) matching(all []*reader.Series, labels []string) []*reader.Series {
	// T is not the missing t, if the plan has a use for T.
	free := func(s *reader.Series) bool {
		return utf8.RuneCountInString(s.Name) > 3 || !slices.ContainsFunc(r.Plan.Quantities, func(q *plan.Quantity) bool {
			return q.Value == nil && q.Range == nil && slices.Contains(q.Column, s.Name)
		})
	}
	for _, matches := range []func(s *reader.Series, label string) bool{
		func(s *reader.Series, label string) bool { return Label(s) == label },
		func(s *reader.Series, label string) bool { return Fold(Label(s)) == Fold(label) && free(s) },
		func(s *reader.Series, label string) bool { return slices.Contains(s.Aliases, label) },
		func(s *reader.Series, label string) bool {
			return free(s) && slices.ContainsFunc(s.Aliases, func(alias string) bool { return Fold(alias) == Fold(label) })
		},
	} {
		for _, label := range labels {
			if found := filter(all, func(s *reader.Series) bool { return matches(s, label) }); found != nil {
				return found
			}
		}
	}
	return nil
}

// find returns the one series that has a label. want is the unit that the plan gives it, if any.
func (r *run) find(labels []string, where plan.Data, want *plan.Unit) (*reader.Series, error) {
	series, settings, err := r.candidates(where)
	if err != nil {
		return nil, err
	}
	found := r.matching(series, labels)
	if found == nil {
		found = r.matching(settings, labels)
	}
	if found == nil {
		return nil, notFound(labels, series)
	}
	for _, likelier := range []func(*reader.Series) bool{
		func(s *reader.Series) bool { return !s.Sheet().Hidden },
		func(s *reader.Series) bool { return s.Range.Sheet != AnswersSheet },
		func(s *reader.Series) bool { return s.Len() > 2 || s.Range.Top < s.Range.Bottom }, // not a value and its uncertainty
		func(s *reader.Series) bool {
			if want == nil || s.Unit == "" {
				return true
			}
			_, err := unit.Factor(unit.Lenient(s.Unit), *want)
			return err == nil
		},
	} {
		if fewer := filter(found, likelier); fewer != nil {
			found = fewer
		}
	}
	switch {
	case len(found) == 1 && (where.Run <= 1 || found[0].Constant):
		return found[0], nil
	case where.Run > len(found):
		return nil, fmt.Errorf("run = %d is asked for, but %q labels only %s", where.Run, labels[0], listed(found, cells))
	case where.Run > 0:
		return found[where.Run-1], nil
	}
	return nil, fmt.Errorf("%q labels %d series: %s; choose one in the plan with run = 1, sheet = \"…\" or range = %q",
		labels[0], len(found), listed(found, cells), cells(found[0]))
}

func cells(s *reader.Series) string { return s.Range.String() }

func listed(series []*reader.Series, show func(*reader.Series) string) string {
	var shown []string
	for _, s := range series {
		if text := show(s); !slices.Contains(shown, text) {
			if shown = append(shown, text); len(shown) == 12 {
				return strings.Join(shown, ", ") + ", …"
			}
		}
	}
	return strings.Join(shown, ", ")
}

func notFound(labels []string, series []*reader.Series) error {
	if len(series) == 0 {
		return fmt.Errorf("no series is labelled %q, and no readings were found at all; see how the file is read with sigmasheet inspect", labels[0])
	}
	var names []string
	for _, s := range series {
		names = append(names, Label(s))
	}
	return fmt.Errorf("no series is labelled \"%s\"; the file has %s; name the right one in the plan, as in column = %q",
		strings.Join(labels, `" or "`), listed(series, Label), spelling.Nearest(labels[0], names))
}

// findRepeats returns the trials of each row: the series with the labels given, or those whose label is the one given and a number.
func (r *run) findRepeats(q *plan.Quantity) ([]*reader.Series, error) {
	all, _, err := r.candidates(q.Data)
	if len(q.Repeats) > 1 || err != nil {
		var trials []*reader.Series
		for i := 0; i < len(q.Repeats) && err == nil; i++ {
			var s *reader.Series
			s, err = r.find(q.Repeats[i:i+1], q.Data, q.Unit)
			trials = append(trials, s)
		}
		return trials, err
	}
	stem := func(label string) string { return strings.TrimRight(Fold(label), "0123456789.#") }
	label := Fold(TrialStem(q.Repeats[0]))
	var tables [][]*reader.Series
	for _, s := range all {
		numbered := stem(s.Name) != Fold(s.Name)
		if s.Constant || stem(s.Name) != label && (!numbered || Fold(s.Group) != label) {
			continue
		}
		if n := len(tables) - 1; n >= 0 && adjacent(tables[n][len(tables[n])-1], s) {
			tables[n] = append(tables[n], s)
		} else {
			tables = append(tables, []*reader.Series{s})
		}
	}
	tables = filter(tables, func(trials []*reader.Series) bool { return len(trials) > 1 })
	switch {
	case len(tables) == 0:
		return nil, fmt.Errorf("no neighbouring series are labelled like \"%s 1\", \"%[1]s 2\"; the file has %s; list the trials, as in repeats = [\"a\", \"b\"]", q.Repeats[0], listed(all, Label))
	case len(tables) == 1 && q.Run <= 1 || q.Run > 0 && q.Run <= len(tables):
		return tables[max(q.Run, 1)-1], nil
	}
	return nil, fmt.Errorf("%d tables have trials labelled %q, the first at %s; choose one with run = 1 or sheet = \"…\"", len(tables), q.Repeats[0], cells(tables[0][0]))
}

// TrialStem returns the Trial of "Trial 1..n".
func TrialStem(label string) string {
	if first, _, found := strings.Cut(label, ".."); found {
		return strings.TrimRight(first, "0123456789 ")
	}
	return label
}

func adjacent(a, b *reader.Series) bool {
	p, q := a.Range, b.Range
	return p.Sheet == q.Sheet && a.Group == b.Group && (p.Top == q.Top && p.Left == p.Right && q.Left-p.Left <= 2 || p.Left == q.Left && p.Top == p.Bottom && q.Top == p.Top+1)
}
