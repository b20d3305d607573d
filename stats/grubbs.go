package stats

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/sigmasheet/sigmasheet/internal/memo"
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
	o.G, o.Critical = math.Abs(o.Value-m.Mean())/m.SD(), GrubbsCritical(m.n, alpha)
	o.Significant = o.G > o.Critical
	return o
}

// GrubbsCritical returns the critical value of Grubbs' test for n readings, at least three:
// (n − 1)/√n · t/√(n − 2 + t²), for Student's t at alpha/2n with n − 2 degrees of freedom.
func GrubbsCritical(readings int, alpha float64) float64 {
	n := float64(readings)
	dof := n - 2
	if n <= 1000 {
		return grubbsCriticals.Get([2]float64{n, alpha}, func() float64 {
			return (n - 1) * math.Sqrt((1-mathext.InvRegIncBeta(dof/2, 0.5, alpha/n))/n)
		})
	}
	// gonum's inverse goes astray for many readings; Abramowitz and Stegun 26.7.5 holds there.
	z := -mathext.NormalQuantile(alpha / (2 * n))
	z2 := z * z
	t := z * (1 + ((z2+1)/4+(((5*z2+16)*z2+3)/96+(((3*z2+19)*z2+17)*z2-15)/384/dof)/dof)/dof)
	return (n - 1) * t / math.Sqrt(n*(dof+t*t))
}

// grubbsCriticals saves a search for each of the groups or files that have as many readings.
var grubbsCriticals memo.Table[[2]float64, float64]
