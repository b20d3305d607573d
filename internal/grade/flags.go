package grade

import (
	"fmt"
	"math"
	"slices"

	"github.com/sigmasheet/sigmasheet/internal/analysis"
	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/stats"
)

const (
	// falseAlarms is how many same-data flags chance may raise in a whole class.
	falseAlarms = 0.001
	// mostNamed bounds the students that one flag lists.
	mostNamed = 100
	// tooSmall is the chance of so little scatter below which it is flagged.
	tooSmall = 1e-4
)

// FlagSharedData flags students whose readings are the same beyond chance. It
// hashes, and so takes time in proportion to the size of the class.
func FlagSharedData(class []*Marks) {
	n := float64(len(class))
	needed := math.Log(max(n*(n-1)/2, 1) / falseAlarms)
	holders := map[uint64][]*Marks{}
	for _, m := range class {
		for _, p := range m.prints {
			if p.surprise > needed {
				holders[p.hash] = append(holders[p.hash], m)
			}
		}
	}
	for _, m := range class {
		flag := Flag{Code: "same-data"}
		for _, p := range m.prints {
			// What most of a class has was handed out.
			others := holders[p.hash]
			if p.surprise <= needed || len(others) > 4 && 2*len(others) > len(class) {
				continue
			}
			for _, other := range others[:min(len(others), mostNamed+1)] {
				if other.Student != m.Student && len(flag.With) < mostNamed && !slices.Contains(flag.With, other.Student) {
					if flag.With = append(flag.With, other.Student); flag.Message == "" {
						flag.Message = p.what + " are the same"
					}
				}
			}
		}
		if m.prints = nil; flag.With != nil {
			m.Flags = append(m.Flags, flag)
		}
	}
}

// screen flags readings that scatter far less than their instrument must make them.
func screen(a *analysis.Analysis) []Flag {
	var flags []Flag
	for _, q := range a.Quantities {
		if n := q.Moments.N(); n >= 4 && !q.PerRow {
			if u := randomPart(q); q.Moments.SD() < u/3 && stats.ChiSquare(float64(n-1)*math.Pow(q.Moments.SD()/u, 2), n-1, tooSmall).PSmaller < tooSmall {
				flags = append(flags, Flag{Code: "low-scatter", Message: fmt.Sprintf("the readings of %s scatter by %.2g, where the instrument alone gives %.2g", q.Name, q.Moments.SD(), u)})
			}
		}
	}
	for _, f := range a.Fits {
		if f.Test.Testable && f.Test.PSmaller < tooSmall && f.Chi2 < float64(f.DoF)/9 && randomPart(f.Y.Columns[0]) > 0 {
			flags = append(flags, Flag{Code: "low-scatter", Message: fmt.Sprintf("the points of %s lie too well on the curve: χ² = %.2g for %d degrees of freedom", f.Spec.Name, f.Chi2, f.DoF)})
		}
	}
	return flags
}

// randomPart returns the type B uncertainty that must show as scatter. A meter's
// accuracy is the same error in each reading, and readings written only to the scale's division may well be alike.
func randomPart(q *analysis.Quantity) float64 {
	u := 0.0
	for _, c := range q.Components {
		if !c.Shared && (c.Instrument == plan.Scale || c.Instrument == plan.Bounded || c.Instrument == plan.Stated) && c.U(0) > 0.6*q.LastPlace() {
			u = math.Hypot(u, c.U(0))
		}
	}
	return u
}
