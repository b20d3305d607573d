package writer

import (
	"io"
	"iter"
	"slices"
	"strconv"

	"github.com/sigmasheet/sigmasheet/internal/ooxml"
)

// DataSheet is a plain sheet whose rows need not be in memory at once.
type DataSheet struct {
	Name string
	Rows iter.Seq2[DataRow, error] // in rising order

	// What follows lets a copy of a sheet keep what its author did to it.
	Hidden     bool
	HiddenRows map[int]bool
	Merges     []string // such as A1:C1; they must not overlap
	Charted    []string // cells that were plotted, such as A2:A9; the copy has no chart, and gives them a hidden name
	// FromText marks the copy of a text file, by a hidden name too.
	// Keys are the labels that its lines gave their values.
	FromText bool
	Keys     []string
}

// DataRow is a row of a DataSheet.
type DataRow struct {
	Number int // from 1
	Cells  []Cell
}

// Emphasis is how the author of a sheet set a cell off. The zero Emphasis is none.
type Emphasis struct {
	Bold         bool
	Shade        uint8 // cells with the same number get the same pale background; 0 for none
	Above, Below Rule
}

// Rule is the weight of a line along a cell.
type Rule uint8

// The weights.
const (
	NoRule Rule = iota
	ThinRule
	HeavyRule
)

const (
	// widthRows is how many rows of a data sheet its widths are fitted to.
	widthRows = 50
	// heldMarkup is how many bytes of a data sheet are gathered before they are compressed.
	heldMarkup = 64 << 10
)

// dataWriter holds a sheet's first rows back until the widths of its columns are known.
type dataWriter struct {
	worksheet
	head    []DataRow
	isBegun bool
}

func (a *appender) writeData(out io.Writer, d DataSheet) error {
	w := dataWriter{worksheet: a.newWorksheet()}
	w.isData, w.hiddenRows = true, d.HiddenRows
	for row, err := range d.Rows {
		if err != nil {
			return err
		}
		if err := w.take(row); err != nil {
			return err
		}
		if len(w.markup) > heldMarkup {
			if err := w.flush(out); err != nil {
				return err
			}
		}
	}
	if err := w.writeHead(); err != nil {
		return err
	}
	for _, merge := range d.Merges {
		w.mergeCount++
		w.mergedCells.raw(`<mergeCell ref="`).attribute(merge).raw(`"/>`)
	}
	w.end(Sheet{})
	return w.flush(out)
}

func (w *dataWriter) take(row DataRow) error {
	if w.isBegun {
		return w.row(row.Number, row.Cells, 0)
	}
	w.head = append(w.head, DataRow{row.Number, slices.Clone(row.Cells)})
	if len(w.head) < widthRows {
		return nil
	}
	return w.writeHead()
}

// writeHead begins the sheet, unless that is done.
func (w *dataWriter) writeHead() error {
	if w.isBegun {
		return nil
	}
	w.isBegun = true
	var rows [][]Cell
	for _, row := range w.head {
		mayRunOver := len(row.Cells) == 1 && len(w.head[len(w.head)-1].Cells) > 1 // a title over a table
		if !mayRunOver {
			rows = append(rows, row.Cells)
		}
	}
	w.begin(Sheet{Gridlines: true}, fitWidths(rows, nil), false)
	for _, row := range w.head {
		if err := w.row(row.Number, row.Cells, 0); err != nil {
			return err
		}
	}
	return nil
}

// nameOrigins keeps what the originals had and their copies lack in names, which spreadsheets keep on saving.
func (a *appender) nameOrigins(data []DataSheet) {
	for _, d := range data {
		for _, cells := range d.Charted {
			if r, err := ooxml.ParseRange(cells); err == nil {
				r.Sheet = d.Name
				a.addHiddenName(ooxml.ChartedName, r.Absolute())
			}
		}
		if d.FromText {
			a.addHiddenName(ooxml.TextName, ooxml.TextMark{Sheet: d.Name, Keys: d.Keys}.Formula())
		}
	}
}

func (a *appender) addHiddenName(stem, formula string) {
	names := a.definedNames()
	name := stem + strconv.Itoa(a.lastSheetID) + "." + strconv.Itoa(names.length()+1)
	m := names.add().raw(`<definedName`, names.namespace(a.ns.main), ` name="`, name, `" hidden="1">`)
	m.text(formula).raw("</definedName>")
}

// definedNames returns the workbook's list of names, which it adds at the place that the schema demands.
func (a *appender) definedNames() *element {
	if names := a.book.child("definedNames"); names != nil {
		return names
	}
	at := 0
	for i, e := range a.book.children {
		if slices.Contains([]string{"sheets", "functionGroups", "externalReferences"}, e.name) {
			at = i + 1
		}
	}
	names := literal("definedNames", "<definedNames"+a.book.namespace(a.ns.main)+"/>")
	a.book.children = slices.Insert(a.book.children, at, names)
	return names
}
