package notation

import (
	"math"
	"strconv"

	"github.com/sigmasheet/sigmasheet/internal/unit"
)

// Form is how the uncertainty stands beside the value.
type Form string

// The forms, by their names in a plan.
const (
	Concise     Form = "concise"     // 21.364(23)
	Parentheses Form = "parentheses" // 21.364(0.023)
	PlusMinus   Form = "plus-minus"  // (21.364 ± 0.023)
)

// Scale is how a large or small value is brought into range.
type Scale string

// The scales, by their names in a plan.
const (
	Auto        Scale = "auto"        // a power of ten only where plain digits are hard to count
	Plain       Scale = "plain"       // 321800(1300) m
	Prefix      Scale = "prefix"      // 321.8(13) km
	Engineering Scale = "engineering" // 321.8(13)·10³ m
	Scientific  Scale = "scientific"  // 3.218(13)·10⁵ m
)

// Auto writes plain digits for magnitudes from PlainFrom to PlainTo.
const (
	PlainFrom = -4
	PlainTo   = 7
)

// Printed is a rounded measurement laid out for print: (Value ± U)·10^Power Unit.
type Printed struct {
	Value, U Decimal
	Power    int
	Unit     string
	Form     Form
}

// Print lays a rounded measurement out.
func (r Rounded) Print(u unit.Unit, form Form, scale Scale) Printed {
	magnitude := r.Value.Magnitude()
	if !r.U.IsZero() {
		magnitude = max(magnitude, r.U.Magnitude())
	}
	shift, power := 0, 0
	switch {
	case scale == Prefix:
		u, shift = u.Prefixed(magnitude)
		if rest := magnitude - shift; rest < PlainFrom || rest > PlainTo {
			power = rest
		}
	case scale == Engineering:
		power = int(math.Floor(float64(magnitude)/3)) * 3
	case scale == Scientific, scale == Auto && (magnitude < PlainFrom || magnitude > PlainTo):
		power = magnitude
	}
	return Printed{r.Value.Shift(-shift - power), r.U.Shift(-shift - power), power, u.String(), form}
}

// String returns the measurement as text with a decimal point.
func (p Printed) String() string { return p.Text(false) }

// Text returns the measurement as text, with a decimal comma if asked.
func (p Printed) Text(comma bool) string {
	mark := byte('.')
	if comma {
		mark = ','
	}
	text := make([]byte, 0, 64)
	isBracketed := p.Form == PlusMinus && !p.U.IsZero() && (p.Power != 0 || p.Unit != "")
	if isBracketed {
		text = append(text, '(')
	}
	text = p.Value.appendTo(text, mark)
	switch {
	case p.U.IsZero():
	case p.Form == PlusMinus:
		text = p.U.appendTo(append(text, " ± "...), mark)
	case p.Form == Parentheses:
		text = append(p.U.appendTo(append(text, '('), mark), ')')
	default:
		text = append(p.U.Shift(max(-p.U.place, 0)).appendTo(append(text, '('), mark), ')')
	}
	if isBracketed {
		text = append(text, ')')
	}
	if p.Power != 0 {
		text = append(text, "·10"+unit.Superscript(p.Power)...)
	}
	return string(append(text, Suffix(p.Unit)...))
}

// Suffix returns a unit as it follows a number: after a space, but for the degree of arc.
func Suffix(unit string) string {
	if unit == "" || unit == "°" {
		return unit
	}
	return " " + unit
}

// DegreesOfFreedom writes their number with the words.
func DegreesOfFreedom(n int) string {
	if n == 1 {
		return "1 degree of freedom"
	}
	return strconv.Itoa(n) + " degrees of freedom"
}
