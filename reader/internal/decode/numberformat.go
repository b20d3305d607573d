package decode

import (
	"math"
	"strings"

	"github.com/sigmasheet/sigmasheet/reader/internal/grid"
)

// builtInFormats spells the number formats that a workbook names by their id alone (ECMA-376, 18.8.30). Those from 27
// to 36 and from 50 on depend on the country, and stand here for their kind.
var builtInFormats = map[int]string{
	1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 11: "0.00E+00", 48: "##0.0E+0", 49: "@",
	14: "mm-dd-yy", 15: "d-mmm-yy", 16: "d-mmm", 17: "mmm-yy", 22: "m/d/yy h:mm",
	18: "h:mm AM/PM", 19: "h:mm:ss AM/PM", 20: "h:mm", 21: "h:mm:ss", 45: "mm:ss", 46: "[h]:mm:ss", 47: "mm:ss.0",
	32: "h:mm", 33: "h:mm:ss",
}

// formatCode returns the code of a number format: the workbook's own, or else the built-in one. It is "" for General.
func formatCode(id int, own string) string {
	switch {
	case strings.EqualFold(own, "General"):
		return ""
	case own != "":
		return own
	case builtInFormats[id] == "" && (id >= 27 && id <= 36 || id >= 50 && id <= 58):
		return "yyyy-mm-dd"
	}
	return builtInFormats[id]
}

// shownAs is what a number format makes of a number.
type shownAs struct {
	isDate, isTime bool
	flags          grid.Flags // for per cent, and for the form of a time
	decimals       int8       // as [grid.Cell.Shown]
}

// classifyFormat reads the code of a number format.
func classifyFormat(code string) shownAs {
	signs, elapsed := formatSigns(code)
	digits := strings.IndexAny(signs, "0#")
	letter := strings.IndexAny(signs, "dmyhs")
	switch {
	case elapsed:
		return shownAs{isTime: true, flags: grid.Duration}
	case letter >= 0 && (digits < 0 || letter < digits):
		return classifyTime(signs)
	case digits < 0 || strings.Contains(signs, "e+") || strings.Contains(signs, "e-"):
		return shownAs{}
	case strings.Contains(signs, "%"):
		return shownAs{flags: grid.AsPercent}
	}
	number := signs[digits : len(signs)-len(strings.TrimLeft(signs[digits:], "0#,."))]
	_, fraction, _ := strings.Cut(number, ".")
	return shownAs{decimals: int8(min(len(fraction), 30)) + 1}
}

// formatSigns returns the signs in the first section of a code, in lower case and without its literal text, colours
// and conditions. elapsed is set where it counts hours or minutes without starting over.
func formatSigns(code string) (signs string, elapsed bool) {
	code = strings.ReplaceAll(strings.ReplaceAll(strings.ToLower(code), "general", ""), "standard", "")
	var kept []byte
	for i := 0; i < len(code) && code[i] != ';'; i++ {
		switch code[i] {
		case '\\', '_', '*':
			i++
		case '"':
			i += 1 + strings.IndexByte(code[i+1:]+`"`, '"')
		case '[':
			inner, _, _ := strings.Cut(code[i+1:], "]")
			elapsed = elapsed || inner != "" && strings.Trim(inner, "hms") == ""
			i += len(inner) + 1
		default:
			kept = append(kept, code[i])
		}
	}
	return string(kept), elapsed
}

func classifyTime(signs string) shownAs {
	signs, _, twelveHours := strings.Cut(signs, "am/pm")
	hours, seconds := strings.Contains(signs, "h"), strings.Contains(signs, "s")
	switch {
	case strings.ContainsAny(signs, "dy") || strings.Contains(signs, "mmm") || !hours && !seconds:
		return shownAs{isDate: true}
	case !hours:
		return shownAs{isTime: true, flags: grid.MinutesSeconds}
	case !seconds && !twelveHours:
		return shownAs{isTime: true, flags: grid.TwoPartTime}
	}
	return shownAs{isTime: true}
}

const (
	secondsInDay = 86400
	lastSerial   = 3e6 // a day in the year 10113
)

// numberCell makes a cell of a number that a workbook stores.
func numberCell(x, tail float64, shown shownAs, date1904 bool) grid.Cell {
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return grid.ErrorCell("#NUM!")
	case !shown.isDate && !shown.isTime:
		return grid.Cell{
			Kind: grid.Number, Role: grid.Numeric, Number: x, Tail: tail, Flags: shown.flags, Shown: shown.decimals,
		}
	case x < 0 || x >= lastSerial:
		return grid.Cell{Kind: grid.Number, Role: grid.Numeric, Number: x, Tail: tail}
	case x < 1 || shown.isTime && (x < 366 || shown.flags&grid.Duration != 0): // times that were filled past midnight
		return clockCell(x*secondsInDay, shown)
	}
	daysTo1970 := 25569.0
	if date1904 {
		daysTo1970 -= 1462
	}
	c := grid.Cell{Kind: grid.Time, Role: grid.Moment}
	setMilliseconds(&c, math.Round(x*secondsInDay*1000)-daysTo1970*secondsInDay*1000)
	return c
}

// clockCell makes a cell of a time of day or a duration.
func clockCell(seconds float64, shown shownAs) grid.Cell {
	c := grid.Cell{Kind: grid.Clock, Role: grid.TimeOfDay, Flags: shown.flags &^ grid.AsPercent}
	setMilliseconds(&c, math.Round(seconds*1000))
	if math.Mod(c.Number, 60) != 0 {
		c.Flags &^= grid.TwoPartTime // it was not typed as 1:23
	}
	return c
}

// setMilliseconds stores a time to the step that spreadsheets keep.
func setMilliseconds(c *grid.Cell, milliseconds float64) {
	c.Number = milliseconds / 1000
	c.Tail = math.FMA(-c.Number, 1000, milliseconds) / 1000
}

// styleTable lists a workbook's cell styles by their index.
type styleTable struct {
	formats []shownAs
	looks   []grid.Look
}

func (t *styleTable) add(look grid.Look) {
	t.formats = append(t.formats, classifyFormat(look.NumberFormat))
	if len(t.looks) <= math.MaxUint16 {
		t.looks = append(t.looks, look)
	}
}

func (t *styleTable) format(style int) shownAs {
	if style >= len(t.formats) {
		return shownAs{}
	}
	return t.formats[style]
}

// dress gives a cell its look.
func (t *styleTable) dress(c *grid.Cell, style int) {
	if style < len(t.looks) {
		c.Look = uint16(style)
	}
}
