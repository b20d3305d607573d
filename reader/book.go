// Package reader finds labelled series of readings in workbooks and in the
// text files that loggers export, and hands their numbers over in blocks.
//
// The format, encoding, delimiter, decimal mark and layout are all told from
// the content. Large files are streamed, so memory does not grow with them.
package reader

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/sigmasheet/sigmasheet/internal/ooxml"
)

// Format is a kind of file.
type Format string

// The formats.
const (
	Delimited Format = "text"
	XLSX      Format = "xlsx"
	XLSM      Format = "xlsm"
	ODS       Format = "ods"
	XLS       Format = "xls"
)

// Limits, well above real use.
const (
	mostColumns   = ooxml.MostColumns
	mostHeldCells = 4_000_000 // in all the sheets that are not streamed
	longestLine   = 4 << 20
	mostSeries    = 50_000
)

// Options override what would be told from the file. The zero value overrides nothing.
type Options struct {
	Encoding  string // of a text file: a name such as windows-1250, or cp1250
	Delimiter rune   // of a text file; ' ' stands for any run of blanks
	Decimal   rune   // '.' or ','
	DateOrder string // "dmy", "mdy" or "ymd"
	Sheet     string // the only sheet of a workbook to look for series on
	Jobs      int    // how many goroutines parse a large file; 0 for one a core
	// SkipSheet tells from a sheet's name and the text in its A1 that it holds no data.
	SkipSheet func(name, firstCell string) bool
}

// Book is an opened file. It is not safe for concurrent use.
type Book struct {
	Format     Format
	Encoding   string // of a text file
	Delimiter  rune   // of a text file; 0 where it has one column or labelled values
	Compressed bool
	Sheets     []*Sheet // those with cells, less any skipped; a text file has one, named Data
	SheetNames []string // all of a workbook's
	Series     []*Series
	Settings   []*Series // labelled numbers that are no measurements: a sampling rate, a row of totals
	Warnings   []Warning // about the file as a whole

	options Options
	cells   int // held so far
}

// Warning is something in a file that was skipped or guessed.
type Warning struct {
	Code    string
	Cell    Address // zero if it concerns no one cell
	Message string  // the cause and the cure
}

var (
	errEmpty     = errors.New("the file is empty; export or download it again")
	errProtected = errors.New("the workbook is password-protected; open it, remove the password and save it again")
	errTooLarge  = fmt.Errorf("the file has more than %d cells outside long plain tables; export the table that you need as CSV", mostHeldCells)
	errTooWide   = fmt.Errorf("a row has more than %d columns; put the readings down the columns instead", mostColumns)
)

func damaged(cause error) error {
	if errors.Is(cause, errTooLarge) || errors.Is(cause, errTooWide) || errors.Is(cause, errProtected) {
		return cause
	}
	return fmt.Errorf("the file is damaged (%w); save or download it again", cause)
}

// Read opens a file and finds its series. r must stay readable while the Book
// is in use. Errors do not name the file.
func Read(r io.ReaderAt, size int64, o Options) (*Book, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	b := &Book{options: o}
	if err := b.decode(r, size); err != nil {
		return nil, err
	}
	if o.Sheet != "" && !slices.ContainsFunc(b.Sheets, b.wants) {
		return nil, b.noSheet(o.Sheet)
	}
	return b, b.findSeries()
}

// Validate reports an option that has no meaning.
func (o Options) Validate() error {
	switch {
	case o.Decimal != 0 && o.Decimal != '.' && o.Decimal != ',':
		return errors.New("the decimal mark must be a point or a comma")
	case o.Delimiter > 126 || strings.ContainsRune("0123456789.+-\"\r\n", o.Delimiter):
		return fmt.Errorf("%q cannot be a delimiter; use a comma, a semicolon, tab or space", o.Delimiter)
	case !slices.Contains([]string{"", "dmy", "mdy", "ymd"}, o.DateOrder):
		return errors.New("the date order must be dmy, mdy or ymd")
	case o.Encoding != "":
		_, err := encodingNamed(o.Encoding)
		return err
	}
	return nil
}

func (b *Book) decode(r io.ReaderAt, size int64) error {
	magic := make([]byte, min(size, 512))
	if n, err := r.ReadAt(magic, 0); n < len(magic) {
		return err
	}
	whole := func() (io.Reader, error) { return io.NewSectionReader(r, 0, size), nil }
	switch {
	case size == 0:
		return errEmpty
	case bytes.HasPrefix(magic, []byte("PK\x03\x04")), bytes.HasPrefix(magic, []byte("PK\x05\x06")):
		return b.readZip(r, size)
	case bytes.HasPrefix(magic, []byte("\xd0\xcf\x11\xe0")):
		return b.readXLS(r, size)
	case bytes.HasPrefix(magic, []byte("\x1f\x8b")):
		b.Compressed = true
		return b.readText(func() (io.Reader, error) {
			return gzip.NewReader(bufio.NewReaderSize(io.NewSectionReader(r, 0, size), 64<<10))
		}, -1)
	}
	return b.readText(whole, size)
}

func (b *Book) noSheet(name string) error {
	return fmt.Errorf("there is no sheet %q with data; the sheets are %q", name, b.SheetNames)
}

// wants reports whether series are looked for on a sheet.
func (b *Book) wants(s *Sheet) bool {
	return b.options.Sheet == "" || b.Format == Delimited || sameSheet(s.Name, b.options.Sheet)
}

func sameSheet(a, b string) bool {
	return strings.EqualFold(strings.TrimSpace(a), strings.TrimSpace(b))
}

// Sheet returns the sheet of that name, in any case. A text file's one sheet
// answers to every name, and "" stands for the first sheet that has a series.
func (b *Book) Sheet(name string) (*Sheet, error) {
	if name == "" && len(b.Series) > 0 {
		return b.Series[0].sheet, nil
	}
	for _, s := range b.Sheets {
		if name == "" && b.wants(s) || b.Format == Delimited || sameSheet(s.Name, name) {
			return s, nil
		}
	}
	return nil, b.noSheet(name)
}

func (b *Book) findSeries() error {
	b.Series, b.Settings = nil, nil
	for _, s := range b.Sheets {
		if !b.wants(s) {
			continue
		}
		series, settings := findSeries(s)
		b.Series, b.Settings = append(b.Series, series...), append(b.Settings, settings...)
		if len(b.Series)+len(b.Settings) > mostSeries {
			return fmt.Errorf("the file has more than %d separate series; keep only the tables that you need", mostSeries)
		}
	}
	return nil
}
