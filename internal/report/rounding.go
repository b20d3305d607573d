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
	roundPower
	roundText
)

// roundingRow is the row of the sheet Rounding that is being written.
type roundingRow struct {
	*page
	voice
	printed notation.Printed
	names   [roundText]string // of its cells, by column
}

func (r *roundingRow) cell(column int) string {
	if r.names[column] == "" {
		r.names[column] = r.to(r.here(column))
	}
	return r.names[column]
}

func (r *roundingRow) ifUncertain(formula, otherwise string) string {
	return "IF(" + r.cell(roundU) + ">0," + formula + "," + otherwise + ")"
}

// roundedDigits shows how a value and an uncertainty become their text. It returns that as it is now, and a formula for
// all of it but the unit, or "" if there is none. A unit's prefix stays as it is now.
func (w *workbook) roundedDigits(
	label string, c *estimateCells, uAt ref, u float64, form notation.Form,
) (printed notation.Printed, formula string) {
	rounded := w.round(c.Reported.Value, u)
	printed = rounded.Print(c.Unit, form, w.Scale)
	place := rounded.Value.Place()
	shift := place - printed.Value.Place()
	// A spreadsheet cannot write as many digits as a number may have.
	if rounded.Value.Digits() > 13 || shift-place > 15 || u > 0 && rounded.U.IsZero() || c.isConstant && u == 0 {
		return printed, ""
	}
	if w.rounding == nil {
		w.rounding = w.openHidden("Rounding", "How the summary is rounded", 30, 16, 14, 14, 14, 14, 32)
		w.rounding.header("Name", "Value", "Uncertainty", "Rounded", "Last place", "Power of ten", "Text")
		w.rounding.FrozenRows++
	}
	r := roundingRow{page: w.rounding, voice: w.voice, printed: printed}
	uFormula, placeFormula := r.roundingFormulas()
	power := live(r.powerFormula(rounded), float64(shift))
	text := writer.Text(strings.TrimSuffix(printed.Text(w.DecimalComma), notation.Suffix(printed.Unit)))
	if power.Formula == "" {
		power, text.Formula = figure(float64(shift)), r.textFormula(shift != 0)+r.presentPower()
	} else {
		text.Formula = r.textFormula(true) + r.livePower()
	}
	exactPlace := strconv.Itoa(place)
	if u == 0 {
		exactPlace = r.exactPlace()
	}
	formula = r.here(roundText).String()
	r.add(writer.Text(label), live(r.to(c.reportedValue), c.Reported.Value), live(r.to(uAt), u),
		live(r.ifUncertain(uFormula, "0"), rounded.U.Float()),
		live(r.ifUncertain(placeFormula, exactPlace), float64(place)), power, text)
	return printed, formula
}

// roundedAt rounds a cell to a power of ten with ROUND or ROUNDUP. As the analysis does, it first drops what
// lies beyond the guard digits, where a sheet's arithmetic differs from ours: times stored in days average to
// 5.00499999999999 s for 5.005 s.
func roundedAt(round, cell, place string, guardDigits int) string {
	step := "10^(" + place + ")"
	return round + "(ROUND(" + cell + "/" + step + "," + strconv.Itoa(guardDigits) + "),0)*" + step
}

func magnitudeOf(cell string) string { return "INT(LOG10(" + cell + ")+1E-13)" }

// exactPlace follows [voice.round] for a value with no uncertainty: it ends where it was typed to, if that is soon.
func (r *roundingRow) exactPlace() string {
	value := "ABS(" + r.cell(roundValue) + ")"
	size, digits := magnitudeOf(value), make([]string, mostTypedDigits)
	for i := range digits {
		digits[i] = strconv.Itoa(i)
	}
	// How many of the roundings to 1, 2, 3, … digits change it.
	scaled := value + "/10^" + size + "*10^{" + strings.Join(digits, ",") + "}"
	changed := "SUMPRODUCT(--(ABS(ROUND(" + scaled + ",0)/(" + scaled + ")-1)>1E-13))"
	computed := size + "-" + strconv.Itoa(computedDigits-1)
	computed = "IF(" + size + ">" + strconv.Itoa(notation.PlainTo) + "," + computed + ",MIN(0," + computed + "))"
	isTyped := changed + "<" + strconv.Itoa(mostTypedDigits)
	return "IFERROR(IF(" + isTyped + "," + size + "-" + changed + "," + computed + "),0)"
}

