package stats

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// Outlier is the reading furthest from the mean, and the verdict of Grubbs' test on it.
type Outlier struct {
	Extreme
	G, Critical float64 // its distance from the mean in standard deviations, and the most that chance explains
	Significant bool
}

// Grubbs runs the two-sided test for one outlier among normal readings (Grubbs,
// 1969) at the significance level alpha. Fewer than three readings have none.
func (m *Moments) Grubbs(alpha float64) Outlier {
	o := Outlier{Extreme: m.largest, G: math.NaN(), Critical: math.NaN()}
	if m.n < 3 || m.squares.hi == 0 || !(alpha > 0 && alpha < 1) {
		return o
	}
	if m.Mean()-m.least.Value > m.largest.Value-m.Mean() {
		o.Extreme = m.least
	}
	n := float64(m.n)
	var share float64 // t²/(n − 2 + t²) for Student's t at alpha/2n
	if n <= 1e5 {
		share = 1 - mathext.InvRegIncBeta((n-2)/2, 0.5, alpha/n)
	} else {
		z := mathext.NormalQuantile(alpha / (2 * n))
		t := z * (1 + (z*z+1)/(4*(n-2)))
		share = t * t / (n - 2 + t*t)
	}
	o.G, o.Critical = math.Abs(o.Value-m.Mean())/m.SD(), (n-1)*math.Sqrt(share/n)
	o.Significant = o.G > o.Critical
	return o
}
