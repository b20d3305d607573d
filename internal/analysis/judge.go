package analysis

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/sigmasheet/sigmasheet/internal/notation"
	"github.com/sigmasheet/sigmasheet/propagate"
	"github.com/sigmasheet/sigmasheet/reader"
	"github.com/sigmasheet/sigmasheet/stats"
)

// implausiblySmall is the chance of so small a chi-square below which it is remarked on.
const implausiblySmall = 0.01

// judge tests a solved fit, and warns of what makes its figures doubtful.
func (r *run) judge(f *Fit) {
	name := f.Spec.Name
	f.Test = stats.ChiSquare(f.Chi2, f.DoF, r.Plan.Report.Alpha)
	if f.Rival != nil {
		r.warnOfRival(f)
	} else if f.ExplainsNothing {
		r.warnOfNothing(f)
	}
	if f.group != nil {
		return // among many groups some χ² are odd by chance, so their parent is judged for them
	}
	smaller := f.Test.PSmaller
	if f.Expected != nil && f.Test.Testable {
		smaller = 1 - r.judgeDeviance(f)
	}
	r.judgeWithEstimatedBars(f)
	if f.Test.Testable && smaller < implausiblySmall {
		r.warn("chi2-too-small", "%s: χ² = %.2g is implausibly small for %s (a chance of %.1g); "+
			"the error bars are too large, or an error common to all rows lacks shared = true", name, f.Chi2,
			notation.DegreesOfFreedom(f.DoF), smaller)
	}
	for _, q := range f.onBothAxes() {
		if f.HasUX && f.Weighted && !f.Linked {
			r.warn("shared-axis", "%s: %s is on both axes, but their errors are taken as independent; "+
				"rewrite the model so that each axis has its own quantities", name, planName(q.Name))
		}
	}
}

// judgeWithEstimatedBars warns where χ² rejects a fit only because it takes a pooled s for exactly known.
func (r *run) judgeWithEstimatedBars(f *Fit) {
	isPooled := func(q *Quantity) bool { return q != nil && q.Derived == nil && q.Spec.TypeA.Pools }
	restsOnPool := slices.ContainsFunc(f.Y.Columns, isPooled) ||
		slices.ContainsFunc(f.Y.Scalars, func(e *Estimate) bool { return isPooled(e.quantity) })
	if p := f.Test.PWithEstimatedBars(f.barsDoF); restsOnPool && f.Test.Rejected && p >= r.Plan.Report.Alpha {
		r.warn("estimated-bars", "%s: χ² rejects the model with p = %.2g, but takes the error bars as exactly known; "+
			"they rest on a pooled s with %.3g degrees of freedom, for which Fisher's F gives p = %.2g and does not "+
			"reject it; more trials would decide", f.Spec.Name, f.Test.P, f.barsDoF, p)
	}
}

// judgeDeviance returns the true chance of a deviance this large, and warns where the table of χ² misjudges it.
// Near the critical value any two tests may differ, so their chances must be a factor of two apart as well.
func (r *run) judgeDeviance(f *Fit) float64 {
	p := stats.DevianceTail(f.Chi2, f.Expected, f.N-f.DoF)
	differs := f.Test.Rejected != (p < r.Plan.Report.Alpha)
	if differs && max(p, f.Test.P) > 2*min(p, f.Test.P) {
		verdict := "is rejected"
		if f.Test.Rejected {
			verdict = "is not rejected"
		}
		r.warn("sparse-counts", "%s: with so few counts in a row the deviance does not follow the table of χ², "+
			"which gives p = %.2g; for these counts p is %.2g, so the model %s; count for longer, or join rows",
			f.Spec.Name, f.Test.P, p, verdict)
	}
	return p
}

func (r *run) warnOfNothing(f *Fit) {
	advice := "so its parameters may mean nothing; check the columns on its axes, the model, and any start"
	if f.Spec.Method.IsStraight() {
		advice = "so the points do not show that " + f.Spec.Y.Text + " changes with " + f.Spec.X.Text +
			"; if it should, check the columns on the axes, and whether it is a line"
	}
	r.warn("explains-nothing", "%s: the curve explains the points no better than chance would (R² = %.2g), %s",
		f.Spec.Name, max(f.R2, 0), advice)
}

