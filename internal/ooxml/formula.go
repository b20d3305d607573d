package ooxml

import (
	"iter"
	"strings"
	"unicode/utf8"
)

// FormulaTokens cuts a formula into quoted texts, words and single signs. A function's name keeps its opening
// bracket and a sheet's name its exclamation mark, so that neither passes for a cell.
func FormulaTokens(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for rest := text; rest != ""; {
			end := tokenLength(rest)
			if !yield(rest[:end]) {
				return
			}
			rest = rest[end:]
		}
	}
}

func tokenLength(text string) int {
	end := 1
	switch {
	case text[0] == '"':
		return quotedLength(text)
	case text[0] == '\'':
		end = quotedLength(text)
	case isWordByte(text[0]):
		for end < len(text) && isWordByte(text[end]) {
			end++
		}
	default:
		return 1
	}
	if end < len(text) && (text[end] == '(' || text[end] == '!') {
		end++
	}
	return end
}

// quotedLength returns the length of the quoted text at the start of text, within which a quote is doubled.
func quotedLength(text string) int {
	for i := 1; i < len(text); i++ {
		if text[i] != text[0] {
			continue
		}
		if i+1 == len(text) || text[i+1] != text[0] {
			return i + 1
		}
		i++
	}
	return len(text)
}

var wordBytes = func() (table [256]bool) {
	for i := range table {
		b := byte(i)
		table[i] = b-'0' < 10 || (b|0x20)-'a' < 26 || b >= utf8.RuneSelf || b == '$' || b == '_' || b == '.'
	}
	return table
}()

func isWordByte(b byte) bool { return wordBytes[b] }

// Quote writes a text for a formula.
func Quote(text string) string { return `"` + strings.ReplaceAll(text, `"`, `""`) + `"` }

// CellToken reads a token such as $B7.
func CellToken(token string) (row, column int, isCell bool) {
	if len(token) < 2 || token[0]-'0' < 10 || token[len(token)-1]-'0' >= 10 {
		return 0, 0, false // without reading every function's name as a column
	}
	row, column, length := CutReference(token)
	return row, column, row > 0 && column > 0 && length == len(token)
}

// SheetToken reads a token such as 'My sheet'!.
func SheetToken(token string) (name string, isSheet bool) {
	name, isSheet = strings.CutSuffix(token, "!")
	if isSheet && len(name) > 1 && name[0] == '\'' {
		name = strings.ReplaceAll(name[1:len(name)-1], "''", "'")
	}
	return name, isSheet && name != ""
}

// References yields the cells and ranges that a formula names. Those on its own sheet have no Sheet.
func References(formula string) iter.Seq[Range] {
	return func(yield func(Range) bool) {
		sheet := ""
		for rest := formula; rest != ""; {
			if first := rest[0]; !isWordByte(first) && first != '"' && first != '\'' { // a sign, as half of all are
				rest, sheet = rest[1:], ""
				continue
			}
			token := rest[:tokenLength(rest)]
			rest = rest[len(token):]
			if name, isSheet := SheetToken(token); isSheet {
				sheet = name
				continue
			}
			if row, column, isCell := CellToken(token); isCell {
				r := Range{sheet, row, column, row, column}
				rest = r.extend(rest)
				if !yield(r) {
					return
				}
			}
			sheet = ""
		}
	}
}

// extend takes in the far corner of a range, if text starts with a colon and that, and returns what follows.
func (r *Range) extend(text string) (rest string) {
	if len(text) < 2 || text[0] != ':' {
		return text
	}
	end := 1 + tokenLength(text[1:])
	row, column, isCell := CellToken(text[1:end])
	if !isCell {
		return text
	}
	r.Top, r.Bottom = min(r.Top, row), max(r.Top, row)
	r.Left, r.Right = min(r.Left, column), max(r.Left, column)
	return text[end:]
}
