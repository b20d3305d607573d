package expr

import (
	"maps"
	"math"
	"slices"

	"github.com/sigmasheet/sigmasheet/internal/unit"
)

// InferTypes finds the units that a model's parameters need for the model to
// give a value of the type result: seconds for tau in a*exp(-t/tau). A
// parameter that nothing settles is a pure number. It returns types with the
// parameters added; Check tells whether the model is then consistent.
func InferTypes(model *Node, types map[string]Type, parameters []string, result Type) map[string]Type {
	in := inference{types: types, parameters: parameters}
	whole := in.of(model)
	solved := map[string]monomial{}
	for _, equation := range slices.Concat(in.sums, []monomial{whole.times(monomial{known: result.Unit}, -1)}, in.pure, in.bare) {
		solve(equation, parameters, solved)
	}
	all := maps.Clone(types)
	for _, name := range parameters {
		all[name] = Difference(solved[name].known)
	}
	// A lone term of the model, or one taken from a reading, lies on that reading's scale.
	for name, beside := range in.beside {
		if all[name].Unit.Equal(beside.Unit) {
			all[name] = beside
		}
	}
	for _, term := range terms(model) {
		if term.op == variable && slices.Contains(parameters, term.name) && all[term.name].Unit.Equal(result.Unit) {
			all[term.name] = result
			break
		}
	}
	return all
}

func terms(n *Node) []*Node {
	switch n.op {
	case add:
		return append(terms(n.a), terms(n.b)...)
	case sub:
		return terms(n.a)
	default:
		return []*Node{n}
	}
}

// monomial is a known unit times powers of the parameters' unknown units.
type monomial struct {
	known  unit.Unit
	powers map[string]float64
}

func (m monomial) times(other monomial, p float64) monomial {
	product := monomial{m.known.Mul(other.known.Pow(p)), map[string]float64{}}
	maps.Copy(product.powers, m.powers)
	for name, q := range other.powers {
		if product.powers[name] += p * q; math.Abs(product.powers[name]) < 1e-9 {
			delete(product.powers, name)
		}
	}
	return product
}

// substitute puts value in the place of a parameter's unit.
func (m monomial) substitute(name string, value monomial) monomial {
	p := m.powers[name]
	return m.times(monomial{powers: map[string]float64{name: 1}}, -p).times(value, p)
}

// solve takes one equation, "this is a pure number", by Gauss-Jordan elimination.
func solve(equation monomial, parameters []string, solved map[string]monomial) {
	for _, name := range parameters {
		if value, ok := solved[name]; ok {
			equation = equation.substitute(name, value)
		}
	}
	for _, name := range slices.Backward(parameters) {
		if p := equation.powers[name]; p != 0 {
			value := monomial{}.times(equation.substitute(name, monomial{}), -1/p)
			for other, m := range solved {
				solved[other] = m.substitute(name, value)
			}
			solved[name] = value
			return
		}
	}
}

// inference collects equations, which are solved from the surest kind to the least sure.
type inference struct {
	types            map[string]Type
	parameters       []string
	sums, pure, bare []monomial
	beside           map[string]Type // the reading that a parameter is subtracted from
}

func (in *inference) of(n *Node) monomial {
	switch n.op {
	case variable:
		if slices.Contains(in.parameters, n.name) {
			return monomial{powers: map[string]float64{n.name: 1}}
		}
		return monomial{known: in.types[n.name].Unit}
	case neg:
		return in.of(n.a)
	case mul:
		return in.of(n.a).times(in.of(n.b), 1)
	case div:
		divisor := in.of(n.b)
		if n.b.op == variable && in.types[n.b.name].onScale() {
			divisor.known = unit.Kelvin
		}
		return in.of(n.a).times(divisor, -1)
	case add, sub:
		return in.sum(n)
	case pow:
		base := in.of(n.a)
		if p, ok := n.b.constant(); ok {
			return monomial{}.times(base, p)
		}
		in.mustBePure(in.of(n.b))
		in.bare = append(in.bare, base)
	case call:
		return in.call(n)
	default:
	}
	return monomial{}
}

func (in *inference) sum(n *Node) monomial {
	a, b := in.of(n.a), in.of(n.b)
	isPure := func(m monomial) bool { return m.known.IsOne() && len(m.powers) == 0 }
	if isPure(a) && scaledTemperature(n.b, in.types) != "" || isPure(b) && scaledTemperature(n.a, in.types) != "" {
		return monomial{}
	}
	if _, ok := n.a.constant(); ok {
		in.bare = append(in.bare, b)
		return b
	}
	if shift, ok := n.b.constant(); ok {
		if converted, ok := byHand(Typed{Type: in.types[n.a.name]}, shift); ok && n.op == add {
			return monomial{known: converted.Unit}
		}
		in.bare = append(in.bare, a)
		return a
	}
	if t, ok := in.types[n.a.name]; ok && n.op == sub && n.a.op == variable && n.b.op == variable && slices.Contains(in.parameters, n.b.name) {
		if in.beside == nil {
			in.beside = map[string]Type{}
		}
		in.beside[n.b.name] = Type{Unit: t.Unit, zeros: t.zeros}
	}
	in.sums = append(in.sums, a.times(b, -1))
	if len(b.powers) == 0 && len(a.powers) > 0 {
		return b
	}
	return a
}

func (in *inference) call(n *Node) monomial {
	a := in.of(n.a)
	switch functions[n.name].rule {
	case keepsUnit:
		return a
	case halvesUnit:
		return monomial{}.times(a, 0.5)
	case logarithm:
		in.bare = append(in.bare, a)
	case pureToAngle:
		in.mustBePure(a)
	case pureToPure:
		in.mustBePure(a)
	}
	return monomial{}
}

// mustBePure notes an argument. An angle counts as pure, so that k is 2 in sin(k*θ) whatever θ is measured in.
func (in *inference) mustBePure(m monomial) {
	if m.known.Dimensionless() {
		m.known = unit.Unit{}
	}
	in.pure = append(in.pure, m)
}
