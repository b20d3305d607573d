package expr

import (
	"maps"
	"math"
	"slices"

	"github.com/sigmasheet/sigmasheet/internal/unit"
)

// onScale reports whether t is a temperature in °C or °F, which cannot be multiplied as it stands.
func (t Type) onScale() bool { return t.Unit.Zero() != 0 && t.zeros != 0 && !math.IsNaN(t.zeros) }

// absolute converts a temperature in °C or °F to kelvin, and leaves all else alone.
func (c *checker) absolute(t Typed) Typed {
	if t.onScale() {
		t.Node = plus(scaled(t.Node, t.Unit.Scale()), Number(t.Unit.Zero()*t.zeros))
		t.Unit = unit.Kelvin
	}
	return t
}

// byHand recognises T + 273.15 and T - 273.15, which change the scale and not the temperature.
func byHand(t Typed, shift float64) (Type, bool) {
	switch {
	case t.zeros != 1 || math.Abs(math.Abs(shift)-273.1) > 0.11:
	case shift > 0 && t.Unit.Equal(unit.Celsius):
		return Reading(unit.Kelvin), true
	case shift < 0 && t.Unit.Equal(unit.Kelvin):
		return Reading(unit.Celsius), true
	}
	return Type{}, false
}

// mixScales settles what a sum of temperatures on two scales means.
func (c *checker) mixScales(n *Node, a, b Typed) (Typed, Typed) {
	switch {
	case math.IsNaN(b.zeros), n.op == add && a.zeros == 1 && b.Unit.Zero() == 0:
		b.zeros = 0 // what is added to a temperature is a rise
	case n.op == sub && a.zeros == 1 && b.zeros == 1 && b.Unit.Zero() == 0:
		c.doubt("temperature-scale", "in %s both terms are taken as temperatures; if %s is a difference, give it difference = true", n.source, n.b.source)
	case n.op == add && a.zeros == 1 && b.zeros == 1:
		c.doubt("temperature-scale", "in %s both terms are taken as temperatures; give difference = true to one that is a difference", n.source)
	}
	return a, b
}

// tidyCount makes 1 of the 0.3 + 0.7 zeros in a weighted mean.
func tidyCount(zeros float64) float64 { return math.Round(zeros*1e9) / 1e9 }

// sumZeros counts the zeros in a sum. Beside a temperature, a term of unknown kind is a difference.
func sumZeros(a, b float64) float64 {
	switch {
	case a == 1 && math.IsNaN(b), b == 1 && math.IsNaN(a):
		return 1
	default:
		return a + b
	}
}

// multiplyTemperatures converts the factors that are in °C or °F to kelvin,
// unless another factor is per that very degree, as the slope of a calibration is.
func (c *checker) multiplyTemperatures(whole *Node, factors []factor) {
	for i := range factors {
		f := &factors[i]
		unsure := f.Unit.Zero() != 0 && math.IsNaN(f.zeros) && f.written.op == variable
		if !f.onScale() && !unsure {
			continue
		}
		perDegree, perKelvin := 0.0, 0.0
		for _, other := range factors {
			if other.zeros == 0 || !other.Unit.IsTemperature() {
				perDegree -= other.Unit.Power(f.Unit) * other.power
				perKelvin -= other.Unit.Power(unit.Kelvin) * other.power
			}
		}
		if f.power > 0 && perDegree == f.power {
			continue
		}
		if unsure {
			c.doubt("temperature-scale", "in %s, %s is taken as a difference of temperatures; say whether it is with difference = true or false", whole.source, f.written.source)
			continue
		}
		if f.power == 1 && perKelvin == 1 {
			c.doubt("temperature-scale", "in %s, %s enters as an absolute temperature; write %[2]s + 273.15 to confirm that, or give it difference = true if it is a change of temperature",
				whole.source, f.written.source)
		}
		f.Typed = c.absolute(f.Typed)
	}
}

// empirical takes the 0.606*T of 331.3 + 0.606*T as a pure number of degrees, as such rules are meant. Any other term comes back as it is.
func (c *checker) empirical(sum, term *Node, t Typed) Typed {
	name := scaledTemperature(term, c.types)
	if name == "" {
		return t
	}
	plain := checker{types: maps.Clone(c.types)}
	plain.types[name] = Type{}
	number := plain.check(term)
	if plain.err != nil {
		return t
	}
	c.doubt("temperature-scale", "in %s, %s takes the bare number of %s; to confirm that, make its coefficient a quantity with a unit per %[3]s", sum.source, term.source, c.types[name].Unit)
	c.isEmpirical = true
	return number
}

// scaledTemperature returns the T of a product that has nothing with a unit but a T in °C or °F, or "".
func scaledTemperature(term *Node, types map[string]Type) string {
	united := slices.DeleteFunc(term.Names(), func(name string) bool {
		t, known := types[name]
		return known && t.Unit.IsOne()
	})
	if len(united) != 1 || !types[united[0]].onScale() || term.op != mul && term.op != div {
		return ""
	}
	return united[0]
}
