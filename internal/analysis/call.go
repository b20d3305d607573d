package analysis

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sigmasheet/sigmasheet/internal/expr"
	"github.com/sigmasheet/sigmasheet/internal/method"
	"github.com/sigmasheet/sigmasheet/internal/notation"
	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/propagate"
)

// Step tells how a single value comes about that is worked out on the way to a result, such as max(v).
// Beside How, it has only the fields that apply.
type Step struct {
	How      string
	Function *method.Function

	Rows *Rows // that an average is of

	// Of any other column function: its columns, and where those are listed, how the value follows each row of each.
	Columns []*Column
	Slopes  [][]float64
	X0      *Formula // its third argument
	ByX0    float64
	// SamplingU stands for the rows' own errors, where the value is a statistic of their scatter.
	SamplingU float64

	Fit      *Fit      // whose scatter it is, or rests on
	Quantity *Quantity // that it stands in for
}

// callKey is all that a call's outcome depends on.
type callKey struct {
	*plan.Call
	scatter, wantsRows bool
}

// call evaluates a call, once, so that all its uses stay correlated.
func (r *run) call(c *plan.Call, u use) (*operand, error) {
	u.bare = c.Bare
	key := callKey{c, u.scatter && r.takesMean(c), u.wantsRows && c.Kind != plan.OfColumn}
	if done := r.calls[key]; done != nil {
		return done, nil
	}
	var o *operand
	var err error
	switch c.Kind {
	case plan.OfColumn:
		o, err = r.columnFunction(c, u)
	case plan.OfValues:
		o, err = r.rowByRow(c, u, r.meanOfValues)
	case plan.Curve:
		o, err = r.rowByRow(c, u, r.curveAt)
	case plan.Inverse:
		o, err = r.rowByRow(c, u, r.invert)
	}
	r.calls[key] = o
	return o, err
}

// takesMean reports whether a call, or one in its arguments, is a mean of a column.
func (r *run) takesMean(c *plan.Call) bool {
	return c.Kind == plan.OfColumn && c.Function.Average != nil || namesAny(c.Arguments, func(name string) bool {
		inner := r.Plan.Call(name)
		return inner != nil && r.takesMean(inner)
	})
}

// onceOrInEachGroup evaluates an operand as a whole, or in each group if the scope has groups.
func (r *run) onceOrInEachGroup(s scope, evaluate func(scope) (*operand, error)) (*operand, error) {
	if s.grouping == nil {
		return evaluate(s)
	}
	type member struct {
		*group
		*operand
	}
	members, err := inEachGroup(r, s, func(within scope) (member, error) {
		o, err := evaluate(within)
		return member{within.group, o}, err
	})
	if err != nil {
		return nil, err
	}
	return groupedOperand(members, func(m member) (*group, *operand) { return m.group, m.operand }), nil
}

// rowByRow evaluates a call that becomes a formula of its arguments, and so has rows and groups if they do.
func (r *run) rowByRow(c *plan.Call, u use, expand func(*plan.Call, scope) (*Formula, error)) (*operand, error) {
	named := slices.Clone(c.Arguments)
	if c.Fit != nil {
		named, u.onAxis = append(named, expr.Variable(scatterName(c.Fit))), true
	}
	// Only a column function takes the readings of repeats that it names alone.
	s, err := r.resolve(use{owner: u.owner, scatter: u.scatter, onAxis: u.onAxis, bare: u.bare}, named...)
	if err == nil && u.wantsRows && s.grouping != nil {
		s, err = r.resolve(u, named...)
	}
	if err != nil {
		return nil, err
	}
	return r.onceOrInEachGroup(s, func(s scope) (*operand, error) {
		f, err := expand(c, s)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", c.Name, err)
		}
		if len(f.Columns) == 0 {
			if v, err := f.value(); err == nil { // a fault is left for the formula that uses it
				f.Type = f.About(v.Estimate())
			}
		}
		return formulaOperand(f), nil
	})
}

// meanOfValues writes out mean(a, b, …) and wmean(a, b, …), in the unit of the first.
func (r *run) meanOfValues(c *plan.Call, s scope) (*Formula, error) {
	operands := map[string]*operand{}
	var arguments []*Formula
	var terms []string
	for i, n := range c.Arguments {
		f, err := r.formula(n, s, nil)
		if err == nil && i > 0 {
			f, err = r.formulaOn(arguments[0].Type, n, s)
		}
		if err != nil {
			return nil, err
		}
		name := "a" + strconv.Itoa(i)
		arguments, terms, operands[name] = append(arguments, f), append(terms, name), formulaOperand(f)
	}
	t := arguments[0].Varying()
	if !c.Function.Average.NeedsU {
		return template(fmt.Sprintf("(%s)/%d", strings.Join(terms, " + "), len(terms)), t, operands), nil
	}
	shares, err := r.sharesOfValues(c, arguments, s)
	if err != nil {
		return nil, err
	}
	for i, share := range shares {
		name := "w" + strconv.Itoa(i)
		terms[i], operands[name] = name+"*"+terms[i], scalarOperand(share)
	}
	return template(strings.Join(terms, " + "), t, operands), nil
}

// sharesOfValues returns the exact weights of a weighted mean of single values, and tests whether those agree.
func (r *run) sharesOfValues(c *plan.Call, arguments []*Formula, s scope) ([]*Estimate, error) {
	var totals method.Totals
	var values []propagate.Value
	for i, f := range arguments {
		if len(f.Columns) > 0 {
			return nil, fmt.Errorf("%s has a value for each row; weight its rows with %s(%[1]s) first",
				c.Arguments[i].Source(), c.Function.Name)
		}
		v, err := f.value()
		if err != nil {
			return nil, err
		}
		if v.U() == 0 {
			return nil, fmt.Errorf("%s has no uncertainty to be weighted by; give it one, or use mean",
				c.Arguments[i].Source())
		}
		totals.Weighted.Add(v.Estimate(), v.U())
		values = append(values, v)
	}
	if t := totals.Weighted.Consistency(s.group.level(r.Plan.Report.Alpha)); t.Rejected {
		r.warn("inconsistent-rows", "%s: the values in %s differ by more than their uncertainties allow (χ² = %.3g "+
			"with %s), so their mean's uncertainty is too small by a factor of about %.2g; "+
			"look for an error that was left out",
			s.group.member(s.owner), c.Name, t.Chi2, notation.DegreesOfFreedom(t.DoF),
			math.Sqrt(t.Chi2/float64(t.DoF)))
	}
	var shares []*Estimate
	for i, v := range values {
		share := c.Function.Average.Share(&totals, 1/c.Function.Average.Variance(v.U()))
		name := fmt.Sprintf("weight of %s in %s", c.Arguments[i].Source(), c.Name)
		e, err := r.exactStep(s.group, name, expr.Type{}, share, &Step{How: "(1/u²) / Σ(1/u²)"})
		if err != nil {
			return nil, err
		}
		shares = append(shares, e)
	}
	return shares, nil
}

// exactStep returns a number that a formula takes as exact, and that no budget lists.
func (r *run) exactStep(g *group, name string, t expr.Type, x float64, step *Step) (*Estimate, error) {
	e := new(g.estimate(name, ""))
	e.Type, e.Step = t, step
	return e, r.settle(e, propagate.Measured(x))
}
