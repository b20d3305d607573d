package reader

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/sigmasheet/sigmasheet/internal/ooxml"
)

// Address names a cell. Rows and columns count from 1; in a text file a row is a line.
type Address struct {
	Sheet       string
	Row, Column int
}

// String returns the address as a formula writes it: Data!B7. It is "" for the zero Address.
func (a Address) String() string {
	if a.Row == 0 {
		return ""
	}
	cell := ooxml.ColumnName(a.Column) + strconv.Itoa(a.Row)
	if a.Sheet == "" {
		return cell
	}
	return ooxml.QuoteSheet(a.Sheet) + "!" + cell
}

// Range is a rectangle of cells, with both ends included.
type Range struct {
	Sheet                    string
	Top, Left, Bottom, Right int
}

// noEnd is the Bottom of a whole column.
const noEnd = math.MaxInt32

// String returns the range as a formula writes it: Data!A2:A11.
func (r Range) String() string {
	first := Address{r.Sheet, r.Top, r.Left}.String()
	if r.Top == r.Bottom && r.Left == r.Right {
		return first
	}
	return first + ":" + Address{"", r.Bottom, r.Right}.String()
}

// ParseRange reads Data!A2:A11, 'My sheet'!$B$2, or A:A for a whole column.
func ParseRange(text string) (Range, error) {
	var r Range
	cells := strings.TrimSpace(text)
	if i := strings.LastIndex(cells, "!"); i >= 0 {
		r.Sheet, cells = cells[:i], cells[i+1:]
		if len(r.Sheet) > 1 && r.Sheet[0] == '\'' && r.Sheet[len(r.Sheet)-1] == '\'' {
			r.Sheet = strings.ReplaceAll(r.Sheet[1:len(r.Sheet)-1], "''", "'")
		}
	}
	first, last, two := strings.Cut(strings.ToUpper(cells), ":")
	if !two {
		last = first
	}
	top, left, firstLength := cutReference(first)
	bottom, right, lastLength := cutReference(last)
	if left == 0 || right == 0 || firstLength != len(first) || lastLength != len(last) || top == 0 && (!two || bottom != 0) {
		return Range{}, fmt.Errorf("%q is not a range of cells; write it like Data!A2:A11", text)
	}
	if bottom == 0 {
		top, bottom = max(top, 1), noEnd
	}
	r.Top, r.Left, r.Bottom, r.Right = min(top, bottom), min(left, right), max(top, bottom), max(left, right)
	return r, nil
}

// cutReference reads the $B$7 or the B that text starts with. What is missing or out of range is 0.
func cutReference[T string | []byte](text T) (row, column, length int) {
	i := 0
	if i < len(text) && text[i] == '$' {
		i++
	}
	for ; i < len(text) && 'A' <= text[i] && text[i] <= 'Z'; i++ {
		if column = column*26 + int(text[i]-'A'+1); column > mostColumns {
			return 0, 0, i + 1
		}
	}
	if i+1 < len(text) && text[i] == '$' {
		i++
	}
	for ; i < len(text) && isDigit(text[i]); i++ {
		if row >= noEnd/10 {
			return 0, 0, i + 1
		}
		row = row*10 + int(text[i]-'0')
	}
	return row, column, i
}

func isDigit(b byte) bool { return b-'0' < 10 }
