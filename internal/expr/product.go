package expr

import (
	"math"
	"slices"

	"github.com/sigmasheet/sigmasheet/internal/unit"
)

// factor is one operand of a product, with the power that it has in the whole.
type factor struct {
	Typed
	written *Node
	power   float64
}

// eachFactor visits the operands of a product from left to right, and rebuilds
// the product from what visit returns. exponent tells which powers are constant.
func eachFactor(n *Node, p float64, exponent func(*Node) (float64, bool), visit func(*Node, float64) *Node) *Node {
	switch n.op {
	case mul:
		return n.with(eachFactor(n.a, p, exponent, visit), eachFactor(n.b, p, exponent, visit))
	case div:
		return n.with(eachFactor(n.a, p, exponent, visit), eachFactor(n.b, -p, exponent, visit))
	case neg:
		return n.with(eachFactor(n.a, p, exponent, visit), nil)
	case pow:
		if q, ok := exponent(n.b); ok {
			return n.with(eachFactor(n.a, p*q, exponent, visit), n.b)
		}
	default:
	}
	return visit(n, p)
}

// powerOf returns the power that the number x has in the product n.
func powerOf(n *Node, x float64) float64 { return powerOfAbout(n, x, 0) }

func powerOfAbout(n *Node, x, within float64) float64 {
	total := 0.0
	eachFactor(n, 1, (*Node).constant, func(m *Node, p float64) *Node {
		if m.op == number && math.Abs(m.value-x) <= within*x {
			total += p
		}
		return m
	})
	return total
}

func hasFactor(n *Node, x float64) bool { return powerOf(n, x) == 1 }

// exponent returns the value of an exponent made of numbers and exact quantities.
func (c *checker) exponent(n *Node) (float64, bool) {
	return n.Substitute(func(name string) *Node {
		if exact := c.types[name].exact; exact != nil {
			return Number(*exact)
		}
		return nil
	}).constant()
}

// product checks a whole chain of factors at once, since what °C means in it depends on the rest.
func (c *checker) product(n *Node) Typed {
	var factors []factor
	constant := 1.0
	eachFactor(n, 1, c.exponent, func(m *Node, p float64) *Node {
		f := factor{written: m, power: p}
		if m.op == pow {
			f.Typed = c.variablePower(m)
		} else {
			f.Typed = c.check(m)
		}
		if x, ok := m.constant(); ok {
			constant *= math.Pow(x, p)
		}
		factors = append(factors, f)
		return m
	})
	united := slices.DeleteFunc(slices.Clone(factors), func(f factor) bool { return f.Unit.IsOne() })
	scalesOne := len(united) == 1 && united[0].power == 1 && len(n.Names()) == len(united[0].written.Names())
	var own *Typed
	// (T1 + T2)/2 is a temperature on the same scale.
	zeros := 0.0
	if scalesOne {
		zeros = tidyCount(united[0].zeros * constant)
	}
	if scalesOne && math.Abs(zeros) != 1 && united[0].onScale() {
		own = &Typed{Node: c.rebuilt(n, factors), Type: Type{Unit: united[0].Unit, zeros: zeros}}
	}
	if own != nil || !scalesOne {
		c.multiplyTemperatures(n, factors)
	}

	t := Typed{Node: c.rebuilt(n, factors)}
	for _, f := range factors {
		t.Unit = t.Unit.Mul(f.Unit.Pow(f.power))
		t.thermal = t.thermal || f.power == 1 && (f.thermal || f.zeros == 1)
	}
	switch {
	case !t.Unit.IsTemperature():
	case scalesOne && united[0].zeros == 0:
	case t.thermal || scalesOne && math.Abs(zeros) == 1:
		t.zeros = 1
	default:
		t.zeros = math.NaN()
	}
	if !t.Unit.Dimensionless() { // 100*a/b is a percentage
		c.spotPrefixByHand(n, united)
	}
	t = c.simplify(anglesByHand(n, ratesByHand(n, t)))
	if t.Unit.IsTemperature() {
		t.onOwnScale = own
	}
	return t
}

