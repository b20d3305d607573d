package reader

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	heldText  = 2 << 20  // a larger file is streamed
	headText  = 32 << 10 // and its layout is told from this much, or from headLines if that is more
	headLines = 300
)

// textFile is how a text file is read.
type textFile struct {
	open      func() (io.Reader, error)
	wide      encoding.Encoding // UTF-16, which is decoded as a stream
	codePage  encoding.Encoding // any other but UTF-8; only lines that are not plain numbers need it
	loneCR    bool
	delimiter byte
	columns   int      // of a blank-separated file
	keys      []string // of a file of labelled values
}

// readText opens a text file. size is −1 where it is not known.
func (b *Book) readText(open func() (io.Reader, error), size int64) error {
	b.Format, b.SheetNames = Delimited, []string{"Data"}
	t := &textFile{open: open}
	s := &Sheet{Name: "Data", book: b, text: t, source: t.rows}
	b.Sheets = []*Sheet{s}
	if err := b.settleEncoding(t); err != nil {
		return err
	}
	lines, whole, err := t.head(size)
	if err != nil {
		return err
	}
	if whole && strings.TrimSpace(strings.Join(lines[:min(len(lines), 1000)], "")) == "" && len(lines) <= 1000 {
		return errEmpty
	}
	s.Streamed, s.whole = !whole, whole
	b.settleDialect(t, lines)
	if err := s.holdLines(lines); err != nil {
		return err
	}
	s.interpret()
	return nil
}

