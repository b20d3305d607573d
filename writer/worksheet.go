package writer

import (
	"fmt"
	"io"
	"slices"

	"github.com/sigmasheet/sigmasheet/internal/ooxml"
)

var errTooLarge = fmt.Errorf("a sheet can hold %d rows and %d columns at most", ooxml.MostRows, ooxml.MostColumns)

// worksheet writes one sheet's XML. What would go past one of Excel's limits is left out, and the value stays.
type worksheet struct {
	markup
	*appender
	mergeCount, linkCount int
	isData                bool // its cells take the workbook's own look
	hiddenRows            map[int]bool
	outline               string // the attributes of the present row that fold it
	pageBreaks            []int
	right                 []bool // the columns of the present table that hold numbers
}

func (a *appender) newWorksheet() worksheet {
	a.mergedCells, a.hyperlinks = a.mergedCells[:0], a.hyperlinks[:0]
	return worksheet{markup: a.scratch[:0], appender: a}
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
	w.raw(` workbookViewId="0">`)
	if s.FrozenRows > 0 {
		w.raw(`<pane ySplit="`).int(s.FrozenRows).raw(`" topLeftCell="A`).int(s.FrozenRows + 1)
		w.raw(`" activePane="bottomLeft" state="frozen"/>`)
	}
	w.raw(`</sheetView></sheetViews><sheetFormatPr defaultRowHeight="15"`)
	if len(s.Folds) > 0 {
		w.raw(` outlineLevelRow="1"`)
	}
	w.raw("/>")
	if len(widths) > 0 {
		w.raw("<cols>")
		for i, width := range widths {
			w.raw(`<col min="`).int(i + 1).raw(`" max="`).int(i + 1)
			if slices.Contains(s.HiddenColumns, i+1) {
				w.raw(`" hidden="1`)
			}
			w.raw(`" width="`).float(width).raw(`" customWidth="1"/>`)
		}
		w.raw("</cols>")
	}
	w.raw("<sheetData>")
}

func (w *worksheet) row(number int, cells []Cell, height float64) error {
	if number < 1 || number > ooxml.MostRows || len(cells) > ooxml.MostColumns {
		return errTooLarge
	}
	if len(cells) == 0 && w.outline == "" {
		return nil
	}
	w.raw(`<row r="`).int(number)
	if height > 0 {
		w.raw(`" ht="`).float(height).raw(`" customHeight="1`)
	}
	if w.hiddenRows[number] {
		w.raw(`" hidden="1`)
	}
	w.raw(w.outline, `">`)
	for i := 0; i < len(cells); i += max(cells[i].Span, 1) {
		if c := &cells[i]; c.kind != empty || *c != (Cell{}) {
			w.place(number, i+1, c)
		}
	}
	w.raw("</row>")
	return nil
}

// place writes a cell with its link and its merge.
func (w *worksheet) place(row, column int, c *Cell) {
	look := cellLook{format: c.Format, style: c.Style, isData: w.isData, emphasis: c.Emphasis}
	if c.Span > 0 {
		look.alignment |= wrapped
	}
	if c.isNumeric() || c.Format != "" || column <= len(w.right) && w.right[column-1] {
		look.alignment |= toTheRight
	}
	formula := c.Formula
	if !ooxml.IsWithinLimits(formula) {
		formula, look.style = "", Fixed
	}
	switch {
	case c.Link == "":
	case w.linkCount < ooxml.MostLinks:
		w.linkCount++
		w.hyperlinks.raw(`<hyperlink ref="`).cellName(row, column).raw(`" location="`).attribute(c.Link).raw(`"/>`)
	case look.style == Hyperlink:
		look.style = Plain
	}
	w.open(row, column, &look)
	w.content(c, formula)
	if c.Span > 1 {
		w.mergeCount++
		w.mergedCells.raw(`<mergeCell ref="`).cellName(row, column).raw(":").cellName(row, column+c.Span-1).raw(`"/>`)
		for k := 1; k < c.Span && c.Style.look().border != ""; k++ {
			w.open(row, column+k, &cellLook{style: c.Style}) // Excel draws a border cell by cell
			w.raw(`"/>`)
		}
	}
}

// open starts a cell's tag, and leaves its last attribute unclosed.
func (w *worksheet) open(row, column int, look *cellLook) {
	tag := appendCellName(append(w.markup, `<c r="`...), row, column)
	if !w.isData || look.format != "" || look.emphasis != (Emphasis{}) {
		tag = appendInt(append(tag, `" s="`...), w.styles.cellFormat(look))
	}
	w.markup = tag
}

// storedAs ends the start tag of each kind of cell.
var storedAs = [...]string{
	empty: `">`, numberKind: `">`, timeKind: `">`, textKind: `" t="str">`, truthKind: `" t="b">`, errorKind: `" t="e">`,
}

