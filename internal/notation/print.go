package notation

import (
	"math"
	"strings"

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
	text := p.Value.String()
	switch {
	case p.U.IsZero():
	case p.Form == PlusMinus && p.Power == 0 && p.Unit == "":
		text += " ± " + p.U.String()
	case p.Form == PlusMinus:
		text = "(" + text + " ± " + p.U.String() + ")"
	case p.Form == Parentheses:
		text += "(" + p.U.String() + ")"
	default:
		text += "(" + p.U.Shift(max(-p.U.place, 0)).String() + ")"
	}
	if comma {
		text = strings.ReplaceAll(text, ".", ",")
	}
	if p.Power != 0 {
		text += "·10" + unit.Superscript(p.Power)
	}
	return text + Suffix(p.Unit)
}

// Suffix returns a unit as it follows a number: after a space, but for the degree of arc.
func Suffix(unit string) string {
	if unit == "" || unit == "°" {
		return unit
	}
	return " " + unit
}
