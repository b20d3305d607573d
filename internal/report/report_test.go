package report

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/sigmasheet/sigmasheet/internal/analysis"
	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/reader"
	"github.com/sigmasheet/sigmasheet/writer"
)

// analysed runs a plan on the text of a CSV file, and demands that nothing fails.
func analysed(t testing.TB, planText, csv string) *analysis.Analysis {
	t.Helper()
	p, err := plan.Parse("plan.toml", []byte(planText))
	if err != nil {
		t.Fatal(err)
	}
	return analysedBy(t, p, csv)
}

func analysedBy(t testing.TB, p *plan.Plan, csv string) *analysis.Analysis {
	t.Helper()
	book, err := reader.Read(strings.NewReader(csv), int64(len(csv)), reader.Options{})
	if err != nil {
		t.Fatal(err)
	}
	a, err := analysis.Run(t.Context(), p, book, analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if err := a.Err(); err != nil {
		t.Fatal(err)
	}
	return a
}

// cellBeside returns the first cell that stands to the right of a label.
func cellBeside(t *testing.T, sheets []writer.Sheet, label string) writer.Cell {
	t.Helper()
	for _, sheet := range sheets {
		for _, row := range sheet.Rows {
			if len(row) > 1 && row[0] == writer.Text(label) {
				return row[1]
			}
		}
	}
	t.Fatalf("no line is labelled %q", label)
	return writer.Cell{}
}

// By hand: 2, 4 and 9 have the mean 5 and s/√n = 2.08; an exact value has no degrees of freedom to state.
func TestJSONHasRoundedTextAndNullForWhatDoesNotExist(t *testing.T) {
	a := analysed(t, "quantity.x = {}\nquantity.c.value = 2", "x (m)\n2\n4\n9\n")
	var got struct {
		Quantities []struct {
			Text string
			DoF  *float64
		}
	}
	if err := json.Unmarshal(JSON("a.csv", a, nil), &got); err != nil {
		t.Fatal(err)
	}
	if x, c := got.Quantities[0], got.Quantities[1]; x.Text != "5.0(21) m" || *x.DoF != 2 || c.DoF != nil {
		t.Errorf("got %+v", got)
	}
}

func TestTypeAIsAFormulaOrMarkedAsFixed(t *testing.T) {
	for name, isLive := range map[string]bool{"mean": true, "single": true, "poisson": true, "corrected": false} {
		a := analysed(t, "quantity.x.type_a = '"+name+"'", "x\n2\n4\n9\n")
		cell := cellBeside(t, Sheets(a, nil, "test"), "Type A")
		if (cell.Formula != "") != isLive || (cell.Style == writer.Fixed) == isLive {
			t.Errorf("%s: the cell is %+v", name, cell)
		}
	}
}

func TestAddedSheetsLeaveTheUsersNamesAlone(t *testing.T) {
	taken := []string{"Data", "summary", "Notes"}
	for _, sheet := range Sheets(analysed(t, "quantity.x = {}", "x\n2\n4\n9\n"), taken, "test") {
		if slices.ContainsFunc(taken, func(name string) bool { return strings.EqualFold(name, sheet.Name) }) {
			t.Errorf("the sheet %s takes a name of the user's", sheet.Name)
		}
	}
}
