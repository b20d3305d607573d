package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sigmasheet/sigmasheet/internal/analysis"
	"github.com/sigmasheet/sigmasheet/internal/method"
	"github.com/sigmasheet/sigmasheet/internal/notation"
	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/stats"
	"github.com/sigmasheet/sigmasheet/writer"
)

// fitCells is where a fit's figures are.
type fitCells struct {
	*page
	*analysis.Fit
	parameters        []*estimateCells
	table             pointTable
	isLive            bool // the parameters follow the readings
	hasCommonErrors   bool
	chartsAt          int // the row that is kept for its charts; 0 for none
	covariance        ref // of slope and intercept
	residualSD        ref
	chi2, crossed     ref
	chiTest, barsTest sheetTest
}

// fitCellsOf returns the cells of a fit, or of one group's fit.
func (w *workbook) fitCellsOf(f *analysis.Fit) *fitCells {
	for _, parent := range w.Fits {
		if w.fits[f] == nil && (parent == f || slices.Contains(parent.Members, f)) {
			w.writeFit(parent)
		}
	}
	return w.fits[f]
}

// writeFit writes a fit's sheet, once.
func (w *workbook) writeFit(f *analysis.Fit) {
	switch {
	case w.fits[f] != nil:
		return
	case f.Members != nil:
		w.writeGroupedFit(f)
		return
	}
	c := w.prepareFit(f, false)
	c.page = w.openFit(f, len(c.table.columns))
	c.wide(plural(f.N, "point")+" by "+fitMethod(f)+"."+c.fixedNote(), writer.Note)
	w.writeFitWorking(c, true)
}

func (w *workbook) openFit(f *analysis.Fit, columns int) *page {
	p := w.open("Fit "+f.Spec.Name, w.fitHeading(f), fitWidths(columns)...)
	w.others = append(w.others, p)
	return p
}

func fitWidths(columns int) []float64 {
	return slices.Concat([]float64{24}, slices.Repeat([]float64{11}, max(columns, 9)))
}

func (w *workbook) fitHeading(f *analysis.Fit) string {
	return cmp.Or(f.Spec.Title, "Fit "+f.Spec.Name) + ": " + equation(f)
}

func (c *fitCells) fixedNote() string {
	if c.isLive || len(c.Spec.Parameters) == 0 {
		return ""
	}
	return " The parameters are fixed values: after a change to the readings, run sigmasheet again."
}

// prepareFit writes the working of all that a fit uses, and lays out its table.
func (w *workbook) prepareFit(f *analysis.Fit, isJoint bool) *fitCells {
	c := &fitCells{Fit: f, table: newPointTable(f)}
	t := &c.table
	t.x, t.y = axisColumn(f, f.X, f.XGroups), axisColumn(f, f.Y, f.YGroups)
	for _, v := range f.Model.Others {
		t.others = append(t.others, axisColumn(f, v.Formula, v.Groups))
	}
	for _, column := range slices.Concat([]*analysis.Column{t.x, t.y}, t.others) {
		prepared := w.prepareColumn(column)
		t.isChosen, c.hasCommonErrors = t.isChosen || prepared.isChosen, c.hasCommonErrors || prepared.hasCommonErrors
	}
	isOnReadings := func(w plan.Window) bool { return w.Is == nil }
	t.isChosen = t.isChosen || slices.ContainsFunc(f.Spec.Windows, isOnReadings)
	t.isListed = w.hasRoom(t.n, len(t.columns))
	t.isWhole = t.isListed && !f.Thinned
	c.isLive = t.isWhole && !isJoint && f.Spec.HasSums() && (!f.HasUX || !f.Weighted)
	w.fits[f] = c
	return c
}

func axisColumn(f *analysis.Fit, formula *analysis.Formula, groups *analysis.Column) *analysis.Column {
	if groups != nil {
		return groups
	}
	return &analysis.Column{Formula: formula, Inputs: f.Inputs}
}

// writeFitWorking writes parameters, tests and points from the next row on.
// The first two are formulas over the last, whose rows must be known by then.
func (w *workbook) writeFitWorking(c *fitCells, withCharts bool) {
	top := c.next + 1
	for j, p := range c.Parameters {
		at := func(column int) ref { return ref{page: c.page, row: top + 1 + j, column: column} }
		cells := w.cells[p] // one that all groups share has its place in the first
		if cells == nil {
			cells = w.newCells(p)
			cells.value, cells.u, cells.dof, cells.k, cells.expanded = at(2), at(4), at(5), at(6), at(7)
			cells.reportedValue, cells.reportedU, cells.estimatedWith = cells.value, cells.u, c
		}
		c.parameters = append(c.parameters, cells)
	}
	c.next = top + 1 + len(c.parameters) + c.testRows()
	if withCharts {
		c.chartsAt = c.next + 1
		c.next += 1 + chartRows + 1
	}
	w.writePoints(c)
	values, us := w.writeLineSums(c)
	c.within(top, func() {
		w.writeParameters(c, values, us)
		w.writeTests(c)
	})
}

// freedom returns the fit's degrees of freedom, which only a change of its points can change.
func (c *fitCells) freedom() writer.Cell { return fixedIf(c.table.isChosen, figure(float64(c.DoF))) }

