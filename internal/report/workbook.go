package report

import (
	"math"
	"slices"

	"github.com/sigmasheet/sigmasheet/internal/analysis"
	"github.com/sigmasheet/sigmasheet/writer"
)

// workbook writes the result sheets. An item's working is written when it is
// first needed, so that its formulas can point at the cells of what it uses.
type workbook struct {
	*analysis.Analysis
	voice
	pages
	summary, quantities, results, readings, rounding, plotData *page
	others                                                     []*page // of fits and per-row results
	cells                                                      map[string]*estimateCells
	fits                                                       map[string]*fitCells
	columns                                                    map[*analysis.Rows]bool
	ranges                                                     map[*analysis.Quantity]readingsRange
}

// estimateCells is where an estimate's numbers are.
type estimateCells struct {
	*analysis.Estimate
	value, u, dof, k, typeA            ref
	reportedValue, reportedU, expanded ref
	sensitivities                      map[string]ref // of a result, by input
	partlyFixed                        bool           // of a mean of rows
}

// Sheets returns the sheets to add for an analysis. taken are the names of the workbook's own.
func Sheets(a *analysis.Analysis, taken []string, version string) []writer.Sheet {
	w := &workbook{
		Analysis: a, voice: voice{a.Plan.Report}, pages: pages{slices.Clone(taken)},
		cells: map[string]*estimateCells{}, fits: map[string]*fitCells{}, columns: map[*analysis.Rows]bool{}, ranges: map[*analysis.Quantity]readingsRange{},
	}
	w.summary = w.open("Summary", title(a), 20, 30, 28, 12, 50)
	w.quantities = w.open("Quantities", "Measured quantities", 34, 16, 12, 52)
	for _, q := range a.Quantities {
		w.writeQuantity(q)
	}
	for _, f := range a.Fits {
		w.fit(f)
	}
	for _, r := range a.Results {
		w.writeWorking(r.Name)
	}
	w.writeResultCorrelations()
	w.writeSummary()
	var sheets []writer.Sheet
	for _, p := range slices.Concat([]*page{w.summary, w.quantities, w.results}, w.others, []*page{w.plotsPage(), w.readings, w.rounding, w.plotData, w.notesPage(version)}) {
		if p != nil {
			sheets = append(sheets, p.Sheet)
		}
	}
	return sheets
}

// writeWorking writes the working of a parameter, mean or result, if that is still to do.
func (w *workbook) writeWorking(name string) {
	if w.cells[name] != nil {
		return
	}
	for _, f := range w.Fits {
		if f.Spec.Has(name) {
			w.fit(f)
		}
	}
	for _, r := range w.Results {
		if r.Name == name {
			w.writeResult(r)
		}
	}
}

// lines writes a list of figures: a label, a number, its unit and how it comes about.
type lines struct {
	*page
	unit string
}

func (l lines) line(label string, value writer.Cell, unit, how string) ref {
	at := l.here(2)
	l.add(writer.Text(label), value, writer.Text(unit), spanning(writer.Text(how).With(writer.Note), len(l.Widths)-3))
	return at
}

// measure is a line in the estimate's own unit.
func (l lines) measure(label string, value writer.Cell, how string) ref {
	return l.line(label, value, l.unit, how)
}

func strong(c writer.Cell) writer.Cell {
	if c.Style == writer.Plain {
		c.Style = writer.Strong
	}
	return c
}

const infinite = "∞"

// writeCoverage adds the lines that follow from a value and its uncertainty. dof is a formula, or "" if there is none.
func (w *workbook) writeCoverage(l lines, c *estimateCells, dof string) {
	v, u := c.Value, l.to(c.u)
	l.line("Relative uncertainty", formatted(live(u+"/ABS("+l.to(c.value)+")", v.U()/math.Abs(v.Estimate())), "0.0##%"), "", "u / |value|")
	freedom := live(dof, v.DoF())
	if math.IsInf(v.DoF(), 0) {
		if freedom = writer.Text(infinite); dof != "" {
			freedom.Formula = dof
		}
	}
	c.dof = l.line("Degrees of freedom", formatted(freedom, "0.0"), "", "Welch-Satterthwaite: u⁴ / Σ(uᵢ⁴/νᵢ)")
	c.k = l.line("Coverage factor k", w.coverageFactor(l.to(c.dof), c.K), "", map[bool]string{true: "as the plan says", false: "Student's t at " + w.coverage()}[w.Level == 0])
	c.expanded = l.measure("Expanded uncertainty U", live(l.to(c.k)+"*"+u, c.K*v.U()), "k × u")
	c.reportedValue, c.reportedU = c.value, c.u
}

func (w *workbook) coverageFactor(dof string, k float64) writer.Cell {
	if w.Level == 0 {
		return figure(k)
	}
	return live("IF(AND(ISNUMBER("+dof+"),N("+dof+")<1E8),TINV("+literal(1-w.Level)+",MAX(1,INT("+dof+"+1E-9))),NORMSINV("+literal((1+w.Level)/2)+"))", k)
}

// satterthwaite writes 1/Σ(shareᵢ²/νᵢ), given those terms.
func satterthwaite(terms string) string {
	if terms == "" {
		return ""
	}
	return "IFERROR(1/(" + terms[1:] + ")," + quoted(infinite) + ")"
}