func (r *run) warnOfRival(f *Fit) {
	var values []string
	for j, name := range f.Spec.Parameters {
		if _, fixed := f.Spec.Fixed[name]; !fixed {
			values = append(values, fmt.Sprintf("%s = %.5g", tomlKey(name), f.Rival.Parameters[j]))
		}
	}
	start := "{ " + strings.Join(values, ", ") + " }"
	cures := setting("fit", f.Spec.Name, "start", start)
	if f.group != nil {
		cures = nil // a start would hold for every group
	}
	own, other := "a residual standard deviation of "+short(f.ResidualSD), short(f.Rival.ResidualSD)
	if f.Weighted {
		own, other = "χ² = "+short(f.Chi2), short(f.Rival.Chi2)
	}
	const choose = "to take it, set start = %s; to rule it out, give bounds"
	switch f.Rival.Kind {
	case stats.Better:
		r.offer(cures, reader.Address{}, "better-minimum",
			"%s: the start leads to %s, but another curve fits better, with %s; "+choose, f.Spec.Name, own, other,
			start)
	case stats.Slower:
		r.offer(cures, reader.Address{}, "alias",
			"%s: the start leads to a curve that swings between the points, and a slower one meets them as "+
				"well; "+choose,
			f.Spec.Name, start)
	case stats.AsGood:
		r.offer(cures, reader.Address{}, "two-minima",
			"%s: the points do not decide between this curve, with %s, and a different one, with %s; "+choose,
			f.Spec.Name, own, other, start)
	}
}

func short(x float64) string { return fmt.Sprintf("%.3g", x) }

// tomlKey quotes a name that has other letters than a to z.
func tomlKey(name string) string {
	if strings.ContainsFunc(name, func(c rune) bool { return c > 'z' }) {
		return `"` + name + `"`
	}
	return name
}

func (r *run) warnOfBounds(fit string, parameters []string, f *stats.Fit) {
	for _, j := range f.OnBound {
		r.warn("on-bound", "%s: %s ends on its bound of %.6g, since the points would take it further; its uncertainty "+
			"holds to one side only, and the other parameters rest on that value; "+
			"widen the bounds, or set it with fixed",
			fit, parameters[j], f.Parameters[j])
	}
}

// judgeWithCommonErrors warns where χ² rejects a theory only because it leaves out the errors that move all points at
// once, as those of the theory's constants do. A fit's parameters would take those up, but a theory has none.
//
// With the errors' covariance C and their effects S on the residuals r, both in units of the bars, the full χ² is
// rᵀ(1 + S·C·Sᵀ)⁻¹r. By Woodbury's identity that is rᵀr − bᵀ·C·(1 + SᵀS·C)⁻¹·b, with b = Sᵀr.
func (r *run) judgeWithCommonErrors(h *heldFit) {
	commons := commonErrorsOf([]*heldFit{h})
	if !h.Test.Rejected || commons == nil {
		return
	}
	m := len(commons)
	effects, covariance, residuals := mat.NewDense(h.N, m, nil), mat.NewDense(m, m, nil), mat.NewVecDense(h.N, nil)
	for j, c := range commons {
		for k, shift := range h.shiftOfResiduals(c) {
			effects.Set(k, j, shift*c.value().U()/h.U[k])
			residuals.SetVec(k, h.Residuals[k]/h.U[k])
		}
		for i, other := range commons {
			covariance.Set(i, j, propagate.Correlation(c.value(), other.value()))
		}
	}
	var system mat.Dense
	system.Product(effects.T(), effects, covariance)
	for j := range m {
		system.Set(j, j, system.At(j, j)+1)
	}
	var b, solved mat.VecDense
	b.MulVec(effects.T(), residuals)
	if solved.SolveVec(&system, &b) != nil {
		return
	}
	full := stats.ChiSquare(max(h.Chi2-mat.Inner(&b, covariance, &solved), 0), h.DoF, r.Plan.Report.Alpha)
	if full.Testable && !full.Rejected {
		r.warn("uncertain-theory", "%s: χ² = %.3g rejects the curve as it stands, but leaves out the errors that move "+
			"all points at once, such as those of its constants; with them χ² = %.3g (p = %.2g), "+
			"and it is not rejected",
			h.Spec.Name, h.Chi2, full.Chi2, full.P)
	}
}

// judgeColumn warns of a per-row result whose rows are meant to agree and do not, where nothing else would tell.
// They are taken to be so meant where they lie close together, and the plan does no more with them.
func (r *run) judgeColumn(result *Result) {
	all := result.Rows
	areClose := all.Moments.SD() < 0.2*math.Abs(all.Moments.Mean())
	if all.disagree(implausiblySmall) && areClose && result.group == nil && !r.Plan.IsUsed(result.Name) {
		r.warnOfInconsistency(result.Name, all, "rows", all.Mean)
	}
}
