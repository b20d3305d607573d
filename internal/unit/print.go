package unit

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sigmasheet/sigmasheet/internal/memo"
)

// String returns the unit as it was written, or in the form kg·m/s² if derived.
func (u Unit) String() string {
	if u.text != "" {
		return u.text
	}
	return u.fraction(func(t term) string { return t.name })
}

// Typeset returns the unit as a report prints it, however it was typed: m/s² for m/s^2 or m s-2, and kΩ for KOhm.
func (u Unit) Typeset() string {
	if u.text == "" || len(u.text) > longest {
		return u.shown().fraction(typesetName)
	}
	// What is shown depends on the text alone, and a report shows the same few units hundreds of times.
	typeset := &remembered(u.text).typeset
	if typeset.Load() == nil {
		typeset.Store(new(u.shown().fraction(typesetName)))
	}
	return *typeset.Load()
}

// Typeset is [Unit.Typeset] for a unit's text.
func Typeset(text string) string { return Lenient(text).Typeset() }

// shown returns the unit that u's text names, which differs from u where [Unit.Named] has renamed it. A text that holds
// a label, or whose names cancel as in mg/mg, stays whole.
func (u Unit) shown() Unit {
	if u.text == "" {
		return u
	}
	written := Lenient(u.text)
	isLabel := func(t term) bool { return t.kind == label }
	if written.IsOne() || slices.ContainsFunc(written.terms, isLabel) && !strings.Contains(u.text, "^") {
		return named(symbol{name: u.text, scale: 1, kind: label})
	}
	return written
}

func (u Unit) fraction(name func(term) string) string {
	var above, below []string
	for _, t := range u.terms {
		if t.power > 0 {
			above = append(above, name(t)+exponent(t.power))
		} else {
			below = append(below, name(t)+exponent(-t.power))
		}
	}
	text := strings.Join(above, "·")
	if len(below) == 0 {
		return text
	}
	if text == "" {
		text = "1"
	}
	if len(below) == 1 {
		return text + "/" + below[0]
	}
	return text + "/(" + strings.Join(below, "·") + ")"
}

var typesetNames memo.Table[symbol, string]

func typesetName(t term) string { return typesetNames.Get(t.symbol, t.typeset) }

// typeset mends what a keyboard forces on a name: the case, u for µ, and words for symbols.
func (s symbol) typeset() string {
	name := s.name
	if usual := usualCase(name); s.hasSize() && usual != "" && usual != name {
		if _, exact := exactly(name); !exact {
			name = usual
		}
	}
	if usual, ok := miscased[name]; ok {
		name = usual
	}
	switch {
	case !s.hasSize() || strings.ContainsFunc(name, isCyrillic):
		return name
	case isDigit(name[0]):
		if power := math.Round(math.Log10(s.scale)); near(s.scale, math.Pow(10, power)) && (power < 0 || power > 3) {
			return "10" + Superscript(int(power))
		}
		return name
	case s.dim == resistance:
		if ohms, ok := withPrefix("Ω", s.scale); ok {
			return ohms.name
		}
	}
	for _, sign := range []Unit{Celsius, Fahrenheit, Degree} {
		if s.same(sign.terms[0].symbol) {
			return sign.terms[0].name
		}
	}
	if word, power, isWord := splitWord(name); isWord && word.name != "" {
		if i := slices.IndexFunc(prefixes, func(p prefix) bool { return p.power == power }); i >= 0 {
			return prefixes[i].name + word.name
		}
		return word.name
	}
	if rest, micro := strings.CutPrefix(name, "u"); micro && rest != "" {
		name = "µ" + rest
	}
	return strings.Replace(name, "H2O", "H₂O", 1)
}

func exponent(p float64) string {
	whole := math.Round(p)
	switch {
	case near(p, 1):
		return ""
	case near(p, whole) && whole < 1e6:
		return Superscript(int(whole))
	}
	return "^" + strconv.FormatFloat(p, 'g', 12, 64)
}

const superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"

var raised = []rune(superscripts)

// Superscript writes n in raised digits: ⁻³.
func Superscript(n int) string {
	text := make([]byte, 0, 16)
	for _, r := range strconv.Itoa(n) {
		text = utf8.AppendRune(text, raised[strings.IndexRune("0123456789-", r)])
	}
	return string(text)
}

// Lower rewrites raised digits with a caret: m/s² becomes m/s^2.
func Lower(text string) string {
	if !strings.ContainsAny(text, superscripts) {
		return text
	}
	var out strings.Builder
	inside := false
	for _, r := range text {
		i := slices.Index(raised, r)
		if i >= 0 {
			if !inside {
				out.WriteByte('^')
			}
			r = rune("0123456789-+"[i])
		}
		inside = i >= 0
		out.WriteRune(r)
	}
	return out.String()
}
