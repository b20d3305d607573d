package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// descent minimises the sum of squared distances by Levenberg-Marquardt, in
// Moré's trust-region form (1978). Parameters that the model is linear in may be
// solved for at every step instead (variable projection, after Kaufman, 1975).
type descent struct {
	*problem
	rows     []int // the points in use; nil for all
	columns  []int // the free parameters, the projected ones first
	linear   int   // how many are projected
	matrix   []float64
	gradient []float64
}

// position is a point in parameter space and the problem linearised there.
type position struct {
	parameters []float64
	length     float64    // of the weighted residuals; +Inf outside the model's domain
	r          *mat.Dense // [J residuals] reduced to a triangle
}

func (p *problem) descent(rows, linear []int) *descent {
	d := &descent{problem: p, rows: rows, gradient: make([]float64, p.parameters)}
	isLinear := func(j int) bool { return slices.Contains(linear, j) }
	d.columns = slices.DeleteFunc(slices.Clone(p.free), func(j int) bool { return !isLinear(j) })
	d.linear = len(d.columns)
	d.columns = append(d.columns, slices.DeleteFunc(slices.Clone(p.free), isLinear)...)
	return d
}

// linearise reduces the Jacobian's given columns, and the residuals beside them, by QR.
func (d *descent) linearise(parameters []float64, columns []int) position {
	n, width := len(d.X), len(columns)+1
	if d.rows != nil {
		n = len(d.rows)
	}
	height := max(n, width)
	d.matrix = slices.Grow(d.matrix[:0], height*width)[:height*width]
	clear(d.matrix[n*width:])
	at := position{parameters: parameters, length: math.Inf(1)}
	for k := range n {
		i := k
		if d.rows != nil {
			i = d.rows[k]
		}
		residual, u := d.distance(i, parameters, d.gradient)
		row := d.matrix[k*width : (k+1)*width]
		for c, j := range columns {
			row[c] = d.gradient[j] / u
		}
		if row[width-1] = residual / u; !(math.Abs(floats.Norm(row, 1)) < 1e300) {
			return at
		}
	}
	lapack64.Geqrf(blas64.General{Rows: height, Cols: width, Stride: width, Data: d.matrix}, make([]float64, width), make([]float64, width), width)
	at.r = mat.NewDense(width, width, nil)
	for k := range width {
		copy(at.r.RawRowView(k)[k:], d.matrix[k*width+k:(k+1)*width])
	}
	if length := norm(mat.Col(nil, width-1, at.r)); finite(length) && finite(mat.Sum(at.r)) {
		at.length = length
	}
	return at
}

// project solves for the linear parameters, and returns the length of the residuals that are left.
func (d *descent) project(parameters []float64) float64 {
	linear := d.columns[:d.linear]
	for _, j := range linear {
		parameters[j] = 0
	}
	at := d.linearise(parameters, linear)
	if !finite(at.length) || d.linear == 0 {
		return at.length
	}
	s := newStepper(at, 0, make([]float64, d.linear))
	step, gain := s.step(0)
	for c, j := range linear {
		parameters[j] = step[c]
	}
	return at.length * math.Sqrt(max(1-gain, 0))
}

func (d *descent) visit(parameters []float64) position {
	if d.linear > 0 && !finite(d.project(parameters)) {
		return position{parameters: parameters, length: math.Inf(1)}
	}
	return d.linearise(parameters, d.columns)
}

func (d *descent) moved(from position, step []float64) position {
	parameters := slices.Clone(from.parameters)
	for c, j := range d.columns[d.linear:] {
		parameters[j] += step[c]
	}
	return d.visit(parameters)
}

// run descends from start for at most the given number of steps.
func (d *descent) run(start []float64, steps int) position {
	at := d.visit(slices.Clone(start))
	if !finite(at.length) || d.linear == len(d.columns) {
		return at
	}
	scale := make([]float64, len(d.columns)-d.linear)
	s, radius := newStepper(at, d.linear, scale), 0.0
	for c, j := range d.columns[d.linear:] {
		radius = math.Hypot(radius, scale[c]*at.parameters[j])
	}
	if radius == 0 {
		radius = at.length
	}
	for ; steps > 0 && at.length > 0; steps-- {
		damping := s.damping(radius)
		step, predicted := s.step(damping)
		if !(predicted > 1e-16) {
			break
		}
		next := d.moved(at, step)
		ratio, length := (1-square(next.length/at.length))/predicted, s.length(damping)
		if ratio < 0.25 {
			radius = length / 3
		} else if ratio > 0.75 {
			radius = max(radius, 2*length)
		}
		if ratio > 1e-4 {
			at, s = next, newStepper(next, d.linear, scale)
		}
	}
	return at
}

// offset returns the part of the residuals that a Gauss-Newton step would remove. It is 0 at a minimum.
func (at position) offset() float64 {
	if !finite(at.length) {
		return at.length
	}
	width, _ := at.r.Dims()
	if width == 1 || at.length == 0 {
		return 0
	}
	_, gain := newStepper(at, 0, make([]float64, width-1)).step(0)
	return at.length * math.Sqrt(gain)
}

// polish takes Gauss-Newton steps while they lessen the offset. Comparing sums
// of squares finds a minimum to half the digits only; this finds the rest.
func (d *descent) polish(at position) position {
	for range 200 {
		offset := at.offset()
		if offset == 0 || !finite(offset) {
			break
		}
		step, _ := newStepper(at, 0, make([]float64, len(d.columns))).step(0)
		next := d.moved(at, step)
		if !(next.offset() < offset) || next.length > at.length*(1+1e-6)+offset {
			break
		}
		at = next
	}
	return at
}
