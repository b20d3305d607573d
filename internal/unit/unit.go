// Package unit parses, multiplies and converts units of measurement.
//
// A Unit is a product of powers of named units, and keeps the names that its writer chose, so that results come out in
// the laboratory's own units. Each name has a size in coherent SI units and a dimension. What the dimension cannot say
// is its kind: radians and revolutions are both pure numbers and yet differ by 2π, and decibels have no size at all.
// A name that is not in the table is carried as a label: a dimension of its own, which cancels against itself and
// converts to nothing else.
//
// Spellings are read generously, since the other choice is a wrong number: in the wrong case, run together, with
// digits for powers, in words, and in Cyrillic with Latin look-alikes. [Known] is stricter, since it decides whether a
// text is a unit at all.
package unit

import (
	"iter"
	"math"
	"slices"
	"strconv"
)

// dimension holds the exponents of m, kg, s, A, K, mol and cd.
type dimension [7]float64

// kind is what a dimension does not say of a unit.
type kind uint8

const (
	plain kind = iota
	angle
	turn  // counts revolutions, as rpm does
	gain  // the logarithm of a ratio: dB
	level // a logarithm with a reference of its own, such as dBm and pH
	label
)

// symbol is one name within a unit, with its prefix.
type symbol struct {
	name  string
	scale float64 // its size in coherent SI units
	zero  float64 // where its zero lies, in kelvin, for °C and °F
	dim   dimension
	kind  kind
}

// hasSize reports whether the symbol is a multiple of an SI unit.
func (s symbol) hasSize() bool { return s.kind <= turn }

// same reports whether two symbols are spellings of one unit, as Ω and ohm are.
func (s symbol) same(t symbol) bool {
	if s.kind >= level || t.kind >= level {
		return s.name == t.name
	}
	return s.dim == t.dim && s.kind == t.kind && s.zero == t.zero && near(s.scale, t.scale)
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
	return u.times(v, 1, make([]term, 0, len(u.terms)+len(v.terms)))
}

// times returns u·vᵖ, with its terms in room if they fit.
func (u Unit) times(v Unit, p float64, room []term) Unit {
	terms := room[:0]
	terms = append(terms, u.terms...)
	for _, t := range v.terms {
		t.power *= p
		if i := slices.IndexFunc(terms, func(s term) bool { return s.same(t.symbol) }); i >= 0 {
			terms[i].power += t.power
		} else {
			terms = append(terms, t)
		}
	}
	return Unit{terms: slices.DeleteFunc(terms, cancelled)}
}

// fewTerms is room on the stack for a ratio that is only looked at.
type fewTerms [6]term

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
		if whole := math.Round(terms[i].power); near(terms[i].power, whole) {
			terms[i].power = whole
		}
	}
	return Unit{terms: slices.DeleteFunc(terms, cancelled)}
}

// Simplify returns a unit of the same dimension in which units of one kind are merged into the first (cm·mm becomes
// cm²), and numeric factors and per cent are gone. What amounts to a temperature, as Pa·L·K/J does, becomes one.
func (u Unit) Simplify() Unit {
	switch {
	case len(u.terms) < 2:
		return u
	case u.Dimensionless():
		return Revolution.Pow(u.Turns())
	}
	var merged Unit
	for _, t := range u.terms {
		if t.kind == plain && t.dim == (dimension{}) {
			continue
		}
		alike := func(s term) bool { return s.hasSize() && s.dim == t.dim && s.kind == t.kind }
		if i := slices.IndexFunc(merged.terms, alike); i >= 0 {
			t.symbol = merged.terms[i].symbol
		}
		merged = merged.Mul(Unit{terms: []term{t}})
	}
	if merged.Like(Kelvin) && !merged.single() {
		if i := slices.IndexFunc(merged.terms, func(t term) bool { return t.dim == temperature }); i >= 0 {
			return named(merged.terms[i].symbol)
		}
		return Kelvin
	}
	if len(merged.terms) == len(u.terms) {
		return u
	}
	return merged
}

// Factors yields each named unit within u, with its power.
func (u Unit) Factors() iter.Seq2[Unit, float64] {
	return func(yield func(Unit, float64) bool) {
		for _, t := range u.terms {
			if !yield(named(t.symbol), t.power) {
				return
			}
		}
	}
}

// IsOne reports whether u is a pure number with no name at all.
func (u Unit) IsOne() bool { return len(u.terms) == 0 }

// Dimensionless reports whether u converts to a pure number, as %, ° and mm/m do.
func (u Unit) Dimensionless() bool {
	dim, ok := u.dimension()
	return ok && dim == dimension{}
}

// HasSize reports whether u is a multiple of an SI unit, and so has no label or level in it.
func (u Unit) HasSize() bool {
	_, ok := u.dimension()
	return ok
}

// Like reports whether u and v measure the same thing, as km/h and m/s do.
func (u Unit) Like(v Unit) bool { return u.times(v, -1, new(fewTerms)[:]).Dimensionless() }

// dimension returns that of the whole unit, or false where a part has no size.
func (u Unit) dimension() (dimension, bool) {
	var dim dimension
	for _, t := range u.terms {
		if !t.hasSize() {
			return dim, false
		}
		for i, d := range t.dim {
			dim[i] += d * t.power
		}
	}
	for i, d := range dim {
		dim[i] = math.Round(d*1e9) / 1e9
	}
	return dim, true
}

// IsAngle reports whether u is a unit of plane angle.
func (u Unit) IsAngle() bool { return u.single() && u.terms[0].kind == angle }

// Angles returns the power that radians, degrees and their kin have in u: 1 in rad/s.
func (u Unit) Angles() float64 { return u.powerOf(angle) }

// Turns returns the power that revolutions have in u: 1 in rpm.
func (u Unit) Turns() float64 { return u.powerOf(turn) }

func (u Unit) powerOf(k kind) float64 {
	power := 0.0
	for _, t := range u.terms {
		if t.kind == k {
			power += t.power
		}
	}
	return power
}

// WithoutLevels returns u less its logarithmic units, such as dB and pH, and reports whether it had any.
func (u Unit) WithoutLevels() (Unit, bool) {
	isLevel := func(t term) bool { return t.kind == gain || t.kind == level }
	if !slices.ContainsFunc(u.terms, isLevel) {
		return u, false
	}
	return Unit{terms: slices.DeleteFunc(slices.Clone(u.terms), isLevel)}, true
}

// IsGain reports whether u is the decibel, which may be added to any other level.
func (u Unit) IsGain() bool { return u.single() && u.terms[0].kind == gain }

// IsElectrical reports whether the ampere is in the dimension of any name in u.
func (u Unit) IsElectrical() bool {
	return slices.ContainsFunc(u.terms, func(t term) bool { return t.dim[3] != 0 })
}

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
func (u Unit) Equal(v Unit) bool { return u.times(v, -1, new(fewTerms)[:]).IsOne() }

func (u Unit) single() bool { return len(u.terms) == 1 && u.terms[0].power == 1 }

func cancelled(t term) bool { return math.Abs(t.power) < 1e-9 }

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-12*math.Abs(b) }

// tidy removes the rounding noise from a product of decimal factors, so that
// cm to mm is exactly 10.
func tidy(x float64) float64 {
	if x == 1 {
		return x
	}
	short, err := strconv.ParseFloat(string(strconv.AppendFloat(make([]byte, 0, 24), x, 'g', 11, 64)), 64)
	if err == nil && math.Abs(short-x) <= 4e-15*math.Abs(x) {
		return short
	}
	return x
}
