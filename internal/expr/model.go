package expr

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/sigmasheet/sigmasheet/internal/memo"
	"github.com/sigmasheet/sigmasheet/internal/unit"
)

// Model is a formula that is to be fitted to values of the type Y.
type Model struct {
	Equation   *Node
	Parameters []string
	Types      map[string]Type // of its other variables
	Y          Type
	Bare       bool // it is computed from bare numbers
}

// Check gives the parameters the types that make the model consistent, and checks it.
func (m Model) Check() (Checked, []Type, error) {
	goal, types := Goal{Bare: m.Bare, fitted: &m.Y}, maps.Clone(m.Types)
	if !m.Y.Unit.IsOne() { // else there is no unit to check the model against
		goal.Unit = &m.Y.Unit
	}
	if !m.Bare {
		m.typeParameters(types)
	}
	checked, err := goal.Check(m.Equation, types)
	var parameters []Type
	for _, name := range m.Parameters {
		t := types[name]
		if t.bareOf == nil {
			t.bareOf = checked.bareOf
		}
		parameters = append(parameters, t)
	}
	return checked, parameters, err
}

// Powers returns the powers of y's and of x's unit that each parameter has, in a model of the variable x alone.
func Powers(equation *Node, parameters []string, x string) (ofY, ofX []float64) {
	key := modelOfX{equation, strings.Join(parameters, ","), x}
	both := knownPowers.Get(key, func() (both [2][]float64) {
		both[0], both[1] = inferPowers(equation, parameters, x)
		return both
	})
	return slices.Clone(both[0]), slices.Clone(both[1])
}

type modelOfX struct {
	equation      *Node
	parameters, x string
}

// knownPowers serves the groups and the files that are fitted with one model.
var knownPowers memo.Table[modelOfX, [2][]float64]

func inferPowers(equation *Node, parameters []string, x string) (ofY, ofX []float64) {
	labelX, labelY := unit.Lenient("x"), unit.Lenient("y")
	m := Model{
		Equation:   equation,
		Parameters: parameters,
		Types:      map[string]Type{x: {Unit: labelX}},
		Y:          Type{Unit: labelY},
	}
	units := inferUnits(m, func(string) bool { return false })
	for _, name := range parameters {
		ofY, ofX = append(ofY, units[name].Power(labelY)), append(ofX, units[name].Power(labelX))
	}
	return ofY, ofX
}

// HasVariablePower reports whether something in the formula is raised to a power that is not a number.
func (n *Node) HasVariablePower() bool {
	return n.contains(func(m *Node) bool { return m.op == pow && len(m.b.Names()) > 0 })
}

// OnAxis returns the type of a parameter that is a point on the axis t, as the centre of a peak is.
func (t Type) OnAxis() Type {
	return Type{
		Unit: t.Unit, zeros: t.zeros, isReciprocal: t.isReciprocal,
		logOf: t.logOf, bareOf: t.bareOf, logarithmic: t.logarithmic,
	}
}

// Intercept returns the type of the value that the axis t has where x is 0.
func (t Type) Intercept(x Type) Type {
	intercept := t.OnAxis()
	intercept.anchored = x.IsTemperature()
	if x.bareOf != nil {
		intercept.bareOf = x.bareOf
	}
	return intercept
}

// Coefficient returns the type of a parameter in the unit u that multiplies the bare number of x, or a power of it.
// If x is a temperature, other temperatures are brought to its scale before the parameter multiplies them.
func Coefficient(u unit.Unit, x Type, hasIntercept bool) Type {
	t := Difference(u)
	if x.IsTemperature() {
		t.calibration = &calibration{x.Unit, hasIntercept}
	}
	if u.IsTemperature() && u.Zero() == 0 && x.Unit.Mul(u).Dimensionless() {
		t.zeros = math.NaN() // over a logarithm, the slope against 1/T is a temperature
	}
	return t
}

// Over returns t for a parameter that has the given power of an axis in it. Thousands that the axis was multiplied by,
// as 1000/T is, are then known to be in the parameter, and so is the 100 of a percentage.
func (t Type) Over(axis Type, power float64) Type {
	for _, l := range axis.trail.literals {
		isPercent := l.factor == 100 && axis.Unit.IsOne()
		if power != 0 && (isPercent || isPowerOfTen(l.factor) && decades(l.factor) >= 3) {
			l.factor, l.isOfAxis = math.Pow(l.factor, power), true
			t.trail.literals = append(slices.Clip(t.trail.literals), l)
		}
	}
	return t
}

