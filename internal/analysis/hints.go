package analysis

import (
	"math"
	"slices"
	"strings"

	"github.com/sigmasheet/sigmasheet/internal/plan"
)

// hintAtUncertainty points to an uncertainty that the file states for a quantity, where the plan gives it none.
func (r *run) hintAtUncertainty(q *Quantity) {
	if r.unplanned || len(q.Inputs) == 0 || len(q.Components) > 0 {
		return
	}
	own := q.Inputs[len(q.Inputs)-1]
	if own.Stated != "" {
		r.warnAt(q.Cell(q.first), "unused-uncertainty", "the header of %s says ± %s, which is not counted; say what it is, as in type_b = [{ limit = %q }]", q.Name, own.Stated, strings.Replace(own.Stated, ",", ".", 1))
	}
	for _, s := range r.Book.Series {
		beside := s.Range.Sheet == own.Range.Sheet && s.Range.Top == own.Range.Top && s.Range.Left == own.Range.Right+1
		if beside && q.PerRow && slices.Contains([]string{"±", "+/-", "+-", "uncertainty"}, strings.ToLower(s.Name)) {
			r.warnAt(s.Address(0), "unused-uncertainty", "the uncertainties beside %s are not counted; to count them, add u_column = %q", q.Name, s.Name)
		}
	}
}

// hintAtSweep warns of a formula that takes the means of columns which were stepped through together.
func (r *run) hintAtSweep(result *Result) {
	var swept []string
	for _, e := range result.Formula.Scalars {
		if q := r.quantities[e.Name]; q != nil && q.isSwept() {
			swept = append(swept, q.Name)
		}
	}
	if len(swept) > 1 {
		r.warn("swept-readings", "%s: %s move one way from row to row, so they are hardly repeats of one value; give them per_row = true and take the mean of the result, or fit them",
			result.Name, strings.Join(swept, " and "))
	}
}

// isSwept reports whether five or more readings only rise or only fall, and by a fifth or more.
func (q *Quantity) isSwept() bool {
	n := len(q.sample)
	if n < 5 || q.Spec.TypeA != plan.OfMean {
		return false
	}
	span := q.sample[n-1] - q.sample[0]
	for i, x := range q.sample[1:] {
		if (x-q.sample[i])*span <= 0 {
			return false
		}
	}
	return math.Abs(span) > math.Abs(q.Moments.Mean())/5
}
