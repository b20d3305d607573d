package unit

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// longest bounds a unit's text, and with it the depth of its brackets.
const longest = 120

// lookalikes maps the many ways to type one sign to the one in the table.
var lookalikes = sync.OnceValue(func() *strings.Replacer {
	return strings.NewReplacer(
		"\u03bc", "µ", "\u2126", "Ω", "\u212b", "Å", "\u212a", "K", "℃", "°C", "℉", "°F", "º", "°", "˚", "°",
		"° C", "°C", "° F", "°F", "deg C", "degC", "Deg C", "degC", "deg F", "degF", "Deg F", "degF",
		"W/mK", "W/(m*K)", "W/(mK)", "W/(m*K)", " DC", "", " AC", "", "mm Hg", "mmHg", "мм рт. ст.", "ммртст", "мм рт.ст.", "ммртст", "об/мин", "rpm",
		"−", "-", "**", "^", "·", "*", "⋅", "*", "∙", "*", "×", "*", "\u00a0", " ", "\u202f", " ", "{", "(", "}", ")",
	)
})

// Parse reads a unit such as "kg·m/s²", "m/s2", "мА" or "10^-5 m". All that
// follows a slash is in the denominator: J/kg·K is J/(kg·K). Empty text, "1"
// and "-" are the pure number.
func Parse(text string) (Unit, error) {
	u, _, err := parse(text)
	return u, err
}

// Lenient is Parse for text from a file: what cannot be parsed is one label.
func Lenient(text string) Unit {
	if u, err := Parse(text); err == nil {
		return u
	}
	return named(symbol{name: strings.TrimSpace(text), scale: 1, label: true})
}

// Known reports whether text is a unit made only of names in the table.
func Known(text string) bool {
	_, p, err := parse(text)
	return err == nil && p.known > 0 && p.unknown == 0
}

func parse(text string) (Unit, parser, error) {
	text = strings.TrimSpace(text)
	if text == "" || text == "-" || text == "1" {
		return Unit{}, parser{}, nil
	}
	p := parser{ok: len(text) <= longest}
	var u Unit
	if p.ok {
		p.rest = strings.TrimPrefix(lookalikes().Replace(Lower(text)), "*")
		u = p.product()
	}
	if scale := u.Scale(); !p.ok || p.rest != "" || !(scale > 0) || math.IsInf(scale, 0) {
		return Unit{}, p, fmt.Errorf("%q is not a unit; write it like kg*m/s^2", text)
	}
	u.text = text
	return u, p, nil
}

type parser struct {
	rest           string
	ok             bool
	known, unknown int
}

func (p *parser) take(sign string) bool {
	rest, found := strings.CutPrefix(strings.TrimLeft(p.rest, " "), sign)
	if found {
		p.rest = rest
	}
	return found
}

func (p *parser) product() Unit {
	var u Unit
	side := 1.0
	if p.take("/") {
		side = -1
	}
	for p.ok {
		u = u.Mul(p.factor().Pow(side))
		p.rest = strings.TrimLeft(p.rest, " ")
		if p.rest == "" || p.rest[0] == ')' {
			break
		}
		if p.take("/") {
			side = -1
		} else if !p.take("*") {
			p.take(".")
		}
	}
	return u
}

func (p *parser) factor() Unit {
	var u Unit
	p.rest = strings.TrimLeft(p.rest, " ")
	if strings.HasPrefix(p.rest, "x10") || strings.HasPrefix(p.rest, "x 10") {
		p.rest = strings.TrimLeft(p.rest[1:], " ")
	}
	switch {
	case p.take("("):
		u = p.product()
		p.ok = p.ok && p.take(")")
	case p.rest != "" && isDigit(p.rest[0]):
		return p.multiplier()
	default:
		u = p.name()
	}
	if p.take("^") {
		u = u.Pow(p.power())
	}
	return u
}

