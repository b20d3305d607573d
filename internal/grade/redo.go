package grade

import (
	"math"
	"slices"

	"github.com/sigmasheet/sigmasheet/internal/analysis"
	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/internal/unit"
	"github.com/sigmasheet/sigmasheet/propagate"
)

// grader redoes one student's calculations, as they should be and as they may have been.
type grader struct {
	*analysis.Analysis
	estimates []*analysis.Estimate
	index     map[*analysis.Estimate]int
	results   map[*analysis.Estimate]*analysis.Result // those that are one formula of single values
	means     map[*analysis.Estimate]*analysis.Rows
	fits      map[*analysis.Estimate]*analysis.Fit
	r         [][]float64                      // the estimates' correlations
	earlier   map[*analysis.Estimate][]figures // an answer as written, then as the calculations behind it give it
}

func newGrader(a *analysis.Analysis) *grader {
	g := &grader{
		Analysis: a, estimates: a.Estimates(), index: map[*analysis.Estimate]int{}, results: map[*analysis.Estimate]*analysis.Result{},
		means: map[*analysis.Estimate]*analysis.Rows{}, fits: map[*analysis.Estimate]*analysis.Fit{}, earlier: map[*analysis.Estimate][]figures{},
	}
	for _, f := range a.Fits {
		for _, p := range f.Parameters {
			g.fits[p] = f
		}
	}
	for _, r := range a.Results {
		if r.PerRow {
			g.means[&r.Estimate] = r.Rows
			continue
		}
		g.results[&r.Estimate] = r
		for _, rows := range r.Reduced {
			for _, e := range []*analysis.Estimate{rows.Mean, rows.WeightedMean} {
				if e != nil && g.means[e] == nil {
					g.means[e], g.estimates = rows, append(g.estimates, e)
				}
			}
		}
	}
	for i, e := range g.estimates {
		g.index[e], g.r = i, append(g.r, make([]float64, len(g.estimates)))
		for j, other := range g.estimates[:i] {
			if g.results[e] == nil && g.results[other] == nil {
				g.r[i][j] = propagate.Correlation(e.Value, other.Value)
			}
		}
	}
	return g
}

// inOrder lists the estimates, each after all that it is computed from.
func (g *grader) inOrder() []*analysis.Estimate {
	var ordered []*analysis.Estimate
	for _, e := range g.estimates {
		for _, needed := range append(g.inputsOf(e), e) {
			if !slices.Contains(ordered, needed) {
				ordered = append(ordered, needed)
			}
		}
	}
	return ordered
}

// inputsOf lists all that a result is computed from, directly or not, the deepest first.
func (g *grader) inputsOf(e *analysis.Estimate) []*analysis.Estimate {
	var all []*analysis.Estimate
	if r := g.results[e]; r != nil {
		for _, direct := range r.Formula.Scalars {
			for _, needed := range append(g.inputsOf(direct), direct) {
				if !slices.Contains(all, needed) {
					all = append(all, needed)
				}
			}
		}
	}
	return all
}

// attempt is one way to have done a calculation.
type attempt struct {
	*grader
	given       map[*analysis.Estimate]figures // inputs that are taken as known, not computed
	independent bool                           // and are then taken to be uncorrelated
	slips       []slip

	// Ways that are right too.
	roundsParts bool // type A and type B are written down to two digits, and then combined
	roundsU     bool // u is rounded by the rule, and then expanded
	ownFreedom  bool // k follows from the attempt's own degrees of freedom
}

// carried is a value with the signed contribution of each estimate's error to it.
type carried struct {
	value float64
	parts []float64
}

// has returns the slip of that kind that touches an estimate, or nil.
func (t *attempt) has(mistake plan.Mistake, e *analysis.Estimate) *slip {
	for i := range t.slips {
		if s := &t.slips[i]; s.mistake == mistake && (s.only == nil || s.only == e) {
			return s
		}
	}
	return nil
}

func (t *attempt) combine(parts []float64, linear bool) float64 {
	sum := 0.0
	for i, c := range parts {
		if linear {
			sum += math.Abs(c)
			continue
		}
		sum += c * c
		for j := 0; j < i && c != 0 && !t.independent; j++ {
			sum += 2 * t.r[i][j] * c * parts[j]
		}
	}
	if linear {
		return sum
	}
	return math.Sqrt(max(sum, 0))
}

// redo returns an estimate's value and standard uncertainty.
func (t *attempt) redo(e *analysis.Estimate) figures {
	c := t.carry(e)
	s, linear := t.has(plan.LinearSum, e), t.Plan.Report.Propagation == plan.WorstCase
	if s != nil && s.variant != inQuantities {
		linear = !linear || s.variant != inResult // where the worst case is asked for, the slip is quadrature
	}
	return figures{c.value, t.combine(c.parts, linear)}
}

func (t *attempt) carry(e *analysis.Estimate) carried {
	own := func(f figures) carried {
		c := carried{f.value, make([]float64, len(t.estimates))}
		c.parts[t.index[e]] = f.u
		return c
	}
	given, isGiven := t.given[e]
	r := t.results[e]
	switch {
	case r == nil && !isGiven:
		return own(t.direct(e))
	case r == nil || isGiven && t.independent:
		return own(given)
	}
	c := t.propagate(r)
	if u := t.combine(c.parts, t.Plan.Report.Propagation == plan.WorstCase); isGiven && u == 0 {
		return own(given)
	} else if isGiven {
		for i := range c.parts {
			c.parts[i] *= given.u / u
		}
		c.value = given.value
	}
	return c
}

func (t *attempt) propagate(r *analysis.Result) carried {
	inputs := r.Formula.Scalars
	x, slopes, carries := make([]float64, len(inputs)), make([]float64, len(inputs)), make([]carried, len(inputs))
	scales := make([]float64, len(inputs)) // of each input's uncertainty
	for i, e := range inputs {
		carries[i] = t.carry(e)
		factor, ofU := t.misread(e)
		x[i], scales[i] = carries[i].value*factor, ofU
	}
	c := carried{r.Formula.Gradient(x, slopes), make([]float64, len(t.estimates))}
	for i, slope := range slopes {
		if exponent := slope * x[i] / c.value; t.has(plan.ExponentIgnored, inputs[i]) != nil && exponent != 0 && !math.IsNaN(exponent) {
			slope /= math.Abs(exponent)
		}
		for j, part := range carries[i].parts {
			if part != 0 {
				c.parts[j] += slope * scales[i] * part
			}
		}
	}
	return c
}

// misread returns the factors that an input's value and its uncertainty are off by, where its unit was not converted.
func (t *attempt) misread(e *analysis.Estimate) (value, u float64) {
	if s := t.has(plan.UnitPrefix, e); s != nil && s.variant == unconverted {
		return 1 / e.Unit.Scale(), 1 / e.Unit.Scale()
	}
	s := t.has(plan.Degrees, e)
	if s == nil || !e.Unit.IsAngle() || s.variant == ofAnswer {
		return 1, 1
	}
	factor := 1 / e.Unit.Scale()
	if e.Unit.Equal(unit.Radian) {
		factor = unit.Degree.Scale()
	}
	switch s.variant {
	case ofUncertainty:
		return 1, factor
	case ofValue:
		return factor, 1
	default:
		return factor, factor
	}
}
