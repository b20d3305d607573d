package writer

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sigmasheet/sigmasheet/internal/ooxml"
)

const xmlHeader = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"

// namespaces differ between the usual, transitional form of a workbook and the strict one.
type namespaces struct{ main, relationships, drawing, chart, anchor string }

var (
	transitional = namespaces{
		"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
		"http://schemas.openxmlformats.org/officeDocument/2006/relationships",
		"http://schemas.openxmlformats.org/drawingml/2006/main",
		"http://schemas.openxmlformats.org/drawingml/2006/chart",
		"http://schemas.openxmlformats.org/drawingml/2006/spreadsheetDrawing",
	}
	strict = namespaces{
		"http://purl.oclc.org/ooxml/spreadsheetml/main",
		"http://purl.oclc.org/ooxml/officeDocument/relationships",
		"http://purl.oclc.org/ooxml/drawingml/main",
		"http://purl.oclc.org/ooxml/drawingml/chart",
		"http://purl.oclc.org/ooxml/drawingml/spreadsheetDrawing",
	}
)

const packageRelationships = "http://schemas.openxmlformats.org/package/2006/relationships"

// markup builds XML.
type markup []byte

func (m *markup) raw(parts ...string) *markup {
	for _, part := range parts {
		*m = append(*m, part...)
	}
	return m
}

func (m *markup) int(n int) *markup {
	*m = appendInt(*m, n)
	return m
}

func (m *markup) float(x float64) *markup {
	*m = appendFloat(*m, x)
	return m
}

func (m *markup) text(text string) *markup {
	*m = appendText(*m, text)
	return m
}

func (m *markup) cellName(row, column int) *markup {
	*m = appendCellName(*m, row, column)
	return m
}

// The functions below serve the methods above, and the writing of cells, where a call for each piece costs too much.

func appendInt(to []byte, n int) []byte {
	switch { // most are the numbers of rows and styles
	case n >= 0 && n < 10:
		return append(to, byte('0'+n))
	case n >= 10 && n < 100:
		return append(to, byte('0'+n/10), byte('0'+n%10))
	}
	return strconv.AppendInt(to, int64(n), 10)
}

// appendFloat writes every digit of x.
func appendFloat(to []byte, x float64) []byte {
	if whole := int32(x); float64(whole) == x {
		return appendInt(to, int(whole))
	}
	return strconv.AppendFloat(to, x, 'G', -1, 64)
}

// appendCellName writes an address such as B7.
func appendCellName(to []byte, row, column int) []byte {
	return appendInt(append(to, ooxml.ColumnName(column)...), row)
}

// needsCare is 1 for the bytes that may not stand for themselves in an element's text.
var needsCare = func() (table [256]uint8) {
	for b := range table {
		if b < ' ' || b >= utf8.RuneSelf || strings.ContainsRune(`<>&_`, rune(b)) {
			table[b] = 1
		}
	}
	return table
}()

// plainLength returns how many bytes at the start of a text need no care.
func plainLength(text string) int {
	rest, care := text, &needsCare
	for len(rest) >= 4 && care[rest[0]]|care[rest[1]]|care[rest[2]]|care[rest[3]] == 0 {
		rest = rest[4:]
	}
	for rest != "" && care[rest[0]] == 0 {
		rest = rest[1:]
	}
	return len(text) - len(rest)
}

// appendText writes any text into an element so that it reads back the same, but for bytes that are no UTF-8.
func appendText(to []byte, text string) []byte {
	for {
		plain := plainLength(text)
		to, text = append(to, text[:plain]...), text[plain:]
		if text == "" {
			return to
		}
		r, length := utf8.DecodeRuneInString(text)
		switch {
		case r == '<':
			to = append(to, "&lt;"...)
		case r == '>':
			to = append(to, "&gt;"...)
		case r == '&':
			to = append(to, "&amp;"...)
		case isForbidden(r), r == '_' && looksEscaped(text):
			to = fmt.Appendf(to, "_x%04X_", r)
		default:
			to = utf8.AppendRune(to, r)
		}
		text = text[length:]
	}
}

// attribute writes any text as a value between double quotes.
func (m *markup) attribute(value string) *markup {
	for {
		before, after, hasQuote := strings.Cut(value, `"`)
		if m.text(before); !hasQuote {
			return m
		}
		m.raw("&quot;")
		value = after
	}
}

// isForbidden reports whether XML cannot hold a character, or would not give it back.
func isForbidden(r rune) bool { return r < ' ' && r != '\t' && r != '\n' || r == 0xfffe || r == 0xffff }

func looksEscaped(text string) bool {
	_, ok := ooxml.Escaped(text)
	return ok
}
