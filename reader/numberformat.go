package reader

import (
	"math"
	"strings"
)

// shownAs is what a cell's number format makes of its number.
type shownAs uint8

const (
	shownPlain shownAs = iota
	shownPercent
	shownDate
	shownDuration
	shownFixed // with no decimals; each further value has one more
)

// classifyFormat reads a number format, by its code or else by its built-in id (ECMA-376, 18.8.30).
func classifyFormat(id int, code string) shownAs {
	switch {
	case code != "":
	case id == 1 || id == 3:
		return shownFixed
	case id == 2 || id == 4:
		return shownFixed + 2
	case id == 9 || id == 10:
		return shownPercent
	case id == 46:
		return shownDuration
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id == 45, id == 47, id >= 50 && id <= 58:
		return shownDate
	}
	code = strings.NewReplacer("general", "", "standard", "").Replace(strings.ToLower(code))
	for i := 0; i < len(code); i++ {
		switch code[i] {
		case '\\', '_', '*':
			i++
		case '"':
			i += 1 + strings.IndexByte(code[i+1:]+`"`, '"')
		case '[':
			inner, _, _ := strings.Cut(code[i+1:], "]")
			if inner != "" && strings.Trim(inner, "hms") == "" {
				return shownDuration
			}
			i += len(inner) + 1
		case '0', '#':
			if strings.Contains(strings.NewReplacer(`"%"`, "", `\%`, "", ` %"`, "").Replace(code), "%") {
				return shownPercent
			}
			digits := code[i : len(code)-len(strings.TrimLeft(code[i:], "0#,."))]
			if _, fraction, _ := strings.Cut(digits, "."); !strings.Contains(code, "e+") && len(fraction) < 30 {
				return shownFixed + shownAs(len(fraction))
			}
			return shownPlain
		case 'd', 'm', 'y', 'h', 's':
			return shownDate
		}
	}
	return shownPlain
}

// numberCell makes a cell of a number that a workbook stores.
func numberCell(x, tail float64, shown shownAs, date1904 bool) Cell {
	c := Cell{Kind: Number, role: number, Number: x, tail: tail}
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return errorCell("#NUM!")
	case shown == shownPercent:
		c.flags = asPercent
	case shown >= shownFixed:
		c.shown = int8(shown-shownFixed) + 1
	case shown != shownPlain && x >= 0 && x < 3e6:
		return fromSerial(x, date1904, shown == shownDuration)
	}
	return c
}

func errorCell(text string) Cell { return Cell{Kind: Error, role: hole, Text: text} }

func textCell(text string) Cell {
	if text == "" {
		return Cell{}
	}
	return Cell{Kind: Text, role: label, Text: text}
}

func boolCell(truth bool) Cell {
	if truth {
		return Cell{Kind: Bool, role: hole, Text: "TRUE", Number: 1}
	}
	return Cell{Kind: Bool, role: hole, Text: "FALSE"}
}

// isoCell makes a cell of a date that a workbook stores as ISO 8601 text.
func isoCell(text string) Cell {
	c := textCell(text)
	if c.Kind == Text {
		columnStyle{}.interpret(&c)
	}
	return c
}
