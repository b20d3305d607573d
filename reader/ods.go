package reader

import (
	"bytes"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sigmasheet/sigmasheet/internal/ooxml"
	"github.com/sigmasheet/sigmasheet/internal/xmlscan"
)

func (b *Book) readODS(p *ooxml.Package) error {
	b.Format = ODS
	if manifest, err := p.Read("META-INF/manifest.xml"); err == nil && bytes.Contains(manifest, []byte("encryption-data")) {
		return errProtected
	}
	if kind, err := p.Read("mimetype"); err == nil && !bytes.Contains(kind, []byte("spreadsheet")) {
		return errors.New("the file is a text document or a presentation, not a workbook; copy the readings into a spreadsheet")
	}
	r, err := p.Part("content.xml").Open()
	if err != nil {
		return damaged(err)
	}
	defer func() { _ = r.Close() }() // only read from
	if err := b.scanODS(xmlscan.New(r)); err != nil {
		return damaged(err)
	}
	return nil
}

func (b *Book) scanODS(s *xmlscan.Scanner) error {
	for s.Next() {
		if !s.Opens("table") {
			continue
		}
		sheet := &Sheet{Name: string(s.Attr("name")), book: b}
		b.SheetNames = append(b.SheetNames, sheet.Name)
		for depth, number := s.Depth(), 1; s.Within(depth); {
			if s.Opens("shapes") {
				s.Skip()
			} else if s.Opens("table-row") {
				repeats := s.Int("number-rows-repeated", 1)
				if err := sheet.scanODSRow(s, number, repeats); err != nil {
					return err
				}
				number = min(number+repeats, noEnd/2)
			}
		}
		b.addSheet(sheet)
	}
	return s.Err()
}

func (s *Sheet) scanODSRow(x *xmlscan.Scanner, number, repeats int) error {
	var cells []Cell
	column := 1
	for depth := x.Depth(); x.Within(depth); {
		if !x.Opens("table-cell") && !x.Opens("covered-table-cell") {
			continue
		}
		copies, across, down := x.Int("number-columns-repeated", 1), x.Int("number-columns-spanned", 1), x.Int("number-rows-spanned", 1)
		if across > 1 || down > 1 {
			s.merges = append(s.merges, Range{"", number, column, number + down - 1, column + across - 1})
		}
		// Empty cells are repeated to the edge of the sheet, and cost nothing.
		if c := odsCell(x, number, column); c.Kind != Empty {
			if column+copies-1 > mostColumns {
				return errTooWide
			}
			cells = append(append(cells, make([]Cell, column-1-len(cells))...), slices.Repeat([]Cell{c}, copies)...)
		}
		column = min(column+copies, noEnd/2)
	}
	for k := 0; k < repeats && cells != nil; k++ {
		if err := s.hold(Row{number + k, cells}); err != nil {
			return err
		}
	}
	return nil
}

func odsCell(x *xmlscan.Scanner, row, column int) Cell {
	var c Cell
	var formula flags
	if text := x.Attr("formula"); text != nil {
		formula = formulaFlags(string(text), row, column)
	}
	kind, failed := string(x.Attr("value-type")), string(x.Attr("calcext:value-type")) == "error"
	switch kind {
	case "float", "percentage", "currency":
		c = errorCell(string(x.Attr("value")))
		if value, err := strconv.ParseFloat(c.Text, 64); err == nil {
			c = numberCell(value, tailOf(value), map[string]shownAs{"percentage": shownPercent}[kind], false)
		}
	case "date":
		c = isoCell(string(x.Attr("date-value")))
	case "time":
		c = errorCell(string(x.Attr("time-value")))
		if d, err := time.ParseDuration(strings.ToLower(strings.Replace(c.Text, "PT", "", 1))); err == nil {
			c = fromSerial(d.Hours()/24, false, true)
		}
	case "boolean":
		c = boolCell(string(x.Attr("boolean-value")) == "true")
	}
	switch text := odsText(x); {
	case failed:
		c = errorCell(text)
	case c.Kind == Number && kind == "float" && strings.Trim(text, "-0123456789.,") == "" && len(text) < 30:
		if mark := strings.LastIndexAny(text, ".,"); mark >= 0 {
			c.shown = int8(len(text) - mark)
		}
	case c.Kind == Empty && formula != 0 && kind == "" && text == "":
		c = Cell{Kind: Error, role: hole, flags: uncached}
	case c.Kind == Empty:
		c = textCell(text)
	}
	c.flags |= formula
	return c
}

// odsText joins a cell's paragraphs, without its comments and drawings.
func odsText(x *xmlscan.Scanner) string {
	var text []byte
	for depth := x.Depth(); x.Within(depth); {
		if x.IsStart() && x.Depth() == depth+1 {
			if !x.Opens("p") {
				x.Skip()
			} else if len(text) > 0 {
				text = append(text, '\n')
			}
			continue
		}
		if text = append(text, x.Text()...); x.Opens("s") || x.Opens("tab") || x.Opens("line-break") {
			text = append(text, ' ')
		}
	}
	return string(text)
}
