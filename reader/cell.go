package reader

import (
	"math"
	"time"

	"github.com/sigmasheet/sigmasheet/internal/ooxml"
)

// Kind is what a cell holds.
type Kind uint8

// The kinds of cell.
const (
	Empty Kind = iota
	Number
	Text
	Time  // a date, with or without a time of day
	Clock // a time of day or a duration
	Bool
	Error
)

// Cell is one cell. In a text file its kind follows from what it spells; in a
// workbook it is as stored, so a number typed as text is Text.
type Cell struct {
	Text   string  // as written; "" for a workbook's numbers and dates
	Number float64 // for Time, seconds since 1970; for Clock, seconds; for Bool, 0 or 1
	Kind   Kind

	role  role
	flags flags
	shown int8 // 1 + the decimals that its number format shows; 0 where that is not fixed
	tail  float64
}

// Time returns the moment in a cell of the kind Time, as UTC.
func (c Cell) Time() time.Time {
	whole := math.Floor(c.Number)
	return time.Unix(int64(whole), int64(math.Round((c.Number-whole+c.tail)*1e6))*1e3).UTC()
}

// Decimals returns how many decimals a workbook shows of a number, where its format fixes that.
func (c Cell) Decimals() (decimals int, fixed bool) { return int(c.shown) - 1, c.shown > 0 }

// role is what a cell means for finding tables.
type role uint8

const (
	blank   role = iota
	label        // any text that is none of the below
	hole         // stands where a reading failed: an error, NaN, a dash
	number       // Number and tail hold it
	measure      // a number with a unit or an uncertainty, in Text
	moment       // a date; Number and tail hold it
	clock        // likewise
	unclear      // a number or date that can be read in two ways
)

func (r role) isValue() bool { return r >= number }

type flags uint8

const (
	computed    flags = 1 << iota // a formula
	sumsDown                      // a formula over the cells above or below it
	sumsAcross                    // a formula over the cells beside it
	uncached                      // a formula that was stored without its value
	asPercent                     // shown times 100
	twoPartTime                   // 12:30, which may be minutes and seconds
	guessedMark                   // 1,234 read on weak evidence
	unsureOrder                   // 01/02/2024 in a column where every date is the same
)

// formulaFlags tells whether a formula summarises other cells of its own column or row.
func formulaFlags(formula string, row, column int) flags {
	var references []Range
	for i := 0; i < len(formula); i++ {
		if i > 0 && (formula[i-1] == '_' || formula[i-1] >= 'A' && formula[i-1] != '[' || isDigit(formula[i-1])) {
			continue
		}
		r, c, length := ooxml.CutReference(formula[i:])
		if r == 0 || c == 0 || i+length < len(formula) && formula[i+length] == '(' {
			continue
		}
		before := formula[max(i-2, 0):i]
		switch n := len(references); {
		case n > 0 && (before == ":." || before != "" && before[len(before)-1] == ':'):
			last := &references[n-1]
			last.Top, last.Left, last.Bottom, last.Right = min(last.Top, r), min(last.Left, c), max(last.Top, r), max(last.Left, c)
		case before != "" && (before[len(before)-1] == '!' || before[len(before)-1] == '.' && before != "[."):
			references = append(references, Range{"another", r, c, r, c})
		default:
			references = append(references, Range{"", r, c, r, c})
		}
		i += length - 1
	}
	return referenceFlags(references, row, column)
}

func referenceFlags(references []Range, row, column int) flags {
	down, across := map[int]bool{}, map[int]bool{}
	ownRange, anyRange := false, false
	for _, r := range references {
		if r.Bottom > r.Top {
			ownRange, anyRange = ownRange || r.Sheet == "" && r.Left == column && r.Bottom < row, true
		}
		if r.Sheet == "" && r.Left == column && r.Right <= column+1 { // a merged cell is two columns wide
			down[r.Top], down[r.Bottom] = true, true
		}
		if r.Sheet == "" && r.Top == row && r.Bottom == row {
			across[r.Left], across[r.Right] = true, true
		}
	}
	f := computed
	if ownRange || (len(down) >= 2 || anyRange) && len(across) == 0 {
		f |= sumsDown
	}
	if len(across) >= 2 && len(down) == 0 {
		f |= sumsAcross
	}
	return f
}
