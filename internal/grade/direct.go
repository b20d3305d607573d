package grade

import (
	"math"

	"github.com/sigmasheet/sigmasheet/internal/analysis"
	"github.com/sigmasheet/sigmasheet/internal/notation"
	"github.com/sigmasheet/sigmasheet/internal/plan"
)

// direct redoes an estimate that is no formula of others.
func (t *attempt) direct(e *analysis.Estimate) figures {
	f, q := figures{e.Value.Estimate(), e.Value.U()}, t.Quantity(e.Name)
	if q != nil && t.roundsParts && q.UA > 0 && q.UB > 0 {
		f.u = math.Hypot(twoDigits(q.UA), twoDigits(q.UB))
	}
	if len(t.slips) == 0 {
		return f
	}
	if q != nil {
		f.u = t.combineDirect(q, t.typeA(e, q.UA, q.Moments.N(), q.Spec.TypeA == plan.OfMean))
	} else if rows := t.means[e]; rows != nil && rows.Scatter {
		f.u = t.typeA(e, f.u, rows.Moments.N(), true)
	} else if rows != nil {
		f.u *= t.divisorFactor(e, rows.Columns)
	} else if fit := t.fits[e]; fit != nil {
		f.u *= t.fitFactor(e, fit)
	}
	return f
}

func twoDigits(u float64) float64 {
	return notation.Rounding{Rule: notation.TwoDigit}.Round(0, u).U.Float()
}

func (t *attempt) typeA(e *analysis.Estimate, u float64, n int, ofMean bool) float64 {
	if math.IsNaN(u) || t.has(plan.TypeAOmitted, e) != nil {
		return 0
	}
	if ofMean && t.has(plan.SpreadNotMean, e) != nil {
		u *= math.Sqrt(float64(n))
	}
	if t.has(plan.PopulationSD, e) != nil {
		u *= math.Sqrt(float64(n-1) / float64(n))
	}
	return u
}

// combineDirect adds a quantity's type B components to a type A uncertainty.
func (t *attempt) combineDirect(q *analysis.Quantity, u float64) float64 {
	e := &q.Estimate
	if t.has(plan.TypeBOmitted, e) != nil {
		return u
	}
	linear, typeB := t.has(plan.LinearSum, e), 0.0
	for i, c := range q.Components {
		if s := t.has(plan.Divisor, e); s != nil && (s.component == 0 || s.component == i+1) {
			c.Divisor = wrongDivisor(c.Divisor, s.variant)
		}
		if linear != nil && linear.variant != inResult && linear.variant != typeAPlusB {
			typeB += c.U(q.Value.Estimate())
		} else {
			typeB = math.Hypot(typeB, c.U(q.Value.Estimate()))
		}
	}
	if linear != nil && linear.variant != inResult {
		return u + typeB
	}
	return math.Hypot(u, typeB)
}

func wrongDivisor(divisor float64, v variant) float64 {
	root3, root12 := math.Sqrt(3), math.Sqrt(12)
	switch {
	case divisor != root3 && divisor != root12 && v != noDivisor:
		return divisor
	case v == noDivisor:
		return 1
	case v == halfWidth:
		return divisor / root3
	case divisor == root3:
		return root12
	}
	return root3
}

// fitFactor returns what slips in the error bars, or in the scatter, do to a parameter's uncertainty.
func (t *attempt) fitFactor(e *analysis.Estimate, fit *analysis.Fit) float64 {
	if !fit.Weighted || fit.Scaled {
		if t.has(plan.PopulationSD, e) != nil {
			return math.Sqrt(float64(fit.DoF) / float64(fit.N))
		}
		return 1
	}
	if t.has(plan.TypeBOmitted, e) != nil {
		return math.Sqrt(fit.Chi2 / float64(fit.DoF)) // the uncertainty from the residuals alone
	}
	return t.divisorFactor(e, fit.Y.Columns)
}

// divisorFactor returns what a wrong divisor does to the rows' uncertainties, going by the first column that has any.
func (t *attempt) divisorFactor(e *analysis.Estimate, columns []*analysis.Quantity) float64 {
	s := t.has(plan.Divisor, e)
	if s == nil {
		return 1
	}
	for _, q := range columns {
		if right := (&attempt{grader: t.grader}).combineDirect(q, 0); right > 0 {
			return (&attempt{grader: t.grader, slips: []slip{{mistake: plan.Divisor, variant: s.variant}}}).combineDirect(q, 0) / right
		}
	}
	return 1
}
