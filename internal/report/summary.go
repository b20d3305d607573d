package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sigmasheet/sigmasheet/internal/analysis"
	"github.com/sigmasheet/sigmasheet/internal/notation"
	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/internal/unit"
	"github.com/sigmasheet/sigmasheet/writer"
)

// The columns of the summary. The plain one is hidden. It has each result as the JSON's text has it, with m/s^2 for
// m/s², which is what programs have come to read there.
const (
	summaryPlain = 2 + iota
	summaryValue
	summaryExpanded
	summaryRelative
	summaryVerdict
)

var summaryWidths = []float64{22, 30, 27, 27, 12, 48}

// mostShownGroups is the number of groups up to which the summary lists each.
const mostShownGroups = 12

// writeSummary gives each result in its final notation, with the verdicts and the main chart, which may be nil.
// What the lab was after comes first, and what led to it after the chart. It returns the row that it keeps for a
// footnote.
func (w *workbook) writeSummary(mainChart *writer.Chart) (footnote int) {
	p := w.summary
	p.HiddenColumns = []int{summaryPlain}
	hasOutcomes := len(w.Results)+len(w.Fits) > 0
	if hasOutcomes || slices.ContainsFunc(w.Quantities, (*analysis.Quantity).HasMean) {
		p.header("Name", "", "With "+w.uncertaintyName(), "Expanded, "+w.coverage(), "Relative u", "Verdict")
		p.set(p.next-1, summaryPlain, writer.Text("As plain text").With(writer.Header))
		p.FrozenRows++
	}
	w.summariseDoubts()
	if hasOutcomes {
		w.summariseResults()
		w.summariseFits(false)
	} else {
		w.summariseQuantities()
		w.summariseChanging()
	}
	if mainChart != nil {
		footnote = p.next + 1
		w.show(p, footnote+1, *mainChart)
		p.Charts[0].Right, p.next = summaryRelative, footnote+1+chartRows+1
	}
	if hasOutcomes {
		w.summariseSteps()
		w.summariseFits(true)
		w.summariseQuantities()
	}
	return cmp.Or(footnote, p.next+1)
}

// summariseDoubts says what failed, and points to the warnings.
func (w *workbook) summariseDoubts() {
	p := w.summary
	for _, f := range w.Failures {
		why := writer.Text("Not computed: " + f.Err.Error()).With(writer.Bad)
		p.add(writer.Text(f.Name).With(writer.Bad), writer.Cell{}, spanning(why, len(p.Widths)-summaryPlain))
	}
	if n := len(w.Warnings); n > 0 {
		warnings := "warning"
		if n > 1 {
			warnings = plural(n, "warning")
		}
		// It fills the empty row over the first section, so that other sheets find the results in their places.
		p.within(p.next, func() {
			p.wide("Read the "+warnings+" on the last sheet before you quote these results.", writer.Caution)
		})
	}
}

func (w *workbook) noteFixedFigures(footnote int) {
	p := w.summary
	hasFixed := func(row []writer.Cell) bool { return len(row) > 1 && slices.ContainsFunc(row, isFixed) }
	if slices.ContainsFunc(p.Rows, hasFixed) {
		p.within(footnote, func() {
			p.wide("Figures in purple italics do not follow a change to the readings, or only in part. "+
				"After a change, run sigmasheet on this file.", writer.Fixed)
		})
	}
}

// isStep reports whether a result is a column that only leads to something else.
func (w *workbook) isStep(r *analysis.Result) bool {
	return len(headlines(w.Analysis, r)) == 0 && isIntermediate(w.Analysis, r)
}

func hasGroupValues(r *analysis.Result) bool { return r.Members != nil && !r.Members[0].PerRow }