// multiplier reads the 1 of 1/s or the 10^-5 of 10^-5 m.
func (p *parser) multiplier() Unit {
	start := p.rest
	x := p.number()
	switch {
	case p.take("^"):
		x = math.Pow(x, p.power())
	case x == 10 && len(p.rest) > 1 && p.rest[0] == '-' && isDigit(p.rest[1]): // its raised digits were lost
		x = math.Pow(x, p.number())
	case len(p.rest) > 1 && p.rest[0]|0x20 == 'e' && (isDigit(p.rest[1]) || p.rest[1] == '-'):
		p.rest = p.rest[1:]
		x *= math.Pow(10, p.number())
	}
	if x == 1 {
		return Unit{}
	}
	if !near(x, math.Pow(10, math.Round(math.Log10(x)))) {
		p.unknown++ // "20 s" is more likely a remark than a unit
	}
	return named(symbol{name: start[:len(start)-len(p.rest)], scale: x})
}

func (p *parser) name() Unit {
	end := strings.IndexAny(p.rest, " */^()")
	if end < 0 {
		end = len(p.rest)
	}
	end = p.joint(end)
	name := p.rest[:end]
	p.rest = p.rest[end:]
	if first, _ := utf8.DecodeRuneInString(name); name == "" || !unicode.IsLetter(first) && !strings.ContainsRune("°%‰′″#$€£'\"", first) {
		p.ok = false
		return Unit{}
	}
	if u, ok := spelt(name); ok {
		p.known++
		return u
	}
	p.unknown++
	s, _ := lookUp(name)
	return named(s)
}

// joint returns where the first unit ends in a name such as kgK, given where the name does. Nm and ms are units
// themselves, and are parted only before a power: Nm², and ms⁻¹ at the start, which is a speed far more often than a rate.
func (p *parser) joint(end int) int {
	stem := strings.TrimRight(p.rest[:end], "-1234")
	after := strings.TrimLeft(p.rest[len(stem):], "^(")
	for _, pair := range runTogether {
		first, second, _ := strings.Cut(pair, ".")
		if len(stem) != len(pair)-1 || !strings.HasPrefix(stem, first) || !strings.HasSuffix(stem, second) {
			continue
		}
		if _, whole := lookUp(stem); !whole || stem == "ms" && p.known == 0 && strings.HasPrefix(after, "-") || stem != "ms" && after != "" && (after[0] == '-' || isDigit(after[0])) {
			return len(first)
		}
	}
	return end
}

// spelt reads a known name, also as s2, s-1, N.m or an abbreviation with its stop.
func spelt(name string) (Unit, bool) {
	if s, ok := lookUp(name); ok {
		return named(s), true
	}
	if left, right, found := strings.Cut(name, "."); found {
		a, okLeft := spelt(left)
		if right == "" || !okLeft {
			return a, okLeft
		}
		b, okRight := spelt(right)
		return a.Mul(b), okRight
	}
	// A capital and a digit, as in V1 or T2, number a channel.
	stem := strings.TrimRight(name, "-1234")
	power, err := strconv.Atoi(name[len(stem):])
	s, ok := lookUp(stem)
	if err != nil || !ok || power == 1 || power > 4 || power < -4 || power > 0 && stem == strings.ToUpper(stem) {
		return Unit{}, false
	}
	return named(s).Pow(float64(power)), true
}

func (p *parser) power() float64 {
	if !p.take("(") {
		return p.number()
	}
	x := p.number()
	if p.take("/") {
		x /= p.number()
	}
	p.ok = p.ok && p.take(")") && math.Abs(x) < 1e3
	return x
}

func (p *parser) number() float64 {
	p.rest = strings.TrimLeft(p.rest, " ")
	end := 0
	for end < len(p.rest) && (isDigit(p.rest[end]) || end == 0 && strings.ContainsRune("+-", rune(p.rest[0])) ||
		p.rest[end] == '.' && end+1 < len(p.rest) && isDigit(p.rest[end+1])) {
		end++
	}
	x, err := strconv.ParseFloat(p.rest[:end], 64)
	p.rest, p.ok = p.rest[end:], p.ok && err == nil
	return x
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }
