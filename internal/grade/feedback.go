package grade

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sigmasheet/sigmasheet/internal/analysis"
	"github.com/sigmasheet/sigmasheet/internal/notation"
	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/internal/unit"
)

const mostWaysTold = 3

// feedback tells the student what went wrong, in their own numbers.
func (g *grader) feedback(item *Item, e *analysis.Estimate, found []explanation) string {
	switch {
	case item.Carried:
		return "Right: it follows from your earlier answers as you wrote them."
	case len(item.Mistakes) == 0:
		return "Right."
	}
	var told [][]plan.Mistake
	var ways []string
	for _, x := range found {
		if !slices.ContainsFunc(told, func(m []plan.Mistake) bool { return sameMistakes(m, x.mistakes()) }) {
			told, ways = append(told, x.mistakes()), append(ways, g.tell(item, e, x))
		}
	}
	if len(ways) > 1 {
		return "It is uncertain what went wrong, since more than one mistake gives your numbers. Either: " + strings.Join(ways[:min(len(ways), mostWaysTold)], " Or: ")
	} else if len(found[0].slips) > 1 {
		return "No one mistake gives your numbers, but these two together do. " + ways[0]
	}
	return ways[0]
}

func (g *grader) show(x float64, u unit.Unit) string {
	d := notation.Shortest(x)
	if d.Digits() > 3 {
		d = d.Round(d.Magnitude() - 2)
	}
	return notation.Rounded{Value: d}.Print(u, notation.Concise, notation.Auto).Text(g.Plan.Report.DecimalComma)
}

func (g *grader) tell(item *Item, e *analysis.Estimate, x explanation) string {
	var sentences []string
	for _, s := range x.slips {
		sentences = append(sentences, g.tellSlip(item, e, s, x.given))
	}
	if right := (&attempt{grader: g, given: x.given, independent: x.independent}).answer(item.Question, e); x.slips != nil && right.u != x.u {
		sentences = append(sentences, fmt.Sprintf("That makes the uncertainty %s in place of %s.", g.show(x.u, e.Unit), g.show(right.u, e.Unit)))
	}
	if report := g.Plan.Report; x.agreement != fullyRounded {
		sentences = append(sentences, fmt.Sprintf("You wrote %s, which by the course's rule is rounded to %s: the uncertainty keeps %s, and the value ends at the same place.",
			item.Answer.Text, report.Rounding.Round(x.value, x.u).Print(e.Unit, notation.PlusMinus, notation.Auto).Text(report.DecimalComma), map[bool]string{
				true: "one significant digit", false: "two significant digits",
			}[report.Rounding.Uncertainty(x.u).Digits() == 1]))
	}
	return strings.Join(sentences, " ")
}

// subject returns the quantity that a slip matters most in, or nil.
func (g *grader) subject(e *analysis.Estimate, s slip, given map[*analysis.Estimate]figures) *analysis.Quantity {
	var subject *analysis.Quantity
	right, largest := (&attempt{grader: g, given: given}).redo(e).u, 0.0
	for _, input := range append(g.inputsOf(e), e) {
		if q, only := g.Quantity(input.Name), s; q != nil && (s.only == nil || s.only == input) {
			only.only = input
			if change := math.Abs((&attempt{grader: g, given: given, slips: []slip{only}}).redo(e).u - right); change > largest {
				subject, largest = q, change
			}
		}
	}
	return subject
}

