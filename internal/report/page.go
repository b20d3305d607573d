package report

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sigmasheet/sigmasheet/internal/ooxml"
	"github.com/sigmasheet/sigmasheet/writer"
)

// marker starts cell A1 of every sheet that we add, and the sheet's name ends it. Unlike
// hidden names and properties, a cell survives any spreadsheet. Stored workbooks depend on this text.
const marker = "Made by sigmasheet: "

// Ours tells from its first cell whether a sheet is one that we made, and so
// holds no data, and whether it is still ours to replace. A copy or a renamed one is the user's.
func Ours(name, firstCell string) (made, replace bool) {
	return strings.HasPrefix(firstCell, marker), firstCell == marker+name
}

// page is a sheet that is being written.
type page struct {
	writer.Sheet
	prefix string // what other sheets write before its cells
	next   int    // the row that add fills
}

// pages hands out sheets whose names are free.
type pages struct{ taken []string }

func (all *pages) open(name, heading string, widths ...float64) *page {
	name = writer.FreeName(name, all.taken)
	all.taken = append(all.taken, name)
	p := &page{Sheet: writer.Sheet{Name: name, Widths: slices.Clone(widths), FrozenRows: 2}, next: 1}
	p.Rows = make([][]writer.Cell, 0, 32)
	p.prefix = ooxml.QuoteSheet(name) + "!"
	p.wide(marker+name, writer.Note)
	p.wide(heading, writer.Title)
	return p
}

// openHidden opens a page of intermediate steps, which neither shows nor prints.
func (all *pages) openHidden(name, heading string, widths ...float64) *page {
	p := all.open(name, heading, widths...)
	p.Hidden = true
	return p
}

// widen gives the page at least so many columns.
func (p *page) widen(columns int) {
	for len(p.Widths) < columns {
		p.Widths = append(p.Widths, p.Widths[len(p.Widths)-1])
	}
}

// within fills rows that were left free, from one on, and then goes on where it was.
func (p *page) within(row int, write func()) {
	next := p.next
	p.next = row
	write()
	p.next = next
}

// set fills one more cell of a row that has been added.
func (p *page) set(row, column int, c writer.Cell) {
	cells := &p.Rows[row-1]
	*cells = append(*cells, make([]writer.Cell, max(column-len(*cells), 0))...)
	(*cells)[column-1] = c
}

// add fills the next row.
func (p *page) add(cells ...writer.Cell) {
	for len(p.Rows) < p.next {
		p.Rows = append(p.Rows, nil)
	}
	p.Rows[p.next-1] = cells
	p.next++
}

// wide adds a line of text across the whole page.
func (p *page) wide(text string, style writer.Style) {
	p.add(spanning(writer.Text(text).With(style), len(p.Widths)))
}

// section starts a part of the page after an empty row.
func (p *page) section(heading string) {
	p.next++
	p.wide(heading, writer.Heading)
}

func (p *page) header(names ...string) { p.add(each(names, headerCell)...) }

func headerCell(name string) writer.Cell { return spanning(writer.Text(name).With(writer.Header), 1) }

func linkTo(place, text string) writer.Cell {
	c := writer.Text(text).With(writer.Hyperlink)
	c.Link = place
	return c
}

func strong(c writer.Cell) writer.Cell {
	switch c.Style {
	case writer.Plain:
		return c.With(writer.Strong)
	case writer.Fixed:
		return c.With(writer.FixedStrong)
	default:
		return c
	}
}

func spanning(c writer.Cell, columns int) writer.Cell {
	c.Span = columns
	return c
}

// A table of more than mostUnfoldedRows shows and prints only its first few, and its last.
const (
	mostUnfoldedRows = 100
	rowsAboveAFold   = 20
)

// foldLong folds the middle of the table that has just been written, if that is long.
func (p *page) foldLong(rows ref) {
	p.foldAllBut(rows, func(k int) bool { return k < rowsAboveAFold })
}