// Amplitude returns the type of the a in a·x^b, whose unit is u but for an unknown power of x's.
func Amplitude(u unit.Unit, x Type) Type {
	t := Difference(u)
	if !x.Unit.IsOne() {
		t.bareOf = &x.Unit
	}
	return t
}

// typeParameters adds the parameters to types.
func (m Model) typeParameters(types map[string]Type) {
	uses := m.temperatureUses()
	countsFromZero := func(name string) bool { return uses[name].isPolynomial() }
	for name, u := range inferUnits(m, countsFromZero) {
		types[name] = Difference(u)
	}
	m.typeLogarithms(types)
	m.typeAngularRates(types)
	isFree := m.findTemperatures(types)
	intercept := m.intercept(types)
	if intercept != "" && (!isFree || !m.Y.Unit.IsTemperature()) {
		types[intercept] = m.Y.OnAxis()
	}
	for _, name := range slices.Sorted(maps.Keys(uses)) {
		x := Reading(unit.Kelvin)
		if countsFromZero(name) {
			x = types[name]
		}
		for _, parameter := range uses[name].coefficients {
			types[parameter] = Coefficient(types[parameter].Unit, x, intercept != "")
		}
		if intercept != "" && uses[name].coefficients != nil {
			types[intercept] = types[intercept].Intercept(x)
		}
	}
	if isFree {
		return
	}
	m.typeSubtrahends(types)
	for _, name := range m.Parameters { // the T0 of T^4 - T0^4 is a temperature, and the B of exp(B/T) is not
		if t := types[name]; len(uses) > 0 && t.IsDifference() && t.Unit.Zero() == 0 {
			t.zeros = math.NaN()
			types[name] = t
		}
	}
}

// typeLogarithms makes the logarithm of a unit of each parameter that is taken from one, or that one is taken from,
// as c is in 10^(c - log10(dose)).
func (m Model) typeLogarithms(types map[string]Type) {
	m.eachSubtraction(func(side, other *Node) {
		if side.op != variable || !m.isParameter(side.name) {
			return
		}
		c := reading{formula: other, types: types}.checker()
		if t := c.check(other); c.err == nil && t.logOf != nil {
			types[side.name] = t.OnAxis()
		}
	})
}

// typeAngularRates marks each parameter that multiplies a time within a sine, with no π beside it.
func (m Model) typeAngularRates(types map[string]Type) {
	for _, argument := range m.Equation.Inners() {
		if !argument.Periodic || argument.contains(func(n *Node) bool { return n.op == number }) {
			continue
		}
		for _, name := range argument.Names() {
			if m.isParameter(name) && types[name].Unit.Like(hertz) {
				types[name] = types[name].Angular()
			}
		}
	}
}

func (m Model) isParameter(name string) bool { return slices.Contains(m.Parameters, name) }

// eachSubtraction visits the two sides of every difference in the model, both ways round.
func (m Model) eachSubtraction(visit func(side, other *Node)) {
	m.Equation.rewrite(func(n *Node) *Node {
		if n.op == sub {
			visit(n.a, n.b)
			visit(n.b, n.a)
		}
		return nil
	})
}

// intercept returns the first parameter that is a term of the model by itself, or "".
func (m Model) intercept(types map[string]Type) string {
	for _, term := range addedTerms(m.Equation) {
		if term.op == variable && m.isParameter(term.name) && types[term.name].Unit.Equal(m.Y.Unit) {
			return term.name
		}
	}
	return ""
}

func addedTerms(n *Node) []*Node {
	switch n.op {
	case add:
		return append(addedTerms(n.a), addedTerms(n.b)...)
	case sub:
		return addedTerms(n.a)
	default:
		return []*Node{n}
	}
}

// typeSubtrahends makes a temperature of each parameter that is taken from one, or that one is taken from. A number
// there is a temperature, as the 22 of T0 - 22 is. The same holds between like powers, as in 1/T - 1/T0.
func (m Model) typeSubtrahends(types map[string]Type) {
	isTemperature := func(n *Node) bool { return n.op == number || n.op == variable && types[n.name].IsTemperature() }
	m.eachSubtraction(func(side, other *Node) {
		switch {
		case side.op != other.op:
		case side.op == div && side.a.is(1) && other.a.is(1):
			side, other = side.b, other.b
		case side.op == pow && side.b.source == other.b.source:
			side, other = side.a, other.a
		}
		t := types[side.name]
		if side.op == variable && m.isParameter(side.name) && t.IsDifference() && isTemperature(other) {
			types[side.name] = Reading(t.Unit)
		}
	})
}

