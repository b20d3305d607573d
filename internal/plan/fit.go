package plan

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/sigmasheet/sigmasheet/internal/expr"
	"github.com/sigmasheet/sigmasheet/internal/spelling"
)

// Family is the kind of a fit's model, which decides how it is solved.
type Family uint8

// The families of model.
const (
	Line Family = iota
	Origin
	Polynomial
	Ready // a nonlinear model that finds its own start
	Custom
)

// Axis is a formula that a fit plots.
type Axis struct {
	Text    string
	Formula *expr.Node
}

// Fit is a model fitted to rows of readings.
type Fit struct {
	Name   string
	X, Y   Axis
	Family Family
	Model  string // its name, or its formula if Custom
	// Equation is the model as a formula in the parameters and AxisVariable.
	// That of a Custom model may use quantities and results too.
	Equation     *expr.Node
	EquationText string
	Parameters   []string
	Start, Fixed map[string]Amount
	Unweighted   bool
	Scale        bool
	line         int
}

// AxisVariable stands for the x axis in an Equation. No plan can use the name.
const AxisVariable = "(x)"

type namedModel struct {
	family               Family
	equation, parameters string
}

// models lists each named model's parameters in the order in which package stats returns them.
func models() map[string]namedModel {
	const bell = "amplitude*exp(-((x - center)/sigma)^2/2)"
	all := map[string]namedModel{
		"line":               {Line, "slope*x + intercept", "slope intercept"},
		"origin":             {Origin, "slope*x", "slope"},
		"exponential":        {Ready, "amplitude*exp(rate*x)", "amplitude rate"},
		"exponential-offset": {Ready, "amplitude*exp(rate*x) + offset", "amplitude rate offset"},
		"power":              {Ready, "amplitude*x^exponent", "amplitude exponent"},
		"gaussian":           {Ready, bell, "amplitude center sigma"},
		"gaussian-offset":    {Ready, bell + " + offset", "amplitude center sigma offset"},
		"sine":               {Ready, "amplitude*sin(omega*x + phase) + offset", "amplitude omega phase offset"},
		"damped-sine":        {Ready, "amplitude*exp(-x/tau)*sin(omega*x + phase) + offset", "amplitude tau omega phase offset"},
	}
	polynomial := namedModel{Polynomial, "c0 + c1*x", "c0 c1"}
	for degree := 2; degree <= 10; degree++ {
		n := strconv.Itoa(degree)
		polynomial.equation += " + c" + n + "*x^" + n
		polynomial.parameters += " c" + n
		all["poly"+n] = polynomial
	}
	return all
}

// Has reports whether a full name such as spring.slope is one of the fit's parameters.
func (f *Fit) Has(name string) bool {
	parameter, ok := strings.CutPrefix(name, f.Name+".")
	return ok && slices.Contains(f.Parameters, parameter)
}

// Uses lists the quantities, results and other fits' parameters that the fit needs.
func (f *Fit) Uses() []string {
	var names []string
	inModel := slices.DeleteFunc(f.Equation.Names(), func(name string) bool {
		return name == AxisVariable || slices.Contains(f.Parameters, name)
	})
	for _, name := range slices.Concat(f.X.Formula.Names(), f.Y.Formula.Names(), inModel) {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

func readFit(name string, t table) *Fit {
	t.allow("x", "y", "model", "start", "fixed", "weighted", "scale")
	t.require("x", `x = "t"`)
	t.require("y", `y = "U"`)
	weighted := t.optionalFlag("weighted")
	f := &Fit{
		Name: name, X: Axis{t.text("x"), t.formula("x")}, Y: Axis{t.text("y"), t.formula("y")},
		Model: "line", Start: readParameters(t.table("start")), Fixed: readParameters(t.table("fixed")),
		Unweighted: weighted != nil && !*weighted, Scale: t.flag("scale"), line: t.line(""),
	}
	if t.has("model") {
		f.Model = t.text("model")
	}
	known := models()
	if m, ok := known[f.Model]; ok {
		equation, err := expr.Parse(m.equation)
		if err != nil {
			t.fail("model", "%v", err)
		}
		f.Family, f.EquationText, f.Parameters, f.Equation = m.family, m.equation, strings.Fields(m.parameters), onAxis(equation)
	} else if !strings.ContainsAny(f.Model, "+*/^(·") {
		t.fail("model", "%q is neither a formula nor a known model; the nearest is %q", f.Model, spelling.Nearest(f.Model, slices.Sorted(maps.Keys(known))))
	} else {
		f.Family, f.EquationText, f.Equation = Custom, f.Model, t.formula("model")
	}
	return f
}

func onAxis(equation *expr.Node) *expr.Node {
	return equation.Substitute(func(name string) *expr.Node {
		if name == "x" {
			return expr.Variable(AxisVariable).Written(name)
		}
		return nil
	})
}

func readParameters(t table) map[string]Amount {
	values := map[string]Amount{}
	for _, name := range t.keys() {
		if values[name] = *t.measurement(name, nil); values[name].U != 0 {
			t.fail(name, "this takes no uncertainty; to give the parameter one, make it a quantity and use that in a model formula")
		}
	}
	return values
}

// findParameters takes every name in a custom model that the plan does not define as a parameter.
func (f *Fit) findParameters(defined func(string) bool) {
	if !defined("x") {
		f.Equation = onAxis(f.Equation)
	}
	f.Equation = f.Equation.Constants(func(name string) bool {
		_, started := f.Start[name]
		_, fixed := f.Fixed[name]
		return defined(name) || started || fixed
	})
	f.Parameters = slices.DeleteFunc(f.Equation.Names(), func(name string) bool {
		return defined(name) || name == AxisVariable || strings.Contains(name, ".")
	})
}
