package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sigmasheet/sigmasheet/internal/analysis"
	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/writer"
)

func (w *workbook) resultsPage() *page {
	if w.results == nil {
		w.results = w.open("Budgets", "Results and their uncertainty budgets", 26, 13, 9, 11, 13, 11, 14, 9, 9)
	}
	return w.results
}

func (w *workbook) resultHeading(r *analysis.Result) string {
	equation := typeset(r.Name) + " = " + typeset(r.Spec.Text)
	if r.Label == "" {
		return equation
	}
	return r.Label + ": " + equation
}

// writeResult writes a result's working, once.
func (w *workbook) writeResult(r *analysis.Result) {
	switch {
	case w.cells[&r.Estimate] != nil || r.PerRow && w.rowsPages[r.Name] != nil:
	case !r.PerRow:
		w.writeSingleResult(r)
	case r.Members == nil || slices.ContainsFunc(r.Members, func(m *analysis.Result) bool { return m.PerRow }):
		w.writeRowsResult(r)
	default:
		w.writeGroupedResult(r)
	}
}

func (w *workbook) writeSingleResult(r *analysis.Result) {
	f := w.prepare(r.Formula)
	p, c, v := w.resultsPage(), w.newCells(&r.Estimate), r.Value
	c.inherit(f.scalars)
	b := w.newBudget(lines{p, r.Unit.Typeset()}, c, r, f.at(p, nil))
	b.section(w.resultHeading(r))
	value := finely(b.formula.value(v.Estimate()), v.Estimate(), v.U())
	c.value = b.measure("Value", strong(value), "the formula at its inputs' values, with units converted")
	if len(r.Budget) > 0 {
		b.header("Input", "Value", "Unit", "u", "Sensitivity", "Exponent", "Contribution", "Share", "")
	}
	b.top = b.next
	b.next += len(r.Budget) + 1
	w.writeInputCorrelations(b)
	c.u = b.uncertainty("Standard uncertainty u", strong(live(b.combined(), v.U())), v.U(),
		"the contributions |∂f/∂x|·u(x) in quadrature, with any correlations")
	sum := live(b.ifInputs("SUM("+b.all(budgetContribution)+")"), r.WorstCase)
	worst := b.uncertainty("Worst case", sum, r.WorstCase, "the sum of the contributions: the total differential")
	writeRelativeU(b.lines, c)
	w.writeCoverage(b.lines, c, b.freedom())
	if w.Propagation == plan.WorstCase {
		expanded := live(b.to(c.k)+"*"+b.to(worst), r.Reported.Expanded)
		c.reportedU = worst
		c.expanded = b.uncertainty("Expanded worst case", expanded, r.Reported.Expanded, "k × worst case")
	}
	if r.MonteCarlo != nil {
		w.writeMonteCarlo(b)
	}
	p.within(b.top, b.writeLines)
	w.writeWorking(p, r)
}

// writeWorking sets a result out as a lab report does. The numbers that are put in are text, and so are fixed.
func (w *workbook) writeWorking(p *page, r *analysis.Result) {
	working := w.working(w.Analysis, r, false)
	if working == nil {
		return
	}
	p.next++
	p.add(spanning(writer.Text(working.title("The working")).With(writer.Header), len(p.Widths)))
	const symbolColumns, longestBeside = 3, 50
	for _, s := range working.steps() {
		symbols := step{sought: s.sought, symbols: s.symbols}.equation().Text
		putIn := step{sought: s.sought, numbers: s.numbers, outcome: s.outcome}
		numbers := strings.TrimPrefix(putIn.equation().Text, s.sought.Text)
		if numbers == "" || utf8.RuneCountInString(symbols) > longestBeside {
			p.wide(symbols, writer.Plain)
			symbols = "" // the numbers go under them
		}
		if numbers == "" {
			continue
		}
		row := make([]writer.Cell, symbolColumns+1)
		row[0] = spanning(writer.Text(symbols), symbolColumns)
		row[symbolColumns] = spanning(asFixed(writer.Text(strings.TrimSpace(numbers))), len(p.Widths)-symbolColumns)
		p.add(row...)
	}
}

func (w *workbook) writeMonteCarlo(b *budget) {
	s, level := b.result.MonteCarlo, w.figure(100*cmp.Or(w.Level, 0.95), 6)+" %"
	place := func(label string, x float64, how string) ref { return b.measure(label, finely(fixed(x), x, s.U), how) }
	mean := place("Monte Carlo mean", s.Mean, fmt.Sprintf("%d trials after JCGM 101, seed %d", s.Trials, w.Seed))
	u := b.uncertainty("Monte Carlo u", fixed(s.U), s.U, "the standard deviation of the trials")
	place("Symmetric "+level+", from", s.Symmetric.Low, "")
	place("to", s.Symmetric.High, "")
	place("Shortest "+level+", from", s.Shortest.Low, "")
	place("to", s.Shortest.High, "")
	check := b.verdict(b.here(2), "", "Agrees with Monte Carlo", "Does not agree with Monte Carlo", s.Agrees)
	b.add(writer.Text("Check of first order"), spanning(check, 3))
	if w.Propagation == plan.MonteCarlo {
		b.reportedValue, b.reportedU = mean, u
		expanded := b.Reported.Expanded
		b.expanded = b.uncertainty("Monte Carlo U", fixed(expanded), expanded, "reported as the expanded uncertainty")
	}
}

func (w *workbook) writeResultCorrelations() {
	isNegligible := func(c plan.Correlation) bool { return math.Abs(c.R) < 0.0005 } // it would show as 0.000
	correlated := slices.DeleteFunc(slices.Clone(w.Correlations), isNegligible)
	if len(correlated) > 0 {
		w.resultsPage().section("Correlations between the results")
	}
	for _, c := range correlated {
		r := formatted(fixed(c.R), threeDecimals)
		lines{page: w.results}.line("r("+c.Between[0]+", "+c.Between[1]+")", r, "", "they share inputs")
	}
}
