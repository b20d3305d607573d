package grade

import (
	"fmt"
	"slices"

	"github.com/sigmasheet/sigmasheet/internal/notation"
	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/internal/submission"
	"github.com/sigmasheet/sigmasheet/stats"
)

// markVerdict marks what a student concludes from the χ² test of a fit. It is right too if it follows from their
// own χ², or from leaving out a point that an outlier test flags.
func (g *grader) markVerdict(q target, answers []submission.Answer) Item {
	fit, item := q.step.fit, g.blankItem(q)
	item.Expected = Expected{words: "not rejected"}
	if fit.Test.Rejected {
		item.Expected.words = "rejected"
	}
	if len(answers) == 0 {
		return item
	}
	own := &answers[0]
	if own.Unreadable {
		return unreadable(item, own, `"rejected" or "not rejected"`)
	}
	follows := func(chi2 float64, dof int) bool {
		return stats.ChiSquare(chi2, dof, g.Plan.Report.Alpha).Rejected != own.Fits()
	}
	item.Answer, item.Score, item.Mistakes, item.Feedback = own, item.Points, nil, "Right."
	if follows(fit.Chi2, fit.DoF) {
		return item
	}
	c := scene{grader: g, target: q}
	for _, excused := range c.excuses() {
		x := explanation{attempt: attempt{grader: g, excused: excused}}
		if rest := x.basis(q.step).fit; rest != nil && follows(rest.Chi2, rest.DoF) {
			item.Feedback = c.praise(x)
			return item
		}
	}
	if slices.ContainsFunc(q.step.parts[plan.AskChiSquare], func(f figures) bool { return follows(f.value, fit.DoF) }) {
		item.Carried, item.Feedback = true, "Right: it follows from the χ² that you wrote."
		return item
	}
	item.Mistakes, item.Score = []Code{Unexplained}, item.scoreLess(g.penalty(Unexplained))
	item.mayCarry = g.unsettledBehind(q, func(target) bool { return true })
	item.Feedback = fmt.Sprintf("Your readings give χ² = %s for %s. Chance gives one as large with "+
		"the probability %s, so at the level of %s the model is %s.",
		g.show(fit.Chi2, q.unit()), notation.DegreesOfFreedom(fit.DoF),
		g.show(fit.Test.P, q.unit()), g.show(g.Plan.Report.Alpha, q.unit()), item.Expected.words)
	return item
}
