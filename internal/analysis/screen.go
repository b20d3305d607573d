package analysis

import (
	"math"
	"slices"

	"github.com/sigmasheet/sigmasheet/internal/notation"
	"github.com/sigmasheet/sigmasheet/internal/unit"
	"github.com/sigmasheet/sigmasheet/stats"
)

// screen looks at repeated readings for what makes s/√n wrong.
func (r *run) screen(q *Quantity) error {
	q.Serial = q.Moments.Serial()
	if q.Spec.TypeA.OfCounts {
		r.screenCounts(q)
	}
	r.screenWrapping(q)
	if q.PerRow || q.Moments.N() < 3 {
		return nil
	}
	if !q.Serial.Correlated && !q.Serial.Drifting || q.Spec.RemoveOutliers {
		if err := r.screenOutliers(q); err != nil {
			return err
		}
		q.Serial = q.Moments.Serial()
	}
	r.screenDispersion(q)
	corrected := setting("quantity", q.Name, "type_a", `"corrected"`)
	switch s, cell := q.Serial, q.Cell(q.first); {
	case !q.Spec.TypeA.DividesByRootN:
	case s.Drifting:
		r.offer(corrected, cell, "drift",
			"%s drifts by %.2g from its first reading to its last, so these are no repeats of one value and "+
				"s/√n = %.2g is too small; fit the trend, keep a steady stretch with window, "+
				`or use type_a = "corrected", which gives %.2g`, q.Name, s.Drift, q.Moments.SDOfMean(), s.U)
	case s.Correlated:
		r.offer(corrected, cell, "correlated-readings",
			"each reading of %s follows the one before (lag-1 correlation %.2f), so s/√n = %.2g is too small; "+
				`use type_a = "corrected", which gives %.2g`, q.Name, q.Moments.Lag1(), q.Moments.SDOfMean(), s.U)
	}
	return nil
}

// screenWrapping warns of angles that lie close together on the circle, but on both sides of where the scale starts
// over, as 359° and 1° do. Their mean then points elsewhere.
func (r *run) screenWrapping(q *Quantity) {
	if q.PerRow || !q.Unit.IsAngle() || len(q.sample) < 2 {
		return
	}
	turn, least := 2*math.Pi/q.Unit.Scale(), slices.Min(q.sample)
	if span := slices.Max(q.sample) - least; span < turn/2 || span > 1.01*turn {
		return
	}
	together := make([]float64, len(q.sample))
	for i, x := range q.sample {
		together[i] = least + math.Remainder(x-least, turn)
	}
	const widest = 1.0 / 6 // of a turn
	if slices.Max(together)-slices.Min(together) > widest*turn {
		return
	}
	var unwrapped stats.Moments
	unwrapped.Add(together, nil)
	r.warnAt(q.Cell(q.first), "wrapped-angles", "the readings of %s lie on both sides of the place where the scale "+
		"starts over, so their mean is wrong; take %.6g from the large ones, which gives a mean of about %.4g",
		q.Name, turn, unwrapped.Mean())
}

// screenCounts warns of readings that are taken for counts, and can hardly be the numbers that a counter showed.
func (r *run) screenCounts(q *Quantity) {
	const cure = "so √N is not their uncertainty; " +
		"give the counts themselves, and divide by the time or take off the background in a formula"
	switch name, factor := planName(q.Name), q.commonFactor(); {
	case q.Unit.Like(unit.Second):
		r.warn("not-poisson", `%s is a time, but is taken for the count; give type_a = "poisson" to the quantity `+
			"that was counted, and to no other", name)
	case !q.holdsWholeCounts():
		r.warn("not-poisson", "%s has readings that are no whole counts, "+cure, name)
	case factor > 1:
		r.warn("not-poisson", "the readings of %s are all multiples of %d, as rates from shorter counts are, "+cure,
			name, factor)
	}
}

// commonFactor returns the largest number that divides all the counts, if chance does not explain that, and else 1.
func (q *Quantity) commonFactor() int {
	levels := slices.Compact(slices.Sorted(slices.Values(q.sample)))
	factor := 0
	for _, x := range levels {
		for n := int(math.Round(min(x/q.PerCount(), 1e15))); n > 0; {
			factor, n = n, factor%n
		}
	}
	byChance := math.Pow(float64(factor), -float64(len(levels)))
	if q.Spec.Repeats != nil || len(levels) < 8 || byChance > beyondDoubt/10 {
		return 1
	}
	return factor
}

