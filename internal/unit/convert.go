package unit

import (
	"fmt"
	"math"
	"slices"
)

// Conversion takes a value x to x·Factor + Offset. An uncertainty or a
// difference takes the Factor alone.
type Conversion struct {
	Factor, Offset float64
}

// Apply converts a value.
func (c Conversion) Apply(x float64) float64 { return x*c.Factor + c.Offset }

// Convert returns the conversion of a reading from one unit to another.
func Convert(from, to Unit) (Conversion, error) {
	factor, err := Factor(from, to)
	if err != nil {
		return Conversion{}, err
	}
	// Both are 1/s in the SI, and a silent factor of 1 would be off by 2π.
	if !from.Dimensionless() && from.Mul(Second).Dimensionless() && from.hasAngle() != to.hasAngle() && (from.single() || to.single()) {
		return Conversion{}, fmt.Errorf("%s and %s differ by 2π; convert with a formula such as 2*pi*f", from, to)
	}
	c := Conversion{Factor: factor}
	if from.IsTemperature() && to.IsTemperature() {
		c.Offset = tidy((from.Zero() - to.Zero()) / to.Scale())
	}
	return c, nil
}

// Factor returns what a difference in one unit is multiplied by to be in another.
func Factor(from, to Unit) (float64, error) {
	ratio := from.Div(to)
	if i := slices.IndexFunc(ratio.terms, func(t term) bool { return t.label }); i >= 0 {
		return 0, fmt.Errorf("%s cannot be converted to %s, since the size of %s is not known", from.Describe(), to.Describe(), ratio.terms[i].name)
	} else if !ratio.Dimensionless() {
		return 0, fmt.Errorf("%s cannot be converted to %s", from.Describe(), to.Describe())
	}
	return ratio.Scale(), nil
}

// Describe names the unit in a message.
func (u Unit) Describe() string {
	if u.IsOne() {
		return "a pure number"
	}
	return u.String()
}

func (u Unit) hasAngle() bool {
	return slices.ContainsFunc(u.terms, func(t term) bool { return t.angle })
}

// Prefixed returns u with the SI prefix that brings a value of the order
// 10^magnitude between 1 and 1000, and the power of ten that the new unit is
// larger by. A unit that takes no prefix comes back as it is.
func (u Unit) Prefixed(magnitude int) (Unit, int) {
	if len(u.terms) == 0 || u.terms[0].power != 1 {
		return u, 0
	}
	base, present, ok := splitPrefix(u.terms[0].name)
	if !ok {
		return u, 0
	}
	wanted := int(math.Floor(float64(magnitude+present)/3)) * 3
	if wanted < -18 || wanted > 18 || wanted == present {
		return u, 0
	}
	prefixes := []string{"a", "f", "p", "n", "µ", "m", "", "k", "M", "G", "T", "P", "E"}
	first, ok := lookUp(prefixes[wanted/3+6] + base)
	if !ok || first.dim != u.terms[0].dim {
		return u, 0
	}
	terms := slices.Clone(u.terms)
	terms[0].symbol = first
	return Unit{terms: terms}, wanted - present
}
