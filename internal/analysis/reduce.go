package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/sigmasheet/sigmasheet/propagate"
	"github.com/sigmasheet/sigmasheet/stats"
)

// MostListedRows bounds the rows of a column or a fit that are kept one by one.
const MostListedRows = 2000

// Rows is a formula of per-row quantities, computed for every row.
type Rows struct {
	*Formula
	Moments  stats.Moments
	Weighted stats.WeightedMean // of the rows that have an uncertainty
	// Where there are few rows: each one's inputs, its value, and its uncertainty without and with the common errors.
	Inputs           map[*Quantity]Column
	Value, U, TotalU []float64
	// Scatter is set where the means take their uncertainty from the rows' scatter.
	Scatter            bool
	Mean, WeightedMean *Estimate // the latter is nil unless every row has an uncertainty
	Consistency        stats.ChiSquareTest

	squares                float64 // Σu²
	shifts, weightedShifts map[commonError]float64
}

func (r *run) rows(owner, text string, f *Formula, scatter bool) (*Rows, error) {
	if len(f.Columns) == 0 {
		return nil, fmt.Errorf("%s is one value, not a column; give its quantities per_row = true", text)
	}
	all := &Rows{Formula: f, Inputs: rows{}, shifts: map[commonError]float64{}, weightedShifts: map[commonError]float64{}}
	var left partial
	var failure error
	err := r.eachRow(f.Columns, func(block rows) func() {
		block, lacking := block.complete(f.Columns)
		e, err := f.evaluate(block)
		return func() {
			if failure = cmp.Or(failure, err); failure == nil {
				left.merge(lacking)
				all.add(block, e)
			}
		}
	})
	if err = cmp.Or(err, failure); err != nil {
		return nil, err
	}
	n := all.Moments.N()
	if n == 0 {
		return nil, errors.New("no row has a reading of each of its quantities")
	} else if n > MostListedRows {
		all.Inputs, all.Value, all.U, all.TotalU = nil, nil, nil, nil
	}
	r.warnPartial(owner, left)
	if exact := n - all.Weighted.N(); exact > 0 && exact < n {
		r.warn("no-uncertainty", "%s has no uncertainty in %d of its %d rows, as when all trials are equal, so those count as exact; give its quantities their instrument with type_b", text, exact, n)
	}
	all.Scatter = n > 1 && (scatter || all.squares == 0)
	if all.Consistency = all.Weighted.Consistency(r.Plan.Report.Alpha); all.Weighted.N() < n {
		all.Consistency = stats.ChiSquareTest{}
	}
	return all, r.reduce(all, text)
}

func (all *Rows) add(block rows, e evaluated) {
	if all.Moments.Add(e.value, e.tail); all.Moments.N() <= MostListedRows {
		for _, q := range all.Columns {
			c := all.Inputs[q]
			c.extend(block[q])
			all.Inputs[q] = c
		}
		all.Value = append(all.Value, e.value...)
		commons := all.commonErrors()
		for k := range e.value {
			total := propagate.Measured(0, propagate.Standard(entry(e.u, k), 0))
			for _, c := range commons {
				total = total.Plus(e.shifts[c][k], c.value())
			}
			all.U, all.TotalU = append(all.U, entry(e.u, k)), append(all.TotalU, total.U())
		}
	}
	for k, u := range e.u {
		if all.squares += u * u; u > 0 {
			all.Weighted.Add(e.value[k], u)
		}
	}
	for c, shifts := range e.shifts {
		for k, shift := range shifts {
			if all.shifts[c] += shift; e.u != nil && e.u[k] > 0 {
				all.weightedShifts[c] += shift / (e.u[k] * e.u[k])
			}
		}
	}
}

// reduce computes the mean and the weighted mean. Common errors do not average out.
func (r *run) reduce(all *Rows, text string) error {
	n := float64(all.Moments.N())
	mean := propagate.Measured(all.Moments.Mean(), propagate.Standard(math.Sqrt(all.squares)/n, 0))
	weighted := propagate.Measured(all.Weighted.Mean(), propagate.Standard(all.Weighted.U(), 0))
	if all.Scatter {
		mean = propagate.Measured(all.Moments.Mean(), propagate.Standard(all.Moments.SDOfMean(), n-1))
		weighted = propagate.Measured(all.Weighted.Mean(), propagate.Standard(all.Weighted.U()*math.Sqrt(all.Consistency.Chi2/(n-1)), n-1))
	}
	for _, c := range all.commonErrors() {
		mean = mean.Plus(all.shifts[c]/n, c.value())
		weighted = weighted.Plus(all.weightedShifts[c]*all.Weighted.U()*all.Weighted.U(), c.value())
	}
	all.Mean = &Estimate{Name: "mean(" + text + ")", Type: all.Type}
	if err := r.settle(all.Mean, mean.Named(all.Mean.Name)); err != nil || all.Weighted.N() < all.Moments.N() {
		return err
	}
	all.WeightedMean = &Estimate{Name: "wmean(" + text + ")", Type: all.Type}
	return r.settle(all.WeightedMean, weighted.Named(all.WeightedMean.Name))
}

// reduction returns one of the means for use in a formula.
func (r *run) reduction(owner string, all *Rows, weighted bool) (*Estimate, error) {
	e := all.Mean
	if weighted {
		if e = all.WeightedMean; e == nil {
			return nil, errors.New("a weighted mean needs an uncertainty in every row; give the quantities a type_b or a u_column, or use mean")
		}
	}
	if t := all.Consistency; t.Rejected && !all.Scatter {
		r.warn("inconsistent-rows", "%s: the rows scatter more than their uncertainties allow (χ² = %.3g with %d degrees of freedom), so the uncertainty of %s is too small; "+
			"look for a trend, or set scatter = true to take it from their scatter, s/√n = %.2g", owner, t.Chi2, t.DoF, e.Name, all.Moments.SDOfMean())
	}
	return e, nil
}
