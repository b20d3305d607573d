package report

import (
	"fmt"
	"math"

	"github.com/sigmasheet/sigmasheet/internal/analysis"
	"github.com/sigmasheet/sigmasheet/internal/notation"
	"github.com/sigmasheet/sigmasheet/writer"
)

// fitTables lists a fit's parameters over its tests. Those with a value in each group get a row for each.
func (v voice) fitTables(a *analysis.Analysis, f *analysis.Fit) []writer.Table {
	t := writer.Table{Title: "Fit " + f.Spec.Name + ": " + curveEquation(f), Header: v.estimateHeader()}
	var byGroup []tableColumn
	for j, p := range f.Parameters {
		if p.Groups == nil {
			t.Rows = append(t.Rows, v.estimateRow(f.Spec.Parameters[j], p))
		} else {
			byGroup = append(byGroup, v.estimatesColumn(f.Spec.Parameters[j], p.Groups))
		}
	}
	if f.Members == nil {
		t.Notes = v.fitNotes(f)
		return []writer.Table{t}
	}
	groups := each(f.Members, func(m *analysis.Fit) string { return m.Group })
	columns := append(append([]tableColumn{v.groupColumn(a, groups)}, byGroup...), v.testColumns(f.Members)...)
	ofGroups := sideBySide("Fit "+f.Spec.Name+" in each group", columns, mostPrintedGroups)
	if t.Rows == nil {
		ofGroups.Title += ": " + curveEquation(f)
	}
	ofGroups.Notes = append(ofGroups.Notes, v.fitNotes(f)...)
	return []writer.Table{t, ofGroups}
}

// testColumns has the outcome of each group's own test, where it has one.
func (v voice) testColumns(members []*analysis.Fit) []tableColumn {
	n, chi2, verdict := tableColumn{header: "n"}, tableColumn{header: "χ²"}, tableColumn{header: "Test"}
	for _, m := range members {
		var value, outcome writer.Entry
		if m.Test.Testable {
			value, outcome = v.figureEntry(m.Chi2, 3), words("not rejected")
		}
		if m.Test.Rejected {
			outcome = words("rejected")
		}
		n.entries, chi2.entries = append(n.entries, count(m.N)), append(chi2.entries, value)
		verdict.entries = append(verdict.entries, outcome)
	}
	return []tableColumn{n, chi2, verdict}
}

func (v voice) fitNotes(f *analysis.Fit) []string {
	how := plural(f.N, "point") + " by " + fitMethod(f) + "."
	if len(f.Parameters) == 0 {
		how = plural(f.N, "point") + ", and no free parameter."
	}
	if !math.IsNaN(f.R2) {
		how += " R² = " + v.figure(f.R2, 6) + "."
	}
	leftOut := 0
	for _, m := range membersOr(f.Members, f) {
		leftOut += len(m.LeftOut)
	}
	if leftOut > 0 {
		how += " The plan leaves out " + plural(leftOut, "point") + "."
	}
	notes := []string{how, "No χ² test: " + whyUntestable(f) + "."}
	if f.Test.Testable {
		notes[1] = fmt.Sprintf("χ² = %s for %s (critical %s, p = %s). %s.", v.figure(f.Chi2, 3),
			notation.DegreesOfFreedom(f.DoF), v.figure(f.Test.Critical, 3), v.figure(f.Test.P, 2),
			chiSquareVerdicts[f.Verdict()])
	}
	if f.BarsVerdict() != analysis.Untestable {
		notes = append(notes, fmt.Sprintf("The curve crosses %.0f of %d error bars. %s.",
			f.BarsCrossed*float64(f.N), f.N, barVerdicts[f.BarsVerdict()]))
	}
	return notes
}

func whyUntestable(f *analysis.Fit) string {
	switch {
	case f.DoF == 0:
		return "there are only as many points as parameters"
	case f.HasUX || f.HasUY:
		return "the points' errors are not independent"
	}
	return "the points have no error bars"
}
