package propagate

import (
	"fmt"

	"github.com/sigmasheet/sigmasheet/internal/expr"
	"github.com/sigmasheet/sigmasheet/internal/unit"
)

// Formula is a measurement model written as text, with its units checked.
type Formula struct {
	program *expr.Program
	names   []string
	unit    string
}

// ParseFormula reads a formula such as "2*h/t^2". units has an entry for every
// variable, "" for a pure number. The result is converted to resultUnit; if that
// is "", it comes in the unit that follows from the variables'.
//
// A formula has + - * / ^, sqrt, exp, ln, log10, abs, the trigonometric and
// hyperbolic functions with their inverses, and pi and e unless units names them.
func ParseFormula(text string, units map[string]string, resultUnit string) (*Formula, error) {
	node, err := expr.Parse(text)
	if err != nil {
		return nil, err
	}
	node = node.Constants(func(name string) bool {
		_, taken := units[name]
		return taken
	})
	types := map[string]expr.Type{}
	for name, text := range units {
		u, err := unit.Parse(text)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		types[name] = expr.Reading(u)
	}
	var want *unit.Unit
	if resultUnit != "" {
		u, err := unit.Parse(resultUnit)
		if err != nil {
			return nil, err
		}
		want = &u
	}
	checked, err := expr.Check(node, types, want)
	if err != nil {
		return nil, err
	}
	names := node.Names()
	return &Formula{expr.Compile(checked.Node, names), names, checked.Unit.String()}, nil
}

// Unit returns the unit of the formula's value.
func (f *Formula) Unit() string { return f.unit }

// Evaluate propagates the inputs, each in its own unit, with exact derivatives.
// An input that has no named inputs itself enters the budget under its name in the formula.
func (f *Formula) Evaluate(inputs map[string]Value) (Value, error) {
	arguments := make([]Value, len(f.names))
	for i, name := range f.names {
		v, ok := inputs[name]
		if !ok {
			return Value{}, fmt.Errorf("no value is given for %s", name)
		}
		if len(v.inputs) == 0 {
			v = v.Named(name)
		}
		arguments[i] = v
	}
	if err := f.program.Explain(estimates(arguments)); err != nil {
		return Value{}, err
	}
	return Apply(f.program, arguments...)
}
