package layout

import (
	"math"
	"slices"

	"github.com/sigmasheet/sigmasheet/internal/notation"
	"github.com/sigmasheet/sigmasheet/reader/internal/grid"
)

// tally sums up readings, to tell a statistic of them from one more.
type tally struct {
	n               int     // readings of any kind
	count           float64 // plain numbers among them
	mean, squares   float64 // squares are about the mean
	lowest, highest float64
	latest          float64

	sample   []float64 // the first numbers, which show the digits and the scale of all
	division float64   // of the sample; 0 until it is asked for
}

const sampledReadings = 50

func (t *tally) add(c *grid.Cell) {
	t.n++
	if c.Role != grid.Numeric {
		return
	}
	x := c.Number
	if t.count == 0 {
		t.lowest, t.highest = x, x
	}
	if len(t.sample) < sampledReadings && t.count == float64(len(t.sample)) {
		t.sample, t.division = append(t.sample, x), 0
	}
	t.count, t.lowest, t.highest = t.count+1, min(t.lowest, x), max(t.highest, x)
	off := x - t.mean
	t.latest = x
	t.mean += off / t.count
	t.squares += off * (x - t.mean)
}

// addElided adds readings that are known only by their sums.
func (t *tally) addElided(s grid.Sums) {
	if s.N == 0 || t.count == 0 {
		return
	}
	n := float64(s.N)
	off := s.Sum/n - t.mean
	t.squares += max(s.SumSquares-s.Sum*s.Sum/n, 0) + off*off*n*t.count/(n+t.count)
	t.n, t.count = t.n+s.N, t.count+n
	t.mean += off * n / t.count
}

func (t *tally) spread() float64 { return math.Sqrt(t.squares / max(t.count-1, 1)) }

// step returns the division of the scale that the readings were taken on.
func (t *tally) step() float64 {
	if t.division == 0 {
		t.division = division(t.sample)
	}
	return t.division
}

// isNearMean is a quick test that x may be the mean.
func (t *tally) isNearMean(x float64) bool {
	return t.count >= 3 && math.Abs(x-t.mean) < 0.02*t.spread()/math.Sqrt(t.count)
}

// isOutside reports whether x lies beyond the readings by more than a step of a sweep, as a sum or a spread does.
func (t *tally) isOutside(x float64) bool {
	step := 2 * (t.highest - t.lowest) / max(t.count, 2)
	return t.count >= 2 && (x > t.highest+step || x < t.lowest-step)
}

// isFar reports whether x lies far outside the readings.
func (t *tally) isFar(x float64) bool {
	off := math.Abs(x - t.mean)
	return t.count >= 2 && off > 10*t.spread() && off > 10*t.step()
}

// hasMoreDigits reports whether x has all the digits of a computed number, and no reading has.
func (t *tally) hasMoreDigits(x float64) bool {
	isLong := func(r float64) bool { return digits(r) > computedDigits-3 }
	return t.count >= 2 && digits(x) >= computedDigits && !isLong(t.latest) && !slices.ContainsFunc(t.sample, isLong)
}

// The statistics that people put under their readings.
const (
	mean      = "mean"
	sum       = "sum"
	deviation = "standard deviation"
)

// How hardly a reading would match a statistic by chance, from 0 to 1.
const (
	byChance = 0.1
	possibly = 0.24
	probably = 0.32 // enough for a warning, and with one more clue for a summary
	surely   = 1
)

