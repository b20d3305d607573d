package unit

import (
	"math"
	"testing"
)

// The factors are the SI Brochure's definitions and, for customary units, those of NIST SP 811.
func TestConvert(t *testing.T) {
	for _, c := range []struct {
		from, to string
		x, want  float64
	}{
		{"cm", "mm", 1, 10}, {"μm", "mm", 20, 0.02}, {"um", "m", 1, 1e-6}, {"min", "s", 2, 120},
		{"V/mA", "kΩ", 1, 1}, {"V/A", "ohm", 1, 1}, {"m/s2", "cm/s²", 1, 100}, {"m s-1", "km/h", 1, 3.6},
		{"мА", "A", 1, 1e-3}, {"кг/м³", "g/cm^3", 1000, 1}, {"мкс", "ms", 1, 1e-3}, {"Newtons", "kg·m/s^2", 1, 1},
		{"J/kg*K", "J/(g·K)", 1000, 1}, {"Pa.s", "mPa·s", 1, 1000}, {"10^-5m", "µm", 1, 10}, {"1/s", "Hz", 3, 3},
		{"°", "rad", 180, math.Pi}, {"%", "", 5, 0.05}, {"in", "cm", 1, 2.54}, {"hPa", "bar", 1000, 1},
		{"°C", "K", 20, 293.15}, {"℃", "°F", 20, 68}, {"°F", "Celsius", -40, -40}, {"°C/s", "K/min", 1, 60},
		{"дел/mm", "дел/m", 1, 1000}, {"m^(1/2)", "cm^0.5", 1, 10}, {"rpm", "Hz", 60, 1},
		{"M", "mol/L", 1, 1}, {"mM", "µmol/mL", 1, 1}, {"G", "mT", 10, 1}, {"counts/min", "Bq", 60, 1}, {"lines/mm", "1/m", 1, 1000}, {"x10-6 m", "µm", 1, 1},
		{"J/g°C", "J/kgK", 1, 1000}, {"Ωm", "ohm*cm", 1, 100}, {"Nm^-1", "N/m", 1, 1}, {"Nm²kg⁻²", "m^3/(kg*s^2)", 1, 1}, {"Nm", "J", 1, 1}, {"kgm-3", "g/L", 1, 1},
		{"W/mK", "W/(m·K)", 1, 1}, {"u", "Da", 1, 1}, {"ms-1", "m/s", 1, 1}, {"ms⁻²", "m/s^2", 1, 1}, {"1/ms", "kHz", 1, 1}, {"mV ms^-1", "V/s", 1, 1}, {"ms^2", "s^2", 1, 1e-6},
	} {
		conversion, err := Convert(Lenient(c.from), Lenient(c.to))
		if got := conversion.Apply(c.x); err != nil || math.Abs(got-c.want) > 1e-14*math.Abs(c.want) {
			t.Errorf("%v %s in %s = %v, %v; want %v", c.x, c.from, c.to, got, err, c.want)
		}
	}
}

func TestRefusedConversions(t *testing.T) {
	for _, c := range [][2]string{{"m", "s"}, {"дел", "mm"}, {"ticks", ""}, {"Hz", "rad/s"}, {"rad/s", "rpm"}, {"dB", "%"}} {
		if _, err := Convert(Lenient(c[0]), Lenient(c[1])); err == nil {
			t.Errorf("%q converts to %q", c[0], c[1])
		}
	}
}

func TestKnown(t *testing.T) {
	for text, want := range map[string]bool{
		"s": true, "µmol/s/m²": true, "Volt": true, "мм рт. ст.": true, "W/m^2": true,
		"I": false, "Trigger": false, "1": false, "": false, "20": false, "V1": false, "m/": false,
	} {
		if Known(text) != want {
			t.Errorf("Known(%q) = %v", text, !want)
		}
	}
}

func TestDerivedUnitsPrint(t *testing.T) {
	m, cm := Lenient("m"), Lenient("cm")
	for want, u := range map[string]Unit{
		"s²/m": Second.Pow(2).Div(m), "1/(m·s)": m.Mul(Second).Pow(-1), "m^0.5": m.Pow(0.5),
		"cm/m": cm.Div(m), "cm²": cm.Mul(m).Simplify(), "": cm.Div(m).Simplify(),
	} {
		if u.String() != want {
			t.Errorf("got %q, want %q", u, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"kg·m/s²", "10^-5m", "m^(1/2)", "((", "N.m"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		u := Lenient(text)
		if factor, err := Factor(u, u); err != nil || factor != 1 {
			t.Errorf("%q to itself: %v, %v", text, factor, err)
		}
	})
}
