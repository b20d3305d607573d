package grade

import (
	"math"

	"github.com/sigmasheet/sigmasheet/internal/analysis"
	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/propagate"
)

// asked returns what the standard uncertainty is multiplied by in the answer to a question.
func asked(q plan.Question, e *analysis.Estimate) float64 {
	if q.Expanded && e.Reported.U > 0 {
		return e.Reported.Expanded / e.Reported.U
	}
	return 1
}

// k returns that factor as the attempt has it. At a confidence level, a mistake in a component changes the degrees of freedom too.
func (t *attempt) k(q plan.Question, e *analysis.Estimate) float64 {
	if !t.ownFreedom {
		return asked(q, e)
	}
	c, sum := t.carry(e), 0.0
	u := t.combine(c.parts, false)
	for i, part := range c.parts {
		if part != 0 {
			sum += math.Pow(part/u, 4) / t.freedom(t.estimates[i])
		}
	}
	return propagate.CoverageFactor(t.Plan.Report.Level, (1+1e-12)/sum)
}

// freedom returns the degrees of freedom of an estimate that is no formula of others.
func (t *attempt) freedom(e *analysis.Estimate) float64 {
	q := t.Quantity(e.Name)
	if q == nil || len(t.slips) == 0 && !t.roundsParts || !(q.DoFA > 0) {
		return e.Value.DoF()
	} else if t.roundsParts {
		return q.DoFA * math.Pow(t.direct(e).u/twoDigits(q.UA), 4)
	}
	typeA := t.typeA(e, q.UA, q.Moments.N(), q.Spec.TypeA == plan.OfMean)
	return q.DoFA * math.Pow(t.combineDirect(q, typeA)/typeA, 4)
}

// otherFactors lists what students take for k where the plan has a confidence level: 2, the normal quantile, and t at n − 1.
func (g *grader) otherFactors(e *analysis.Estimate) []float64 {
	level := g.Plan.Report.Level
	if level == 0 {
		return nil
	}
	factors := []float64{2, propagate.CoverageFactor(level, math.Inf(1))}
	for _, input := range append(g.inputsOf(e), e) {
		if q := g.Quantity(input.Name); q != nil && q.DoFA > 0 {
			factors = append(factors, propagate.CoverageFactor(level, q.DoFA))
		}
	}
	return factors
}
