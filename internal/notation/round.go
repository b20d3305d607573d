package notation

// Rule says how many significant digits an uncertainty keeps.
type Rule string

// The rounding rules, by their names in a plan.
const (
	TwoDigit     Rule = "two-digit"
	LeadingDigit Rule = "leading-digit" // two digits if the first is 1 or 2, else one
	OneDigit     Rule = "one-digit"
	PDG          Rule = "pdg" // the Particle Data Group's: two digits up to 354, one up to 949, then 1000 with two
)

// Rounding is a rule and its direction.
type Rounding struct {
	Rule Rule
	Up   bool // uncertainties round upwards
}

// Rounded is a value and its uncertainty, ending at the same place.
type Rounded struct {
	Value, U Decimal
}

// GuardDigits is how many digits after the last one that is kept decide a rounding. Those beyond hold the errors of
// binary arithmetic, which must not settle a tie: the mean of 20.0 and 20.1 is 20.05 however it was summed.
const GuardDigits = 8

// Round rounds u by the rule and value to u's last place. An exact value, one
// with u = 0, keeps its digits.
func (r Rounding) Round(value, u float64) Rounded {
	if u == 0 {
		return Rounded{Value: Shortest(value)}
	}
	rounded := r.Uncertainty(u)
	return Rounded{Shortest(value).roundIfLonger(rounded.place - GuardDigits).Round(rounded.place), rounded}
}

// Uncertainty rounds a positive uncertainty.
func (r Rounding) Uncertainty(u float64) Decimal {
	d := Shortest(u)
	d = d.roundIfLonger(d.Magnitude() - 1 - GuardDigits)
	lead := (d.digits + "000")[:3]
	if r.Rule == PDG && lead >= "950" {
		return Decimal{digits: "10", place: d.Magnitude()}
	}
	keep := 2
	if r.Rule == OneDigit || r.Rule == LeadingDigit && lead >= "300" || r.Rule == PDG && lead >= "355" {
		keep = 1
	}
	rounded := d.round(d.Magnitude()-keep+1, r.Up)
	// A carry, as from 0.0996 to 0.100, adds a digit. Where the first digit
	// decides, the new 1 is entitled to it.
	if rounded.Digits() > keep && (r.Rule == TwoDigit || r.Rule == OneDigit) {
		return rounded.Round(rounded.place + 1)
	}
	return rounded
}
