package analysis

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sigmasheet/sigmasheet/propagate"
	"github.com/sigmasheet/sigmasheet/stats"
)

// These warn of a value whose u is right by its rule, and yet too small for the readings in hand.

// doubtNoisyTop warns of the largest or the least row of a flat stretch, which is the one with the largest error.
func (r *run) doubtNoisyTop(e *Estimate, value float64) {
	const reach = 5 // rows on either side
	c := e.Step.Columns[0]
	k := slices.Index(c.Value, value)
	if len(e.Step.Columns) > 1 || c.Groups != nil || k < reach || k+reach >= len(c.Value) || e.Step.Slopes[0][k] != 1 {
		return
	}
	var around stats.Moments
	around.Add(slices.Concat(c.Value[k-reach:k], c.Value[k+1:k+reach+1]), nil)
	u, lead := entry(c.U, k), math.Abs(value-around.Mean())
	isExtreme := value == slices.Max(c.Value) || value == slices.Min(c.Value)
	isNoise := around.SD() < 1.5*u && lead < 4.5*u && around.Lag1() < 0.4 // and no smooth top, or sharp peak
	if isExtreme && isNoise && lead > 2*u {
		r.warnAt(c.Cell(k), "noisy-top", "%s is the row with the largest error on a flat stretch: it is %.6g, and the "+
			"%d rows around it average %.6g; fit a curve to that stretch, or take its mean with a window",
			e.Name, value, 2*reach, around.Mean())
	}
}

// doubtNarrowMeans looks at each quantity's mean. Of its groups, the first that is in doubt stands for all.
func (r *run) doubtNarrowMeans() {
	resultsIn := map[*group][]*Result{}
	for _, result := range r.Results {
		for _, m := range append([]*Result{result}, result.Members...) {
			resultsIn[m.group] = append(resultsIn[m.group], m)
		}
	}
	for _, q := range r.Quantities {
		isCoarse, isFew := false, false
		for _, m := range measurements([]*Quantity{q}) {
			isCoarse = isCoarse || r.doubtCoarseSteps(m)
			isFew = isFew || r.doubtFewCounts(m, resultsIn[m.group])
		}
	}
}

// doubtCoarseSteps warns of many repeats on just two steps of a display. Their noise is then too small to carry the
// mean evenly between the steps, so it is off by more than s/√n.
func (r *run) doubtCoarseSteps(q *Quantity) (isDoubted bool) {
	const fewest, onTwoSteps = 50, 0.98
	isPlainMean := !q.PerRow && q.Spec.TypeA.DividesByRootN && !q.Serial.Correlated && !q.Serial.Drifting
	if r.Plan.Empty() || !isPlainMean || len(q.Components) > 0 || len(q.sample) < fewest {
		return false
	}
	step, mean := stats.Step(q.sample), q.Moments.Mean()
	near := filter(q.sample, func(x float64) bool { return math.Abs(x-mean) < step })
	areFlagsOrCounts := math.Abs(mean) < 2*step
	if float64(len(near)) < onTwoSteps*float64(len(q.sample)) || areFlagsOrCounts {
		return false
	}
	instrument := fmt.Sprintf("[{ resolution = %.3g }]", step)
	r.offer(setting("quantity", planName(q.Name), "type_b", instrument), q.Cell(q.first), "coarse-steps",
		"the readings of %s lie on two steps of the instrument, so s/√n = %.2g is too small; "+
			"give it type_b = %s, which adds %.2g", q.Name, q.Moments.SDOfMean(), instrument, step/math.Sqrt(12))
	return true
}

// doubtFewCounts warns of a total so small that its interval is lopsided, where a result hangs on it. The interval that
// it gives is Garwood's.
func (r *run) doubtFewCounts(q *Quantity, results []*Result) (isDoubted bool) {
	const fewest, most = 10, 0.7 // counts; and the correlation at which they are half of a result's variance
	if !q.Spec.TypeA.OfCounts || q.PerRow || len(q.sample) == 0 || !q.holdsWholeCounts() {
		return false
	}
	n := float64(q.Moments.N()) / q.PerCount()
	total := math.Round(q.Moments.Mean() * n)
	if total >= fewest {
		return false
	}
	hangsOnIt := func(result *Result) bool { return math.Abs(propagate.Correlation(result.Value, q.Value)) > most }
	matters := len(r.Plan.Results)+len(r.Plan.Fits) == 0 || slices.ContainsFunc(results, hangsOnIt)
	if !matters {
		return false
	}
	low, high := 0.0, distuv.Gamma{Alpha: total + 1, Beta: 1}.Quantile(0.975)
	if total > 0 {
		low = distuv.Gamma{Alpha: total, Beta: 1}.Quantile(0.025)
	}
	r.warnAt(q.Cell(q.first), "few-counts", "%s rests on a total of %g counts, too few for √N; its 95 %% interval "+
		"is from %.2g to %.2g; count for longer", q.Name, total, low/n, high/n)
	return true
}
