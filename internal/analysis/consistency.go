package analysis

import (
	"math"

	"github.com/sigmasheet/sigmasheet/internal/notation"
	"github.com/sigmasheet/sigmasheet/reader"
	"github.com/sigmasheet/sigmasheet/stats"
)

// consistency tests whether the rows scatter as their uncertainties allow.
func (all *Rows) consistency(alpha float64) stats.ChiSquareTest {
	t := all.Weighted.Consistency(alpha)
	switch {
	case all.Groups != nil || !all.MixesRows():
		return t
	case all.accumulates():
		return stats.ChiSquareTest{}
	}
	// Neighbouring differences have r = −1/2. Their sum of squares then has the mean n − 1/n, and the variance of a χ²
	// with two thirds as many degrees of freedom.
	n := float64(all.Moments.N())
	dof := int(math.Round(2 * n / 3))
	if t.DoF == 0 {
		return t
	}
	return stats.ChiSquare(t.Chi2/(n-1/n)*float64(dof), dof, alpha)
}

// disagree reports whether the means rest on the rows' uncertainties, and the rows scatter more than those allow.
func (all *Rows) disagree(level float64) bool {
	t := all.Consistency
	if all.Scatter || !t.Rejected {
		return false
	}
	if chi2, areCounts := all.pearsonOfCounts(); areCounts {
		return stats.ChiSquare(chi2, t.DoF, level).Rejected
	}
	dof := min(all.barsDoF, all.trialsDoF())
	if !math.IsInf(dof, 1) && (all.Groups != nil || !all.MixesRows()) {
		// A bar that is small by chance gives a huge χ², so the scatter must also exceed that of the bars together.
		n := float64(all.Moments.N())
		pooled := stats.ChiSquare((n-1)*n*all.Moments.SD()*all.Moments.SD()/all.Squares, t.DoF, level)
		if pooled.PWithEstimatedBars(dof) >= level {
			return false
		}
	}
	return t.PWithEstimatedBars(dof) < level
}

// trialsDoF returns the degrees of freedom of all rows' trials, where their own scatter is most of the error bars.
func (all *Rows) trialsDoF() float64 {
	dof := math.Inf(1)
	for _, q := range all.Columns {
		if q.Derived == nil && q.restsOnOwnTrials() {
			dof = min(dof, float64(q.Moments.N()*(len(q.Inputs)-1)))
		}
	}
	return dof
}

func (r *run) warnOfInconsistency(owner string, all *Rows, rows string, mean *Estimate) {
	var cures []Cure
	if r.Plan.Result(owner) != nil {
		cures = setting("result", owner, "scatter", "true")
	}
	t := all.Consistency
	r.offer(cures, reader.Address{}, "inconsistent-rows",
		"%s: the %s scatter more than their uncertainties allow (χ² = %.3g with %s), "+
			"so the uncertainty of %s is too small; look for a trend, or set scatter = true to take it from "+
			"their scatter, s/√n = %.2g", mean.group.member(owner), rows, t.Chi2, notation.DegreesOfFreedom(t.DoF),
		mean.Name, all.Moments.SDOfMean()*all.mixingFactor())
}
