package stats

import (
	"cmp"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
)

// extent returns the least x and the width of the data, which is never 0.
func (p *problem) extent() (low, span float64) {
	low = slices.Min(p.X)
	return low, cmp.Or(slices.Max(p.X)-low, 1)
}

// guesses draws starts for a model of unknown form from what parameters usually
// are: a width or a rate in x, a place in x, a frequency, a level in y, or near 1.
func (p *problem) guesses() [][]float64 {
	low, span := p.extent()
	omega := p.frequencies()[0]
	top, bottom := floats.MaxIdx(p.Y), floats.MinIdx(p.Y)
	hints := []float64{
		1, span / 3, 3 / span, span / 15, 15 / span, p.X[top], p.X[bottom], low + span/2,
		omega, omega / (2 * math.Pi), 2 * math.Pi / omega, p.Y[top], p.Y[bottom], p.Y[top] - p.Y[bottom], 2,
	}
	random, starts := rand.New(rand.NewPCG(2, 2)), make([][]float64, 3000)
	for k := range starts {
		starts[k] = make([]float64, p.parameters)
		// The first starts take the hints as they are, later ones stray ever further.
		stray := max(3*float64(k)/float64(len(starts))-1, 0)
		for j := range starts[k] {
			x := hints[random.IntN(len(hints))] * math.Exp(2*stray*random.NormFloat64())
			if random.IntN(5) == 0 {
				x = -x
			}
			starts[k][j] = x
		}
	}
	return starts
}

// frequencies returns the angular frequencies of the highest peaks in the
// spectrum of y, the highest first, after resampling it evenly in x.
func (p *problem) frequencies() []float64 {
	order := make([]int, len(p.X))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(p.X[a], p.X[b]) })
	low, span := p.extent()
	n, size := min(max(len(order), 2), 1<<18), 64
	for size < 4*n {
		size *= 2
	}
	even, next := make([]float64, size), 0
	for k := range n {
		x := low + span*float64(k)/float64(n-1)
		for next < len(order)-1 && p.X[order[next]] < x {
			next++
		}
		a, b := order[max(next-1, 0)], order[next]
		if even[k] = p.Y[b]; p.X[b] > p.X[a] {
			even[k] += (p.Y[a] - p.Y[b]) * (p.X[b] - x) / (p.X[b] - p.X[a])
		}
	}
	floats.AddConst(-floats.Sum(even[:n])/float64(n), even[:n])
	spectrum := fourier.NewFFT(size).Coefficients(nil, even)
	height := func(k int) float64 { return cmplx.Abs(spectrum[k]) }
	var peaks []int
	for k := 1; k < len(spectrum)-1; k++ {
		if height(k) > height(k-1) && height(k) >= height(k+1) {
			peaks = append(peaks, k)
		}
	}
	slices.SortStableFunc(peaks, func(a, b int) int { return cmp.Compare(height(b), height(a)) })
	var omegas []float64
	for _, k := range peaks[:min(len(peaks), 4)] {
		omegas = append(omegas, 2*math.Pi*float64(k)/float64(size)*float64(n-1)/span)
	}
	return append(omegas, math.Pi/span) // half a period, which makes no peak
}
