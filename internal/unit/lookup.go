package unit

import (
	"math"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// certainty is how surely a name is a unit.
type certainty uint8

const (
	unknown  certainty = iota // it is carried as a label
	possible                  // it converts, but as often means something else
	certain
)

type index struct {
	symbols, plain, words map[string]symbol
	byLowerCase           map[string][]string
	joints                map[string]int // where the first of two units that are run together ends
}

var spellings = sync.OnceValue(func() index {
	x := index{map[string]symbol{}, map[string]symbol{}, map[string]symbol{}, map[string][]string{}, map[string]int{}}
	for _, d := range definitions {
		for name := range strings.FieldsSeq(d.symbols) {
			x.symbols[name] = d.symbol
		}
		for name := range strings.FieldsSeq(d.plain) {
			x.plain[name] = d.symbol
		}
		short := d.symbol
		short.name, _, _ = strings.Cut(d.symbols, " ")
		for name := range strings.FieldsSeq(d.words) {
			x.words[name] = short
		}
	}
	for name := range strings.FieldsSeq(everyday) {
		lower := strings.ToLower(name)
		x.byLowerCase[lower] = append(x.byLowerCase[lower], name)
	}
	for pair := range strings.FieldsSeq(runTogether) {
		x.joints[strings.Replace(pair, ".", "", 1)] = strings.Index(pair, ".")
	}
	return x
})

// lookUp finds a unit by its name: as it is spelt, then with look-alike letters exchanged, then in another case.
func lookUp(name string) (symbol, certainty) {
	s, sure := find(name)
	s.name = name
	return s, sure
}

// capitalKilo lists the two-letter names whose K is surely a kilo.
var capitalKilo = strings.Fields("Kg KW KV KJ KN KΩ Кг")

func find(name string) (symbol, certainty) {
	if usual, ok := miscased[name]; ok {
		name = usual
	}
	if s, ok := exactly(name); ok {
		return s, certain
	}
	if s, ok := doubtful[name]; ok {
		return s, possible
	}
	if isMixedScript(name) {
		for _, twins := range [][2]string{{latinTwins, cyrillicTwins}, {cyrillicTwins, latinTwins}} {
			if s, ok := exactly(transliterate(name, twins[0], twins[1])); ok {
				return s, certain
			}
		}
	}
	if s, ok := exactly(usualCase(name)); ok {
		// Two letters in the wrong case are as often a symbol, such as Km or ma.
		if utf8.RuneCountInString(name) == 2 && !slices.Contains(capitalKilo, name) {
			return s, possible
		}
		return s, certain
	}
	return symbol{scale: 1, kind: label}, unknown
}

// exactly finds a name that is spelt as the table has it.
func exactly(name string) (symbol, bool) {
	x := spellings()
	if s, ok := x.plain[name]; ok {
		return s, true
	}
	if base, power, ok := splitPrefix(name); ok {
		return x.symbols[base].prefixed(power), true
	}
	s, power, ok := splitWord(name)
	return s.prefixed(power), ok
}

func (s symbol) prefixed(power int) symbol {
	if power != 0 {
		s.scale = tidy(s.scale * math.Pow10(power))
	}
	return s
}

// splitWord reads a name that is spelt out, as millivolts is, or half so, as mVolts and microA are. The unit comes
// under its symbol, if it has one that takes prefixes.
func splitWord(name string) (s symbol, power int, ok bool) {
	x := spellings()
	word := func(text string) (symbol, bool) {
		text = strings.ToLower(text)
		if s, ok := x.words[text]; ok {
			return s, true
		}
		s, ok := x.words[strings.TrimSuffix(text, "s")]
		return s, ok
	}
	for _, p := range wordPrefixes {
		if len(name) < len(p.name) || !strings.EqualFold(name[:len(p.name)], p.name) {
			continue
		}
		rest := name[len(p.name):]
		if s, ok := word(rest); ok {
			return s, p.power, true
		}
		if s, ok := x.symbols[rest]; ok && p.power != 0 && rest != strings.ToLower(rest) {
			s.name = rest
			return s, p.power, true
		}
	}
	for _, p := range prefixes {
		// The capital shows the joint: mAmp is a unit, and ramp none.
		rest, cut := strings.CutPrefix(name, p.name)
		if first, _ := utf8.DecodeRuneInString(rest); cut && p.power < 6 && unicode.IsUpper(first) {
			if s, ok := word(rest); ok && s.name != "" {
				return s, p.power, true
			}
		}
	}
	return symbol{}, 0, false
}

// splitPrefix separates a name into a symbol that takes prefixes and its prefix's power of ten.
func splitPrefix(name string) (base string, power int, ok bool) {
	x := spellings()
	if _, plain := x.plain[name]; plain {
		return "", 0, false
	}
	if _, ok := x.symbols[name]; ok {
		return name, 0, true
	}
	for _, p := range prefixes {
		if rest, cut := strings.CutPrefix(name, p.name); cut {
			if _, ok := x.symbols[rest]; ok {
				return rest, p.power, true
			}
		}
	}
	return "", 0, false
}

// usualCase returns the everyday unit that a name is in another case, or "". Of two that differ in case alone, one is
// taken only if the writer used both cases and so chose its first letter; but nobody means megawatts by mw.
func usualCase(name string) string {
	lower := strings.ToLower(name)
	candidates := spellings().byLowerCase[lower]
	for _, usual := range candidates {
		chosen := usual[0] == name[0] && (name != lower && name != strings.ToUpper(name) || name == "mw")
		if chosen || usual[0] == 'k' || len(candidates) == 1 {
			return usual
		}
	}
	return ""
}

// MilliFor returns the everyday unit that a rare one would be with a small m for its M, such as mV for MV, or "".
// Loggers and headers that have only capitals write the one for the other.
func MilliFor(u Unit) string {
	if !u.single() || !strings.HasPrefix(u.terms[0].name, "M") || !u.HasSize() {
		return ""
	}
	usual := usualCase(u.terms[0].name)
	if milli, ok := exactly(usual); ok && near(milli.scale*1e9, u.Scale()) {
		return usual
	}
	return ""
}

// Letters that look the same in the two scripts, in the same order.
const (
	latinTwins    = "ABCEHKMOPTXacekmopxy"
	cyrillicTwins = "АВСЕНКМОРТХасекморху"
)

func isCyrillic(r rune) bool { return unicode.Is(unicode.Cyrillic, r) }

func isMixedScript(text string) bool {
	isLatin := func(r rune) bool { return unicode.Is(unicode.Latin, r) }
	return strings.ContainsFunc(text, isCyrillic) && strings.ContainsFunc(text, isLatin)
}

func transliterate(text, from, to string) string {
	twins := []rune(to)
	return strings.Map(func(r rune) rune {
		if i := strings.IndexRune(from, r); i >= 0 {
			return twins[utf8.RuneCountInString(from[:i])]
		}
		return r
	}, text)
}
