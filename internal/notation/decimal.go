// Package notation rounds, prints and parses measurements such as 9.81(3) m/s².
package notation

import (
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
func Shortest(x float64) Decimal {
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(x, 'e', 14, 64), "e")
	magnitude, err := strconv.Atoi(power)
	if err != nil || x == 0 {
		return Decimal{}
	}
	digits := strings.TrimRight(strings.Replace(strings.TrimPrefix(mantissa, "-"), ".", "", 1), "0")
	return Decimal{x < 0, digits, magnitude - len(digits) + 1}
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
	padded := strings.Repeat("0", max(drop-len(d.digits), 0)+1) + d.digits
	kept, dropped := []byte(padded[:len(padded)-drop]), padded[len(padded)-drop:]
	if dropped[0] >= '5' || up && strings.Trim(dropped, "0") != "" {
		i := len(kept) - 1
		for ; kept[i] == '9'; i-- {
			kept[i] = '0'
		}
		kept[i]++
	}
	digits := strings.TrimLeft(string(kept), "0")
	return Decimal{d.negative && digits != "", digits, place}
}

// Float returns the nearest float64.
func (d Decimal) Float() float64 {
	// Out of range, ParseFloat gives the infinity or zero that is wanted here.
	x, _ := strconv.ParseFloat("0"+d.digits+"e"+strconv.Itoa(d.place), 64)
	if d.negative {
		return -x
	}
	return x
}

// String returns d as a plain decimal, with no exponent.
func (d Decimal) String() string {
	text := d.digits
	switch {
	case d.place < 0:
		text = strings.Repeat("0", max(1-d.place-len(text), 0)) + text
		text = text[:len(text)+d.place] + "." + text[len(text)+d.place:]
	case d.IsZero():
		text = "0"
	default:
		text += strings.Repeat("0", d.place)
	}
	if d.negative {
		return "-" + text
	}
	return text
}
