// Package unit parses, multiplies and converts units of measurement.
//
// A name that it does not know is carried as a label: a dimension of its own,
// which cancels against itself and converts to nothing else.
package unit

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// dimension holds the exponents of m, kg, s, A, K, mol and cd.
type dimension [7]float64

// symbol is one name within a unit, with its prefix.
type symbol struct {
	name  string
	scale float64 // its size in coherent SI units
	zero  float64 // where its zero lies, in kelvin, for °C and °F
	dim   dimension
	label bool
	angle bool
}

// same reports whether two symbols are spellings of one unit, as Ω and ohm are.
func (s symbol) same(t symbol) bool {
	if s.label || t.label {
		return s.name == t.name
	}
	return s.dim == t.dim && s.angle == t.angle && s.zero == t.zero && near(s.scale, t.scale)
}

type term struct {
	symbol
	power float64
}

// Unit is a product of powers of named units. The zero Unit is a pure number.
type Unit struct {
	terms []term
	text  string // as the user wrote it; empty for a derived unit
}

// Mul returns u·v. Only equal units cancel: mm/cm stays as it is.
func (u Unit) Mul(v Unit) Unit {
	if len(v.terms) == 0 {
		return u
	}
	if len(u.terms) == 0 {
		return v
	}
	terms := slices.Clone(u.terms)
	for _, t := range v.terms {
		if i := slices.IndexFunc(terms, func(s term) bool { return s.same(t.symbol) }); i >= 0 {
			terms[i].power += t.power
		} else {
			terms = append(terms, t)
		}
	}
	return Unit{terms: slices.DeleteFunc(terms, cancelled)}
}

// Div returns u/v.
func (u Unit) Div(v Unit) Unit { return u.Mul(v.Pow(-1)) }

// Pow returns u raised to the power p.
func (u Unit) Pow(p float64) Unit {
	if p == 1 {
		return u
	}
	terms := slices.Clone(u.terms)
	for i := range terms {
		terms[i].power *= p
	}
	return Unit{terms: slices.DeleteFunc(terms, cancelled)}
}

// Simplify returns a unit of the same dimension in which units of one kind are
// merged into the first (cm·mm becomes cm²) and numeric factors, per cent and
// radians beside other units are gone.
func (u Unit) Simplify() Unit {
	if len(u.terms) < 2 {
		return u
	}
	if u.Dimensionless() {
		return Unit{}
	}
	var merged Unit
	for _, t := range u.terms {
		if !t.label && t.dim == (dimension{}) && !t.angle {
			continue
		}
		if i := slices.IndexFunc(merged.terms, func(s term) bool {
			return !s.label && !t.label && s.dim == t.dim && s.angle == t.angle
		}); i >= 0 {
			t.symbol = merged.terms[i].symbol
		}
		merged = merged.Mul(Unit{terms: []term{t}})
	}
	if len(merged.terms) == len(u.terms) {
		return u
	}
	return merged
}

// IsOne reports whether u is a pure number with no name at all.
func (u Unit) IsOne() bool { return len(u.terms) == 0 }

// Dimensionless reports whether u converts to a pure number, as %, ° and mm/m do.
func (u Unit) Dimensionless() bool {
	var dim dimension
	for _, t := range u.terms {
		if t.label {
			return false
		}
		for i, d := range t.dim {
			dim[i] += d * t.power
		}
	}
	return !slices.ContainsFunc(dim[:], func(d float64) bool { return math.Abs(d) > 1e-9 })
}

// IsAngle reports whether u is a unit of plane angle.
func (u Unit) IsAngle() bool { return u.single() && u.terms[0].angle }

// IsTemperature reports whether u is K, °C or the like, on its own.
func (u Unit) IsTemperature() bool { return u.single() && u.terms[0].dim == temperature }

// Zero returns where the zero of a temperature scale lies, in kelvin: 273.15
// for °C. It is 0 for every other unit.
func (u Unit) Zero() float64 {
	if !u.single() {
		return 0
	}
	return u.terms[0].zero
}

// Scale returns the size of u in coherent SI units: 0.01 for cm.
func (u Unit) Scale() float64 {
	scale := 1.0
	for _, t := range u.terms {
		scale *= math.Pow(t.scale, t.power)
	}
	return tidy(scale)
}

// Power returns the exponent that the single unit v has within u.
func (u Unit) Power(v Unit) float64 {
	for _, t := range u.terms {
		if v.single() && t.same(v.terms[0].symbol) {
			return t.power
		}
	}
	return 0
}

// Equal reports whether u and v are the same unit, however they are spelt.
func (u Unit) Equal(v Unit) bool { return u.Div(v).IsOne() }

func (u Unit) single() bool { return len(u.terms) == 1 && u.terms[0].power == 1 }

// String returns the unit as it was written, or in the form kg·m/s² if derived.
func (u Unit) String() string {
	if u.text != "" {
		return u.text
	}
	var above, below []string
	for _, t := range u.terms {
		if t.power > 0 {
			above = append(above, t.name+exponent(t.power))
		} else {
			below = append(below, t.name+exponent(-t.power))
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

// Superscript writes n in raised digits: ⁻³.
func Superscript(n int) string {
	raised := []rune(superscripts)
	return strings.Map(func(r rune) rune { return raised[strings.IndexRune("0123456789-", r)] }, strconv.Itoa(n))
}

// Lower rewrites raised digits with a caret: m/s² becomes m/s^2.
func Lower(text string) string {
	if !strings.ContainsAny(text, superscripts) {
		return text
	}
	var out strings.Builder
	raised, inside := []rune(superscripts), false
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

func cancelled(t term) bool { return math.Abs(t.power) < 1e-9 }

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-12*math.Abs(b) }

// tidy removes the rounding noise from a product of decimal factors, so that
// cm to mm is exactly 10.
func tidy(x float64) float64 {
	short, err := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 11, 64), 64)
	if err == nil && math.Abs(short-x) <= 4e-15*math.Abs(x) {
		return short
	}
	return x
}
