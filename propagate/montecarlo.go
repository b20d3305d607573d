package propagate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/stat"
)

// MonteCarloOptions sets up a simulation. The zero value runs a million trials at 95 % on all cores.
type MonteCarloOptions struct {
	Trials  int
	Level   float64 // the coverage probability of the intervals
	Seed    uint64
	Threads int // has no effect on the result
}

// Interval is a coverage interval.
type Interval struct{ Low, High float64 }

// Simulation summarises the distribution of a value.
type Simulation struct {
	Mean, U             float64
	Symmetric, Shortest Interval
	// Agrees tells whether the first-order interval has the ends of the symmetric
	// one, to two digits of u (JCGM 101, 8.2) and within the noise of the trials.
	Agrees bool
	// HeavyTails is set when an input has at most 2 degrees of freedom. It then
	// has no variance, so U is unstable; the intervals still hold.
	HeavyTails bool
	Trials     int // those that gave a value
	Failed     int // those that fell outside a formula's domain
}

// trialsPerBlock is how many trials share a stream of random numbers. Blocks
// are seeded by their index, so it does not matter which thread runs them.
const trialsPerBlock = 1 << 14

// MonteCarlo propagates the distributions of v's errors through the functions
// that made it (JCGM 101). It fails if over 1 % of the trials give no value.
func MonteCarlo(v Value, o MonteCarloOptions) (Simulation, error) {
	trials, level := cmp.Or(o.Trials, 1_000_000), cmp.Or(o.Level, 0.95)
	if !(level > 0 && level < 1) || float64(trials)*min(level, 1-level) < 10 {
		return Simulation{}, fmt.Errorf("%d trials are too few for a level of %v; use more trials or a lower level", trials, level)
	}
	s, samples := newSampler(v), make([]float64, trials)
	var next atomic.Int64
	var workers sync.WaitGroup
	for range max(cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), 1) {
		workers.Go(func() {
			for block := int(next.Add(1)) - 1; block*trialsPerBlock < trials; block = int(next.Add(1)) - 1 {
				seeds := rand.NewPCG(o.Seed, uint64(block))
				s.fill(samples[block*trialsPerBlock:min((block+1)*trialsPerBlock, trials)], rand.New(rand.NewPCG(seeds.Uint64(), seeds.Uint64())))
			}
		})
	}
	workers.Wait()

	samples = slices.DeleteFunc(samples, func(x float64) bool { return !finite(x) })
	result := Simulation{Trials: len(samples), Failed: trials - len(samples)}
	if result.Failed*100 > trials {
		return Simulation{}, fmt.Errorf("%.2g %% of the Monte Carlo trials fall outside the formula's domain; check the inputs' uncertainties and distributions",
			100*float64(result.Failed)/float64(trials))
	}
	slices.Sort(samples)
	result.summarise(samples, level, v)
	if !finite(result.Mean) || !finite(result.U) {
		return Simulation{}, errors.New("the Monte Carlo trials spread too widely to compute their variance")
	}
	result.HeavyTails = slices.ContainsFunc(s.draws, func(d draw) bool { return d.ensemble.shape == Normal && d.ensemble.dof <= 2 })
	return result, nil
}

// summarise reads the moments and the intervals of JCGM 101, 7.7, off the sorted samples.
func (s *Simulation) summarise(sorted []float64, level float64, v Value) {
	n := len(sorted)
	if s.Mean = sorted[0]; sorted[0] != sorted[n-1] {
		s.Mean, s.U = stat.MeanStdDev(sorted, nil)
	}
	span := int(level*float64(n) + 0.5)
	low, shortest := (n-span+1)/2-1, 0
	for i := range n - span {
		if sorted[i+span]-sorted[i] < sorted[shortest+span]-sorted[shortest] {
			shortest = i
		}
	}
	s.Symmetric, s.Shortest = Interval{sorted[low], sorted[low+span]}, Interval{sorted[shortest], sorted[shortest+span]}

	u := v.U()
	expanded, tolerance := CoverageFactor(level, v.DoF())*u, 1e-14*math.Abs(v.estimate)
	if u > 0 {
		tolerance += math.Pow(10, math.Floor(math.Log10(u))-1) / 2
	}
	// An order statistic's rank is binomial; three of its standard deviations bound the noise.
	ranks := int(3 * math.Sqrt(float64(low+1)))
	near := func(end float64, rank int) bool {
		return sorted[max(rank-ranks, 0)]-tolerance <= end && end <= sorted[min(rank+ranks, n-1)]+tolerance
	}
	s.Agrees = near(v.estimate-expanded, low) && near(v.estimate+expanded, low+span)
}
