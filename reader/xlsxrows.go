package reader

import (
	"bytes"
	"fmt"
	"strconv"

	"github.com/sigmasheet/sigmasheet/internal/ooxml"
	"github.com/sigmasheet/sigmasheet/internal/xmlscan"
)

// scanRows yields a worksheet's rows, and notes its merged ranges if merges is not nil.
func (x *xlsxFile) scanRows(s *xmlscan.Scanner, merges *[]Range, yield func(Row) bool) error {
	var row Row
	shared := map[int]flags{} // a formula that is filled down is stored once
	for s.Next() {
		if s.Opens("mergeCell") && merges != nil {
			if r, err := ParseRange(string(s.Attr("ref"))); err == nil {
				*merges = append(*merges, r)
			}
		}
		if !s.Opens("row") || s.Depth() != 3 {
			continue
		}
		number := s.Int("r", row.Number+1)
		if number <= row.Number {
			return fmt.Errorf("row %d comes after row %d", number, row.Number)
		}
		row = Row{number, row.Cells[:0]}
		if err := x.scanCells(s, &row, shared); err != nil {
			return err
		}
		if s.Err() == nil && !row.isEmpty() && !yield(row) {
			return nil
		}
	}
	return s.Err()
}

func (x *xlsxFile) scanCells(s *xmlscan.Scanner, row *Row, shared map[int]flags) error {
	column := 0
	for s.Within(3) {
		if !s.Opens("c") {
			continue
		}
		next := column + 1
		if reference := s.Attr("r"); reference != nil {
			number, named, length := ooxml.CutReference(reference)
			if next = named; number != row.Number || named <= column || length != len(reference) {
				return fmt.Errorf("the cell %q is out of place in row %d", reference, row.Number)
			}
		}
		if column = next; column > mostColumns {
			return errTooWide
		}
		c, err := x.scanCell(s, Address{"", row.Number, column}, shared)
		if err != nil {
			return err
		}
		if c.Kind != Empty {
			row.Cells = append(append(row.Cells, make([]Cell, column-1-len(row.Cells))...), c)
		}
	}
	return nil
}

func (x *xlsxFile) scanCell(s *xmlscan.Scanner, at Address, shared map[int]flags) (c Cell, err error) {
	var kindBuffer [12]byte
	kind, style := append(kindBuffer[:0], s.Attr("t")...), s.Int("s", 0)
	var formula flags
	stored := false
	for depth := s.Depth(); s.Within(depth); {
		switch {
		case s.Opens("is"):
			c, stored = textCell(richText(s)), true
		case s.Opens("f"):
			group := s.Int("si", -1)
			s.Skip()
			if formula = shared[group] | computed; len(s.Text()) > 0 {
				formula = formulaFlags(string(s.Text()), at.Row, at.Column)
				shared[group] = formula
			}
		case s.Opens("v"):
			s.Skip()
			if text := s.Text(); len(text) > 0 || string(kind) == "str" {
				stored = true
				if c, err = x.value(kind, text, style); err != nil {
					return c, fmt.Errorf("%s: %w", at, err)
				}
			}
		}
	}
	if formula != 0 && !stored {
		c = Cell{Kind: Error, role: hole, flags: uncached}
	}
	c.flags |= formula
	return c, nil
}

func (x *xlsxFile) value(kind, text []byte, style int) (Cell, error) {
	switch string(kind) {
	case "s":
		i := xmlscan.Atoi(bytes.TrimSpace(text), len(x.strings))
		if i >= len(x.strings) {
			return Cell{}, fmt.Errorf("its text number %s is missing", text)
		}
		return textCell(x.strings[i]), nil
	case "str", "inlineStr":
		return textCell(ooxml.Unescape(string(text))), nil
	case "b":
		return boolCell(text[0] == '1' || text[0] == 't'), nil
	case "e":
		return errorCell(string(text)), nil
	case "d":
		return isoCell(string(text)), nil
	}
	value, tail, length, digits := scanDecimal(text, '.')
	if length != len(text) || digits > exactDigits {
		var err error
		if value, err = strconv.ParseFloat(string(bytes.TrimSpace(text)), 64); err != nil {
			return errorCell(string(text)), nil //nolint:nilerr // it is skipped with a warning, as any error cell is
		}
		tail = tailOf(value)
	}
	shown := shownPlain
	if style < len(x.formats) {
		shown = x.formats[style]
	}
	return numberCell(value, tail, shown, x.date1904), nil
}
