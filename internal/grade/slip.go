package grade

import (
	"math"
	"slices"

	"github.com/sigmasheet/sigmasheet/internal/analysis"
	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/internal/unit"
)

// slip is one way to make a mistake.
type slip struct {
	mistake   plan.Mistake
	variant   variant
	only      *analysis.Estimate // nil where it is made for every input
	component int                // of type B, from 1; 0 for all
	factor    figures            // on the answer itself
	alone     bool               // it is not tried in pairs, which would explain too much
}

type variant uint8

const (
	usual variant = iota

	noDivisor // Δ for Δ/√12
	halfWidth // Δ/2 for Δ/√12; the usual slip swaps √3 and √12

	inResult     // contributions are added; the usual slip adds everything
	inQuantities // a quantity's components are
	typeAPlusB   // only its type A and its combined type B are

	unconverted   // an input's number is taken to be in SI units
	ofUncertainty // only an angle's uncertainty is left in the wrong unit
	ofValue       // only its value is
	ofAnswer      // the answer is the right one times factor
)

// slips lists what can go wrong on the way to an answer. Those for a single input come last, from index narrow on.
func (g *grader) slips(q plan.Question, e *analysis.Estimate, written figures) (all []slip, narrow int) {
	kinds := []slip{
		{mistake: plan.SpreadNotMean}, {mistake: plan.PopulationSD}, {mistake: plan.TypeAOmitted}, {mistake: plan.TypeBOmitted},
		{mistake: plan.Divisor}, {mistake: plan.Divisor, variant: noDivisor}, {mistake: plan.Divisor, variant: halfWidth},
		{mistake: plan.ExponentIgnored}, {mistake: plan.Degrees}, {mistake: plan.Degrees, variant: ofUncertainty}, {mistake: plan.Degrees, variant: ofValue},
	}
	all = slices.Clone(kinds)
	for _, v := range []variant{inResult, inQuantities, typeAPlusB, usual} {
		all = append(all, slip{mistake: plan.LinearSum, variant: v})
	}
	onAnswer := func(m plan.Mistake, value, u float64) {
		all = append(all, slip{mistake: m, variant: ofAnswer, factor: figures{value, u}})
	}
	if q.Expanded {
		onAnswer(plan.CoverageFactor, 1, 1/e.K)
	} else {
		onAnswer(plan.CoverageFactor, 1, e.K)
	}
	for _, k := range g.otherFactors(e) {
		all = append(all, slip{mistake: plan.CoverageFactor, variant: ofAnswer, factor: figures{1, k / asked(q, e)}, alone: true})
	}
	if e.Unit.IsAngle() {
		factor := unit.Degree.Scale()
		if e.Unit.Equal(unit.Radian) {
			factor = 1 / factor
		}
		onAnswer(plan.Degrees, factor, factor)
		onAnswer(plan.Degrees, 1, factor)
	}
	power := func(ratio float64) float64 { return math.Pow(10, math.Round(math.Log10(math.Abs(ratio)))) }
	if both := power(written.value / e.Reported.Value); both != 1 && both > 0 && !math.IsInf(both, 0) {
		onAnswer(plan.UnitPrefix, both, both)
		onAnswer(plan.UnitPrefix, both, 1)
	} else if alone := power(written.u / (e.Reported.U * asked(q, e))); alone != 1 && alone > 0 && !math.IsInf(alone, 0) {
		onAnswer(plan.UnitPrefix, 1, alone)
	}
	narrow = len(all)
	inputs := g.inputsOf(e)
	for _, input := range inputs {
		for _, s := range kinds {
			s.only = input
			all = append(all, s)
		}
		if input.Unit.Scale() != 1 && !input.Unit.IsAngle() {
			all = append(all, slip{mistake: plan.UnitPrefix, variant: unconverted, only: input})
		}
	}
	if quantity := g.Quantity(e.Name); quantity != nil && len(quantity.Components) > 1 {
		for i := range quantity.Components {
			all = append(all, slip{mistake: plan.Divisor, component: i + 1}, slip{mistake: plan.Divisor, variant: noDivisor, component: i + 1})
		}
	}
	return all, narrow
}

// answer returns what the attempt would give for a question.
func (t *attempt) answer(q plan.Question, e *analysis.Estimate) figures {
	f := t.redo(e)
	if t.roundsU && f.u > 0 {
		f.u = t.Plan.Report.Rounding.Uncertainty(f.u).Float()
	}
	f.u *= t.k(q, e)
	for _, s := range t.slips {
		if s.variant == ofAnswer {
			f = figures{f.value * s.factor.value, f.u * s.factor.u}
		}
	}
	return f
}
