package reader

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sigmasheet/sigmasheet/internal/notation"
	"github.com/sigmasheet/sigmasheet/internal/unit"
	"github.com/sigmasheet/sigmasheet/reader/internal/grid"
	"github.com/sigmasheet/sigmasheet/reader/internal/spell"
)

// manner is how the cells of a series become readings. It is settled once, from the cells that are held. Whatever
// depends on earlier cells is listed by its place, so that any stretch of a long file can be read by itself.
type manner struct {
	kind        grid.Role // Numeric, Moment or TimeOfDay; Label for categories
	unit        unit.Unit
	unitChanges []unitChange
	nth         int  // which of the numbers in each cell, from 1; 0 where a cell has one
	parts       int  // how many of those have a series
	inPercent   bool // a workbook shows the numbers times 100
	laps        bool // times such as 1:02.4 stand among plain seconds
	clock
}

// unitChange is a cell that names the unit of the readings after it.
type unitChange struct {
	place int
	conversion
}

// conversion changes a reading's unit. A power of ten only moves the decimal mark, so 990 mV is exactly 0.99 V.
type conversion struct {
	unit.Conversion
	power   int
	isShift bool
}

func newConversion(from string, to unit.Unit) (conversion, error) {
	c, err := unit.Convert(unit.Lenient(from), to)
	power := math.Round(math.Log10(c.Factor))
	isShift := c.Offset == 0 && math.Abs(power) < 20 && math.Abs(c.Factor/math.Pow(10, power)-1) < 1e-14
	return conversion{c, int(power), isShift}, err
}

var unchanged = conversion{Conversion: unit.Conversion{Factor: 1}, isShift: true}

func (c conversion) apply(value, tail float64) (float64, float64) {
	switch {
	case !c.isShift:
		value = notation.Shortest(c.Apply(value)).Float()
		return value, spell.TailOf(value)
	case c.power != 0:
		return spell.Shifted(value, tail, c.power)
	}
	return value, tail
}

// ShownInPercent reports whether a series with no unit is of fractions that its workbook shows as per cent.
func (s *Series) ShownInPercent() bool { return s.inPercent && s.Unit == "" }

// SharesCells reports whether each reading is only a piece of a cell's text, which no formula can refer to: one of
// several numbers in the cell, or a field of a line of CSV that was pasted into it.
func (s *Series) SharesCells() bool { return s.nth > 0 || s.sheet.cells.Pasted }

// own returns the series' part of a cell in the given column.
func (s *Series) own(c *grid.Cell, column int) *grid.Cell {
	if s.nth == 0 {
		return c
	}
	return s.sheet.cells.Style(column-1).Part(c, s.nth-1)
}

// eachOwn visits the series' part of each cell that is held and not skipped.
func (s *Series) eachOwn(visit func(Address, *grid.Cell)) {
	s.eachHeld(func(at Address, c *grid.Cell) {
		if !s.skipped[s.place(at)] {
			visit(at, s.own(c, at.Column))
		}
	})
}

func (s *Series) note(code string, at Address, format string, args ...any) {
	s.notes = append(s.notes, Warning{Code: code, Cell: at, Message: fmt.Sprintf(format, args...)})
}

// takeChannel names the series as its instrument does, where the file stores names apart from units and symbols.
// Channels of one name keep their symbols in their labels.
func (s *Series) takeChannel() {
	channels := s.sheet.cells.Channels
	if s.Range.Left > len(channels) || s.across {
		return
	}
	c := channels[s.Range.Left-1]
	both := strings.TrimSpace(c.Name + " " + c.Symbol)
	s.Name, s.Unit = cmp.Or(c.Name, c.Symbol), spell.UnitOf(c.Name, c.Unit)
	if slices.ContainsFunc(channels, func(other grid.Channel) bool { return other.Name == c.Name && other != c }) {
		s.Name = both
	}
	s.Aliases = slices.DeleteFunc(slices.Compact([]string{c.Symbol, c.Name, both}), func(alias string) bool {
		return alias == "" || alias == s.Name
	})
}