func (w *workbook) writeParameters(c *fitCells, values, us []string) {
	if len(c.parameters) == 0 {
		c.wide("The curve has no free parameter.", writer.Plain)
		return
	}
	c.header("Parameter", "Value", "Unit", "u", "Freedom", "k", "U")
	for j, p := range c.parameters {
		v := p.Value
		dof := freedom("", v.DoF())
		if v.DoF() == float64(c.DoF) && !c.hasCommonErrors && !c.Linked {
			dof = c.freedom()
		}
		c.add(writer.Text(c.Spec.Parameters[j]), strong(liveValue(values[j], v)), writer.Text(p.Unit.Typeset()),
			strong(liveU(us[j], v.U())), dof, w.coverageFactor(c.to(p.dof), p.K),
			liveU(c.to(p.k)+"*"+c.to(p.u), p.Reported.Expanded))
		if p.Group != "" && p.own.page == nil && !c.hasCommonErrors {
			p.own, p.ownU = p.u, v.U()
		}
	}
}

// sheetTest is a formula, for a cell of some page, that is true where a test is passed.
type sheetTest func(*page) string

// writeChiSquare adds a test's figures.
func (w *workbook) writeChiSquare(l lines, chi2 writer.Cell, t stats.ChiSquareTest) sheetTest {
	dof := literal(float64(t.DoF))
	statistic := l.line("χ²", formatted(chi2, twoDecimals), "", "with "+notation.DegreesOfFreedom(t.DoF))
	limit := fixedIf(isFixed(chi2), live("CHIINV("+literal(w.Alpha)+","+dof+")", t.Critical))
	critical := l.line("Critical value", formatted(limit, twoDecimals),
		"", "chance exceeds it with the probability "+w.figure(w.Alpha, 6))
	l.line("p", formatted(live("CHIDIST("+l.to(statistic)+","+dof+")", t.P), `[<0.001]0.0E+00;`+threeDecimals),
		"", "the chance of a χ² this large, if all is right")
	return func(p *page) string { return p.to(statistic) + "<=" + p.to(critical) }
}

// testRows returns how many rows writeTests takes.
func (c *fitCells) testRows() int {
	rows := 5
	if c.Test.Testable {
		rows += 3
	}
	if c.BarsVerdict() != analysis.Untestable {
		rows += 2
	}
	return rows
}

func (w *workbook) writeTests(c *fitCells) {
	t, l := &c.table, lines{page: c.page}
	c.section("Tests")
	sd := "SQRT(" + t.total(columnSquare) + "/" + literal(float64(c.DoF)) + ")"
	if !matches(math.Sqrt(t.sums[columnSquare]/float64(c.DoF)), c.ResidualSD) && !c.isLive {
		sd = "" // it is that of all groups together
	}
	c.residualSD = recordU(l, "Residual standard deviation", t.aggregate(sd, c.ResidualSD), c.ResidualSD,
		c.Y.Unit.Typeset(), "√(Σ residual² / degrees of freedom)")
	l.line("R²", formatted(t.aggregate(c.r2Formula(), c.R2), "0.000000"), "", "")
	chi2 := fixed(c.Chi2)
	if t.sumsToChi2 {
		chi2 = t.aggregate(t.total(columnChi), c.Chi2)
	}
	w.writeVerdicts(c, chi2, t.aggregate(t.crossedFormula(), math.Round(c.BarsCrossed*float64(c.N))))
}

func (c *fitCells) r2Formula() string {
	t := &c.table
	y, weights := t.all(columnY), t.all(columnWeight)
	switch sums := c.Spec.Method.Sums; {
	case !c.Weighted && sums == method.OriginSums:
		return "1-" + t.total(columnSquare) + "/SUMSQ(" + y + ")"
	case !c.Weighted:
		return "1-" + t.total(columnSquare) + "/DEVSQ(" + y + ")"
	case !c.isLive || !t.has(columnChi):
		return ""
	case sums == method.OriginSums:
		return "1-" + t.total(columnChi) + "/SUMPRODUCT(" + weights + "," + y + "," + y + ")"
	}
	mean := "SUMPRODUCT(" + weights + "," + y + ")/SUM(" + weights + ")"
	return "1-" + t.total(columnChi) + "/SUMPRODUCT(" + weights + ",(" + y + "-" + mean + ")^2)"
}

// writeVerdicts adds the χ² test, and the rule of thumb on the number of error bars that the curve crosses.
func (w *workbook) writeVerdicts(c *fitCells, chi2, crossed writer.Cell) {
	l := lines{page: c.page}
	if c.Test.Testable {
		c.chi2, c.chiTest = c.here(2), w.writeChiSquare(l, chi2, c.Test)
	}
	c.add(writer.Text("χ² test"), spanning(c.fitVerdict(c.here(2), c.chiTest, chiSquareVerdicts, c.Verdict()), 6))
	if c.BarsVerdict() != analysis.Untestable {
		c.crossed = l.line("Error bars crossed", crossed, fmt.Sprintf("of %d", c.N), "")
		c.barsTest = func(p *page) string { return "3*" + p.to(c.crossed) + ">" + literal(float64(2*c.N)) }
		c.add(writer.Text("Two-thirds rule"), spanning(ruleOfThumb(c.barsTest(c.page), c.BarsVerdict()), 6))
	}
}

// ruleOfThumb words the outcome of the two-thirds rule. It has no colour, which would set it against χ².
func ruleOfThumb(test string, v analysis.Verdict) writer.Cell {
	c := writer.Text(barVerdicts[v])
	met, missed := barVerdicts[analysis.NotRejected], barVerdicts[analysis.Rejected]
	c.Formula = "IF(" + test + "," + quoted(met) + "," + quoted(missed) + ")"
	return c
}

func (p *page) fitVerdict(at ref, test sheetTest, words map[analysis.Verdict]string, v analysis.Verdict) writer.Cell {
	if v == analysis.Untestable {
		return writer.Text(words[v])
	}
	return p.verdict(at, test(p), words[analysis.NotRejected], words[analysis.Rejected], v == analysis.NotRejected)
}