func (w *workbook) summariseResults() {
	p := w.summary
	results := slices.DeleteFunc(slices.Clone(w.Results), w.isStep)
	if len(results) == 0 {
		return
	}
	p.section("Results")
	if w.Propagation == plan.MonteCarlo {
		p.wide("These come from Monte Carlo, and are fixed values.", writer.Fixed)
	}
	for _, r := range results {
		if !r.PerRow {
			w.summarise(shownName(&r.Estimate), &r.Estimate)
			continue
		}
		means := headlines(w.Analysis, r)
		if top := w.rowsPages[r.Name].top(); hasGroupValues(r) {
			w.summariseGroups(&r.Estimate, top)
		} else if len(means) == 0 {
			w.pointTo(shownName(&r.Estimate), "A value in each row", top)
		}
		for _, e := range means {
			if e == &r.Estimate {
				w.summarise(r.Rows.Mean.Name, e)
			} else {
				w.summarise(e.Name, e)
			}
		}
	}
}

// summariseSteps lists the results that have a value in each group, and lead to others.
func (w *workbook) summariseSteps() {
	steps := slices.DeleteFunc(slices.Clone(w.Results), func(r *analysis.Result) bool {
		return !hasGroupValues(r) || !w.isStep(r)
	})
	if len(steps) > 0 {
		w.summary.section("In each group")
	}
	for _, r := range steps {
		w.summariseGroups(&r.Estimate, w.rowsPages[r.Name].top())
	}
}

// pointTo adds a row for something that has too many values for the summary.
func (w *workbook) pointTo(name, what string, at ref) {
	note := writer.Text(what + ": see the sheet " + at.page.Name)
	w.summary.add(linkTo(at.String(), name), writer.Cell{}, spanning(note, len(summaryWidths)-summaryPlain))
}

// summariseGroups lists an estimate in each group, if those are few.
func (w *workbook) summariseGroups(e *analysis.Estimate, table ref) {
	if len(e.Groups) > mostShownGroups {
		w.pointTo(shownName(e), "A value in each of "+plural(len(e.Groups), "group"), table)
		return
	}
	for _, m := range e.Groups {
		w.summarise(shownName(e)+", "+groupWords(w.Analysis, m.Group), m)
	}
}

func (w *workbook) summariseQuantities() {
	isListed := func(q *analysis.Quantity) bool {
		c := w.cells[&q.Estimate]
		hasGroupTable := c != nil && c.shownAt.page != nil
		return q.HasMean() && (!q.PerRow || hasGroupTable && q.Spec.IsRead() && !q.Spec.IsOwnKey())
	}
	if slices.ContainsFunc(w.Quantities, isListed) {
		w.summary.section("Measured quantities")
	}
	for _, q := range w.Quantities {
		switch c := w.cells[&q.Estimate]; {
		case !isListed(q):
		case c == nil:
			plain, text := q.Printed(w.Report).Text(w.DecimalComma), w.entry(w.printed(&q.Estimate)).Text
			w.summary.add(writer.Text(shownName(&q.Estimate)), asFixed(writer.Text(plain)), asFixed(writer.Text(text)))
		case q.Members != nil:
			w.summariseGroups(&q.Estimate, c.shownAt)
		default:
			w.summarise(shownName(&q.Estimate), &q.Estimate)
		}
	}
}

func (w *workbook) summarise(label string, e *analysis.Estimate) {
	p, c, r := w.summary, w.cellsOf(e), e.Reported
	at := c.value
	if c.shownAt.page != nil {
		at = c.shownAt
	}
	text := func(printed notation.Printed, digits, unit string) writer.Cell {
		printed.Unit = unit
		cell := writer.Text(printed.Text(w.DecimalComma))
		if digits == "" {
			return fixedIf(!c.isConstant, cell)
		}
		cell.Formula = digits + "&" + quoted(notation.Suffix(unit))
		return cell
	}
	row := make([]writer.Cell, summaryRelative, summaryVerdict)
	row[0] = linkTo(at.String(), label)
	printed, digits := w.roundedDigits(c.Name, c, c.reportedU, r.U, w.Form)
	row[summaryValue-1] = strong(text(printed, digits, unit.Typeset(printed.Unit)))
	if inFull := e.Printed(w.Report); inFull != printed {
		printed, digits = inFull, ""
	}
	row[summaryPlain-1] = text(printed, digits, printed.Unit)
	if c.mayBeUncertain || r.U > 0 {
		printed, digits = w.roundedDigits(c.Name+", expanded", c, c.expanded, r.Expanded, notation.PlusMinus)
		row[summaryExpanded-1] = text(printed, digits, unit.Typeset(printed.Unit))
		row[summaryRelative-1] = relativeCell(e, p.to(c.reportedValue), p.to(c.reportedU))
	}
	if e.Reference != nil {
		row = append(row, spanning(w.referenceVerdict(c), 1))
	}
	p.add(row...)
}

