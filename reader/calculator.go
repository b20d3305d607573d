package reader

import (
	"io"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// mostCalculated bounds the work for a workbook that was saved without its formulas' values.
const mostCalculated = 20_000

// calculator computes formulas that have no stored value, as those written by scripts have none.
type calculator struct {
	source io.Reader
	file   *excelize.File
	failed bool
}

func (c *calculator) fillIn(s *Sheet) {
	type place struct {
		cell *Cell
		at   Address
	}
	var missing, zeros []place
	others := false
	for _, row := range s.rows {
		for i := range row.Cells {
			cell := &row.Cells[i]
			switch p := (place{cell, Address{"", row.Number, i + 1}}); {
			case cell.flags&uncached != 0:
				missing = append(missing, p)
			case cell.flags&computed != 0 && cell.Kind == Number && cell.Number == 0:
				zeros = append(zeros, p)
			case cell.flags&computed != 0:
				others = true
			}
		}
	}
	if !others { // some libraries store 0 for every formula
		missing = append(missing, zeros...)
	}
	if s.Streamed || len(missing) > mostCalculated || len(s.rows) > 0 && s.skipped(s.rows[0]) {
		return
	}
	for _, p := range missing {
		kept := p.cell.flags
		if *p.cell = c.calculate(s.Name, p.at); p.cell.Kind == Error {
			kept |= uncached
		} else {
			kept &^= uncached
		}
		p.cell.flags = kept
	}
}

func (c *calculator) calculate(sheet string, at Address) (cell Cell) {
	defer func() {
		if recover() != nil { // excelize panics on some formulas
			cell, c.failed = errorCell(""), true
		}
	}()
	if c.file == nil && !c.failed {
		var err error
		c.file, err = excelize.OpenReader(c.source, excelize.Options{UnzipSizeLimit: 256 << 20, UnzipXMLSizeLimit: 256 << 20})
		c.failed = err != nil
	}
	if c.failed {
		return errorCell("")
	}
	text, err := c.file.CalcCellValue(sheet, at.String(), excelize.Options{RawCellValue: true})
	if err != nil {
		return errorCell("")
	}
	if x, err := strconv.ParseFloat(text, 64); err == nil {
		return numberCell(x, tailOf(x), shownPlain, false)
	}
	return textCell(text)
}

func (c *calculator) close() {
	if c.file != nil {
		_ = c.file.Close() // only read from
	}
}
