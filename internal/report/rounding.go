package report

import (
	"strconv"
	"strings"

	"github.com/sigmasheet/sigmasheet/internal/notation"
	"github.com/sigmasheet/sigmasheet/internal/unit"
	"github.com/sigmasheet/sigmasheet/writer"
)

// The columns of the sheet that rounds.
const (
	roundValue = 2 + iota
	roundU
	roundRounded
	roundPlace
	roundText
)

// roundedText shows how a value and an uncertainty become their text, and returns a cell that follows it.
// The power of ten and the prefix stay as they are now.
func (w *workbook) roundedText(label string, c *estimateCells, uAt ref, u float64, printed notation.Printed) writer.Cell {
	text := writer.Text(printed.Text(w.DecimalComma))
	rounded := w.Rounding.Round(c.Reported.Value, u)
	place := rounded.Value.Place()
	shift := place - printed.Value.Place()
	// A spreadsheet cannot write as many digits as a number may have.
	if rounded.Value.Digits() > 13 || shift-place > 15 || u == 0 && rounded.Value.Digits() > 10 {
		return text.With(writer.Fixed)
	}
	if w.rounding == nil {
		w.rounding = w.open("Rounding", "How the summary is rounded", 30, 16, 14, 14, 14, 32)
		w.rounding.header("Name", "Value", "Uncertainty", "Rounded", "Last place", "Text")
		w.rounding.FrozenRows++
	}
	p := w.rounding
	cell := func(column int) string { return p.to(p.here(column)) }
	uFormula, placeFormula := w.roundingFormulas(cell(roundU), cell(roundRounded))
	ifUncertain := func(formula, otherwise string) string {
		return "IF(" + cell(roundU) + ">0," + formula + "," + otherwise + ")"
	}
	working := text
	working.Formula = w.textFormula(printed, shift, cell, ifUncertain)
	text.Formula = p.here(roundText).String()
	p.add(writer.Text(label), live(p.to(c.reportedValue), c.Reported.Value), live(p.to(uAt), u),
		live(ifUncertain(uFormula, "0"), rounded.U.Float()), live(ifUncertain(placeFormula, strconv.Itoa(place)), float64(place)), working)
	return text
}

// roundingFormulas follow notation.Rounding: one for the rounded uncertainty, and one for the power of ten of its last digit.
func (w *workbook) roundingFormulas(u, rounded string) (uncertainty, place string) {
	magnitude := func(cell string) string { return "INT(LOG10(" + cell + ")+1E-13)" }
	twoBelow := func(lead string) string { return "IF(" + u + "/10^" + magnitude(u) + "<" + lead + "-1E-13,1,0)" }
	round := map[bool]string{true: "ROUNDUP", false: "ROUND"}[w.Rounding.Up]
	to := func(place string) string { return round + "(" + u + ",-(" + place + "))" }
	switch w.Rounding.Rule {
	case notation.OneDigit:
		return to(magnitude(u)), magnitude(rounded)
	case notation.LeadingDigit:
		place = magnitude(u) + "-" + twoBelow("3")
		return to(place), place
	case notation.PDG:
		place = magnitude(u) + "-" + twoBelow("3.55")
		return to(place), place
	default:
		return to(magnitude(u) + "-1"), magnitude(rounded) + "-1"
	}
}

func (w *workbook) textFormula(p notation.Printed, shift int, cell func(int) string, ifUncertain func(string, string) string) string {
	place, scaled := cell(roundPlace), ""
	if shift != 0 {
		place, scaled = "("+place+"-"+literal(float64(shift))+")", "/10^"+literal(float64(shift))
	}
	// FIXED writes the decimal mark of the reader's language, which is then replaced by the plan's.
	from, to := `","`, `"."`
	if w.DecimalComma {
		from, to = to, from
	}
	decimal := func(x string) string {
		return "SUBSTITUTE(FIXED(" + x + scaled + ",MAX(0,-" + place + "),TRUE)," + from + "," + to + ")"
	}
	value, u := decimal("ROUND("+cell(roundValue)+",-"+cell(roundPlace)+")"), decimal(cell(roundRounded))
	suffix := notation.Suffix(p.Unit)
	if p.Power != 0 {
		suffix = "·10" + unit.Superscript(p.Power) + suffix
	}
	var parts []string
	switch {
	case p.Form == notation.PlusMinus && suffix == "":
		parts = []string{value, `" ± "`, u}
	case p.Form == notation.PlusMinus:
		parts = []string{`"("`, value, `" ± "`, u, `")"`}
	case p.Form == notation.Parentheses:
		parts = []string{value, `"("`, u, `")"`}
	default:
		parts = []string{value, `"("`, "FIXED(" + cell(roundRounded) + scaled + "*10^MAX(0,-" + place + "),0,TRUE)", `")"`}
	}
	return ifUncertain(strings.Join(parts, "&"), value) + "&" + quoted(suffix)
}
