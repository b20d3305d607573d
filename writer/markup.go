package writer

import (
	"fmt"
	"strconv"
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
	*m = strconv.AppendInt(*m, int64(n), 10)
	return m
}

// float writes every digit of x.
func (m *markup) float(x float64) *markup {
	*m = strconv.AppendFloat(*m, x, 'G', -1, 64)
	return m
}

// text writes any text so that it reads back the same, but for bytes that are no UTF-8.
func (m *markup) text(text string) *markup {
	for i, r := range text {
		switch {
		case r == '<':
			m.raw("&lt;")
		case r == '>':
			m.raw("&gt;")
		case r == '&':
			m.raw("&amp;")
		case r == '"':
			m.raw("&quot;")
		case r < ' ' && r != '\t' && r != '\n', r == 0xfffe, r == 0xffff, r == '_' && looksEscaped(text[i:]):
			*m = fmt.Appendf(*m, "_x%04X_", r)
		default:
			*m = utf8.AppendRune(*m, r)
		}
	}
	return m
}

func looksEscaped(text string) bool {
	_, ok := ooxml.Escaped(text)
	return ok
}

func escaped(text string) string { return string(*new(markup).text(text)) }
