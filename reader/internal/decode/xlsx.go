package decode

import (
	"errors"

	"github.com/sigmasheet/sigmasheet/internal/ooxml"
	"github.com/sigmasheet/sigmasheet/internal/xmlscan"
	"github.com/sigmasheet/sigmasheet/reader/internal/grid"
)

const (
	heldSheet    = 8 << 20 // of XML; a larger sheet is streamed
	largestSheet = 4 << 30
)

// xlsxFile reads sheets itself, since excelize hides a damaged sheet, does not
// tell a date from a number while streaming, and needs the whole sheet in memory when it does.
type xlsxFile struct {
	*ooxml.Package
	date1904 bool
	strings  []string
	styleTable
}

func isZip(src *source) bool { return src.archive != nil }

func (f *File) readXLSX(src *source) error {
	p := src.archive
	workbook, err := p.Workbook()
	if errors.Is(err, ooxml.ErrNoWorkbook) {
		return errors.New("the file is a zip archive or another kind of document, not a workbook; " +
			"save the readings as .xlsx or CSV")
	} else if err != nil {
		return grid.Damaged(err)
	}
	f.Format = XLSX
	if types, err := p.ReadList(ooxml.ContentTypes); err != nil {
		return grid.Damaged(err)
	} else if isMacroEnabled(types) {
		f.Format = XLSM
	}
	x := &xlsxFile{Package: p, date1904: workbook.Date1904}
	if err := errors.Join(x.readStrings(workbook), x.readStyles(workbook)); err != nil {
		return grid.Damaged(err)
	}
	var sheets []*grid.Sheet
	for _, sheet := range workbook.Sheets {
		f.SheetNames = append(f.SheetNames, sheet.Name)
		// A module of Excel 95's macros is listed as a sheet with no part.
		if sheet.Kind != "worksheet" && (sheet.Kind != "" || sheet.Hidden) {
			continue
		}
		s := f.store.NewSheet(sheet.Name)
		s.Hidden, s.Looks = sheet.Hidden, x.looks
		for _, mark := range workbook.Texts {
			if mark.Sheet == s.Name {
				s.CopyOf = &grid.Lines{Keys: mark.Keys}
			}
		}
		if err := x.readSheet(s, sheet.Part); err != nil {
			return grid.Damaged(err)
		}
		x.readTables(s, sheet.Part)
		sheets = append(sheets, s)
	}
	calculator := calculator{source: src.fromStart(), sheets: sheets, date1904: x.date1904}
	f.warnOfLoneFormulas(calculator.fillIn())
	for _, s := range sheets {
		if err := f.addSheet(s); err != nil {
			return grid.Damaged(err)
		}
	}
	for _, r := range workbook.Charted {
		f.noteCharted([]grid.Range{grid.Range(r)})
	}
	f.noteCharted(x.readCharts())
	return nil
}

func isMacroEnabled(contentTypes []byte) bool {
	for s := xmlscan.Bytes(contentTypes); s.Next(); {
		if string(s.Attr("ContentType")) == "application/vnd.ms-excel.sheet.macroEnabled.main+xml" {
			return true
		}
	}
	return false
}

func (x *xlsxFile) readSheet(s *grid.Sheet, name string) error {
	part := x.Part(name)
	switch {
	case part == nil:
		return errors.New("the sheet " + s.Name + " is missing")
	case part.UncompressedSize64 > largestSheet:
		return grid.ErrTooLarge
	case part.UncompressedSize64 > heldSheet:
		s.Streamed = true
		markup := &s.Markup // which the first reading fills
		defer func() { markup = nil }()
		s.Source = func(yield func(grid.Row) bool) error {
			r, err := part.Open()
			if err != nil {
				return err
			}
			defer func() { _ = r.Close() }() // only read from
			return x.scanRows(xmlscan.New(r), markup, yield)
		}
		return s.Outline()
	}
	data, err := x.Read(name)
	if err != nil {
		return err
	}
	var full error
	err = x.scanRows(xmlscan.Bytes(data), &s.Markup, func(row grid.Row) bool {
		full = s.Hold(row)
		return full == nil && !s.Skips(row)
	})
	return errors.Join(err, full)
}

// optional scans a part that a workbook need not have.
func (x *xlsxFile) optional(workbook *ooxml.Workbook, kind string, visit func(*xmlscan.Scanner)) error {
	name := ooxml.PartOfKind(workbook.Relationships, kind)
	if part := x.Part(name); part == nil || part.UncompressedSize64 == 0 {
		return nil
	}
	data, err := x.ReadList(name)
	if err != nil {
		return err
	}
	s := xmlscan.Bytes(data)
	for s.Next() {
		visit(s)
	}
	return s.Err()
}

func (x *xlsxFile) readStrings(workbook *ooxml.Workbook) error {
	return x.optional(workbook, "sharedStrings", func(s *xmlscan.Scanner) {
		if s.Opens("si") {
			x.strings = append(x.strings, richText(s))
		}
	})
}

// richText joins the runs of a string, without its phonetic guide.
func richText(s *xmlscan.Scanner) string {
	var text []byte
	for depth := s.Depth(); s.Within(depth); {
		if s.Opens("rPh") {
			s.Skip()
		} else if !s.IsStart() && string(s.Name()) == "t" {
			text = append(text, s.Text()...)
		}
	}
	return ooxml.Unescape(string(text))
}
