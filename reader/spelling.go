package reader

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/sigmasheet/sigmasheet/internal/notation"
	"github.com/sigmasheet/sigmasheet/internal/unit"
)

// tidy folds the look-alikes that keyboards and web pages bring in, and trims the text.
func tidy(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) {
		return strings.TrimSpace(text)
	}
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case r == '−' || r == '–' || r == '‐' || r == '‑':
			return '-'
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r) || unicode.Is(unicode.Cf, r):
			return -1
		}
		return r
	}, width.Fold.String(text)))
}

// spelt is a number read with a given decimal mark.
type spelt struct {
	value, tail     float64
	ok              bool
	marked, grouped bool // it has the decimal mark; it has separators between thousands
}

// spell reads all of a tidy text as one number: 1.5, 1 234,5, 1'234.5, (1.5), 1.5-, + 1.5 or 1.5D+00.
func spell(text string, mark byte) spelt {
	value, tail, length, _ := scanDecimal(text, mark)
	if length > 0 && length == len(text) {
		return spelt{value, tail, !math.IsInf(value, 0), strings.IndexByte(text, mark) >= 0, false}
	}
	if len(text) < 2 || len(text) > 60 {
		return spelt{}
	}
	switch last := text[len(text)-1]; {
	case text[0] == '(' && last == ')' && isDigit(text[1]) && strings.IndexByte(text, mark) > 0:
		return spell("-"+text[1:len(text)-1], mark)
	case last == '-' && isDigit(text[0]):
		return spell("-"+text[:len(text)-1], mark)
	case (text[0] == '+' || text[0] == '-') && text[1] == ' ' && len(text) > 2 && isDigit(strings.TrimLeft(text[1:]+"x", " ")[0]):
		return spell(text[:1]+strings.TrimLeft(text[1:], " "), mark)
	case strings.HasPrefix(text, `="`) && last == '"' && len(text) > 3: // a guard against spreadsheets' conversions
		return spell(text[2:len(text)-1], mark)
	case length == 0:
		return spelt{}
	case length+2 < len(text) && text[length]|0x20 == 'd' && strings.IndexByte(text, mark) >= 0: // Fortran's exponent
		return spell(text[:length]+"e"+text[length+1:], mark)
	}
	plain, ok := ungrouped(text, mark)
	if !ok {
		return spelt{}
	}
	s := spell(plain, mark)
	s.grouped = true
	return s
}

// ungrouped removes the separators between thousands, if they stand where they must.
func ungrouped(text string, mark byte) (string, bool) {
	whole, _, _ := strings.Cut(text, string(mark))
	unsigned := strings.TrimLeft(whole, "+-")
	at := strings.IndexAny(unsigned, ".,' ")
	if at < 1 || at > 3 || unsigned[0] == '0' {
		return "", false
	}
	separator := unsigned[at : at+1]
	for group := range strings.SplitSeq(unsigned[at+1:], separator) {
		if len(group) != 3 || strings.Trim(group, "0123456789") != "" {
			return "", false
		}
	}
	return strings.ReplaceAll(whole, separator, "") + text[len(whole):], true
}

// isHole reports whether text is what instruments and people put for a missing reading.
func isHole(text string) bool {
	if len(text) > 14 {
		return false
	}
	lower := strings.ToLower(strings.TrimLeft(text, "+-"))
	return strings.Trim(text, "-—/?.*_") == "" || text[0] == '#' && len(text) > 2 && strings.ContainsAny(text[len(text)-1:], "!?") && text == strings.ToUpper(text) ||
		text == "NA" || slices.Contains([]string{"nan", "inf", "infinity", "∞", "n/a", "#n/a", "n.a.", "null", "none", "ovf", "ol", "overload", "1.#qnan", "1.#inf"}, lower)
}

// isMeasure reports whether text is a number with an uncertainty or a real unit.
func isMeasure(text string) bool {
	if first := strings.TrimLeft(text, "(+-. "); first == "" || !isDigit(first[0]) {
		return false
	}
	w, ok := notation.Parse(text)
	// 20T (s), 1/T and 1/V (1/mL) head columns.
	if strings.HasPrefix(w.Unit, "/") && (len(w.Unit) == 2 && !strings.Contains(text, " ") || strings.Contains(w.Unit, " / ")) {
		return false
	}
	return ok && w.Name == "" && (w.HasU || unit.Known(w.Unit) && !isSymbolOverUnit(strings.TrimPrefix(w.Unit, "/")) || w.Unit == "" && strings.Contains(text, "10"))
}