// roundingFormulas follow [notation.Rounding]: one for the rounded uncertainty, and one for the power of ten of its
// last digit.
func (r *roundingRow) roundingFormulas() (uncertainty, place string) {
	u, rounded := r.cell(roundU), r.cell(roundRounded)
	twoBelow := func(lead string) string {
		mantissa := "ROUND(" + u + "/10^" + magnitudeOf(u) + "," + strconv.Itoa(notation.GuardDigits+1) + ")"
		return "IF(" + mantissa + "<" + lead + ",1,0)"
	}
	round := "ROUND"
	if r.Rounding.Up {
		round = "ROUNDUP"
	}
	to := func(place string) string { return roundedAt(round, u, place, notation.GuardDigits) }
	switch r.Rounding.Rule {
	case notation.OneDigit:
		return to(magnitudeOf(u)), magnitudeOf(rounded)
	case notation.LeadingDigit:
		place = magnitudeOf(u) + "-" + twoBelow("3")
		return to(place), place
	case notation.PDG:
		place = magnitudeOf(u) + "-" + twoBelow("3.55")
		return to(place), place
	default:
		return to(magnitudeOf(u) + "-1"), magnitudeOf(rounded) + "-1"
	}
}

func (r *roundingRow) roundedValue() string {
	const sureDigits = 14 // of a quotient
	guardDigits := min(notation.GuardDigits, sureDigits-r.printed.Value.Digits())
	return roundedAt("ROUND", r.cell(roundValue), r.cell(roundPlace), guardDigits)
}

// powerFormula follows [notation.Rounded.Print]. It is "" where the power stays: with a prefix, with plain digits, and
// far from where the digits stop being plain. The text is right with any power.
func (r *roundingRow) powerFormula(now notation.Rounded) string {
	size := now.Value.Magnitude()
	isNearThePowers := size <= notation.PlainFrom+1 || size >= notation.PlainTo-1
	switch {
	case r.Scale == notation.Scientific:
		return r.magnitude()
	case r.Scale == notation.Engineering:
		return "3*INT(" + r.magnitude() + "/3)"
	case r.Scale == notation.Auto && isNearThePowers:
		magnitude, from, to := r.magnitude(), strconv.Itoa(notation.PlainFrom), strconv.Itoa(notation.PlainTo)
		return "IF(OR(" + magnitude + "<" + from + "," + magnitude + ">" + to + ")," + magnitude + ",0)"
	}
	return ""
}

// magnitude writes that of the rounded value, or of its uncertainty if that is larger.
func (r *roundingRow) magnitude() string {
	return "IFERROR(" + magnitudeOf("MAX(ABS("+r.roundedValue()+"),"+r.cell(roundRounded)+")") + ",0)"
}

// presentPower writes the power of ten as it is now, to be appended to a formula.
func (r *roundingRow) presentPower() string {
	if r.printed.Power == 0 {
		return ""
	}
	return "&" + quoted("·10"+unit.Superscript(r.printed.Power))
}

func (r *roundingRow) livePower() string {
	power := r.cell(roundPower)
	digit := func(worth int) string {
		tens := "INT(ABS(" + power + ")/" + strconv.Itoa(worth) + ")"
		return "&IF(" + tens + `=0,"",MID("⁰¹²³⁴⁵⁶⁷⁸⁹",MOD(` + tens + ",10)+1,1))"
	}
	return "&IF(" + power + `=0,"","·10"&IF(` + power + `<0,"⁻","")` + digit(100) + digit(10) + digit(1) + ")"
}

// textFormula writes the value with its uncertainty.
func (r *roundingRow) textFormula(isScaled bool) string {
	place, scaled := r.cell(roundPlace), ""
	if isScaled {
		place, scaled = "("+place+"-"+r.cell(roundPower)+")", "/10^"+r.cell(roundPower)
	}
	// FIXED writes the decimal mark of the reader's language, which is then replaced by the plan's.
	from, to := `","`, `"."`
	if r.DecimalComma {
		from, to = to, from
	}
	decimal := func(x string) string {
		return "SUBSTITUTE(FIXED(" + x + scaled + ",MAX(0,-" + place + "),TRUE)," + from + "," + to + ")"
	}
	value, u := decimal(r.roundedValue()), decimal(r.cell(roundRounded))
	var parts []string
	switch form := r.printed.Form; {
	case form == notation.PlusMinus && r.printed.Unit != "":
		parts = []string{`"("`, value, `" ± "`, u, `")"`}
	case form == notation.PlusMinus:
		ifScaled := func(bracket string) string { return "IF(" + r.cell(roundPower) + `=0,"",` + bracket + ")" }
		parts = []string{ifScaled(`"("`), value, `" ± "`, u, ifScaled(`")"`)}
	case form == notation.Parentheses:
		parts = []string{value, `"("`, u, `")"`}
	default:
		digits := "FIXED(" + r.cell(roundRounded) + scaled + "*10^MAX(0,-" + place + "),0,TRUE)"
		parts = []string{value, `"("`, digits, `")"`}
	}
	return r.ifUncertain(strings.Join(parts, "&"), value)
}
