package report

import (
	"cmp"
	"maps"
	"slices"

	"github.com/sigmasheet/sigmasheet/internal/analysis"
	"github.com/sigmasheet/sigmasheet/internal/dataset"
	"github.com/sigmasheet/sigmasheet/reader"
	"github.com/sigmasheet/sigmasheet/writer"
)

// workbook writes the result sheets.
//
// Each figure is written as a formula, with the value that the analysis found. The sheets compute nothing that is
// reported: where a formula holds only under some condition, such as that two inputs are independent, its value is
// worked out here and compared with the analysis's, and the figure is fixed if they differ. following.go then marks all
// that rests on fixed figures.
//
// An item's working is written when it is first needed, so that its formulas can point at the cells of what it uses.
// Whoever writes a section therefore asks for all its inputs before the first row, as they may share its page.
type workbook struct {
	*analysis.Analysis
	voice
	pages
	homes map[string]string // the names of the input's sheets that had to be adapted
	room  int               // how many more cells the tables of single rows may take

	summary, quantities, groups, steps, results *page
	readings, columns, rounding, plotData       *page   // hidden
	others                                      []*page // of fits, per-row results and tables
	rowsPages                                   map[string]*page
	chartNotes                                  []chartNote

	writers  map[*analysis.Estimate]func() // for each quantity, parameter and result
	cells    map[*analysis.Estimate]*estimateCells
	named    map[string]*estimateCells
	fits     map[*analysis.Fit]*fitCells
	formulas map[*analysis.Formula]*formulaCells
	listed   map[*analysis.Column]*columnCells
	derived  map[*analysis.Quantity]*derivedCells
	sources  map[dataset.Input]*sourceCells
	terms    map[termKey]rowTerm
	pools    map[string]poolCells // by the quantity's name in the plan
}

const (
	// mostListedCells bounds the tables of single rows, all together. What does not fit is summed as fixed values.
	mostListedCells = 200_000
	// mostWorkedQuantities bounds the quantities that get a working, beside those that others use.
	mostWorkedQuantities = 1000
)

// Sheets returns the sheets to add for an analysis. taken are the names of the workbook's own.
func Sheets(a *analysis.Analysis, taken []string, version string) []writer.Sheet {
	w := newWorkbook(a, taken)
	w.summary = w.open("Summary", cmp.Or(a.Plan.Title, "Summary"), summaryWidths...)
	for _, q := range a.Quantities[:min(len(a.Quantities), mostWorkedQuantities)] {
		if q.HasMean() {
			w.cellsOf(&q.Estimate)
		}
	}
	for _, f := range a.Fits {
		w.writeFit(f)
	}
	for _, r := range a.Results {
		w.writeResult(r)
	}
	for _, t := range a.Tables {
		w.writeTable(t)
	}
	w.writeResultCorrelations()
	plots, mainChart := w.writeFigures()
	footnote := w.writeSummary(mainChart)

	all := slices.Concat([]*page{w.summary, w.quantities, w.groups, w.steps, w.results}, w.others,
		[]*page{plots, w.readings, w.columns, w.rounding, w.plotData, w.notesPage(version)})
	all = slices.DeleteFunc(all, func(p *page) bool { return p == nil })
	w.noteFixedCharts(markFixed(all))
	w.noteFixedFigures(footnote)
	return each(all, func(p *page) writer.Sheet { return p.Sheet })
}

func newWorkbook(a *analysis.Analysis, taken []string) *workbook {
	homes := HomesOf(a.Book)
	w := &workbook{
		Analysis: a, voice: voice{a.Plan.Report}, room: mostListedCells,
		pages: pages{slices.AppendSeq(slices.Clone(taken), maps.Values(homes))},
		homes: map[string]string{}, rowsPages: map[string]*page{}, writers: map[*analysis.Estimate]func(){},
		cells: map[*analysis.Estimate]*estimateCells{}, named: map[string]*estimateCells{},
		fits: map[*analysis.Fit]*fitCells{}, formulas: map[*analysis.Formula]*formulaCells{},
		listed: map[*analysis.Column]*columnCells{}, derived: map[*analysis.Quantity]*derivedCells{},
		sources: map[dataset.Input]*sourceCells{}, pools: map[string]poolCells{},
		terms: make(map[termKey]rowTerm, 24),
	}
	for sheet, home := range homes {
		if home != sheet.Name {
			w.homes[sheet.Name] = home
		}
	}
	w.findWriters()
	return w
}

// findWriters notes how each estimate's working gets written. A member's is part of its parent's.
func (w *workbook) findWriters() {
	for _, q := range w.Quantities {
		for _, m := range append([]*analysis.Quantity{q}, q.Members...) {
			w.writers[&m.Estimate] = func() { w.writeQuantity(q) }
		}
	}
	for _, f := range w.Fits {
		for _, m := range append([]*analysis.Fit{f}, f.Members...) {
			for _, p := range m.Parameters {
				w.writers[p] = func() { w.writeFit(f) }
			}
		}
	}
	for _, r := range w.Results {
		for _, m := range append([]*analysis.Result{r}, r.Members...) {
			w.writers[&m.Estimate] = func() {
				w.writeResult(r)
				if m.PerRow {
					w.standFor(&m.Estimate, w.cellsOf(m.Rows.Mean))
				}
			}
		}
	}
}

// cellsOf returns where an estimate's numbers are, and writes its working if that is still to do.
func (w *workbook) cellsOf(e *analysis.Estimate) *estimateCells {
	if write := w.writers[e]; write != nil && w.cells[e] == nil {
		write()
	}
	switch {
	case w.cells[e] != nil:
	case e.Step != nil && e.Step.Rows != nil:
		w.writeMean(e)
	default:
		w.writeStep(e)
	}
	return w.cells[e]
}

// newCells starts the working of an estimate.
func (w *workbook) newCells(e *analysis.Estimate) *estimateCells {
	c := &estimateCells{Estimate: e, mayBeUncertain: e.Value.U() > 0}
	c.estimatedWith, w.cells[e], w.named[e.Name] = c, c, c
	return c
}

// standFor lets a column be shown by the cells of its mean.
func (w *workbook) standFor(e *analysis.Estimate, mean *estimateCells) {
	c := *mean
	c.Estimate, w.cells[e] = e, &c
}

// homeOf returns the name under which the result workbook holds a sheet.
func (w *workbook) homeOf(sheet string) string {
	if home, isAdapted := w.homes[sheet]; isAdapted {
		return home
	}
	return sheet
}

// link returns a cell that leads to one of the user's.
func (w *workbook) link(at reader.Address) writer.Cell {
	at.Sheet = w.homeOf(at.Sheet)
	place := at.String()
	return linkTo(place, place)
}

// hasRoom takes room for a table of single rows, if there is enough.
func (w *workbook) hasRoom(rows, columns int) bool {
	if rows > analysis.MostListedRows || rows*columns > w.room {
		return false
	}
	w.room -= rows * columns
	return true
}
