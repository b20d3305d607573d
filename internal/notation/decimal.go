// Package notation rounds, prints and parses measurements such as 9.81(3) m/s².
package notation

import (
	"bytes"
	"math"
	"strconv"
	"strings"
)

// Decimal is a number with the digits it is written in, trailing zeros included.
type Decimal struct {
	negative bool
	digits   string // no leading zeros; empty for zero
	place    int    // the power of ten of the last digit
}

// Shortest returns x at 15 significant digits, without trailing zeros. That is
// the decimal which a spreadsheet shows, so 1.005 is not 1.00499….
func Shortest(x float64) Decimal { return AtDigits(x, 15) }

// AtDigits returns x at so many significant digits, at least two, without trailing zeros.
func AtDigits(x float64, shown int) Decimal {
	if x == 0 || x-x != 0 {
		return Decimal{}
	}
	var room [24]byte
	text := strconv.AppendFloat(room[:0], math.Abs(x), 'e', shown-1, 64) // 1.00500000000000e+00
	magnitude, _ := strconv.Atoi(string(text[shown+len(".e"):]))
	text[1] = text[0] // in place of the point
	digits := bytes.TrimRight(text[1:shown+1], "0")
	return Decimal{x < 0, string(digits), magnitude - len(digits) + 1}
}

// Place returns the power of ten of the last digit: −2 for 9.80.
func (d Decimal) Place() int { return d.place }

// Magnitude returns the power of ten of the first digit: 2 for 321.7.
func (d Decimal) Magnitude() int { return d.place + max(len(d.digits), 1) - 1 }

// Digits returns the number of significant digits written: 2 for 0.050.
func (d Decimal) Digits() int { return len(d.digits) }

// IsZero reports whether d is zero.
func (d Decimal) IsZero() bool { return d.digits == "" }

// Shift returns d times 10^n.
func (d Decimal) Shift(n int) Decimal {
	d.place += n
	return d
}

// Round returns d ending at the given place, half away from zero.
func (d Decimal) Round(place int) Decimal { return d.round(place, false) }

func (d Decimal) round(place int, up bool) Decimal {
	drop := place - d.place
	switch {
	case d.IsZero():
		return Decimal{place: place}
	case drop <= 0:
		return Decimal{d.negative, d.digits + strings.Repeat("0", -drop), place}
	}
	length := len(d.digits) - drop
	kept, dropped := d.digits[:max(length, 0)], d.digits[max(length, 0):]
	isHalfOrMore := length >= 0 && dropped[0] >= '5'
	if isHalfOrMore || up && strings.Trim(dropped, "0") != "" {
		kept = plusOne(kept)
	}
	return Decimal{d.negative && kept != "", kept, place}
}

// roundIfLonger is Round without padding, for a number that is rounded again.
func (d Decimal) roundIfLonger(place int) Decimal {
	if d.place > place && !d.IsZero() {
		return d
	}
	return d.Round(place)
}

func plusOne(digits string) string {
	sum := append(make([]byte, 0, 24), '0')
	sum = append(sum, digits...)
	i := len(digits)
	for ; sum[i] == '9'; i-- {
		sum[i] = '0'
	}
	sum[i]++
	return string(sum[min(i, 1):])
}

// Float returns the nearest float64.
func (d Decimal) Float() float64 {
	// Out of range, ParseFloat gives the infinity or zero that is wanted here.
	text := append(append(make([]byte, 0, 32), '0'), d.digits...)
	x, _ := strconv.ParseFloat(string(strconv.AppendInt(append(text, 'e'), int64(d.place), 10)), 64)
	if d.negative {
		return -x
	}
	return x
}

// String returns d as a plain decimal, with no exponent.
func (d Decimal) String() string { return string(d.appendTo(make([]byte, 0, 32), '.')) }

// appendTo appends d as a plain decimal with the given decimal mark.
func (d Decimal) appendTo(text []byte, mark byte) []byte {
	if d.negative {
		text = append(text, '-')
	}
	switch whole := len(d.digits) + d.place; {
	case d.place >= 0 && d.IsZero():
		return append(text, '0')
	case d.place >= 0:
		return append(append(text, d.digits...), strings.Repeat("0", d.place)...)
	case whole > 0:
		return append(append(append(text, d.digits[:whole]...), mark), d.digits[whole:]...)
	default:
		text = append(append(text, '0', mark), strings.Repeat("0", -whole)...)
		return append(text, d.digits...)
	}
}