func (w *worksheet) content(c *Cell, formula string) {
	text, m := ooxml.Shorten(c.text, ooxml.LongestText), w.markup
	if c.kind == textKind && formula == "" {
		m = append(m, `" t="inlineStr"><is><t`...)
		if hasOuterSpace(text) {
			m = append(m, ` xml:space="preserve"`...)
		}
		w.markup = append(appendText(append(m, '>'), text), "</t></is></c>"...)
		return
	}
	m = append(m, storedAs[c.kind]...)
	if formula != "" {
		m = append(appendText(append(m, "<f>"...), formula), "</f>"...)
	}
	switch c.kind {
	case textKind, errorKind:
		m = append(appendText(append(m, "<v>"...), text), "</v>"...)
	case numberKind, truthKind:
		m = append(appendFloat(append(m, "<v>"...), c.number), "</v>"...)
	case timeKind:
		m = append(appendFloat(append(m, "<v>"...), c.number+w.unixEpoch), "</v>"...)
	case empty:
	}
	w.markup = m
	w.raw("</c>")
}

func hasOuterSpace(text string) bool {
	return text != "" && (text[0] <= ' ' || text[len(text)-1] <= ' ')
}

func (w *worksheet) end(s Sheet) {
	w.raw("</sheetData>")
	if w.mergeCount > 0 {
		w.raw(`<mergeCells count="`).int(w.mergeCount).raw(`">`)
		w.markup = append(w.markup, w.mergedCells...)
		w.raw("</mergeCells>")
	}
	for i, h := range s.Highlights {
		w.raw(`<conditionalFormatting sqref="`).attribute(h.Range)
		w.raw(`"><cfRule type="expression" dxfId="`).int(w.styles.highlight(h.Style)).raw(`" priority="`).int(i + 1)
		w.raw(`"><formula>`).text(h.Formula).raw("</formula></cfRule></conditionalFormatting>")
	}
	if w.linkCount > 0 {
		w.raw("<hyperlinks>")
		w.markup = append(w.markup, w.hyperlinks...)
		w.raw("</hyperlinks>")
	}
	w.raw(`<pageMargins left="0.5" right="0.5" top="0.6" bottom="0.6" header="0.3" footer="0.3"/>`)
	w.raw(`<pageSetup fitToWidth="1" fitToHeight="0"`)
	if s.Landscape {
		w.raw(` orientation="landscape"`)
	}
	w.raw("/>").rowBreaks(w.pageBreaks)
	if len(s.Charts) > 0 {
		w.raw(`<drawing r:id="rId1"/>`)
	}
	w.raw("</worksheet>")
}

// flush hands over what is written so far, and keeps its memory for what comes next.
func (w *worksheet) flush(out io.Writer) error {
	_, err := out.Write(w.markup)
	w.markup = w.markup[:0]
	w.scratch = w.markup
	return err
}

func (a *appender) writeSheet(out io.Writer, s Sheet, selected bool) error {
	w := a.newWorksheet()
	widths := fitWidths(s.Rows, s.Widths)
	w.begin(s, widths, selected)
	for _, column := range s.HiddenColumns {
		if column >= 1 && column <= len(widths) {
			widths[column-1] = 0 // text has no room there
		}
	}
	heights := printedHeights(s, widths)
	w.pageBreaks = pageBreaks(s, heights, pageHeight(s, widths))
	for i, cells := range s.Rows {
		// A header stands at the side where the numbers under it do, and so does a dash among them.
		if len(cells) == 0 || cells[0].Style == Header {
			w.right = w.right[:0]
			for k := 0; k < len(cells) && i+1 < len(s.Rows); k++ {
				w.right = append(w.right, hasNumberBelow(s.Rows[i+1:], k))
			}
		}
		height := heights[i]
		if height == lineHeight {
			height = 0 // the usual one
		}
		w.outline = outlineOf(&s, i+1)
		if err := w.row(i+1, cells, height); err != nil {
			return err
		}
		if len(w.markup) > heldMarkup {
			if err := w.flush(out); err != nil {
				return err
			}
		}
	}
	w.end(s)
	return w.flush(out)
}

// outlineOf returns the attributes of a folded row, or of the row under a fold, which has its button.
func outlineOf(s *Sheet, row int) string {
	switch {
	case s.isFolded(row):
		return `" hidden="1" outlineLevel="1`
	case s.isFolded(row - 1):
		return `" collapsed="1`
	}
	return ""
}

func hasNumberBelow(rows [][]Cell, column int) bool {
	for _, row := range rows[:min(len(rows), 12)] {
		if len(row) == 0 || row[0].Style == Header {
			break
		}
		if column < len(row) && (row[column].isNumeric() || row[column].Format != "") {
			return true
		}
	}
	return false
}