func (g *grader) tellSlip(item *Item, e *analysis.Estimate, s slip, given map[*analysis.Estimate]figures) string {
	q := g.subject(e, s, given)
	switch {
	case s.alone && item.Expanded:
		return fmt.Sprintf("You took k = %.3g, where Student's t for your effective degrees of freedom is %.3g.", s.factor.u*e.K, e.K)
	case s.mistake == plan.CoverageFactor && item.Expanded:
		return fmt.Sprintf("You gave the standard uncertainty u, where the expanded one, %.3g times u, was asked for.", e.K)
	case s.mistake == plan.CoverageFactor:
		return fmt.Sprintf("You gave the expanded uncertainty, %.3g times u, where the standard uncertainty u was asked for.", s.factor.u)
	case s.mistake == plan.UnitPrefix && s.only != nil:
		return fmt.Sprintf("You put %s = %s into the formula without converting its unit.", s.only.Name, g.show(s.only.Value.Estimate(), s.only.Unit))
	case s.mistake == plan.UnitPrefix && s.factor.value == 1:
		return fmt.Sprintf("Your uncertainty is %g times the right one, so it is in another unit than the value.", s.factor.u)
	case s.mistake == plan.UnitPrefix:
		return fmt.Sprintf("Your value is %g times the right one, %s, as when a prefix is not converted.", s.factor.value, g.show(e.Reported.Value, e.Unit))
	case s.mistake == plan.Degrees:
		return fmt.Sprintf("Degrees and radians were mixed up: derivatives and spreadsheet functions take radians, and 1° is 0.01745 rad. The value is %s.", g.show(e.Reported.Value, e.Unit))
	case s.mistake == plan.ExponentIgnored:
		return g.tellExponent(e, s)
	case s.mistake == plan.LinearSum && s.variant == inResult && g.Plan.Report.Propagation == plan.WorstCase:
		return "You added the contributions in quadrature; this course asks for the worst case, their plain sum."
	case s.mistake == plan.LinearSum && (q == nil || s.variant == inResult || s.variant == usual && g.results[e] != nil):
		return "You added the contributions to the uncertainty as they are; independent ones add in quadrature, as the root of the sum of their squares."
	case q == nil:
		return map[plan.Mistake]string{
			plan.SpreadNotMean: "You used the standard deviation s of the rows, where their mean has s/√n.",
			plan.PopulationSD:  "You divided the squared deviations by n, not by the degrees of freedom.",
			plan.TypeAOmitted:  "You left out the scatter of the rows.",
			plan.TypeBOmitted:  "You took the uncertainty from the residuals, and left out the error bars that the instrument gives.",
			plan.Divisor:       "The error bars have the wrong divisor: a limit is divided by √3, and a resolution by √12.",
		}[s.mistake]
	}
	return g.tellDirect(q, s.mistake)
}

func (g *grader) tellDirect(q *analysis.Quantity, mistake plan.Mistake) string {
	show := func(x float64) string { return g.show(x, q.Unit) }
	m := &q.Moments
	switch mistake {
	case plan.SpreadNotMean:
		return fmt.Sprintf("For %s you used s = %s, the scatter of one reading; the mean of %d readings has s/√%[3]d = %s.", q.Name, show(m.SD()), m.N(), show(m.SDOfMean()))
	case plan.PopulationSD:
		return fmt.Sprintf("For %s you divided by n = %d and got %s; a sample's standard deviation divides by n − 1, and is %s.", q.Name, m.N(), show(m.PopulationSD()), show(m.SD()))
	case plan.TypeAOmitted:
		return fmt.Sprintf("For %s you left out the scatter of your readings, the type A uncertainty of %s.", q.Name, show(q.UA))
	case plan.TypeBOmitted:
		return fmt.Sprintf("For %s you left out the instrument, the type B uncertainty of %s.", q.Name, show(q.UB))
	case plan.LinearSum:
		return fmt.Sprintf("For %s you added the uncertainties as they are; in quadrature they give %s.", q.Name, show(q.Value.U()))
	default:
		var rules []string
		for _, c := range q.Components {
			rules = append(rules, c.Rule+" = "+show(c.U(q.Value.Estimate())))
		}
		return fmt.Sprintf("For %s the divisor of the type B uncertainty is wrong or missing; it is %s.", q.Name, strings.Join(rules, " and "))
	}
}

func (g *grader) tellExponent(e *analysis.Estimate, s slip) string {
	for _, line := range g.results[e].Budget {
		if math.Abs(math.Abs(line.Exponent)-1) > 1e-6 && line.Contribution > 0 && (s.only == nil || s.only.Name == line.Input) {
			return fmt.Sprintf("%s enters with the power %.3g, so its relative uncertainty of %s counts %.3g times, not once.",
				line.Input, line.Exponent, g.show(100*line.Value.U()/math.Abs(line.Value.Estimate()), unit.Percent), math.Abs(line.Exponent))
		}
	}
	return "An input's relative uncertainty must be multiplied by the power that it enters with."
}
