package dataset

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/internal/unit"
	"github.com/sigmasheet/sigmasheet/reader"
)

// statedUnit returns the unit that a file gives a series, also where the reader left it in the label. want is the unit
// that the plan asks for, if any, which settles what a short spelling stands for.
func (f *File) statedUnit(series *reader.Series, want *plan.Unit) unit.Unit {
	switch {
	case series.Unit != "" && want != nil:
		u, _ := unit.ReadAs(series.Unit, *want)
		return u
	case series.Unit != "":
		return unit.Lenient(series.Unit)
	}
	u, written, _ := unit.InLabel(series.Name, want)
	if f.namesChannel(series.Name, written) {
		return unit.Unit{}
	}
	return u
}

// namesChannel reports whether the letter that ends a label is the A of "Current A" beside a "Current B".
func (f *File) namesChannel(label, letter string) bool {
	stem, ends := strings.CutSuffix(label, letter)
	if !ends || !slices.Contains([]string{"A", "B", "C"}, letter) {
		return false
	}
	return slices.ContainsFunc(f.Book.Series, func(other *reader.Series) bool {
		rest, ok := strings.CutPrefix(other.Name, stem)
		return ok && rest != letter && (rest == "A" || rest == "B")
	})
}

// doubtLabel warns where the end of a label may have been misjudged: a lone letter was taken for a unit with nothing in
// the label to support it, or what looks like a unit could not be read.
func (s *Set) doubtLabel(q *Selection, in Input) {
	if in.Unit != "" || q.unit.IsOne() {
		return
	}
	var message string
	u, written, found := unit.InLabel(in.Name, &q.unit)
	_, _, isSupported := unit.InLabel(in.Name, nil)
	isLoneLetter := utf8.RuneCountInString(written) == 1 && strings.HasSuffix(in.Name, " "+written)
	isConverted := in.Conversion != unit.Conversion{Factor: 1}
	switch unread := unit.Unread(in.Name, q.unit); {
	case found && isLoneLetter && !isSupported && isConverted && !strings.Contains(in.Name, ","):
		message = fmt.Sprintf("%s: the readings of %q are taken to be in %s, and converted to %s; "+
			"if that letter is no unit, add (%[4]s) to the header", q.Spec.Name, in.Name, u, q.unit)
	case !found && unread != "":
		message = fmt.Sprintf("%s: the %s in %q is no known unit, "+
			"so the readings are taken to be in %s as they stand; "+
			"correct the header if they are not", q.Spec.Name, unread, in.Name, q.unit)
	default:
		return
	}
	s.Add(Warning{Warning: reader.Warning{Code: "unit-in-label", Cell: in.Address(0), Message: message}})
}

// doubtCapitals warns where a header has a unit such as MV, unless the plan has that too. With no plan the unit is only
// repeated, and so stays as right as it was.
func (s *Set) doubtCapitals(q *Selection, in Input) {
	written := unit.Lenient(in.Unit)
	milli := unit.MilliFor(written)
	if milli == "" || s.plan.Empty() || q.Spec.Unit != nil && q.unit.Equal(written) {
		return
	}
	message := fmt.Sprintf("%s: the M of %s is taken for mega, a million; if %s is meant, write that in the header, "+
		"and otherwise give the quantity unit = %[2]q", q.Spec.Name, in.Unit, milli)
	s.Add(Warning{Warning: reader.Warning{Code: "unit-in-label", Cell: in.Address(0), Message: message}})
}
