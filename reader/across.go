package reader

import (
	"cmp"
	"strings"
	"unicode/utf8"

	"github.com/sigmasheet/sigmasheet/internal/notation"
	"github.com/sigmasheet/sigmasheet/internal/unit"
)

// findRows makes series of loose numbers that have a label at their left: a row of readings, or a constant.
func (f *finder) findRows(loose map[[2]int]bool) {
	for i := range f.rows {
		for _, l := range f.labels[i] {
			from, h := f.beside(i, l.column, 1), parseHeading(text(f.at(i, l.column)))
			for step := range 2 { // a unit or an equals sign may stand between
				between := tidy(f.at(i, from).Text)
				if u, isUnit := unitAlone(between); step == 0 && isUnit && h.unit == "" && loose[[2]int{i, f.beside(i, from, 1)}] && !f.isSymbol(i, from, h.name) {
					h.unit = u
				} else if between != "=" && (f.at(i, from).role != blank || f.sheet.text != nil) {
					break
				}
				from = f.beside(i, from, 1)
			}
			if !loose[[2]int{i, from}] || f.used[[2]int{i, from}] || f.listsRecords(i, l.column, from) {
				continue
			}
			s := f.addRow(i, from, h, loose)
			if before := f.beside(i, l.column, -1); f.isLabel(i, before) && !f.isValue(i, before-1) && !f.isValue(i+1, before) && utf8.RuneCountInString(h.name) <= 4 {
				long := parseHeading(f.at(i, before).Text) // the "Length" before an "L"
				s.Aliases, s.Unit = append(s.Aliases, long.name), cmp.Or(s.Unit, long.unit)
			}
			// Further trials often stand under the first with no label of their own.
			for k := i + 1; !s.Constant && loose[[2]int{k, from}] && f.at(k, l.column).role == blank && !f.hasValue(k, l.column, from-1) && f.at(k, from).flags&computed == 0; k++ {
				f.addRow(k, from, h, loose)
			}
		}
	}
}

// isSymbol reports whether a cell between a name and its number is the quantity's symbol, though it spells a unit: Mass, m, 0.5.
func (f *finder) isSymbol(i, column int, name string) bool {
	between, after := tidy(f.at(i, column).Text), f.beside(i, f.beside(i, column, 1), 1)
	_, unitAfter := unitAlone(f.at(i, after).Text)
	h := parseHeading(between)
	return unitAfter && !f.isValue(i, after+1) || h.explicit && h.name != "" ||
		len(between) == 1 && between != "V" && len(name) > 2 && strings.EqualFold(name[:1], between)
}

// listsRecords reports whether a column of text names the rows of a long table, as time stamps or sample names do.
func (f *finder) listsRecords(i, column, from int) bool {
	own, alike := withoutDigits(f.at(i, column).Text), 0
	for k := i - 12; k <= i+12; k++ {
		if f.isLabel(k, column) && f.isValue(k, from) && withoutDigits(f.at(k, column).Text) == own {
			alike++
		}
	}
	return alike > 12 || alike > 2 && !f.isValue(i, from+1) && !f.labelAt(i, column).assigns && parseHeading(f.at(i, column).Text).unit == ""
}

func (f *finder) addRow(i, from int, h heading, loose map[[2]int]bool) *Series {
	to := f.rowEnd(i, from, loose)
	s := &Series{Name: h.name, Unit: h.unit, Stated: h.stated, Aliases: h.aliases(""), sheet: f.sheet, across: to > from, Constant: to == from}
	s.Range = Range{f.sheet.Name, f.rows[i].Number, from, f.rows[i].Number, to}
	for column := from; column <= to; column++ {
		f.used[[2]int{i, column}] = true
	}
	f.trimTypedMean(s, i)
	after := f.beside(i, to, 1)
	if s.Constant && f.statesUncertainty(i, after) {
		if tidy(f.at(i, after).Text) != "" && !f.isValue(i, after) {
			after++
		}
		s.uncertainty, f.used[[2]int{i, after}] = f.at(i, after), true
		after++
	}
	if u, isUnit := unitAlone(f.at(i, after).Text); isUnit && s.Unit == "" && !f.isValue(i, after+1) && (s.Constant || !isSummaryWord(u)) {
		s.Unit = u
	}
	s.setting = f.listed[[2]int{i, from}] || isSummaryWord(h.name) && f.isValue(i-1, from) && (s.Constant || f.at(i, from).flags&computed == 0)
	f.series = append(f.series, s)
	return s
}

// statesUncertainty reports whether a constant goes on as "± 0.2", or under a header that says so.
func (f *finder) statesUncertainty(i, column int) bool {
	if isPlusMinus(f.at(i, column).Text) {
		return f.at(i, column+1).role == number
	}
	if f.at(i, column).role != number {
		return false
	}
	head := strings.ToLower(f.headOf(i, column))
	return head == "u" || head == "±" || strings.HasPrefix(head, "uncert") || strings.HasPrefix(head, "error") || strings.HasPrefix(head, "niepewn") || strings.HasPrefix(head, "погреш")
}

func isPlusMinus(text string) bool {
	text = tidy(text)
	return text == "±" || text == "+/-" || text == "+-"
}

// headOf returns the nearest text above a cell, within a short table.
func (f *finder) headOf(i, column int) string {
	for k := i - 1; k >= max(i-30, 0) && (f.at(k, column).role != blank || f.isValue(k, column-1)); k-- {
		if c := f.at(k, column); c.role == label && isPlusMinus(c.Text) && f.isValue(k, column-1) {
			break // it belongs to that row
		} else if c.role == label {
			return tidy(c.Text)
		}
	}
	return ""
}

// rowEnd follows a row to its last reading, over a single gap or typo, and stops before a summary.
func (f *finder) rowEnd(i, from int, loose map[[2]int]bool) int {
	to := from
	for column := f.beside(i, from, 1); column <= f.beside(i, to, 1)+1; column = f.beside(i, column, 1) {
		c := f.at(i, column)
		switch {
		case c.flags&sumsAcross != 0 && f.at(i, to).flags&sumsAcross == 0, isSummaryWord(f.headOf(i, column)), to == from && f.statesUncertainty(i, column):
			return to
		case c.role == hole || c.role == label && to == column-1 && (startsAsNumber(c.Text) && !parseHeading(c.Text).explicit || to > from && f.interrupts(i, column)):
			to = column
		case c.role == blank && to > from:
		case loose[[2]int{i, column}] || c.role.isValue() && column == f.beside(i, to, 1) && f.isValue(i-1, column) && to > from:
			to = column
		default:
			return to
		}
	}
	return to
}

// interrupts reports whether text stands within a row of readings, and starts no other table.
func (f *finder) interrupts(i, column int) bool {
	return f.isValue(i, column+1) && f.at(i, column+1).flags&computed == 0 && !f.isLabel(i-1, column) && !f.isLabel(i+1, column) && parseHeading(f.at(i, column).Text).unit == ""
}

// findAssignments adds constants that are written in one cell: "L = 1.20 ± 0.01 m".
func (f *finder) findAssignments() {
	for i := range f.rows {
		for _, l := range f.labels[i] {
			w, ok := assignment(f.at(i, l.column).Text)
			if h := parseHeading(w.Name); ok && h.name != "" && len(h.name) <= 40 && (w.Unit == "" || unit.Known(w.Unit)) {
				at := f.address(i, l.column)
				f.series = append(f.series, &Series{
					Name: h.name, Unit: h.unit, Aliases: h.aliases(""), Constant: true, sheet: f.sheet, assigned: true,
					Range: Range{at.Sheet, at.Row, at.Column, at.Row, at.Column},
				})
			}
		}
	}
}

func assignment(text string) (notation.Written, bool) {
	if !strings.Contains(text, "=") {
		text = strings.Replace(text, ": ", "=", 1)
	}
	if !strings.Contains(text, "=") {
		return notation.Written{}, false
	}
	return notation.Parse(tidy(text))
}