func (s *Sheet) holdLines(lines []string) error {
	t, full, started := s.text, "", false
	for i, line := range lines {
		fields := t.split(nil, line)
		if !started && isRule(line) {
			fields = nil
		} else if names, ok := t.realignHeader(line, lines[min(i+1, len(lines)-1)]); ok {
			fields = names
		}
		started = slices.ContainsFunc(fields, looksLikeValue) || started && (isRule(line) || len(line) == 0)
		if t.delimiter == ' ' && len(fields) > 0 && looksLikeValue(fields[0]) {
			if len(fields) == t.columns {
				full = line
			} else if aligned, ok := alignToColumns(line, full); ok && s.whole && len(fields) < t.columns {
				fields = aligned
			}
		}
		row, err := toRow(i+1, fields, nil)
		if err == nil {
			err = s.hold(row)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (b *Book) settleEncoding(t *textFile) error {
	r, err := t.open()
	if err != nil {
		return damaged(err)
	}
	head := make([]byte, 32<<10)
	n, err := fill(r, head)
	if head = head[:n]; err != nil && !errors.Is(err, io.EOF) {
		return damaged(err)
	}
	name, sure := sniffEncoding(head)
	if given := b.options.Encoding; given != "" && !bytes.HasPrefix(head, []byte("\xef\xbb\xbf")) && !strings.HasPrefix(name, "utf-16") {
		name, sure = strings.ToLower(given), true
	}
	e, err := encodingNamed(name)
	if err != nil {
		return err
	}
	switch b.Encoding = name; {
	case strings.HasPrefix(name, "utf-16") || name == "utf16":
		t.wide = e
		head, _, _ = transform.Bytes(unicode.BOMOverride(e.NewDecoder()), head) // a cut character at the end does no harm
	case e != unicode.UTF8:
		t.codePage = e
	}
	if !sure {
		b.Warnings = append(b.Warnings, Warning{Code: "encoding-guessed",
			Message: fmt.Sprintf("the file is not UTF-8, and was read as %s; if its labels look wrong, name the right code page with --encoding", name)})
	}
	t.loneCR = endLinesAtCR(head)
	return refuseOtherFormats(head)
}

func refuseOtherFormats(head []byte) error {
	controls := 0
	for _, b := range head {
		if b < ' ' && !strings.ContainsRune("\t\n\r\f\x1b\x1a", rune(b)) {
			controls++
		}
	}
	start := strings.ToLower(strings.TrimLeft(string(head[:min(len(head), 200)]), "\ufeff \r\n\t"))
	const cure = "; export the readings as CSV or .xlsx"
	switch {
	case strings.HasPrefix(start, "%pdf"):
		return errors.New("the file is a PDF, not a sheet" + cure)
	case strings.HasPrefix(start, "<?xml"), strings.HasPrefix(start, "<!doctype"), strings.HasPrefix(start, "<html"), strings.HasPrefix(start, "<table"):
		return errors.New("the file is a web page or XML, whatever its name says" + cure)
	case strings.HasPrefix(start, "pk\x03\x04"):
		return errors.New("the file is a gzipped workbook or archive; unpack it first")
	case controls > 2+len(head)/20:
		return errors.New("the file is neither text nor a workbook, or it is damaged" + cure)
	}
	return nil
}

func (b *Book) settleDialect(t *textFile, lines []string) {
	doubt := false
	if t.delimiter = byte(b.options.Delimiter); t.delimiter == 0 {
		if t.keys = sniffKeys(lines); t.keys == nil {
			t.delimiter, doubt = sniffDelimiter(lines, b.options.Decimal)
		}
	}
	if b.Delimiter = rune(t.delimiter); t.delimiter == ' ' {
		t.columns = usualColumns(lines)
	}
	if doubt {
		b.Warnings = append(b.Warnings, Warning{Code: "delimiter-guessed",
			Message: "lines such as 12,5 were read as two columns; if they are one number with a decimal comma, pass --decimal comma"})
	}
}

func (t *textFile) chunker() (*chunker, error) {
	r, err := t.open()
	if err != nil {
		return nil, damaged(err)
	}
	if t.wide != nil {
		r = transform.NewReader(r, unicode.BOMOverride(t.wide.NewDecoder()))
	}
	start := make([]byte, 3)
	n, err := fill(r, start)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, damaged(err)
	}
	return &chunker{r: r, carry: bytes.TrimPrefix(start[:n], []byte("\ufeff")), loneCR: t.loneCR}, nil
}

// head returns all the lines of a small file, or the first lines of a large one.
func (t *textFile) head(size int64) (lines []string, whole bool, err error) {
	c, err := t.chunker()
	if err != nil {
		return nil, false, err
	}
	c.loneCR = c.loneCR || size >= 0 && size <= heldText
	enough := 0 // the number of lines that show a large file's layout
	for read := 0; ; {
		ch, err := c.next(nil, headText)
		if err != nil {
			return nil, false, err
		}
		for line := range bytes.Lines(ch.data) {
			lines = append(lines, t.decode(line))
		}
		if read += len(ch.data); enough == 0 && (len(lines) >= headLines || read > heldText) && strings.ContainsAny(lines[len(lines)-1], "0123456789") {
			enough = len(lines)
		}
		switch {
		case ch.last:
			return lines, true, nil
		case enough > 0 && (size > heldText || read > heldText):
			return lines[:enough], false, nil
		case len(lines) > mostHeldCells:
			return nil, false, errTooLarge
		}
	}
}

func (t *textFile) decode(line []byte) string {
	line = bytes.TrimRight(line, "\r\n\x00\x1a")
	if t.codePage == nil {
		return unwrapped(mendUTF8(line))
	}
	decoded, _ := t.codePage.NewDecoder().Bytes(line) // it substitutes, and never fails
	return string(decoded)
}

func (t *textFile) split(fields []string, line string) []string {
	switch {
	case t.keys != nil:
		return placeKeyed(line, t.keys)
	case t.delimiter == ' ':
		return splitBlanks(line, t.columns)
	}
	return splitFields(fields, line, t.delimiter)
}

func toRow(number int, fields []string, cells []Cell) (Row, error) {
	if len(fields) > mostColumns {
		return Row{}, fmt.Errorf("line %d: %w", number, errTooWide)
	}
	for _, field := range fields {
		c := Cell{Text: field, Kind: Text}
		if field == "" {
			c.Kind = Empty
		}
		cells = append(cells, c)
	}
	return Row{number, cells}, nil
}

// rows reads the whole file line by line.
func (t *textFile) rows(yield func(Row) bool) error {
	c, err := t.chunker()
	var (
		ch     chunk
		row    Row
		fields []string
	)
	for err == nil && !ch.last {
		if ch, err = c.next(ch.data, headText); err != nil {
			break
		}
		number := ch.first - 1
		for line := range bytes.Lines(ch.data) {
			number++
			fields = t.split(fields[:0], t.decode(line))
			if row, err = toRow(number, fields, row.Cells[:0]); err != nil || !row.isEmpty() && !yield(row) {
				return err
			}
		}
	}
	return err
}
