package writer

import (
	"bytes"
	"encoding/csv"
	"io"
	"slices"
	"strings"
	"unicode"
)

// Table is a table for a report.
type Table struct {
	Title  string
	Header []string // may be nil
	Rows   [][]Entry
	Notes  []string
	// Equations stand under the rows, and over the notes. CSV has none.
	Equations []Equation
}

// Equation is a line of mathematics.
type Equation struct {
	Text  string // as plain formats print it
	LaTeX string // for mathematics mode; it is trusted, so any user's text in it must be escaped already
}

// Entry is one cell of a Table.
type Entry struct {
	Text string // as plain formats print it
	// Numeral is set where Text is a number or a measurement of the program's own making.
	Numeral *Numeral
}

// Numeral is (Value ± U)·10^Power Unit, taken apart for LaTeX. Value and U are plain decimals with a point.
type Numeral struct {
	Value, U  string // U is "" for a bare number
	Power     int
	Unit      string
	PlusMinus bool // else 9.81(3)
}

// printable keeps a user's text to one line, and out of a terminal's control.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.Is(unicode.Bidi_Control, r) {
			return ' '
		}
		return r
	}, text)
}

// cells returns the header, if there is one, and the rows, all of one length.
func (t Table) cells(show func(Entry) string) [][]string {
	rows, columns := t.Rows, len(t.Header)
	if t.Header != nil {
		rows = append([][]Entry{make([]Entry, 0, len(t.Header))}, rows...)
		for _, name := range t.Header {
			rows[0] = append(rows[0], Entry{Text: name})
		}
	}
	for _, row := range rows {
		columns = max(columns, len(row))
	}
	all, texts := make([][]string, len(rows)), make([]string, len(rows)*columns)
	for i, row := range rows {
		all[i] = texts[i*columns:][:columns:columns]
		for k, e := range row {
			all[i][k] = show(e)
		}
	}
	return all
}

// linesBelow returns the equations and the notes as plain text.
func (t Table) linesBelow() []string {
	var lines []string
	for _, e := range t.Equations {
		lines = append(lines, e.Text)
	}
	return append(lines, t.Notes...)
}

// has reports whether any entry of a column is as wanted.
func (t Table) has(column int, wanted func(Entry) bool) bool {
	return slices.ContainsFunc(t.Rows, func(row []Entry) bool { return column < len(row) && wanted(row[column]) })
}

// isNumeric reports whether a column holds numbers with no unit of their own, which stand to the right.
func (t Table) isNumeric(column int) bool {
	return t.has(column, func(e Entry) bool { return e.Numeral != nil }) &&
		!t.has(column, func(e Entry) bool { return e.Numeral != nil && e.Numeral.Unit != "" })
}

// WriteText writes tables in aligned columns, for a terminal.
func WriteText(w io.Writer, tables []Table) error {
	out := make([]byte, 0, 2<<10)
	for i, t := range tables {
		if i > 0 {
			out = append(out, '\n')
		}
		if t.Title != "" {
			out = append(append(out, printable(t.Title)...), '\n')
		}
		out = t.appendColumns(out)
		for _, note := range t.linesBelow() {
			out = append(append(appendSpaces(out, gap), printable(note)...), '\n')
		}
	}
	_, err := w.Write(out)
	return err
}

// gap is how many spaces stand before each column.
const gap = 2

// appendColumns appends the header and the rows.
func (t Table) appendColumns(out []byte) []byte {
	rows := t.cells(func(e Entry) string { return printable(e.Text) })
	if len(rows) == 0 {
		return out
	}
	widths, toTheRight := make([]int, len(rows[0])), make([]bool, len(rows[0]))
	for column := range widths {
		toTheRight[column] = t.isNumeric(column)
		for _, row := range rows {
			widths[column] = max(widths[column], displayWidth(row[column]))
		}
	}
	for _, row := range rows {
		start := len(out)
		for column, text := range row {
			padding := widths[column] - displayWidth(text)
			if toTheRight[column] {
				out = append(appendSpaces(out, gap+padding), text...)
			} else {
				out = appendSpaces(append(appendSpaces(out, gap), text...), padding)
			}
		}
		out = append(out[:start+len(bytes.TrimRight(out[start:], " "))], '\n')
	}
	return out
}

func appendSpaces(out []byte, n int) []byte { return append(out, strings.Repeat(" ", n)...) }

// WriteCSV writes a table's header and rows, with the given delimiter. Text that
// a spreadsheet would run as a formula gets an apostrophe before it.
func WriteCSV(w io.Writer, t Table, delimiter rune) error {
	out := csv.NewWriter(w)
	out.Comma = delimiter
	return out.WriteAll(t.cells(func(e Entry) string {
		text := printable(e.Text)
		bare := e.Numeral != nil && e.Numeral.U == "" && e.Numeral.Unit == ""
		if !bare && strings.IndexAny(strings.TrimSpace(text), "=+-@＝＋－＠") == 0 {
			return "'" + text
		}
		return text
	}))
}

// WriteMarkdown writes tables as GitHub-flavoured Markdown.
func WriteMarkdown(w io.Writer, tables []Table) error {
	escape := func(text string) string {
		var out strings.Builder
		for _, r := range printable(text) {
			if strings.ContainsRune("\\`*_[]<>|&~$#!", r) {
				out.WriteByte('\\')
			}
			out.WriteRune(r)
		}
		return out.String()
	}
	var out strings.Builder
	for _, t := range tables {
		if t.Title != "" {
			out.WriteString("### " + escape(t.Title) + "\n\n")
		}
		if t.Header == nil {
			t.Header = []string{}
		}
		if rows := t.cells(func(e Entry) string { return escape(e.Text) }); len(t.Rows) > 0 {
			rule := make([]string, len(rows[0]))
			for column := range rule {
				rule[column] = "---"
				if t.isNumeric(column) {
					rule[column] = "--:"
				}
			}
			for _, row := range slices.Insert(rows, 1, rule) {
				out.WriteString("| " + strings.Join(row, " | ") + " |\n")
			}
			out.WriteString("\n")
		}
		for _, note := range t.linesBelow() {
			out.WriteString(escape(note) + "\n\n")
		}
	}
	_, err := io.WriteString(w, out.String())
	return err
}
