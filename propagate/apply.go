package propagate

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Function is a measurement model. Its methods must be safe for concurrent use.
type Function interface {
	// Value returns f(x), which outside the domain is NaN or infinite.
	Value(x []float64) float64
	// Gradient returns f(x) and stores the partial derivatives in slopes.
	Gradient(x, slopes []float64) float64
}

// origin records how a value was computed, so that Monte Carlo can compute it again.
type origin struct {
	function  Function
	arguments []Value
}

// Apply propagates the arguments' errors through f. It fails where f has no
// value, or has no derivative by an argument that is uncertain.
func Apply(f Function, arguments ...Value) (Value, error) {
	slopes := make([]float64, len(arguments))
	v := Value{estimate: f.Gradient(estimates(arguments), slopes), origin: &origin{f, slices.Clone(arguments)}}
	if !finite(v.estimate) {
		return Value{}, errors.New("the formula has no finite value at its inputs' estimates")
	}
	for i, argument := range arguments {
		if !finite(slopes[i]) {
			if argument.U() == 0 {
				continue
			}
			return Value{}, fmt.Errorf("the formula has no derivative where an input is %.6g, as a root has none at 0", argument.estimate)
		}
		v.errors = addExposures(v.errors, slopes[i], argument.errors)
		v.inputs = addSensitivities(v.inputs, slopes[i], argument.inputs)
	}
	if !finite(v.U()) {
		return Value{}, errors.New("the uncertainty is too large to compute")
	}
	return v, nil
}

func estimates(values []Value) []float64 {
	x := make([]float64, len(values))
	for i, v := range values {
		x[i] = v.estimate
	}
	return x
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// SecondOrderU estimates the standard uncertainty with the curvature of the last
// function applied (the note to GUM 5.1.2), from steps of one u in each argument.
// Where it is well above U, as for x² at 0, first order is not to be trusted. It
// is +Inf if such a step leaves the domain.
func (v Value) SecondOrderU() float64 {
	if v.origin == nil {
		return v.U()
	}
	arguments := v.origin.arguments
	centre, slopes := estimates(arguments), make([]float64, len(arguments))
	v.origin.function.Gradient(centre, slopes)
	x, u := slices.Clone(centre), make([]float64, len(arguments))
	for i, argument := range arguments {
		u[i] = argument.U()
	}
	change := func(i int, di float64, j int, dj float64) float64 {
		copy(x, centre)
		x[i] += di * u[i]
		x[j] += dj * u[j]
		return v.origin.function.Value(x) - v.estimate
	}
	total := v.U()
	add := func(term float64) {
		if !(math.Abs(term) <= 1e-13*math.Abs(v.estimate)) { // below that it is rounding noise
			total = math.Hypot(total, term)
		}
	}
	for i := range arguments {
		if u[i] == 0 {
			continue
		}
		up, down := change(i, 1, i, 0), change(i, -1, i, 0)
		add((up + down) / math.Sqrt2)
		add((up-down)/2 - slopes[i]*u[i]) // what an odd power, as x³ at 0, adds
		for j := range i {
			if u[j] != 0 {
				add((change(i, 1, j, 1) - change(i, 1, j, -1) - change(i, -1, j, 1) + change(i, -1, j, -1)) / 4)
			}
		}
	}
	if math.IsNaN(total) {
		return math.Inf(1)
	}
	return total
}