// referenceVerdict has the reference in its words, so it is fixed where that is computed from readings.
func (w *workbook) referenceVerdict(c *estimateCells) writer.Cell {
	p, reference := w.summary, c.Reference
	agrees, disagrees := w.comparison(c.Estimate)
	u := p.to(c.reportedU)
	variance := "SUMSQ(" + u + "," + literal(reference.U) + ")"
	if reference.R != 0 {
		variance = "MAX(0," + variance + "-" + literal(2*reference.R*reference.U) + "*" + u + ")"
	}
	test := fmt.Sprintf("ABS(%s-%s)<=%s*SQRT(%s)*(1+1E-12)",
		p.to(c.reportedValue), literal(reference.Value), p.to(c.k), variance)
	isRead := func(e *analysis.Estimate) bool { return !w.cellsOf(e).isConstant }
	isComputed := reference.Formula != nil && slices.ContainsFunc(reference.Formula.Scalars, isRead)
	return fixedIf(isComputed, p.verdict(p.here(summaryVerdict), test, agrees, disagrees, reference.Agrees))
}

// summariseFits takes those within groups, which mostly lead to another fit, or the rest.
func (w *workbook) summariseFits(withinGroups bool) {
	for _, f := range w.Fits {
		if (f.Members != nil && f.Spec.Common == nil) == withinGroups {
			w.summariseFit(w.fits[f])
		}
	}
}

func (w *workbook) summariseFit(c *fitCells) {
	p := w.summary
	p.section(w.fitHeading(c.Fit))
	var ofGroups []string
	for j, e := range c.Parameters {
		if e.Groups == nil {
			w.summarise(c.Spec.Parameters[j], e)
		} else {
			ofGroups = append(ofGroups, c.Spec.Parameters[j])
		}
	}
	if ofGroups != nil {
		w.pointTo("Parameters", strings.Join(ofGroups, ", ")+" in each of "+plural(len(c.Members), "group"), c.top())
	}
	addTest := func(label string, figures, verdict writer.Cell) {
		row := make([]writer.Cell, summaryVerdict)
		row[0], row[summaryVerdict-1] = writer.Text(label), spanning(verdict, 1)
		row[summaryValue-1] = spanning(figures, summaryVerdict-summaryValue)
		p.add(row...)
	}
	var chi2 writer.Cell
	if c.Test.Testable {
		freedom := " for " + notation.DegreesOfFreedom(c.DoF)
		chi2 = writer.Text(w.withMark(fmt.Sprintf("%.2f", c.Chi2)) + freedom)
		withPoint := "SUBSTITUTE(FIXED(" + p.to(c.chi2) + `,2,TRUE),",",".")`
		chi2.Formula = "SUBSTITUTE(" + withPoint + `,".",` + quoted(w.withMark(".")) + ")&" + quoted(freedom)
	}
	addTest("χ² test", chi2, p.fitVerdict(p.here(summaryVerdict), c.chiTest, chiSquareVerdicts, c.Verdict()))
	if c.barsTest != nil {
		ofAll := fmt.Sprintf(" of %d crossed", c.N)
		crossed := writer.Text(fmt.Sprintf("%.0f", c.BarsCrossed*float64(c.N)) + ofAll)
		crossed.Formula = p.to(c.crossed) + "&" + quoted(ofAll)
		addTest("Error bars", crossed, ruleOfThumb(c.barsTest(p), c.BarsVerdict()))
	}
}
