package report

import (
	"math"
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
	next int // the row that add fills
}

// pages hands out sheets whose names are free.
type pages struct{ taken []string }

func (all *pages) open(name, heading string, widths ...float64) *page {
	name = writer.FreeName(name, all.taken)
	all.taken = append(all.taken, name)
	p := &page{Sheet: writer.Sheet{Name: name, Widths: widths, FrozenRows: 2}, next: 1}
	p.wide(marker+name, writer.Note)
	p.wide(heading, writer.Title)
	return p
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

func (p *page) header(names ...string) {
	p.add(each(names, func(name string) writer.Cell { return spanning(writer.Text(name).With(writer.Header), 1) })...)
}

func spanning(c writer.Cell, columns int) writer.Cell {
	c.Span = columns
	return c
}

// verdict returns a cell whose colour follows its text. With no test it is a plain one.
func (p *page) verdict(at ref, test, good, bad string, isGood bool) writer.Cell {
	c := writer.Text(bad).With(writer.Bad)
	if isGood {
		c = writer.Text(good).With(writer.Good)
	}
	if test != "" {
		c.Formula = "IF(" + test + "," + quoted(good) + "," + quoted(bad) + ")"
		p.colour(at, good, bad)
	}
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

// down returns the cells from r on, n in all.
func (r ref) down(n int) ref {
	r.more = n - 1
	return r
}

func (r ref) address(dollar string) string {
	column := dollar + ooxml.ColumnName(r.column) + dollar
	if r.more > 0 {
		return column + strconv.Itoa(r.row) + ":" + column + strconv.Itoa(r.row+r.more)
	}
	return column + strconv.Itoa(r.row)
}

// String names the cells from anywhere in the workbook.
func (r ref) String() string { return ooxml.QuoteSheet(r.page.Name) + "!" + r.address("$") }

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

// figure shows a number to about six digits.
func figure(x float64) writer.Cell {
	c, size := writer.Number(x), math.Abs(x)
	switch {
	case size == math.Trunc(size) && size < 1e11, math.IsNaN(x):
	case size < 1e-4 || size >= 1e11:
		c.Format = "0.0000E+00"
	default:
		c.Format = "0.0" + strings.Repeat("#", max(4-int(math.Floor(math.Log10(size))), 1))
	}
	return c
}

func formatted(c writer.Cell, format string) writer.Cell {
	c.Format = format
	return c
}

func quoted(text string) string { return `"` + strings.ReplaceAll(text, `"`, `""`) + `"` }

// literal writes a number for a formula.
func literal(x float64) string {
	text := strconv.FormatFloat(x, 'G', -1, 64)
	if x < 0 {
		return "(" + text + ")"
	}
	return text
}

// matches reports whether a formula's value is the analysis's, so that the formula can stand for it.
func matches(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-9*math.Abs(b) }

// inQuadrature writes the root of the sum of the squares of terms that are not negative.
func inQuadrature(terms []string) string {
	switch len(terms) {
	case 0:
		return "0"
	case 1:
		return terms[0]
	}
	return "SQRT(SUMSQ(" + strings.Join(terms, ",") + "))"
}
