package report

import (
	"strings"
	"testing"

	"github.com/sigmasheet/sigmasheet/internal/analysis"
	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/writer"
)

// workingOf returns the working of the first of some equations.
func workingOf(t *testing.T, settings map[string]string, equations ...string) []writer.Equation {
	t.Helper()
	p, err := plan.FromEquations(equations, settings)
	if err != nil {
		t.Fatal(err)
	}
	a, err := analysis.Run(t.Context(), p, nil, analysis.Options{})
	if err != nil || a.Err() != nil {
		t.Fatal(err, a.Err())
	}
	w := voice{Report: p.Report}.working(a, a.Results[0], true)
	if w == nil {
		return nil
	}
	return w.equations()
}

// The derivatives and the numbers are worked by hand.
func TestWorking(t *testing.T) {
	for _, c := range []struct {
		settings  map[string]string
		equations []string
		want      string
	}{
		{nil, []string{"g [m/s^2] = 2*h/t^2", "h = 125.0(5) cm", "t = 0.500(2) s"}, `
g = 2·h/t² = 2·(125.00 cm)/(0.5000 s)² = 10.000 m/s²
∂g/∂h = 2/t² = 2/(0.5000 s)² = 0.08 m/(s²·cm)
∂g/∂t = −4·h/t³ = −4·(125.00 cm)/(0.5000 s)³ = −40 m/s³
∂g/∂h·u(h) = 0.08·0.50 = 0.04 m/s²
∂g/∂t·u(t) = −40·0.0020 = −0.08 m/s²
u(g) = √((∂g/∂h·u(h))² + (∂g/∂t·u(t))²) = √((0.04)² + (−0.08)²) = 0.089 m/s²`},
		{nil, []string{"v = 1/T", "T = 26.85(30) °C"}, `
v = 1/T = 1/(300.00 K) = 0.0033333 /K
∂v/∂T = −1/T² = −1/(300.00 K)² = −1.111·10⁻⁵ /K²
u(v) = |∂v/∂T·u(T)| = |−1.111·10⁻⁵·0.30| = 3.3·10⁻⁶ /K`},
		{nil, []string{"y = d*a", "d = a - b", "a = 5.00(4)", "b = 1.00(3)"}, `
y = d·a = 4.000·5.000 = 20.00
∂y/∂d = a = 5
∂y/∂a = d = 4
∂y/∂d·u(d) = 5·0.050 = 0.25
∂y/∂a·u(a) = 4·0.040 = 0.16
u(y) = √((∂y/∂d·u(d))² + (∂y/∂a·u(a))² + 2Σ rᵢⱼ·∂y/∂xᵢ·u(xᵢ)·∂y/∂xⱼ·u(xⱼ))` +
			` = √((0.25)² + (0.16)² + 2·(0.8)·(0.25)·(0.16)) = 0.39`},
		{map[string]string{"propagation": "worst-case"}, []string{"R [kΩ] = U/I", "U = 2.00(1) V", "I = 4.0(1) mA"}, `
R = U/I = (2.000 V)/(4.00 mA) = 0.500 kΩ
∂R/∂U = 1/I = 1/(4.00 mA) = 0.25 kΩ/V
∂R/∂I = −U/I² = −(2.000 V)/(4.00 mA)² = −0.125 kΩ/mA
∂R/∂U·u(U) = 0.25·0.010 = 0.0025 kΩ
∂R/∂I·u(I) = −0.125·0.10 = −0.0125 kΩ
ΔR = |∂R/∂U·u(U)| + |∂R/∂I·u(I)| = |0.0025| + |−0.0125| = 0.015 kΩ`},
		{nil, []string{"y [cm] = x", "x = 2.0(1) m"}, ``},
	} {
		lines := each(workingOf(t, c.settings, c.equations...), func(e writer.Equation) string { return e.Text })
		if got := strings.Join(lines, "\n"); got != strings.TrimSpace(c.want) {
			t.Errorf("%s:\n%s", c.equations[0], got)
		}
	}
}

// By hand: T = 20.0 s/10 with u = 0.01 s, so g = 4π²·1 m/(2 s)² = 9.870 m/s², and u = 2·9.870·0.01/2 = 0.099 m/s².
func TestTheWorkingOfAColumnHasTheNumbersOfItsFirstRow(t *testing.T) {
	a := analysed(t, `
quantity.t = { per_row = true, type_b = [{ u = 0.1 }] }
quantity.L.per_row = true
result.T.formula = "t/10"
result.g = { formula = "4*pi^2*L/T^2", unit = "m/s^2" }`, "L (cm),t (s)\n100,20.0\n50,14.2\n")
	table := voice{a.Plan.Report}.workingTable(a, a.Results[1])
	got := table.Title + "\n" + joined(table.Equations, "\n", "").Text
	const want = `Working for g, with the numbers of the first row
g = 4π²·L/T² = 4π²·(100 cm)/(2.000 s)² = 9.870 m/s²
∂g/∂T = −8π²·L/T³ = −8π²·(100 cm)/(2.000 s)³ = −9.870 m/s³
u(g) = |∂g/∂T·u(T)| = |−9.870·0.010| = 0.099 m/s²`
	if got != want {
		t.Error(got)
	}
}

// By hand: √(a·b) has the slope b/(2√(a·b)) by a, which is √(b/a)/2 only where both are positive.
func TestTheWorkingOfOneFileDoesNotPassToTheNext(t *testing.T) {
	p, err := plan.Parse("plan.toml", []byte("quantity = { a = {}, b = {} }\nresult.y.formula = 'sqrt(a*b)'"))
	if err != nil {
		t.Fatal(err)
	}
	const positive, negative = "a,b\n1.0,4.1\n1.1,4.0\n", "a,b\n-1.0,-4.1\n-1.1,-4.0\n"
	for _, c := range [][2]string{{positive, "√(b/a)"}, {negative, "√(a·b)"}, {positive, "√(b/a)"}} {
		a := analysedBy(t, p, c[0])
		slope := voice{Report: p.Report}.working(a, a.Results[0], false).partials[0].symbols.Text
		if !strings.Contains(slope, c[1]) {
			t.Errorf("%q gives the slope %s", c[0], slope)
		}
	}
}