// statistic names the statistic of the readings that x is, to the digits that it has, and tells how sure that is.
// tries is how many numbers had the same chance to match: somewhere in a long log, one does.
func (t *tally) statistic(x float64, tries int) (name string, surety float64) {
	n, s := t.count, t.spread()
	isConstant := s <= binaryNoise*math.Abs(x) && math.Abs(x-t.mean) <= binaryNoise*math.Abs(x)
	if n < 2 || x == 0 || isConstant {
		return "", 0
	}
	written := shortest(x)
	tolerance := 0.5000001*math.Pow10(min(written.Place(), 0)) + 1e-11*math.Abs(x)
	if written.Digits() >= computedDigits {
		tolerance = max(tolerance, exactly*math.Abs(x)) // the readings may have been rounded as it was
	}
	matches := func(statistic float64) bool { return math.Abs(x-statistic) <= tolerance }
	telling := max(written.Digits()-int(math.Ceil(math.Log10(float64(tries)))), 0)
	byDigits := [...]float64{0.05, 0.05, byChance, 0.2, 0.45, 0.7, surely}[min(telling, 6)]
	isOutside := t.isOutside(x)
	population := s * math.Sqrt((n-1)/n)
	spreads := []float64{s, s / math.Sqrt(n), population, population / math.Sqrt(n), s * s}
	switch {
	case (matches(t.mean) || matches(t.mean*n)) && t.isOnLattice(x):
	case matches(t.mean) && s > 0:
		return mean, t.suretyOfMean(x, tries)
	case matches(t.mean*n) && n >= 5 && isOutside:
		return sum, max(byDigits, probably)
	case matches(t.mean*n) && n >= 3 && (isOutside || written.Digits() >= computedDigits):
		return sum, byDigits
	case s > 0 && slices.ContainsFunc(spreads, matches) && (isOutside || written.Digits() >= computedDigits):
		return deviation, byDigits
	}
	return "", 0
}

// suretyOfMean grades the chance that one more reading passes for the mean of the others, as x does.
// It must hit that mean and, where it lies on a finer scale than they do, they must all have missed the finer marks.
func (t *tally) suretyOfMean(x float64, tries int) float64 {
	coarse := t.step()
	fine := division([]float64{coarse, x})
	hit := min(max(fine, 2*exactly*math.Abs(x))/(t.spread()*math.Sqrt(2*math.Pi)), 1)
	chance := float64(tries) * hit * math.Pow(fine/coarse, float64(len(t.sample)))
	exact := math.Abs(t.mean-x) <= binaryNoise*math.Abs(x)
	switch {
	case t.count < 3 && digits(x) >= computedDigits:
		return probably // or it was computed from a reading that lies halfway between two others
	case t.count < 3:
	case chance < 1e-5:
		return surely
	case chance < 0.0025, exact && chance < 0.025:
		return probably
	case chance < 0.05:
		return possibly
	}
	return byChance
}

// isOnLattice reports whether the readings have all their digits and yet lie on a coarse scale, as numbers do that
// were computed from coarse ones, and x lies on that scale too. Then it hits their mean or their sum by chance.
func (t *tally) isOnLattice(x float64) bool {
	if len(t.sample) < 3 || t.step() > math.Pow10(3-computedDigits)*math.Abs(x) {
		return false
	}
	const mostMarks = 1000 // of a scale that is coarse
	width := slices.Max(t.sample) - slices.Min(t.sample)
	noise, step := 1e-6*width, width
	for _, r := range t.sample {
		if math.Abs(r-x) <= noise {
			return true
		}
		step = commonMeasure(step, math.Abs(r-t.sample[0]), noise)
	}
	return step*mostMarks >= width && math.Abs(math.Remainder(x-t.sample[0], step/2)) <= noise
}

// commonMeasure is Euclid's algorithm for numbers that are known to within some noise.
func commonMeasure(a, b, noise float64) float64 {
	for b > noise {
		a, b = b, math.Abs(math.Remainder(a, b))
	}
	return a
}

const (
	computedDigits = 9     // more than anyone types
	binaryNoise    = 1e-12 // the relative error that a spreadsheet's arithmetic may leave
)

// shortest returns the digits of x without the noise of binary arithmetic.
func shortest(x float64) notation.Decimal { return notation.AtDigits(x, 13) }

// digits counts the significant digits of x.
func digits(x float64) int { return shortest(x).Digits() }

// division returns the largest of 1, 0.5, 0.25, 0.2, 0.1 and so on that all readings are multiples of.
func division(readings []float64) float64 {
	places := 0
	for _, r := range readings {
		places = max(places, -shortest(r).Place())
	}
	for _, marks := range []float64{25, 5, 2} {
		isOff := func(r float64) bool { return math.Mod(math.Round(r*math.Pow10(places)), marks) != 0 }
		if places > 0 && (marks < 25 || places > 1) && !slices.ContainsFunc(readings, isOff) {
			return marks * math.Pow10(-places)
		}
	}
	return math.Pow10(-places)
}
