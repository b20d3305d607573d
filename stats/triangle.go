package stats

import "math"

// design is the matrix of a linear least-squares problem, one row a point.
type design struct {
	n    int
	free []int                    // the parameter that each column belongs to
	row  func(i int, into []wide) // fills one entry for each of free
	u    []float64                // each row's standard uncertainty; nil for equal weights
}

func (d design) uncertainty(i int) float64 {
	if d.u == nil {
		return 1
	}
	return d.u[i]
}

// triangle is the design reduced to D^½·R with unit diagonal, and the right-hand
// side as R's last column. It is built by Gentleman's rotations without square
// roots (1973) in double-double, which leaves 12 digits at a condition of 10^19.
type triangle struct {
	d       []wide
	r       [][]wide
	squares []float64 // of each scaled column
	scale   []float64 // powers of two that bring each column near 1
}

func (d design) factor(y func(i int) wide) *triangle {
	p := len(d.free)
	t := &triangle{d: make([]wide, p), r: make([][]wide, p), squares: make([]float64, p), scale: make([]float64, p)}
	row := make([]wide, p+1)
	for i := range d.n {
		d.row(i, row)
		for k := range p {
			t.scale[k] = max(t.scale[k], math.Abs(row[k].hi)/d.uncertainty(i))
		}
	}
	for k := range p {
		_, exponent := math.Frexp(t.scale[k])
		t.scale[k], t.r[k] = math.Ldexp(1, -exponent), make([]wide, p+1)
	}
	for i := range d.n {
		d.row(i, row)
		weight := 1 / d.uncertainty(i)
		row[p] = y(i).mul(widen(weight))
		for k := range p {
			row[k] = row[k].mul(widen(weight * t.scale[k]))
			t.squares[k] += square(row[k].hi)
		}
		t.rotateIn(row)
	}
	return t
}

func (t *triangle) rotateIn(row []wide) {
	weight := widen(1)
	for k := range t.d {
		x := row[k]
		weighted := weight.mul(x)
		d := t.d[k].add(weighted.mul(x))
		if x.hi == 0 || d.hi < 1e-280 {
			continue
		}
		cos, sin := t.d[k].div(d), weighted.div(d)
		weight, t.d[k] = weight.mul(cos), d
		for j := k + 1; j < len(row); j++ {
			row[j], t.r[k][j] = row[j].sub(x.mul(t.r[k][j])), cos.mul(t.r[k][j]).add(sin.mul(row[j]))
		}
	}
}

// backSubstitute solves R·x = column for the first n unknowns.
func (t *triangle) backSubstitute(n, column int) []wide {
	x := make([]wide, n)
	for k := n - 1; k >= 0; k-- {
		x[k] = t.r[k][column]
		for j := k + 1; j < n; j++ {
			x[k] = x[k].sub(t.r[k][j].mul(x[j]))
		}
	}
	return x
}

func (t *triangle) solve() []wide {
	x := t.backSubstitute(len(t.d), len(t.d))
	for k := range x {
		x[k] = x[k].mul(widen(t.scale[k]))
	}
	return x
}

// root returns R⁻¹·D^−½, a square root of the inverse normal matrix.
func (t *triangle) root() [][]float64 {
	root := make([][]float64, len(t.d))
	for k := range root {
		root[k] = make([]float64, len(t.d))
	}
	for j := range root {
		for k, x := range append(t.backSubstitute(j, j), widen(-1)) {
			root[k][j] = -x.hi * t.scale[k] / math.Sqrt(t.d[j].hi)
		}
	}
	return root
}

// distinct fails if a column is a combination of those before it, to within the given part of its length.
func (t *triangle) distinct(free []int, within float64) error {
	for j, d := range t.d {
		if !finite(d.hi) {
			return errRange
		}
		if d.hi > within*within*t.squares[j] {
			continue
		}
		var involved []int
		for k, x := range t.backSubstitute(j, j) {
			if square(x.hi)*t.squares[k] > 1e-12*t.squares[j] {
				involved = append(involved, free[k])
			}
		}
		return &IndistinctError{append(involved, free[j])}
	}
	return nil
}