// settle decides whether the series is of numbers or of times, and takes a unit from its cells if its label has none.
func (s *Series) settle() {
	s.notes = slices.Clip(s.notes) // runs and parts may share them
	var counts [grid.Unclear + 1]int
	labelled, percents := s.Unit != "", 0
	s.eachOwn(func(at Address, c *grid.Cell) {
		counts[c.Role]++
		if c.Flags&grid.AsPercent != 0 {
			percents++
		}
		if !labelled && (c.Role == grid.Measure || s.assigned) {
			s.takeUnit(at, c, counts[grid.Numeric] > 0)
		}
	})
	if s.Unit == "" {
		s.Unit = s.unitInFormat()
	}
	s.kind, s.unit, s.inPercent = grid.Numeric, unit.Lenient(s.Unit), 2*percents > counts[grid.Numeric]
	numbers, times := counts[grid.Numeric]+counts[grid.Measure], counts[grid.Moment]+counts[grid.TimeOfDay]
	switch mayBeTime := isTimeUnit(s.unit) || !unit.Known(s.Unit); {
	case !mayBeTime:
	case numbers > 0 && counts[grid.TimeOfDay] > 0 && s.settleLaps():
	case times > 4*numbers && counts[grid.Moment] >= counts[grid.TimeOfDay]:
		s.settleTimes(grid.Moment)
	case times > 4*numbers:
		s.settleTimes(grid.TimeOfDay)
	case times == 0 && s.Unit == "" && s.settleSerials():
		s.settleTimes(grid.Moment)
	}
	if counts[grid.Label] > 0 && s.kind == grid.Numeric && s.Unit != "" {
		s.findUnitChanges()
	}
	s.noteGuessedMark()
	s.noteHidden()
	s.noteStruck()
	s.noteScaled()
}

func isTimeUnit(u unit.Unit) bool {
	_, err := unit.Factor(u, unit.Second)
	return err == nil
}

func (s *Series) takeUnit(at Address, c *grid.Cell, afterBare bool) {
	w, _ := s.written(c)
	if s.Unit == "" {
		s.Unit = w.Unit
	} else if w.Unit != "" && w.Unit != s.Unit && afterBare {
		s.err = fmt.Errorf("%s: some readings are in %s, some in %s and some have no unit; "+
			"put the unit of the bare ones in the header", at, s.Unit, w.Unit)
	}
}

// written takes a cell's text apart into its number, its uncertainty and its unit.
func (s *Series) written(c *grid.Cell) (w notation.Written, ok bool) {
	if s.assigned {
		w, ok = spell.Assignment(c.Text)
	} else {
		w, ok = notation.Parse(spell.Tidy(c.Text))
	}
	w.Unit = s.meant(w.Unit)
	return w, ok
}

// meant returns the unit that one in a cell stands for. Of a temperature, 21.5 C is in degrees and not in coulombs.
func (s *Series) meant(written string) string {
	if written != "C" && written != "F" {
		return written
	}
	if s.Unit == "°C" || s.Unit == "°F" {
		return "°" + written
	}
	return spell.UnitOf(s.Name, written)
}

func (s *Series) findUnitChanges() {
	s.eachOwn(func(at Address, c *grid.Cell) {
		if c.Role != grid.Label {
			return
		}
		name, isUnit := spell.UnitAlone(c.Text)
		if !isUnit {
			return
		}
		if conversion, err := newConversion(name, s.unit); err == nil {
			s.unitChanges = append(s.unitChanges, unitChange{s.place(at), conversion})
		}
	})
}

// unitChangeAt returns the change of unit that is in force at a place, or nil.
func (s *Series) unitChangeAt(place int) *unitChange {
	after, _ := slices.BinarySearchFunc(s.unitChanges, place+1, func(c unitChange, place int) int {
		return cmp.Compare(c.place, place)
	})
	if after == 0 {
		return nil
	}
	return &s.unitChanges[after-1]
}

// noteGuessedMark warns of the first number whose mark was read on weak evidence.
func (s *Series) noteGuessedMark() {
	noted := s.kind != grid.Numeric
	s.eachOwn(func(at Address, c *grid.Cell) {
		if !noted && c.Role == grid.Numeric && c.Flags&grid.GuessedMark != 0 {
			noted = true
			s.note("decimal-guessed", at, "%s was read as %v, though its mark could mean the other thing; "+
				"settle it with --decimal comma or --decimal point", c.Text, c.Number)
		}
	})
}
