package report

import (
	"fmt"
	"math"

	"github.com/sigmasheet/sigmasheet/internal/analysis"
	"github.com/sigmasheet/sigmasheet/writer"
)

// writeRows gives a per-row formula a sheet: every row, then the means.
func (w *workbook) writeRows(name, heading string, rows *analysis.Rows) {
	if w.columns[rows] {
		return
	}
	formulas := w.newRowFormulas(rows.Formula)
	p := w.open("Rows "+name, heading, 34, 16, 16, 16, 30)
	w.columns[rows], w.others, formulas.p = true, append(w.others, p), p
	n := len(rows.Value)
	var values, us, weights string
	if n == 0 {
		p.wide(fmt.Sprintf("The %d rows are too many to list, so the figures below are fixed values.", rows.Moments.N()), writer.Note)
	} else {
		p.header("Row at", withUnit(name, rows.Unit), "u of the row", "Weight 1/u²")
		p.FrozenRows, values, us, weights = p.next-1, p.to(p.here(2).down(n)), p.to(p.here(3).down(n)), p.to(p.here(4).down(n))
	}
	for k, value := range rows.Value {
		formula, u := formulas.at(rows.Inputs, k)
		p.add(link(rowCell(rows, k)), live(formula, value), live(u, rows.U[k]), live("1/"+p.to(p.here(3))+"^2", 1/(rows.U[k]*rows.U[k])))
	}
	count, squares := "COUNT("+values+")", 0.0
	for _, u := range rows.U {
		squares += u * u
	}
	own := meanLine{"Mean", "AVERAGE(" + values + ")", "SQRT(SUMSQ(" + us + "))/" + count, "√Σu² / n", math.Sqrt(squares) / float64(n)}
	if rows.Scatter {
		own.u, own.how, own.size = "STDEV("+values+")/SQRT("+count+")", "s / √n of the rows", rows.Moments.SDOfMean()
	}
	w.writeMean(p, rows, rows.Mean, own)
	if rows.WeightedMean == nil {
		return
	}
	mean := "SUMPRODUCT(" + weights + "," + values + ")/SUM(" + weights + ")"
	own = meanLine{"Weighted mean", mean, "1/SQRT(SUM(" + weights + "))", "1 / √Σw", rows.Weighted.U()}
	chi2 := "SUMPRODUCT(" + weights + ",(" + values + "-" + mean + ")^2)"
	if t := rows.Consistency; rows.Scatter {
		own.u, own.how, own.size = own.u+"*SQRT("+chi2+"/("+count+"-1))", "√(χ²/(n − 1)) / √Σw", own.size*math.Sqrt(t.Chi2/float64(t.DoF))
	}
	w.writeMean(p, rows, rows.WeightedMean, own)
	if t := rows.Consistency; t.Testable {
		if n == 0 {
			chi2 = ""
		}
		p.section("Do the rows agree with each other?")
		test := w.writeChiSquare(lines{page: p}, live(chi2, t.Chi2), t)
		p.add(writer.Text("Verdict"), spanning(p.verdict(p.here(2), test, chiSquareVerdicts[analysis.NotRejected], chiSquareVerdicts[analysis.Rejected], !t.Rejected), 4))
	}
}

// meanLine is a mean and the uncertainty that it has from its rows, as formulas.
type meanLine struct {
	label, value, u, how string
	size                 float64
}

func (w *workbook) writeMean(p *page, rows *analysis.Rows, e *analysis.Estimate, m meanLine) {
	l, c, v := lines{p, e.Unit.String()}, &estimateCells{Estimate: e}, e.Value
	w.cells[e.Name] = c
	if rows.Value == nil {
		m.value, m.u, m.size = "", "", v.U()
	}
	p.section(e.Name)
	c.partlyFixed = rows.Value == nil || !matches(m.size, v.U())
	c.value = l.measure(m.label, strong(live(m.value, v.Estimate())), "")
	if !matches(m.size, v.U()) {
		own := l.measure("From the rows", live(m.u, m.size), m.how)
		common := l.measure("From errors common to all rows", fixed(math.Sqrt(max(v.U()*v.U()-m.size*m.size, 0))), "they do not average out")
		m.u, m.how = inQuadrature([]string{p.to(own), p.to(common)}), "the two in quadrature"
	}
	c.u = l.measure("Standard uncertainty u", strong(live(m.u, v.U())), m.how)
	w.writeCoverage(l, c, "")
}
