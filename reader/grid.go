package reader

import (
	"math"
	"strconv"
	"strings"
)

// manyBlankRows is how many empty rows in a row end a table in any case.
const manyBlankRows = 4

// grid is a sheet as the finder sees it: rows go by index, long empty
// stretches are shortened, and a merged range shows its first cell throughout.
type grid struct {
	sheet  *Sheet
	rows   []Row
	labels [][]rowLabel // of each row
	width  int
	merged map[[2]int]*Range // by row number and column
	tables map[int][]*table  // by the index of their lowest header row
}

type rowLabel struct {
	column           int
	summary, assigns bool // it reads like "Mean", or like "L ="
}

func newGrid(s *Sheet) *grid {
	g := &grid{sheet: s, merged: map[[2]int]*Range{}, tables: map[int][]*table{}}
	previous := 0
	for _, row := range s.rows {
		for number := previous + 1; number < row.Number && number <= previous+manyBlankRows && !s.elided[row.Number]; number++ {
			g.rows = append(g.rows, Row{Number: number})
		}
		g.rows, g.width, previous = append(g.rows, row), max(g.width, len(row.Cells)), row.Number
	}
	for i := range s.merges {
		m := &s.merges[i]
		for row := m.Top; row <= min(m.Bottom, m.Top+50) && len(g.merged) < 1<<20; row++ {
			for column := m.Left; column <= min(m.Right, g.width, m.Left+200); column++ {
				g.merged[[2]int{row, column}] = m
			}
		}
	}
	g.labels = make([][]rowLabel, len(g.rows))
	for i, row := range g.rows {
		g.markNumberedHeader(i)
		for c := range row.Cells {
			if cell := &row.Cells[c]; cell.role == label && len(g.labels[i]) < 64 {
				text := strings.TrimSpace(cell.Text)
				g.labels[i] = append(g.labels[i], rowLabel{c + 1, isSummaryWord(text), strings.Contains(text, "=") || strings.HasSuffix(text, ":")})
			}
		}
	}
	return g
}

// at returns a cell itself, which is blank where a merge covers it.
func (g *grid) at(i, column int) *Cell {
	if i < 0 || i >= len(g.rows) {
		return &noCell
	}
	return g.rows[i].cell(column)
}

func (g *grid) merge(i, column int) *Range {
	if len(g.merged) == 0 || i < 0 || i >= len(g.rows) {
		return nil
	}
	return g.merged[[2]int{g.rows[i].Number, column}]
}

// shown returns the cell that one sees at a place.
func (g *grid) shown(i, column int) *Cell {
	if m := g.merge(i, column); m != nil {
		return g.sheet.row(m.Top).cell(m.Left)
	}
	return g.at(i, column)
}

// beside returns the column next to a cell, past the merge that it is in. side is −1 or 1.
func (g *grid) beside(i, column, side int) int {
	if m := g.merge(i, column); m != nil && side > 0 {
		return m.Right + 1
	} else if m := g.merge(i, column+side); m != nil && side < 0 {
		return m.Left
	}
	return column + side
}

// pastNumbers returns the column next to the numbers that a cell is among. side is −1 or 1.
func (g *grid) pastNumbers(i, column, side int) int {
	for column = g.beside(i, column, side); g.isValue(i, column); {
		column = g.beside(i, column, side)
	}
	return column
}

// keyAt returns the column where a label for a cell and the numbers beside it would stand.
func (g *grid) keyAt(i, column int) int { return g.pastNumbers(i, column, -1) }

func (g *grid) isValue(i, column int) bool { return g.at(i, column).role.isValue() }
func (g *grid) isLabel(i, column int) bool { return g.at(i, column).role == label }

func (g *grid) hasValue(i, from, to int) bool {
	for column := max(from, 1); column <= min(to, len(g.rows[i].Cells)); column++ {
		if g.isValue(i, column) {
			return true
		}
	}
	return false
}

func (g *grid) address(i, column int) Address { return Address{g.sheet.Name, g.rows[i].Number, column} }

// text returns what a label says, also where it is a number.
func text(c *Cell) string {
	if c.Text == "" && c.Kind == Number {
		return strconv.FormatFloat(c.Number, 'g', -1, 64)
	}
	return c.Text
}

// markNumberedHeader turns numbers into labels where they name columns: channels 1 and 2, trials 1 to 5, or 10 cm and 20 cm.
func (g *grid) markNumberedHeader(i int) {
	for from := 1; from <= len(g.rows[i].Cells); from++ {
		if !g.isValue(i, from) {
			continue
		}
		to := from
		for g.isValue(i, to+1) {
			to++
		}
		if !g.isValue(i-1, from) && g.namesColumns(i, from, to) {
			for column := from; column <= to; column++ {
				g.at(i, column).role = label
			}
		}
		from = to
	}
}

// isMultiple reports whether text is a whole number and one letter, as the 10T over the times of ten periods is.
func isMultiple(text string) bool {
	symbol := strings.TrimLeft(text, "0123456789")
	return len(symbol) == 1 && strings.ContainsAny(symbol, "ThLl")
}

func (g *grid) namesColumns(i, from, to int) bool {
	whole, counts, measures, overUnits, overNumbers := true, true, true, true, true
	for column := from; column <= to; column++ {
		c := g.at(i, column)
		whole = whole && c.role == number && c.Number == math.Trunc(c.Number) && c.flags&computed == 0 && !strings.ContainsAny(c.Text, ".,")
		counts = counts && whole && c.Number == float64(column-from+1)
		measures = measures && c.role == measure && !strings.ContainsAny(c.Text, "±(+")
		overNumbers = overNumbers && g.at(i+1, column).role == number
		if overUnits = overUnits && g.isLabel(i+1, column) && (g.isValue(i+2, column) || g.isValue(i+2, from-1)); overUnits {
			_, overUnits = unitAlone(g.at(i+1, column).Text)
		}
	}
	corner := strings.TrimSpace(g.at(i, from-1).Text)
	cornerHeads := g.isLabel(i, from-1) && !isDigit(corner[0]) && !strings.ContainsAny(corner, "=:") && g.isValue(i+1, from-1) && !g.isValue(i-1, from-1)
	nothingAbove := g.shown(i-1, to).role == blank
	switch {
	case overUnits:
		return whole && g.isLabel(i, from-1) && nothingAbove && g.isLabel(i+1, from-1)
	case !overNumbers:
		return false
	case measures && nothingAbove && g.at(i+2, to).role == number && isMultiple(g.at(i, to).Text):
		return true
	case counts && to-from >= 2 && !g.isValue(i, from-1) && g.isValue(i+1, from-1):
		return true
	}
	return nothingAbove && (cornerHeads && (whole || measures) || measures && to > from)
}
