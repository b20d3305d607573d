package report

import (
	"github.com/sigmasheet/sigmasheet/internal/ooxml"
	"github.com/sigmasheet/sigmasheet/writer"
)

// After a correction of a reading, every figure either follows or is in purple italics. Whoever writes a cell says only
// what is true of that cell: it is a formula, a constant of the plan, or fixed. What rests on a fixed cell is then
// found from the formulas as they were written, so no kind of figure needs a rule of its own.
//
// For that to be sound, a formula holds no number that was computed from the readings, and leaves out no term just
// because it is zero at present.

// isFixed reports whether a cell is marked.
func isFixed(c writer.Cell) bool {
	return c.Style == writer.Fixed || c.Style == writer.FixedStrong || c.Style == writer.FixedTotal
}

// asFixed marks a cell. A verdict keeps its colours, which come from highlights.
func asFixed(c writer.Cell) writer.Cell {
	switch c.Style {
	case writer.Strong, writer.FixedStrong:
		return c.With(writer.FixedStrong)
	case writer.Total, writer.FixedTotal:
		return c.With(writer.FixedTotal)
	default:
		return c.With(writer.Fixed)
	}
}

// fixedIf marks a formula that holds only for as long as a correction leaves some choice as it is.
func fixedIf(isChosen bool, c writer.Cell) writer.Cell {
	if isChosen {
		return asFixed(c)
	}
	return c
}

// fixedMarker follows references from cell to cell.
type fixedMarker struct{ pages map[string]*markedPage }

// markedPage is a page, with which of its cells have been looked at.
type markedPage struct {
	rows    [][]writer.Cell
	starts  []int // of each row, in settled
	settled []bool
}

func newMarkedPage(p *page) *markedPage {
	starts, cells := make([]int, len(p.Rows)), 0
	for i, row := range p.Rows {
		starts[i] = cells
		cells += len(row)
	}
	return &markedPage{p.Rows, starts, make([]bool, cells)}
}

// markFixed marks each formula that refers to a fixed cell, directly or through others. A formula that Excel would not
// take gives way to its value first. Cells on other sheets than these are readings.
func markFixed(pages []*page) fixedMarker {
	m := fixedMarker{map[string]*markedPage{}}
	for _, p := range pages {
		m.pages[p.Name] = newMarkedPage(p)
	}
	for _, p := range pages {
		marked := m.pages[p.Name]
		for i, row := range p.Rows {
			for k := range row {
				m.settle(marked, i, k)
			}
		}
	}
	return m
}

// drawsFixed reports whether a series of a chart rests on a fixed value.
func (m fixedMarker) drawsFixed(s writer.Series) bool {
	for r := range ooxml.References(s.Y.Range + "," + s.YError.Range) {
		if m.holdsFixed(nil, r) {
			return true
		}
	}
	return false
}

// settle reports whether a cell of p, counted from 0, rests on a fixed value, and marks it if so.
func (m fixedMarker) settle(p *markedPage, row, column int) bool {
	c, isSettled := &p.rows[row][column], &p.settled[p.starts[row]+column]
	if c.Formula != "" && !*isSettled {
		*isSettled = true
		m.follow(p, c)
	}
	return isFixed(*c)
}

func (m fixedMarker) follow(p *markedPage, c *writer.Cell) {
	if !ooxml.IsWithinLimits(c.Formula) {
		*c = asFixed(*c)
		c.Formula = ""
	}
	for r := range ooxml.References(c.Formula) {
		if isFixed(*c) {
			break
		}
		if m.holdsFixed(p, r) {
			*c = asFixed(*c)
		}
	}
}

func (m fixedMarker) holdsFixed(p *markedPage, r ooxml.Range) bool {
	if r.Sheet != "" {
		p = m.pages[r.Sheet]
	}
	for row := r.Top; p != nil && row <= min(r.Bottom, len(p.rows)); row++ {
		for column := r.Left; column <= min(r.Right, len(p.rows[row-1])); column++ {
			if m.settle(p, row-1, column-1) {
				return true
			}
		}
	}
	return false
}
