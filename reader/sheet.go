package reader

import (
	"cmp"
	"iter"
	"slices"
)

// Sheet is a grid of cells.
type Sheet struct {
	Name   string
	Hidden bool
	// Streamed is set on a sheet too large to hold. Only an outline of it is
	// in memory, and its rows are read again for each Scan.
	Streamed bool

	book   *Book
	rows   []Row        // those held, in order
	elided map[int]bool // the rows of an outline that come after rows left out
	merges []Range
	styles []columnStyle              // how each column spells numbers and dates
	source func(func(Row) bool) error // reads all rows of a streamed sheet
	text   *textFile                  // nil in a workbook
	whole  bool                       // rows reach the end of the sheet
}

// Row is a row that has something in it.
type Row struct {
	Number int
	Cells  []Cell // from column A on
}

func (r Row) cell(column int) *Cell {
	if column < 1 || column > len(r.Cells) {
		return &noCell
	}
	return &r.Cells[column-1]
}

var noCell Cell

func (r Row) isEmpty() bool {
	return !slices.ContainsFunc(r.Cells, func(c Cell) bool { return c.Kind != Empty })
}

func (s *Sheet) row(number int) Row {
	if i, ok := slices.BinarySearchFunc(s.rows, number, func(r Row, n int) int { return cmp.Compare(r.Number, n) }); ok {
		return s.rows[i]
	}
	return Row{Number: number}
}

// Cell returns one cell. Of a streamed sheet only the first rows of each table can be had this way.
func (s *Sheet) Cell(row, column int) Cell { return *s.row(row).cell(column) }

// Rows yields every row that is not empty, each valid until the next, or ends with an error.
func (s *Sheet) Rows() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		if !s.Streamed {
			for _, row := range s.rows {
				if !yield(row, nil) {
					return
				}
			}
			return
		}
		stopped := false
		err := s.source(func(row Row) bool {
			s.interpretRow(row)
			stopped = !yield(row, nil)
			return !stopped
		})
		if err != nil && !stopped {
			yield(Row{}, err)
		}
	}
}

// hold keeps a copy of a row, less its empty end.
func (s *Sheet) hold(row Row) error {
	cells := row.Cells
	for len(cells) > 0 && cells[len(cells)-1].Kind == Empty && s.text == nil {
		cells = cells[:len(cells)-1]
	}
	if s.book.cells += len(cells) + 1; s.book.cells > mostHeldCells {
		return errTooLarge
	}
	if !row.isEmpty() {
		s.rows = append(s.rows, Row{row.Number, slices.Clone(cells)})
	}
	return nil
}

// skipped reports whether the caller's rule marks the sheet by its first row.
func (s *Sheet) skipped(first Row) bool {
	skip := s.book.options.SkipSheet
	return skip != nil && first.Number == 1 && skip(s.Name, first.cell(1).Text)
}

// addSheet adds a workbook's sheet whose rows have all been seen.
func (b *Book) addSheet(s *Sheet) {
	if len(s.rows) == 0 || !s.skipped(s.rows[0]) {
		s.whole = true
		s.interpret()
		b.Sheets = append(b.Sheets, s)
	}
}