// foldAllBut folds the rows of a long table that need not show, and says so under it.
func (p *page) foldAllBut(rows ref, mustShow func(k int) bool) {
	if rows.more < mostUnfoldedRows || p.Hidden {
		return
	}
	for k := range rows.more { // the last row stays, since it has the button
		row, last := rows.row+k, len(p.Folds)-1
		switch {
		case mustShow(k):
		case last >= 0 && p.Folds[last][1] == row-1:
			p.Folds[last][1] = row
		default:
			p.Folds = append(p.Folds, [2]int{row, row})
		}
	}
	p.wide("The table has "+plural(rows.more+1, "row")+". Most are folded away, so that they do not print; "+
		"click + in the left margin to see them.", writer.Note)
}

// verdict returns a cell whose colour follows its text. With no test it is a fixed one.
func (p *page) verdict(at ref, test, good, bad string, isGood bool) writer.Cell {
	c := writer.Text(bad).With(writer.Bad)
	if isGood {
		c = writer.Text(good).With(writer.Good)
	}
	p.colour(at, good, bad)
	if test == "" {
		return asFixed(c)
	}
	c.Formula = "IF(" + test + "," + quoted(good) + "," + quoted(bad) + ")"
	return c
}

func (p *page) colour(at ref, good, bad string) {
	cell := p.to(at)
	p.Highlights = append(p.Highlights,
		writer.Highlight{Range: cell, Formula: cell + "=" + quoted(good), Style: writer.Good},
		writer.Highlight{Range: cell, Formula: cell + "=" + quoted(bad), Style: writer.Bad})
}

// ref is a cell of a page, or cells down from it.
type ref struct {
	page              *page
	row, column, more int
}

// here returns a cell of the row that add fills next.
func (p *page) here(column int) ref { return ref{page: p, row: p.next, column: column} }

func (p *page) top() ref { return ref{page: p, row: 1, column: 1} }

// down returns the cells from r on, n in all.
func (r ref) down(n int) ref {
	r.more = n - 1
	return r
}

// at returns cell k of a range, counted from 0.
func (r ref) at(k int) ref { return ref{page: r.page, row: r.row + k, column: r.column} }

// rows names the cells first to last of a range, counted from 0. For the zero ref it is the number 0.
func (r ref) rows(first, last int) string {
	if r.page == nil {
		return "0"
	}
	return r.at(first).down(last - first + 1).String()
}

func (r ref) address(dollar string) string {
	return string(r.appendAddress(make([]byte, 0, 32), dollar))
}

func (r ref) appendAddress(text []byte, dollar string) []byte {
	text = appendCell(text, r.row, r.column, dollar)
	if r.more > 0 {
		return appendCell(append(text, ':'), r.row+r.more, r.column, dollar)
	}
	return text
}

func appendCell(text []byte, row, column int, dollar string) []byte {
	text = append(append(append(text, dollar...), ooxml.ColumnName(column)...), dollar...)
	return strconv.AppendInt(text, int64(row), 10)
}

// String names the cells from anywhere in the workbook.
func (r ref) String() string {
	return string(r.appendAddress(append(make([]byte, 0, 64), r.page.prefix...), "$"))
}

// to names cells from this page.
func (p *page) to(r ref) string {
	if r.page == p {
		return r.address("")
	}
	return r.String()
}

// live returns a formula with the value that it has now. With no formula, or no value, it is a fixed cell.
func live(formula string, value float64) writer.Cell {
	if formula == "" || math.IsNaN(value) || math.IsInf(value, 0) {
		return fixed(value)
	}
	c := figure(value)
	c.Formula = formula
	return c
}

// fixed returns a value that does not follow the readings.
func fixed(value float64) writer.Cell { return figure(value).With(writer.Fixed) }

func quoted(text string) string { return ooxml.Quote(text) }

// literal writes a number for a formula.
func literal(x float64) string {
	text := strconv.FormatFloat(x, 'G', -1, 64)
	if x < 0 {
		return "(" + text + ")"
	}
	return text
}
