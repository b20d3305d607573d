package report

import (
	"fmt"

	"github.com/sigmasheet/sigmasheet/reader"
	"github.com/sigmasheet/sigmasheet/writer"
)

const (
	// largestCopied is the size of text file up to which all its rows go into the result workbook.
	largestCopied = 16 << 20
	mostRows      = 1_000_000
	// headRows is how many rows of a larger file do.
	headRows = 1000
)

// DataSheets copies a file that is no .xlsx, cell for cell, for a new workbook. keep picks the rows, unless it is nil.
func DataSheets(sheets []*reader.Sheet, size int64, keep func(row int) bool) []writer.DataSheet {
	return each(sheets, func(s *reader.Sheet) writer.DataSheet {
		last := mostRows
		if s.Streamed && size > largestCopied {
			last = headRows
		}
		return writer.DataSheet{Name: s.Name, Rows: func(yield func(writer.DataRow, error) bool) {
			var cells []writer.Cell
			for row, err := range s.Rows() {
				if cells = cells[:0]; row.Number > last {
					note := fmt.Sprintf("The file goes on past row %d. The results use all of it.", last)
					yield(writer.DataRow{Number: last + 2, Cells: []writer.Cell{writer.Text(note)}}, nil)
					return
				}
				if err == nil && keep != nil && !keep(row.Number) {
					continue
				}
				for _, c := range row.Cells {
					cells = append(cells, copyCell(c))
				}
				if !yield(writer.DataRow{Number: row.Number, Cells: cells}, err) {
					return
				}
			}
		}}
	})
}

func copyCell(c reader.Cell) writer.Cell {
	switch c.Kind {
	case reader.Empty:
		return writer.Cell{}
	case reader.Number:
		return writer.Number(c.Number)
	case reader.Time:
		if c.Time().Nanosecond() != 0 {
			return formatted(writer.Time(c.Time()), "yyyy-mm-dd hh:mm:ss.000")
		}
		return writer.Time(c.Time())
	case reader.Clock:
		if c.Text == "" {
			return formatted(writer.Number(c.Number/86400), "[h]:mm:ss.00")
		}
	default:
	}
	return writer.Text(c.Text)
}
