package analysis

import (
	"math"
	"slices"

	"github.com/sigmasheet/sigmasheet/internal/notation"
	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/internal/unit"
	"github.com/sigmasheet/sigmasheet/reader"
	"github.com/sigmasheet/sigmasheet/stats"
)

// Column is a stretch of a quantity's readings, in its unit. Columns are shared, and never changed.
type Column struct {
	Value     []float64 // NaN where there is no reading
	Tail      []float64 // may be nil
	U         []float64 // stated for each row, or from its trials; nil, or 0 where there is none
	gaps      bool
	first     int
	positions []int // in the series, where they are not first, first+1, …
}

// Position returns the place in its series of entry k.
func (c Column) Position(k int) int {
	if c.positions != nil {
		return c.positions[k]
	}
	return c.first + k
}

// pick returns the entries with the given indexes.
func (c Column) pick(indexes []int) Column {
	from := func(all []float64) []float64 {
		if all == nil {
			return nil
		}
		picked := make([]float64, len(indexes))
		for i, k := range indexes {
			picked[i] = all[k]
		}
		return picked
	}
	picked := Column{Value: from(c.Value), Tail: from(c.Tail), U: from(c.U), positions: make([]int, len(indexes))}
	for i, k := range indexes {
		picked.positions[i] = c.Position(k)
	}
	return picked
}

// dense returns the column without its gaps.
func (c Column) dense() Column {
	if !c.gaps {
		return c
	}
	indexes := make([]int, 0, len(c.Value))
	for k, x := range c.Value {
		if !math.IsNaN(x) {
			indexes = append(indexes, k)
		}
	}
	return c.pick(indexes)
}

// extend appends a copy of next.
func (c *Column) extend(next Column) {
	grown := func(all, more []float64) []float64 {
		if all == nil && more == nil {
			return nil
		}
		all = append(append(all, make([]float64, len(c.positions)-len(all))...), more...)
		return append(all, make([]float64, len(next.Value)-len(more))...)
	}
	c.Value, c.Tail, c.U, c.gaps = grown(c.Value, next.Value), grown(c.Tail, next.Tail), grown(c.U, next.U), c.gaps || next.gaps
	for k := range next.Value {
		c.positions = append(c.positions, next.Position(k))
	}
}

// without returns the column with gaps where drop says.
func (c Column) without(drop func(k int) bool) Column {
	c.Value, c.gaps = slices.Clone(c.Value), true
	for k := range c.Value {
		if drop(k) {
			c.Value[k] = math.NaN()
		}
	}
	return c
}

func converted(read reader.Column, by unit.Conversion, first int) Column {
	c := Column{Value: read.Value, Tail: read.Tail, gaps: read.Gaps > 0, first: first}
	for _, u := range read.U {
		if math.IsNaN(u) {
			u = 0
		}
		c.U = append(c.U, u*by.Factor)
	}
	if by == (unit.Conversion{Factor: 1}) {
		return c
	}
	c.Value, c.Tail = make([]float64, len(c.Value)), make([]float64, len(c.Value))
	for k, x := range read.Value {
		// What the product and the sum round off goes into the tail.
		product := float64(x * by.Factor)
		c.Value[k] = product + by.Offset
		part := c.Value[k] - product
		c.Tail[k] = math.FMA(x, by.Factor, -product) + read.Tail[k]*by.Factor + (product - (c.Value[k] - part)) + (by.Offset - part)
	}
	return c
}

// column makes a quantity's readings of what was read for its series, in the order of [Quantity.series].
func (r *run) column(q *Quantity, read []reader.Column, first int) Column {
	c := converted(read[0], q.Inputs[0].Conversion, first)
	if q.Spec.Repeats != nil {
		c = q.meanOfTrials(read, first)
	} else if q.RowsHaveTypeA() {
		c.U = make([]float64, len(c.Value))
		for k, count := range c.Value {
			if !math.IsNaN(count) {
				c.U[k] = countingU(count, 1)
			}
		}
	}
	if q.UInput.Series != nil {
		stated := make([]float64, len(c.Value))
		for k, u := range read[len(q.Inputs)].Value {
			if stated[k] = math.Abs(u) * q.UInput.Factor; math.IsNaN(u) {
				stated[k] = 0
			}
			if c.U != nil {
				stated[k] = math.Hypot(stated[k], c.U[k])
			}
		}
		c.U = stated
	}
	if w := q.window; w != nil {
		at := read[len(read)-1].Value
		c = c.without(func(k int) bool { return !(at[k] >= w.low && at[k] <= w.high) })
	}
	if rows := r.scope.Rows; rows != nil && !q.Inputs[0].Constant {
		c = c.without(func(k int) bool {
			_, own := slices.BinarySearch(rows, q.Cell(first+k).Row)
			return !own
		})
	}
	return c
}

// meanOfTrials gives each row the mean of its trials, with their type A uncertainty.
func (q *Quantity) meanOfTrials(read []reader.Column, first int) Column {
	n := len(read[0].Value)
	c := Column{Value: make([]float64, n), U: make([]float64, n), first: first}
	var trials, tails []float64
	for k := range n {
		trials, tails = trials[:0], tails[:0]
		for i, in := range q.Inputs {
			if x := read[i].Value[k]; !math.IsNaN(x) {
				trials, tails = append(trials, in.Apply(x)), append(tails, read[i].Tail[k]*in.Factor)
			}
		}
		var m stats.Moments
		m.Add(trials, tails)
		switch c.Value[k], c.gaps = m.Mean(), c.gaps || m.N() == 0; {
		case m.N() > 0 && q.Spec.TypeA == plan.Poisson:
			c.U[k] = countingU(m.Mean(), m.N())
		case m.N() < 2:
		case q.Spec.TypeA == plan.OfSingle:
			c.U[k] = m.SD()
		case q.Spec.TypeA == plan.MeanDeviation:
			c.U[k] = m.AbsoluteDeviations(trials, tails) / float64(m.N())
		default:
			c.U[k] = m.SDOfMean()
		}
	}
	return c
}

// lastPlace returns the size of the last digit that the readings are written to.
func lastPlace(readings []float64) float64 {
	place := math.MaxInt
	for _, x := range readings[:min(len(readings), 200)] {
		place = min(place, notation.Shortest(x).Place())
	}
	return math.Pow10(min(place, 0))
}

// LastPlace returns the size of the last digit that the quantity's readings are written to.
func (q *Quantity) LastPlace() float64 { return lastPlace(q.sample) }
