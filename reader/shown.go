package reader

import (
	"cmp"
	"math"
	"regexp"
	"strings"
	"sync"

	"github.com/sigmasheet/sigmasheet/internal/unit"
	"github.com/sigmasheet/sigmasheet/reader/internal/grid"
)

// The author of a workbook does not see its cells as they are stored. This file deals with the difference: readings
// that are hidden or struck out, a unit that only a number format shows, and numbers that it shows in thousands.

// noteHidden warns of readings that the author of a workbook does not see.
func (s *Series) noteHidden() {
	cells, r := s.sheet.cells, s.Range
	if s.sheet.Hidden {
		s.note("hidden-readings", Address{}, "the sheet %q is hidden, and readings were taken from it; "+
			"if they are not meant, name the right sheet with --sheet", s.sheet.Name)
	}
	if len(cells.HiddenRows) == 0 || r.Top == r.Bottom {
		return
	}
	var hidden []int
	for row := r.Top; row <= min(r.Bottom, cells.Held[len(cells.Held)-1].Number); row++ {
		if cells.HiddenRows[row] && (!cells.Holds(row, row) || cells.Row(row).At(r.Left).Role.IsValue()) {
			hidden = append(hidden, row)
		}
	}
	if hidden == nil {
		return
	}
	// The table's columns all give this same warning, so that it is listed once.
	at := Address{Sheet: s.sheet.Name, Row: hidden[0], Column: cmp.Or(s.firstColumn, r.Left)}
	const cure = "and was counted; to leave such rows out, delete them, or use window or exclude in the plan"
	if len(hidden) == 1 {
		s.note("hidden-readings", at, "this row is hidden, by a filter or by hand, "+cure)
	} else {
		s.note("hidden-readings", at, "this row, like %d more, is hidden by a filter or by hand, "+cure, len(hidden)-1)
	}
}

// noteStruck warns of the first reading that has a line through it.
func (s *Series) noteStruck() {
	noted := len(s.sheet.cells.Looks) == 0
	s.eachOwn(func(at Address, c *grid.Cell) {
		if !noted && c.Role.IsValue() && s.sheet.cells.LookOf(c).Struck {
			noted = true
			s.note("hidden-readings", at, "this reading is struck out, and was counted; "+
				"to leave such readings out, delete them, or use exclude in the plan")
		}
	})
}

// unitInFormat returns the unit that a format such as 0.00" cm" shows after every number, or "".
func (s *Series) unitInFormat() string {
	shown, alike := "", len(s.sheet.cells.Looks) > 0
	s.eachOwn(func(_ Address, c *grid.Cell) {
		if alike && c.Role == grid.Numeric {
			own := textAfterNumber(s.sheet.cells.LookOf(c).NumberFormat)
			shown, alike = own, own != "" && cmp.Or(shown, own) == own
		}
	})
	if !alike || shown == "%" || !unit.Known(shown) {
		return ""
	}
	return shown
}

// textAfterNumber returns the quoted text that ends a number format. It is "" if the format scales the number too.
func textAfterNumber(format string) string {
	format, _, _ = strings.Cut(format, ";")
	number, quoted, _ := strings.Cut(format, `"`)
	text, rest, _ := strings.Cut(quoted, `"`)
	number = strings.TrimRight(number, `\ `)
	if rest != "" || number == "" || strings.HasSuffix(number, ",") || strings.Contains(number, "%") {
		return ""
	}
	return strings.TrimSpace(text)
}

// noteScaled warns of the first reading whose format divides it by a thousand or more, since the header may speak of
// either number. A format that shows the prefix itself, as 0.0,"k" does, leaves no doubt.
func (s *Series) noteScaled() {
	noted, judged := len(s.sheet.cells.Looks) == 0, ""
	s.eachOwn(func(at Address, c *grid.Cell) {
		if noted || c.Role != grid.Numeric {
			return
		}
		format := s.sheet.cells.LookOf(c).NumberFormat
		if format == judged {
			return
		}
		judged = format
		if divisor, suffix := scalingOf(format); divisor != 1 && !s.isPrefixedBy(suffix, divisor) {
			noted = true
			s.note("scaled-format", at, "this cell holds %.15g, which was read, but its number format shows %.15g; "+
				"give the header the unit of what it holds, and clear the format", c.Number, c.Number/divisor)
		}
	})
}

// isPrefixedBy reports whether a text after a number says that this counts in so many of the series' unit.
func (s *Series) isPrefixedBy(suffix string, divisor float64) bool {
	if prefixes := map[string]float64{"k": 1e3, "K": 1e3, "M": 1e6, "G": 1e9}; prefixes[suffix] == divisor {
		return true
	}
	factor, err := unit.Factor(unit.Lenient(suffix), s.unit)
	return err == nil && factor == divisor
}

// scalingOf returns what a format divides a number by: a thousand for each comma that ends its digits. It also returns
// the text that follows.
func scalingOf(format string) (divisor float64, suffix string) {
	if format, _, _ = strings.Cut(format, ";"); !strings.Contains(format, ",") {
		return 1, ""
	}
	parts := scalingFormat().FindStringSubmatch(format)
	if parts == nil {
		return 1, ""
	}
	commas := len(parts[1]) + len(parts[2])
	return math.Pow10(3 * commas), strings.Trim(parts[3], `\" `)
}

// scalingFormat finds the commas after a format's whole digits, those after its decimals, and what follows them.
var scalingFormat = sync.OnceValue(func() *regexp.Regexp {
	const beforeDigits = `(?:"[^"]*"|\[[^\]]*\]|[\\_*].|[^"[\\_*0#?])*` // quoted text, a colour, or a sign
	return regexp.MustCompile(`^` + beforeDigits + `[0#?,]*[0#?](,*)(?:\.[0#?]*(,*))?(.*)$`)
})
