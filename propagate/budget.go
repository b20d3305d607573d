package propagate

import (
	"math"
	"slices"
)

type input struct {
	name  string
	value Value
}

type sensitivity struct {
	input *input
	slope float64
}

// Named returns v as an input that budgets list under the name. What v was
// computed from no longer shows in them, but its errors all stay.
func (v Value) Named(name string) Value {
	v.inputs = nil
	v.inputs = []sensitivity{{&input{name, v}, 1}}
	return v
}

func addSensitivities(sum []sensitivity, slope float64, more []sensitivity) []sensitivity {
	for _, s := range more {
		i := slices.IndexFunc(sum, func(t sensitivity) bool { return t.input == s.input })
		if i < 0 {
			i, sum = len(sum), append(sum, sensitivity{input: s.input})
		}
		sum[i].slope += slope * s.slope
	}
	return sum
}

// BudgetLine is what one named input does to a result.
type BudgetLine struct {
	Input        string
	Value        Value
	Sensitivity  float64 // ∂f/∂x
	Exponent     float64 // ∂ln f/∂ln x; NaN where f is 0
	Contribution float64 // |∂f/∂x|·u(x)
	// Share is the input's part of the variance, with half of each covariance
	// term that it is in. Shares add up to 1; with correlation one may be negative.
	Share float64
}

// Budget lists the named inputs that v depends on, directly or through other
// results, in the order in which they first appear.
func (v Value) Budget() []BudgetLine {
	lines, u := make([]BudgetLine, len(v.inputs)), v.U()
	for i, s := range v.inputs {
		x := s.input.value
		lines[i] = BudgetLine{
			Input: s.input.name, Value: x, Sensitivity: s.slope,
			Exponent: math.NaN(), Contribution: math.Abs(s.slope) * x.U(),
		}
		if v.estimate != 0 {
			lines[i].Exponent = s.slope * x.estimate / v.estimate
		}
		if u != 0 {
			lines[i].Share = s.slope * x.U() / u * Correlation(x, v)
		}
	}
	return lines
}

// WorstCase returns the total differential Σ|∂f/∂x|·u(x) over the named inputs.
func (v Value) WorstCase() float64 {
	sum := 0.0
	for _, s := range v.inputs {
		sum += math.Abs(s.slope) * s.input.value.U()
	}
	return sum
}
