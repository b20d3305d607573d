package writer

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/sigmasheet/sigmasheet/internal/ooxml"
)

const longestFormula = 8192

var errTooLarge = fmt.Errorf("a sheet can hold %d rows and %d columns at most", excelize.TotalRows, excelize.MaxColumns)

// worksheet writes one sheet's XML.
type worksheet struct {
	markup
	*appender
	merges, links markup
	mergeCount    int
	plain         bool // a data sheet, whose cells take the workbook's own look
	right         []bool
}

func (w *worksheet) begin(s Sheet, widths []float64, selected bool) {
	w.raw(xmlHeader, `<worksheet xmlns="`, w.ns.main, `" xmlns:r="`, w.ns.relationships, `">`)
	w.raw(`<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr><sheetViews><sheetView`)
	if !s.Gridlines {
		w.raw(` showGridLines="0"`)
	}
	if selected {
		w.raw(` tabSelected="1"`)
	}
	if w.raw(` workbookViewId="0">`); s.FrozenRows > 0 {
		w.raw(`<pane ySplit="`).int(s.FrozenRows).raw(`" topLeftCell="A`).int(s.FrozenRows + 1).raw(`" activePane="bottomLeft" state="frozen"/>`)
	}
	if w.raw(`</sheetView></sheetViews><sheetFormatPr defaultRowHeight="15"/>`); len(widths) > 0 {
		w.raw("<cols>")
		for i, width := range widths {
			w.raw(`<col min="`).int(i + 1).raw(`" max="`).int(i + 1).raw(`" width="`).float(width).raw(`" customWidth="1"/>`)
		}
		w.raw("</cols>")
	}
	w.raw("<sheetData>")
}

func (w *worksheet) row(number int, cells []Cell, height float64) error {
	if number < 1 || number > excelize.TotalRows || len(cells) > excelize.MaxColumns {
		return errTooLarge
	}
	if w.raw(`<row r="`).int(number); height > 0 {
		w.raw(`" ht="`).float(height).raw(`" customHeight="1`)
	}
	w.raw(`">`)
	for i := 0; i < len(cells); i++ {
		c := cells[i]
		if c == (Cell{}) {
			continue
		}
		w.cell(number, i+1, c, c.kind > textKind || c.Format != "" || i < len(w.right) && w.right[i])
		if c.Link != "" {
			w.links.raw(`<hyperlink ref="`, ooxml.ColumnName(i+1)).int(number).raw(`" location="`).text(c.Link).raw(`"/>`)
		}
		if c.Span > 1 {
			w.mergeCount++
			w.merges.raw(`<mergeCell ref="`, ooxml.ColumnName(i+1)).int(number).raw(":", ooxml.ColumnName(i+c.Span)).int(number).raw(`"/>`)
			for k := 1; k < c.Span && c.Style.look().border != ""; k++ {
				w.cell(number, i+1+k, Cell{Style: c.Style}, false) // Excel draws a border cell by cell
			}
			i += c.Span - 1
		}
	}
	w.raw("</row>")
	return nil
}

func (w *worksheet) cell(row, column int, c Cell, right bool) {
	if len(c.Formula) > longestFormula {
		c.Formula, c.Style = "", Fixed
	}
	w.raw(`<c r="`, ooxml.ColumnName(column)).int(row)
	if !w.plain || c.Format != "" {
		w.raw(`" s="`).int(w.styles.cellFormat(cellLook{c.Style, c.Format, c.Span > 0, right}))
	}
	text := shorten(c.text, excelize.TotalCellChars)
	if c.kind == textKind && c.Formula == "" {
		w.raw(`" t="inlineStr"><is><t xml:space="preserve">`).text(text).raw("</t></is></c>")
		return
	}
	if c.kind == textKind {
		w.raw(`" t="str`)
	}
	if w.raw(`">`); c.Formula != "" {
		w.raw("<f>").text(c.Formula).raw("</f>")
	}
	switch c.kind {
	case textKind:
		w.raw("<v>").text(text).raw("</v>")
	case numberKind:
		w.raw("<v>").float(c.number).raw("</v>")
	case timeKind:
		w.raw("<v>").float(c.number + w.unixEpoch).raw("</v>")
	case empty:
	}
	w.raw("</c>")
}

