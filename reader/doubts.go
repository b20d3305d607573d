package reader

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sigmasheet/sigmasheet/internal/unit"
)

// checkWidth looks for rows of a text file with more numbers than the header has names, as decimal commas make between commas.
func (f *finder) checkWidth(s *Series, r *columnRun) {
	file := f.sheet.text
	if file == nil || r.table.names < 0 || file.delimiter == 0 {
		return
	}
	width, wide, whole := len(f.rows[r.table.names].Cells), 0, true
	for i := r.first; i <= r.last; i++ {
		if f.isValue(i, width+1) {
			wide++
			whole = whole && !slices.ContainsFunc(f.rows[i].Cells, func(c Cell) bool { return c.role == number && c.Number != math.Trunc(c.Number) })
		}
	}
	at := f.address(r.table.names, 1)
	switch {
	case r.column > width:
	case file.delimiter == ',' && wide > 0 && whole && f.sheet.book.options.Delimiter == 0 && (wide > 1 || r.last-r.first < 3):
		s.err = fmt.Errorf("%s: rows have more numbers than this header has names, as when the comma is both the delimiter and the decimal mark; "+
			"export again with semicolons or a decimal point, or confirm with --delimiter comma", at)
	case 2*wide > r.last-r.first:
		if file.delimiter == ',' || width > 1 {
			s.notes = append(s.notes, Warning{"short-header", at, "rows have more numbers than this header has names; check that each name is over its own column"})
		}
	case file.delimiter == ',' || file.delimiter == ' ' && width == file.columns:
		s.fields = width
	}
}

// unreadColumns warns of a table's columns whose cells start as decimal numbers, though none is one.
func (f *finder) unreadColumns(runs []*columnRun) []Warning {
	var all []Warning
	for _, r := range runs {
		t := r.table
		if t.names < 0 || r.column != t.columns[0] || r.last == r.first || r.setting {
			continue
		}
		for column := t.left; column <= t.right; column++ {
			if c := f.at(r.first, column); !t.has(column) && f.isLabel(t.names, column) && startsAsDecimal(c) && startsAsDecimal(f.at(r.last, column)) {
				all = append(all, Warning{"text-skipped", f.address(r.first, column), fmt.Sprintf("%.60q is not a number, and its column was skipped; keep only the number and its unit in each cell", c.Text)})
			}
		}
	}
	return all
}

func startsAsDecimal(c *Cell) bool {
	text := strings.TrimLeft(tidy(c.Text), "(<>~")
	_, _, length, _ := scanDecimal(text, '.')
	return c.role == label && strings.Contains(text[:length], ".") && length < len(text) && text[length] != '.' && text[length-1] != '.'
}

// checkFactor warns of a label such as "I·10³, A", since courses differ on whether the numbers are to be multiplied or divided.
func (f *finder) checkFactor(s *Series, r *columnRun) {
	name := strings.ReplaceAll(unit.Lower(s.Name), " ", "")
	if at := strings.Index(name, "10^"); at > 1 && strings.ContainsAny(name[max(at-3, 0):at], "·⋅×*") {
		s.notes = append(s.notes, Warning{"factor-in-label", f.address(r.table.names, r.column),
			fmt.Sprintf("the power of ten in %q was not applied; put it in the unit, as in \"I (10^-3 A)\", or in the formula", s.Name)})
	}
}

// checkMixed warns of a column of values whose rows take turns between sensors, since its mean would be of none of them.
func (f *finder) checkMixed(s *Series, r *columnRun) {
	key := r.column - 1
	header := strings.ToLower(tidy(text(f.shown(r.table.names, key))))
	if !isValueWord(s.Name) || !slices.ContainsFunc([]string{"sensor", "channel", "quantity", "variable", "parameter", "field", "entity", "topic", "metric"},
		func(word string) bool { return strings.Contains(header, word) }) || !f.recurs(r, key) {
		return
	}
	for i := r.first + 1; i <= r.last; i++ {
		if first, other := f.at(r.first, key), f.at(i, key); first.role == label && other.role == label && first.Text != other.Text {
			s.notes = append(s.notes, Warning{"mixed-series", f.address(i, key),
				fmt.Sprintf("the column %s has readings of both %.30q and %.30q, and they were taken together; give each a column of its own", s.Name, first.Text, other.Text)})
			return
		}
	}
}

// recurs reports whether a run's first label comes again. If not, the table lists results and no readings.
func (f *finder) recurs(r *columnRun, key int) bool {
	return slices.ContainsFunc(f.rows[r.first+1:r.last+1], func(row Row) bool { return row.cell(key).Text == f.at(r.first, key).Text })
}