// rebuilt returns a product with its checked factors put in.
func (c *checker) rebuilt(n *Node, factors []factor) *Node {
	return eachFactor(n, 1, c.exponent, func(*Node, float64) *Node {
		next := factors[0].Node
		factors = factors[1:]
		return next
	})
}

// ratesByHand recognises p/100 for p in per cent and n/60 for n in rpm, which would otherwise be converted twice.
func ratesByHand(n *Node, t Typed) Typed {
	if p := t.Unit.Power(unit.Percent); p != 0 && p == powerOf(n, 0.01)-powerOf(n, 100) {
		t.Unit = t.Unit.Div(unit.Percent.Pow(p))
	}
	rpm := unit.Lenient("rpm")
	if p := t.Unit.Power(rpm); p != 0 && (p == -powerOf(n, 60) || p == -powerOf(n, 30) && p == powerOfAbout(n, math.Pi, 0.003)) {
		t.Unit = t.Unit.Div(rpm.Mul(unit.Second).Pow(p))
	}
	return t
}

func (c *checker) simplify(t Typed) Typed {
	simple := t.Unit.Simplify()
	if factor, err := unit.Factor(t.Unit, simple); err == nil {
		t.Node, t.Unit = scaled(t.Node, factor), simple
	}
	return t
}

// anglesByHand recognises θ*pi/180 and φ*180/pi, which would otherwise be converted twice.
func anglesByHand(n *Node, t Typed) Typed {
	const threeDigits = 0.003 // 3.14, 0.0175 and 57.3 are meant too
	radian := powerOfAbout(n, math.Pi/180, threeDigits) - powerOfAbout(n, 180/math.Pi, threeDigits)
	if radian < 0 && t.Unit.IsOne() {
		radian = 0 // that may be any constant
	}
	pi, halfTurn := powerOfAbout(n, math.Pi, threeDigits)+radian, powerOf(n, 180)+powerOf(n, 360)-radian
	switch {
	case pi >= 1 && halfTurn <= -1 && t.Unit.Power(unit.Degree) == -halfTurn:
		t.Unit = t.Unit.Mul(unit.Radian.Div(unit.Degree).Pow(-halfTurn))
	case pi == -1 && halfTurn == 1 && t.Unit.Power(unit.Radian) == 1:
		t.Unit = t.Unit.Mul(unit.Degree.Div(unit.Radian))
	case pi == -1 && halfTurn == 1 && t.Unit.IsOne():
		t.Unit = unit.Degree
	}
	return t
}

// spotPrefixByHand doubts L/100 where L is in cm, and t*60 where t is in minutes.
func (c *checker) spotPrefixByHand(n *Node, united []factor) {
	for _, f := range united {
		scale := f.Unit.Scale()
		if scale > 0.01 && scale < 60 && !f.Unit.Equal(unit.Lenient("km/h")) || f.Unit.Dimensionless() {
			continue
		}
		if powerOfAbout(n, 1/scale, 1e-9) == -f.power || powerOf(n, scale) == f.power {
			c.doubt("converted-by-hand", "%s seems to convert %s from %s by hand, but units are converted already; remove the factor, or make it a quantity if it is a count",
				n.source, f.written.source, f.Unit)
		}
	}
}

// variablePower checks a power whose exponent is not a constant.
func (c *checker) variablePower(n *Node) Typed {
	base, written := c.check(n.a), c.check(n.b)
	exponent, ok := c.convert(written, unit.Unit{})
	if !ok {
		return c.fail("in %s the exponent is in %s, but must be a pure number", n.source, written.Unit)
	}
	if pure, ok := c.convert(base, unit.Unit{}); ok {
		base = pure
	} else {
		base = c.numberIn(n, base)
	}
	return Typed{Node: n.with(base.Node, exponent.Node)}
}