// mostDegrees bounds the parameters in degrees whose kinds are searched for together.
const mostDegrees = 6

// findTemperatures finds the parameters that are temperatures, and reports whether the model is free of the scale. The
// physics of most models does not depend on where the scale has its zero. So if every temperature is warmed by a
// degree, the model must follow as y does, and a parameter is a temperature if it must be warmed too: Ta and T0 in Ta +
// (T0 - Ta)*exp(-t/tau), but not A in Ta + A*exp(-t/tau). The C of Antoine's C + T must be cooled.
func (m Model) findTemperatures(types map[string]Type) bool {
	degrees := slices.DeleteFunc(
		slices.Clone(m.Parameters),
		func(name string) bool { return !types[name].Unit.IsTemperature() },
	)
	if len(degrees) == 0 || len(degrees) > mostDegrees {
		return false
	}
	r := reading{formula: m.Equation, types: types, absolute: true}
	c := r.checker()
	t := c.check(m.Equation)
	if c.err != nil {
		return false
	}
	// The simplest answer comes first: each parameter counts 0, 1 and then -1 zeros.
	for guess := range int(math.Pow(3, float64(len(degrees)))) {
		zeros := map[string]float64{}
		for i, name := range degrees {
			zeros[name] = []float64{0, 1, -1}[guess/int(math.Pow(3, float64(i)))%3]
		}
		follows, ok := r.follows(t, func(name string) float64 { return types[name].zeros + zeros[name] })
		if ok && (follows == 1) == m.Y.IsTemperature() {
			for name, count := range zeros {
				types[name] = Type{Unit: types[name].Unit, zeros: count}
			}
			return true
		}
	}
	return false
}

// temperatureUse is how a model uses a temperature in products and functions.
type temperatureUse struct {
	powers       []float64 // NaN within a function, and beside the gas constant
	coefficients []string  // the parameters that multiply it
}

// isPolynomial reports whether the temperature enters as in R0*(1 + a*T + b*T^2), which counts from the zero of its own
// scale. In a*T^4 and exp(-b/T) it is absolute.
func (u temperatureUse) isPolynomial() bool {
	isOther := func(p float64) bool { return p <= 0 || p != math.Round(p) }
	return slices.Contains(u.powers, 1) && !slices.ContainsFunc(u.powers, isOther)
}

// isGasConstant reports whether a factor calls for an absolute temperature, with its unit or as a bare 8.314.
func (m Model) isGasConstant(n *Node) bool {
	if n.op != variable && n.op != number {
		return false
	}
	c := reading{formula: n, types: m.Types}.checker()
	return c.wantsAbsolute(factor{Typed: c.check(n), written: n})
}

func (m Model) temperatureUses() map[string]temperatureUse {
	uses := map[string]temperatureUse{}
	var walk func(n *Node, power float64)
	walk = func(n *Node, power float64) {
		var parameters []string
		temperatures, isAbsolute := map[string]float64{}, false
		eachFactor(n, power, (*Node).constant, func(f *Node, p float64) *Node {
			switch {
			case f.op == variable && m.Types[f.name].IsTemperature():
				temperatures[f.name] += p
			case f.op == variable && m.isParameter(f.name):
				parameters = append(parameters, f.name)
			case m.isGasConstant(f):
				isAbsolute = true
			case f.op == add || f.op == sub:
				for _, term := range []*Node{f.a, f.b} {
					if term.op != variable {
						walk(term, 1)
					}
				}
			case f.op == call && f.name == "exp":
				walk(f.a, 1)
			case f.a != nil:
				walk(f.a, math.NaN())
			}
			return f
		})
		for name, p := range temperatures {
			use := uses[name]
			if isAbsolute {
				p = math.NaN()
			}
			use.powers = append(use.powers, p)
			if p > 0 {
				use.coefficients = append(use.coefficients, parameters...)
			}
			uses[name] = use
		}
	}
	walk(m.Equation, 1)
	return uses
}