func (w *worksheet) end(s Sheet) {
	if w.raw("</sheetData>"); w.mergeCount > 0 {
		w.raw(`<mergeCells count="`).int(w.mergeCount).raw(`">`, string(w.merges), "</mergeCells>")
	}
	for i, h := range s.Highlights {
		w.raw(`<conditionalFormatting sqref="`).text(h.Range).raw(`"><cfRule type="expression" dxfId="`).int(w.styles.highlight(h.Style))
		w.raw(`" priority="`).int(i + 1).raw(`"><formula>`).text(h.Formula).raw("</formula></cfRule></conditionalFormatting>")
	}
	if len(w.links) > 0 {
		w.raw("<hyperlinks>", string(w.links), "</hyperlinks>")
	}
	w.raw(`<pageMargins left="0.5" right="0.5" top="0.6" bottom="0.6" header="0.3" footer="0.3"/><pageSetup fitToWidth="1" fitToHeight="0"`)
	if s.Landscape {
		w.raw(` orientation="landscape"`)
	}
	if w.raw("/>"); len(s.Charts) > 0 {
		w.raw(`<drawing r:id="rId1"/>`)
	}
	w.raw("</worksheet>")
}

func (a *appender) writeSheet(out io.Writer, s Sheet, selected bool) error {
	w := worksheet{markup: a.scratch[:0], appender: a}
	widths := fitWidths(s.Rows, s.Widths)
	w.begin(s, widths, selected)
	for i, cells := range s.Rows {
		// A header stands at the side where the numbers under it do, and so does a dash among them.
		if len(cells) == 0 || cells[0].Style == Header {
			w.right = w.right[:0]
			for k := 0; k < len(cells) && i+1 < len(s.Rows); k++ {
				w.right = append(w.right, hasNumberBelow(s.Rows[i+1:], k))
			}
		}
		if err := w.row(i+1, cells, rowHeight(cells, widths)); err != nil {
			return err
		}
	}
	w.end(s)
	a.scratch = w.markup
	_, err := out.Write(w.markup)
	return err
}

func hasNumberBelow(rows [][]Cell, column int) bool {
	for _, row := range rows[:min(len(rows), 12)] {
		if len(row) == 0 || row[0].Style == Header {
			break
		}
		if column < len(row) && (row[column].kind > textKind || row[column].Format != "") {
			return true
		}
	}
	return false
}

// widthRows is how many rows of a data sheet its widths are fitted to.
const widthRows = 50

func (a *appender) writeData(out io.Writer, d DataSheet) error {
	w, s := worksheet{markup: a.scratch[:0], appender: a, plain: true}, Sheet{Gridlines: true}
	var head []DataRow
	start := func() (err error) {
		var rows [][]Cell
		for _, row := range head {
			if len(row.Cells) > 1 || len(head[len(head)-1].Cells) == 1 { // a title may run over its neighbours
				rows = append(rows, row.Cells)
			}
		}
		w.begin(s, fitWidths(rows, nil), false)
		for _, row := range head {
			err = errors.Join(err, w.row(row.Number, row.Cells, 0))
		}
		return err
	}
	for row, err := range d.Rows {
		switch {
		case err != nil:
		case len(head) >= widthRows:
			err = w.row(row.Number, row.Cells, 0)
		default:
			if head = append(head, DataRow{row.Number, slices.Clone(row.Cells)}); len(head) == widthRows {
				err = start()
			}
		}
		if err == nil && len(w.markup) > 64<<10 {
			_, err = out.Write(w.markup)
			w.markup = w.markup[:0]
		}
		if err != nil {
			return err
		}
	}
	if len(head) < widthRows {
		if err := start(); err != nil {
			return err
		}
	}
	w.end(s)
	_, err := out.Write(w.markup)
	return err
}
