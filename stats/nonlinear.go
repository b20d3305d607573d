package stats

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	mostSteps    = 3000
	trialSteps   = 60  // for each start that is tried
	triedStarts  = 12  // of those that look best
	searchPoints = 600 // a search for a start uses no more
)

// FitNonlinear fits any model by Levenberg-Marquardt. linear lists parameters
// that the model is jointly linear in; it may be nil, but those need no start
// and make the fit much surer. Parameters that have no Start are searched for
// over the scales of the data, as all are if the fit from Start fails.
func FitNonlinear(points Points, parameters int, model Model, linear []int, o Options) (*Fit, error) {
	p, err := newProblem(points, parameters, model, o)
	if err != nil {
		return nil, err
	}
	return p.fitNonlinear(linear, p.guesses)
}

func (p *problem) fitNonlinear(linear []int, guesses func() [][]float64) (*Fit, error) {
	// The search ignores x's uncertainties, which move a minimum but little.
	simple := *p
	if p.UX != nil {
		simple.UX, simple.weighted = nil, p.weighted && p.UY != nil && slices.Min(p.UY) > 0
	}
	unstarted := slices.DeleteFunc(slices.Clone(p.free), func(j int) bool {
		_, given := p.options.Start[j]
		return given
	})
	var failure error
	if len(p.options.Start) > 0 || len(p.free) == 0 {
		starts := [][]float64{p.withFixed()}
		if slices.ContainsFunc(unstarted, func(j int) bool { return !slices.Contains(linear, j) }) {
			starts = guesses()
		}
		start := simple.bestOf(overridden(starts, p.options.Start, p.options.Fixed), linear)
		if len(unstarted) == 0 {
			// Where both find the same minimum, the plain descent keeps to the user's order of like terms.
			plain := simple.descent(nil, nil)
			direct := plain.run(overridden(starts, p.options.Start)[0], mostSteps)
			if !better(plain.visit(start), direct) && plain.settled(plain.polish(direct)) {
				start = direct.parameters
			}
		}
		fit, err := p.fitFrom(start)
		if failure = err; err == nil {
			return fit, nil
		}
	}
	fit, err := p.fitFrom(simple.preferPositive(simple.bestOf(overridden(guesses(), p.options.Fixed), linear), linear))
	if err != nil {
		return nil, cmp.Or(failure, err)
	}
	return fit, nil
}

func overridden(starts [][]float64, with ...map[int]float64) [][]float64 {
	for _, start := range starts {
		for j := range start {
			for _, values := range with {
				if x, ok := values[j]; ok {
					start[j] = x
				}
			}
		}
	}
	return starts
}

func better(a, b position) bool { return a.length < b.length*(1-1e-6) }

// sample picks one point at random from each of searchPoints stretches, so that no period is aliased.
func (p *problem) sample() []int {
	n := len(p.X)
	if n <= searchPoints {
		return nil
	}
	random, rows := rand.New(rand.NewPCG(1, 1)), make([]int, searchPoints)
	for k := range rows {
		from, to := k*n/searchPoints, (k+1)*n/searchPoints
		rows[k] = from + random.IntN(to-from)
	}
	return rows
}

// bestOf descends from the most promising starts. Among equal minima the one with
// fewer negative amplitudes wins, as for a·cos²(x − φ) + b, and then the earlier start.
func (p *problem) bestOf(starts [][]float64, linear []int) []float64 {
	rows := p.sample()
	if len(starts) == 1 {
		rows = nil
	}
	d := p.descent(rows, linear)
	lengths, order := make([]float64, len(starts)), make([]int, len(starts))
	for k, start := range starts {
		lengths[k], order[k] = d.project(slices.Clone(start)), k
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(lengths[a], lengths[b]) })
	order = slices.CompactFunc(order, func(a, b int) bool { return lengths[a] == lengths[b] })
	order = order[:min(len(order), triedStarts+len(starts)/100)]
	slices.Sort(order)
	best := position{parameters: starts[0], length: math.Inf(1)}
	negatives := func(at position) int {
		return len(slices.DeleteFunc(slices.Clone(linear), func(j int) bool { return at.parameters[j] >= 0 }))
	}
	for _, k := range order {
		if at := d.run(starts[k], trialSteps); better(at, best) || finite(at.length) && !better(best, at) && negatives(at) < negatives(best) {
			best = at
		}
	}
	return p.descent(nil, linear).run(best.parameters, mostSteps).parameters
}

// preferPositive drops the minus of a parameter whose sign the data cannot show, as a Gaussian's width.
func (p *problem) preferPositive(parameters []float64, linear []int) []float64 {
	d := p.descent(p.sample(), linear)
	for _, j := range d.columns[d.linear:] {
		flipped := slices.Clone(parameters)
		if flipped[j] = -flipped[j]; flipped[j] > 0 && !better(d.visit(slices.Clone(parameters)), d.visit(flipped)) {
			parameters = p.descent(nil, linear).visit(flipped).parameters
		}
	}
	return parameters
}

// settled is the test of Bates and Watts (1981): what a further step could
// remove is nothing beside the residuals, or is rounding noise in y.
func (d *descent) settled(at position) bool {
	if !finite(at.length) {
		return false
	}
	size := 0.0
	for i, y := range d.Y {
		_, u := d.distance(i, at.parameters, d.gradient)
		terms := math.Abs(y)
		for _, j := range d.free {
			terms += math.Abs(d.gradient[j] * at.parameters[j])
		}
		size = math.Hypot(size, terms/u)
	}
	return at.offset() <= 1e-6*at.length+min(1e-14*size, 1e-2*at.length) || at.length <= 1e-13*size
}

// fitFrom descends to the nearest minimum, and vouches for it or fails.
func (p *problem) fitFrom(start []float64) (*Fit, error) {
	d := p.descent(nil, nil)
	at := d.polish(d.run(start, mostSteps))
	n, gradient := len(p.X), make([]float64, p.parameters)
	residuals, distance, u := make([]float64, n), make([]float64, n), make([]float64, n)
	for i := range n {
		y, _ := p.model(i, p.X[i], at.parameters, gradient)
		residuals[i] = p.Y[i] - y
		if distance[i], u[i] = p.distance(i, at.parameters, gradient); !finite(distance[i]/u[i]) || !finite(y) {
			return nil, &PointError{i, "the model has no value there, from any start that was tried"}
		}
	}
	if !finite(at.length) {
		return nil, ErrNoConverge
	}
	design := design{n: n, free: p.free, u: u, row: func(i int, into []wide) {
		p.distance(i, at.parameters, gradient)
		for k, j := range p.free {
			into[k] = widen(gradient[j])
		}
	}}
	t := design.factor(func(int) wide { return wide{} })
	if err := t.distinct(p.free, distinctWithin); err != nil {
		return nil, err
	}
	if !d.settled(at) {
		return nil, ErrNoConverge
	}
	return p.finish(at.parameters, design, t, residuals, distance)
}
