package grade

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sigmasheet/sigmasheet/internal/analysis"
	"github.com/sigmasheet/sigmasheet/internal/notation"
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
	holders, names := map[uint64][]int{}, Names(class)
	for i, m := range class {
		for _, p := range m.prints {
			if p.surprise > needed {
				holders[p.hash] = append(holders[p.hash], i)
			}
		}
	}
	for i, m := range class {
		flag := Flag{Code: "same-data"}
		for _, p := range m.prints {
			others := holders[p.hash]
			wasHandedOut := len(others) > 4 && 2*len(others) > len(class)
			if p.surprise > needed && !wasHandedOut {
				flag.name(i, others, p.what, names)
			}
		}
		if flag.With != nil {
			m.Flags = append(m.Flags, flag)
		}
		m.prints = nil
	}
}

// name adds to a student's flag the others who have the same readings.
func (f *Flag) name(own int, others []int, what string, names []string) {
	for _, other := range others[:min(len(others), mostNamed+1)] {
		if name := names[other]; name != names[own] && len(f.With) < mostNamed && !slices.Contains(f.With, name) {
			f.With, f.Message = append(f.With, name), cmp.Or(f.Message, what+" are the same")
		}
	}
}

// flagLowScatter flags readings that scatter far less than their instrument must make them.
func flagLowScatter(a *analysis.Analysis) []Flag {
	var flags []Flag
	flag := func(format string, args ...any) {
		flags = append(flags, Flag{Code: "low-scatter", Message: fmt.Sprintf(format, args...)})
	}
	for _, q := range measured(a) {
		if scattersTooLittle(q) {
			flag("the readings of %s scatter by %.2g, where the instrument alone gives %.2g",
				q.Name, q.Moments.SD(), randomPart(q))
		}
	}
	for _, f := range fitted(a) {
		if fitsTooWell(f) {
			flag("the points of %s lie too well on the curve: χ² = %.2g for %s",
				f.Spec.Name, f.Chi2, notation.DegreesOfFreedom(f.DoF))
		}
	}
	return flags
}

func scattersTooLittle(q *analysis.Quantity) bool {
	n, ratio := q.Moments.N(), q.Moments.SD()/randomPart(q)
	if n < 4 || q.PerRow || !(ratio < 1.0/3) {
		return false
	}
	return stats.ChiSquare(float64(n-1)*ratio*ratio, n-1, tooSmall).PSmaller < tooSmall
}

func fitsTooWell(f *analysis.Fit) bool {
	isUnlikely := f.Test.Testable && f.Test.PSmaller < tooSmall
	return isUnlikely && f.Chi2 < float64(f.DoF)/9 && len(f.Y.Columns) > 0 && randomPart(f.Y.Columns[0]) > 0
}

// randomPart returns the type B uncertainty that must show as scatter. A meter's
// accuracy is the same error in each reading, and readings written only to the scale's division may well be alike.
func randomPart(q *analysis.Quantity) float64 {
	u := 0.0
	for _, c := range q.Components {
		if !c.Shared && c.Instrument.Scatters && c.U(0) > 0.6*q.LastPlace() {
			u = math.Hypot(u, c.U(0))
		}
	}
	return u
}
