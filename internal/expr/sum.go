package expr

import (
	"cmp"
	"math"
	"slices"

	"github.com/sigmasheet/sigmasheet/internal/unit"
)

func (c *checker) sum(n *Node) Typed {
	a, b := c.check(n.a), c.check(n.b)
	if n.op == sub && n.a.is(2) && n.b.op == call && n.b.name == "log10" && c.types[n.b.a.name].Unit.Equal(unit.Percent) {
		return Typed{Node: negate(b.Node)} // the 2 of an absorbance stands for the per cent, which is converted already
	}
	if a.Unit.IsOne() {
		b = c.empirical(n, n.b, b)
	} else if b.Unit.IsOne() {
		a = c.empirical(n, n.a, a)
	}
	if a.Unit.IsTemperature() && b.Unit.IsTemperature() {
		if left, right := *cmp.Or(a.onOwnScale, &a), *cmp.Or(b.onOwnScale, &b); left.Unit.Equal(right.Unit) {
			a, b = left, right
		}
	}
	sign := 1.0
	if n.op == sub {
		sign = -1
	}
	if x, ok := n.b.constant(); ok && !a.Unit.IsOne() {
		if converted, ok := byHand(a, sign*x); ok {
			return Typed{Node: n.with(a.Node, b.Node), Type: converted}
		}
		b.Type = c.bareNumber(n.b, n.a, a.Type, sign)
	} else if x, ok := n.a.constant(); ok && !b.Unit.IsOne() {
		if converted, ok := byHand(b, x); ok && sign > 0 {
			return Typed{Node: n.with(a.Node, b.Node), Type: converted}
		}
		a.Type = c.bareNumber(n.a, n.b, b.Type, sign)
	}
	to := a.Unit
	if b.Unit.IsOne() && !to.IsAngle() {
		to = b.Unit
	}
	if to.Zero() != b.Unit.Zero() && to.IsTemperature() && b.Unit.IsTemperature() {
		a, b = c.mixScales(n, a, b)
	}
	left, okLeft := c.convert(a, to)
	right, okRight := c.convert(b, to)
	if !okLeft || !okRight {
		return c.fail("%s mixes %s and %s; terms of a sum need units of one kind", n.source, a.Unit.Describe(), b.Unit.Describe())
	}
	t := Type{Unit: to, zeros: tidyCount(sumZeros(a.zeros, sign*b.zeros)), thermal: a.thermal && b.thermal && sign > 0}
	if b.logOf == nil {
		t.logOf = a.logOf
	} else if a.logOf == nil && sign > 0 {
		t.logOf = b.logOf
	}
	return Typed{Node: n.with(left.Node, right.Node), Type: t}
}

// bareNumber gives the type of a number that is added to something with a unit.
func (c *checker) bareNumber(number, other *Node, t Type, sign float64) Type {
	switch x, _ := number.constant(); {
	case t.Unit.IsAngle() && math.Abs(x) >= 90 && math.Mod(x, 90) == 0 && t.Unit.Equal(unit.Radian):
		return Type{Unit: unit.Degree} // the 90 of 90 - asin(x)
	case t.Unit.IsAngle() && !mentionsPi(number), t.Unit.Equal(unit.Percent) && math.Abs(x) > 1:
		return Type{Unit: t.Unit}
	case t.Unit.Dimensionless():
		return Type{}
	case t.Unit.Scale() != 1 && !slices.ContainsFunc(other.Names(), func(name string) bool { return c.types[name].Unit.Equal(t.Unit) }):
		c.fail("%s has no unit, and %s is in %s, which is seldom meant; make the number a quantity with a value and a unit", number.source, other.source, t.Unit)
	case t.Unit.Zero() != 0 && sign < 0:
		return Type{Unit: t.Unit, zeros: t.zeros} // t - 20 is a difference
	}
	return Type{Unit: t.Unit}
}

func mentionsPi(n *Node) bool {
	return n != nil && (n.name == "pi" || mentionsPi(n.a) || mentionsPi(n.b))
}