// beyondDoubt is the level of the tests that run unasked.
const beyondDoubt = 0.001

// sizeOfCount returns the size of one count if the readings are counted events, and else 0. They are if the plan says
// so, or if they are whole numbers that scatter by the root of their mean, or such numbers over a time. The highest is
// left out of that, so that an outlier does not decide it.
func (q *Quantity) sizeOfCount() float64 {
	if q.Spec.TypeA.OfCounts {
		return q.PerCount()
	}
	if len(q.sample) < 5 {
		return 0
	}
	var rest stats.Moments
	rest.Add(slices.Sorted(slices.Values(q.sample))[:len(q.sample)-1], nil)
	sizes := []float64{q.PerCount()}
	switch step := stats.Step(q.sample); {
	case len(q.sample) < 20 && rest.Mean() > 5*q.PerCount():
		return 0 // so few readings cannot show their variance, and only small counts are skewed
	case len(q.sample) >= 20 && step > 0:
		sizes = append(sizes, step)
	}
	for _, size := range sizes {
		isOffScale := func(x float64) bool { return x < 0 || math.Abs(math.Remainder(x/size, 1)) > 0.05 }
		t := rest.Dispersion(size, beyondDoubt)
		if t.Testable && !t.Rejected && t.PSmaller > beyondDoubt && !slices.ContainsFunc(q.sample, isOffScale) {
			return size
		}
	}
	return 0
}

func (q *Quantity) areSmallCounts() bool {
	size := q.sizeOfCount()
	return size > 0 && q.Moments.Mean() < 100*size
}

// holdsWholeCounts reports whether the first readings, as the file has them, are all 0, 1, 2 and so on.
func (q *Quantity) holdsWholeCounts() bool {
	if q.Spec.Repeats == nil {
		return !slices.ContainsFunc(q.sample, func(x float64) bool { return !isCount(x / q.PerCount()) })
	}
	for k, trials := range q.Readings.Trials {
		if total := trials * q.Readings.Value[k] / q.PerCount(); finite(total) && !isCount(total) {
			return false
		}
	}
	return true
}

func isCount(n float64) bool { return n >= 0 && math.Abs(n-math.Round(n)) <= 1e-9*max(n, 1) }

// screenDispersion warns of repeated counts that scatter more than √N, on which their uncertainty rests.
func (r *run) screenDispersion(q *Quantity) {
	if !q.Spec.TypeA.OfCounts || !q.holdsWholeCounts() {
		return
	}
	if t := q.Moments.Dispersion(q.PerCount(), beyondDoubt); t.Rejected {
		r.offer(setting("quantity", q.Name, "type_a", `"mean"`), q.Cell(q.first), "not-poisson",
			"the counts of %s scatter %.2g times as much as √N allows, so its uncertainty is too small; "+
				`look for a change in the source or the counter, or use type_a = "mean", which gives %.2g`,
			q.Name, math.Sqrt(t.Chi2/float64(t.DoF)), q.Moments.SDOfMean())
	}
}

// testNormality warns at the plan's level where the test was asked for. Otherwise it warns only of what is beyond
// doubt and shows in the readings' shape, and rejects no small counts, which are not meant to be normal.
func (r *run) testNormality(q *Quantity) {
	if q.Histogram == nil {
		return
	}
	asked, t := q.Spec.Normality != nil, q.Histogram.Normality(r.Plan.Report.Alpha)
	if t.Rejected && !asked && q.areSmallCounts() {
		t = stats.ChiSquare(math.NaN(), 0, r.Plan.Report.Alpha)
	}
	q.Normality = t
	if t.Rejected && (asked || t.P < beyondDoubt && q.Histogram.IsMisshapen()) {
		r.warnAt(q.Cell(q.first), "not-normal",
			"the readings of %s do not look normally distributed (χ² = %.3g with %s, p = %.2g); "+
				"look at the histogram for two groups or a long tail",
			q.Name, t.Chi2, notation.DegreesOfFreedom(t.DoF), t.P)
	}
}
