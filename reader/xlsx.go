package reader

import (
	"errors"
	"io"

	"github.com/sigmasheet/sigmasheet/internal/ooxml"
	"github.com/sigmasheet/sigmasheet/internal/xmlscan"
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
	formats  []shownAs // by cell style
}

func (b *Book) readZip(r io.ReaderAt, size int64) error {
	p, err := ooxml.Open(r, size)
	if err != nil {
		return damaged(err)
	}
	for _, f := range p.Files {
		if f.Flags&1 != 0 {
			return errProtected
		}
	}
	if p.Part("content.xml") != nil {
		return b.readODS(p)
	}
	workbook, err := p.Workbook()
	if errors.Is(err, ooxml.ErrNoWorkbook) {
		return errors.New("the file is a zip archive or another kind of document, not a workbook; save the readings as .xlsx or CSV")
	} else if err != nil {
		return damaged(err)
	}
	b.Format = XLSX
	if types, err := p.Read("[Content_Types].xml"); err != nil {
		return damaged(err)
	} else if isMacroEnabled(types) {
		b.Format = XLSM
	}
	x := &xlsxFile{Package: p, date1904: workbook.Date1904}
	if err := errors.Join(x.readStrings(workbook), x.readFormats(workbook)); err != nil {
		return damaged(err)
	}
	calculator := calculator{source: io.NewSectionReader(r, 0, size)}
	defer calculator.close()
	for _, sheet := range workbook.Sheets {
		if b.SheetNames = append(b.SheetNames, sheet.Name); sheet.Kind != "worksheet" && sheet.Kind != "" {
			continue
		}
		s := &Sheet{Name: sheet.Name, Hidden: sheet.Hidden, book: b}
		if err := x.readSheet(s, sheet.Part); err != nil {
			return damaged(err)
		}
		calculator.fillIn(s)
		b.addSheet(s)
	}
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

func (x *xlsxFile) readSheet(s *Sheet, name string) error {
	part := x.Part(name)
	switch {
	case part == nil:
		return errors.New("the sheet " + s.Name + " is missing")
	case part.UncompressedSize64 > largestSheet:
		return errTooLarge
	case part.UncompressedSize64 > heldSheet:
		s.Streamed = true
		s.source = func(yield func(Row) bool) error {
			r, err := part.Open()
			if err != nil {
				return err
			}
			defer func() { _ = r.Close() }() // only read from
			return x.scanRows(xmlscan.New(r), nil, yield)
		}
		return s.outline()
	}
	data, err := x.Read(name)
	if err != nil {
		return err
	}
	var full error
	err = x.scanRows(xmlscan.Bytes(data), &s.merges, func(row Row) bool {
		full = s.hold(row)
		return full == nil && !s.skipped(row)
	})
	return errors.Join(err, full)
}

// optional scans a part that a workbook need not have.
func (x *xlsxFile) optional(workbook *ooxml.Workbook, kind string, visit func(*xmlscan.Scanner)) error {
	name := ooxml.PartOfKind(workbook.Relationships, kind)
	if part := x.Part(name); part == nil || part.UncompressedSize64 == 0 {
		return nil
	}
	data, err := x.Read(name)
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

func (x *xlsxFile) readFormats(workbook *ooxml.Workbook) error {
	codes := map[int]string{}
	return x.optional(workbook, "styles", func(s *xmlscan.Scanner) {
		if s.Opens("numFmt") && s.Depth() == 3 {
			codes[s.Int("numFmtId", -1)] = string(s.Attr("formatCode"))
		} else if s.Opens("cellXfs") {
			for depth := s.Depth(); s.Within(depth); {
				if s.Opens("xf") {
					id := s.Int("numFmtId", 0)
					x.formats = append(x.formats, classifyFormat(id, codes[id]))
				}
			}
		}
	})
}
