package unit

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"github.com/sigmasheet/sigmasheet/internal/memo"
)

// longest bounds a unit's text, and with it the depth of its brackets.
const longest = 120

// Parse reads a unit such as "kg·m/s²", "m/s2", "мА" or "10^-5 m". All that
// follows a slash is in the denominator: J/kg·K is J/(kg·K). Empty text, "1"
// and "-" are the pure number.
func Parse(text string) (Unit, error) {
	u, _, ok := parse(text)
	if !ok {
		return Unit{}, fmt.Errorf("%q is not a unit; write it like kg*m/s^2", strings.TrimSpace(text))
	}
	return u, nil
}

// Lenient is Parse for text from a file: what cannot be parsed is one label.
func Lenient(text string) Unit {
	if u, _, ok := parse(text); ok {
		return u
	}
	return named(symbol{name: strings.TrimSpace(text), scale: 1, kind: label})
}

// Known reports whether text is a unit, made only of names that could hardly be anything else.
func Known(text string) bool {
	_, p, ok := parse(text)
	return ok && p.names > 0 && p.least == certain
}

// parsed is the outcome of parsing a text.
type parsed struct {
	unit    Unit
	parser  parser
	ok      bool
	typeset atomic.Pointer[string] // once it has been asked for
}

// recent remembers texts, since a log may name the same unit in each of a million cells.
var recent memo.Table[string, *parsed]

func parse(text string) (Unit, parser, bool) {
	if len(text) > longest {
		return parseAnew(text)
	}
	p := remembered(text)
	return p.unit, p.parser, p.ok
}

func remembered(text string) *parsed {
	p, isKnown := recent.Load(text)
	if !isKnown {
		text, p = strings.Clone(text), &parsed{} // it may be part of a buffer
		p.unit, p.parser, p.ok = parseAnew(text)
		recent.Store(text, p)
	}
	return p
}

func parseAnew(text string) (Unit, parser, bool) {
	text = strings.TrimSpace(text)
	if text == "" || text == "-" || text == "1" {
		return Unit{}, parser{}, true
	}
	if len(text) > longest {
		return Unit{}, parser{}, false
	}
	p := parser{rest: normalise(text), ok: true, least: certain, cyrillic: strings.ContainsFunc(text, isCyrillic)}
	u := p.product()
	if scale := u.Scale(); !p.ok || p.rest != "" || !(scale > 0) || math.IsInf(scale, 0) {
		return Unit{}, p, false
	}
	u.text = text
	return u, p, true
}

type parser struct {
	rest     string
	ok       bool
	cyrillic bool      // some of the text is, so that a Latin c in it is a second
	names    int       // how many were read
	last     dimension // of the latest name
	least    certainty // of any name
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
		return p.name()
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
		p.least = min(p.least, possible) // "20 s" is more likely a remark than a unit
	}
	return named(symbol{name: start[:len(start)-len(p.rest)], scale: x})
}

// name reads one name with its power, or several that are written as one word, such as m2K.
func (p *parser) name() Unit {
	end := strings.IndexAny(p.rest, " */^()")
	if end < 0 {
		end = len(p.rest)
	}
	word := p.rest[:end]
	p.rest = p.rest[end:]
	if !startsName(word) {
		p.ok = false
		return Unit{}
	}
	power := 1.0
	if p.take("^") {
		power = p.power()
	}
	terms, sure := p.split(word, power)
	if sure == unknown {
		terms = []term{{symbol{name: word, scale: 1, kind: label}, power}}
	}
	var u Unit
	for _, t := range terms {
		u, p.last = u.Mul(named(t.symbol).Pow(t.power)), t.dim
	}
	p.names, p.least = p.names+1, min(p.least, sure)
	return u
}

func startsName(word string) bool {
	first, _ := utf8.DecodeRuneInString(word)
	return unicode.IsLetter(first) || strings.ContainsRune("°%‰′″#$€£'\"", first)
}

// split reads a word whose last name has the given power. Its names may carry digits for powers, as in Jkg-1K-1, and
// be joined by stops or hyphens, as in N.m and Pa-s.
func (p *parser) split(word string, power float64) ([]term, certainty) {
	if terms, sure := p.stem(word, power); sure != unknown {
		return terms, sure
	}
	end := strings.IndexAny(word, ".-1234")
	if end <= 0 {
		return nil, unknown
	}
	stem, rest := word[:end], strings.TrimLeft(word[end:], "-1234")
	own, err := strconv.Atoi(strings.TrimSuffix(word[end:len(word)-len(rest)], "-"))
	switch {
	case err != nil && (word[end] == '.' || word[end:len(word)-len(rest)] == "-" && rest != ""):
		own = 1
	case err != nil || own == 1 || own > 4 || own < -4:
		return nil, unknown
	case own > 0 && p.names == 0 && stem == strings.ToUpper(stem): // V1 and T2 number channels
		return nil, unknown
	}
	rest = strings.TrimPrefix(rest, ".")
	if rest == "" {
		return p.stem(stem, float64(own)*power)
	}
	terms, sure := p.stem(stem, float64(own))
	after := *p
	after.names++
	more, restSure := after.split(rest, power)
	return append(terms, more...), min(sure, restSure)
}

// stem reads a name, or two that are run together.
func (p *parser) stem(name string, power float64) ([]term, certainty) {
	s, sure := lookUp(name)
	if sure == unknown && p.cyrillic {
		s, sure = find(transliterate(name, latinTwins, cyrillicTwins))
		s.name = name
	}
	joint, isPair := spellings().joints[name]
	if !isPair || sure != unknown && !p.isProduct(name, power) {
		return []term{{s, power}}, sure
	}
	first, _ := lookUp(name[:joint])
	after := parser{names: p.names + 1, last: first.dim}
	second, _ := after.stem(name[joint:], power)
	return append([]term{{first, 1}}, second...), certain
}

// isProduct reports whether a name that is a unit by itself stands for two here. A power separates Nm² into N·m². And
// ms⁻¹ is a speed, unless it follows something that can have a rate per millisecond.
func (p *parser) isProduct(name string, power float64) bool {
	if name == "ms" {
		return power < -1 || power < 0 && (p.names == 0 || p.last == mass)
	}
	return power != 1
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
	if strings.HasPrefix(p.rest, "-") || strings.HasPrefix(p.rest, "+") {
		end++
	}
	digitAt := func(i int) bool { return i < len(p.rest) && isDigit(p.rest[i]) }
	for digitAt(end) || digitAt(end+1) && p.rest[end] == '.' {
		end++
	}
	x, err := strconv.ParseFloat(p.rest[:end], 64)
	p.rest, p.ok = p.rest[end:], p.ok && err == nil
	return x
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }
