package reader

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sigmasheet/sigmasheet/internal/notation"
	"github.com/sigmasheet/sigmasheet/internal/unit"
)

// A meter that changes its range writes each reading's unit in a column of its own.

var unitHeaders = []string{
	"unit", "units", "einheit", "unité", "unite", "unidad", "unidade", "unità", "eenheid", "jednostka", "jednotka", "enhet", "ед", "ед. изм", "единица", "单位", "単位",
}

// meterUnit returns the unit in a cell such as "mV DC".
func meterUnit(c *Cell) string {
	text := tidy(c.Text)
	for _, coupling := range []string{"DC", "AC", "dc", "ac"} {
		if bare := strings.TrimSpace(strings.TrimSuffix(text, coupling)); unit.Known(bare) {
			text = bare
		}
	}
	return text
}

// findUnitColumn looks for a run's units at its right, and else at its left where no other readings claim them.
func (f *finder) findUnitColumn(s *Series, r *columnRun) {
	for _, column := range []int{r.column + 1, r.column - 1} {
		header := strings.ToLower(strings.TrimRight(tidy(text(f.shown(r.table.names, column))), ".: "))
		headed := slices.Contains(unitHeaders, header) && s.Unit == ""
		switch {
		case f.at(r.first, r.column).role != number || !f.isLabel(r.first, column):
		case column < r.column && (!headed || f.at(r.first, column-1).role == number && parseHeading(text(f.shown(r.table.names, column-1))).unit == ""):
		case headed || header == "" && f.holdsUnits(r, column, s.Unit):
			if s.unitColumn, s.firstUnit = column, f.at(r.first, column).Text; s.Unit == "" {
				s.Unit = unitOf(s.Name, meterUnit(f.at(r.first, column)))
			}
			return
		}
	}
}

// holdsUnits reports whether a column with no header has a unit of one kind beside every reading. A lone m may be a constant's label.
func (f *finder) holdsUnits(r *columnRun, column int, own string) bool {
	if own == "" {
		own = meterUnit(f.at(r.first, column))
	}
	kind := unit.Lenient(own)
	for i := r.first; i <= r.last; i++ {
		if !f.isValue(i, r.column) {
			continue
		}
		beside := meterUnit(f.at(i, column))
		if _, err := unit.Convert(unit.Lenient(beside), kind); err != nil || !unit.Known(beside) {
			return false
		}
	}
	return r.last > r.first
}

// inSeriesUnit converts a reading from the unit that stands beside it.
func (w *walker) inSeriesUnit(row Row, at Address, c *Cell) (value, tail float64, err error) {
	beside := row.cell(w.unitColumn)
	if beside.role != label {
		return c.Number, c.tail, nil
	}
	name := unitOf(w.Name, meterUnit(beside))
	if name == w.Unit {
		return c.Number, c.tail, nil
	}
	conversion, err := unit.Convert(unit.Lenient(name), w.unit)
	if err != nil {
		return 0, 0, fmt.Errorf("%s: this reading is in %s, and the first in %s; give each quantity a column of its own", at, tidy(beside.Text), w.Unit)
	}
	value = notation.Shortest(conversion.Apply(c.Number)).Float()
	return value, tailOf(value), nil
}
