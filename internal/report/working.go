package report

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sigmasheet/sigmasheet/internal/analysis"
	"github.com/sigmasheet/sigmasheet/internal/expr"
	"github.com/sigmasheet/sigmasheet/internal/memo"
	"github.com/sigmasheet/sigmasheet/internal/notation"
	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/internal/unit"
	"github.com/sigmasheet/sigmasheet/propagate"
	"github.com/sigmasheet/sigmasheet/writer"
)

// working is how a result and its uncertainty come about, set out as a lab report wants it. It is in the formula's own
// inputs, also where those are results themselves, and knows no format.
type working struct {
	numbersOf   string // the group or the row whose numbers are put in; "" for a single result, and where none are
	value       step
	partials    []partial
	uncertainty []step // the rule in symbols, and then with numbers; none where the result is exact
}

// partial is the derivative by one input that has an uncertainty.
type partial struct {
	input string
	step
}

// step is a chain of equalities: what is sought, then in symbols, with the numbers put in, and its value. A side that
// would repeat the one before is left out.
type step struct{ sought, symbols, numbers, outcome writer.Equation }

// Bounds on a working that anyone would read.
const (
	mostWorkedInputs = 12
	longestWorked    = 400 // characters of a formula
	longestLine      = 75  // characters of a step that LaTeX sets on one line
)

// workedDigits is how many digits a number that is carried on keeps.
const workedDigits = 4

// steps returns them in order.
func (w *working) steps() []step {
	return slices.Concat([]step{w.value}, each(w.partials, func(p partial) step { return p.step }), w.uncertainty)
}

// title adds to some words whose numbers are put in.
func (w *working) title(words string) string {
	if w.numbersOf == "" {
		return words
	}
	return words + ", with the numbers of " + w.numbersOf
}

func (w *working) equations() []writer.Equation { return each(w.steps(), step.equation) }

func (s step) equation() writer.Equation {
	sides := []writer.Equation{s.sought, s.symbols, s.numbers, s.outcome}
	sides = slices.DeleteFunc(sides, func(e writer.Equation) bool { return e.Text == "" })
	sides = slices.CompactFunc(sides, func(a, b writer.Equation) bool { return a.Text == b.Text })
	line := joined(sides, " = ", " = ")
	if hasLaTeX(sides) && utf8.RuneCountInString(line.Text) > longestLine && len(sides) > 2 {
		lines := joined(sides[1:], "", ` \\ &= `).LaTeX
		line.LaTeX = `\begin{aligned}` + sides[0].LaTeX + " &= " + lines + `\end{aligned}`
	}
	return line
}

// hasLaTeX reports whether the parts of an equation are wanted in LaTeX too, which they are not for a sheet.
func hasLaTeX(parts []writer.Equation) bool { return len(parts) > 0 && parts[0].LaTeX != "" }

func joined(parts []writer.Equation, inText, inLaTeX string) writer.Equation {
	whole := writer.Equation{Text: strings.Join(each(parts, textOf), inText)}
	if hasLaTeX(parts) {
		whole.LaTeX = strings.Join(each(parts, latexOf), inLaTeX)
	}
	return whole
}

func textOf(e writer.Equation) string  { return e.Text }
func latexOf(e writer.Equation) string { return e.LaTeX }

// filled puts parts in the places marked # of two patterns.
func filled(text, latex string, parts ...writer.Equation) writer.Equation {
	fill := func(pattern string, side func(writer.Equation) string) string {
		out := make([]byte, 0, 128)
		for _, part := range parts {
			before, after, _ := strings.Cut(pattern, "#")
			out, pattern = append(append(out, before...), side(part)...), after
		}
		return string(append(out, pattern...))
	}
	whole := writer.Equation{Text: fill(text, textOf)}
	if hasLaTeX(parts) {
		whole.LaTeX = fill(latex, latexOf)
	}
	return whole
}

// worker sets out one result.
type worker struct {
	voice
	result     *analysis.Result
	written    *expr.Node // its formula
	isBare     bool       // the inputs' numbers go in without their units
	inputs     map[string]*analysis.Estimate
	names      []string // of the inputs that have an uncertainty
	slopes     map[string]float64
	amounts    map[string]*expr.Node // of the inputs that have been put in
	outcome    propagate.Value
	typed      expr.Typed
	isSymbolic bool // no numbers are put in
	withLaTeX  bool // a sheet needs only the text
}

// working returns nil for a result that only renames or converts its input, or whose formula is too long to read.
// Of a result with a value in each group or row, it puts in the numbers of the first.
func (v voice) working(a *analysis.Analysis, r *analysis.Result, withLaTeX bool) *working {
	steps := &working{}
	if hasGroupValues(r) {
		r = r.Members[0]
		steps.numbersOf = groupWords(a, r.Group)
	}
	formula, isBare := r.Spec.Formula, r.Formula.IsBare()
	if !r.PerRow && callsRowByRow(a.Plan, formula) {
		// Such a call is shown written out, and so with any conversions of units as numbers.
		formula, isBare = r.Formula.Node.Substitute(func(name string) *expr.Node {
			return expr.Variable(withoutGroup(name, r.Group))
		}), true
	}
	_, isName := formula.Name()
	if isName || len(formula.Names()) == 0 || len(r.Spec.Text) > longestWorked {
		return nil
	}
	w := worker{
		voice: v, result: r, written: formula, isBare: isBare, outcome: r.Value, typed: r.Formula.Typed,
		inputs: map[string]*analysis.Estimate{}, slopes: map[string]float64{}, withLaTeX: withLaTeX,
		amounts: map[string]*expr.Node{},
	}
	switch {
	case !r.PerRow:
		w.putInValues()
	case w.putInFirstRow(a):
		steps.numbersOf = "the first row"
	default:
		w.isSymbolic = true
		for _, e := range slices.Concat(r.Formula.Scalars, a.Estimates()) {
			w.inputs[e.Name] = e
		}
	}
	if !w.findUncertainInputs() {
		return nil
	}
	steps.value = step{sought: w.formula(expr.Variable(r.Spec.Name)), symbols: w.symbols(formula)}
	if !w.isSymbolic {
		rounded := v.round(w.outcome.Estimate(), w.outcome.U()).Value
		steps.value.numbers, steps.value.outcome = w.withNumbers(formula), w.formula(w.amount(rounded, r.Unit))
	}
	if len(w.names) == 0 || len(w.names) > mostWorkedInputs {
		return steps
	}
	for _, name := range w.names {
		steps.partials = append(steps.partials, partial{name, w.partial(name)})
	}
	steps.uncertainty = w.uncertainty()
	return steps
}

// callsRowByRow reports whether a formula has a call such as invert(cal, y), which stands for a formula of its own.
func callsRowByRow(p *plan.Plan, formula *expr.Node) bool {
	return slices.ContainsFunc(formula.Names(), func(name string) bool {
		return p.Call(name) != nil && p.Call(name).Kind != plan.OfColumn
	})
}

// putInValues gives a worker the numbers of a single result.
func (w *worker) putInValues() {
	f := w.result.Formula
	x := each(f.Scalars, func(e *analysis.Estimate) float64 { return e.Value.Estimate() })
	slopes := make([]float64, len(x))
	f.Gradient(x, slopes)
	for i, e := range f.Scalars {
		name := withoutGroup(e.Name, w.result.Group)
		w.inputs[name], w.slopes[name] = e, slopes[i]
	}
}

// findUncertainInputs reports false where a name in the formula stands for nothing that has one value or one column.
func (w *worker) findUncertainInputs() bool {
	for _, name := range w.written.Names() {
		e := w.inputs[name]
		if e == nil {
			return false
		}
		if e.Value.U() > 0 {
			w.names = append(w.names, name)
		}
	}
	return true
}

func (w *worker) formula(n *expr.Node) writer.Equation {
	e := writer.Equation{Text: expr.Typesetter{DecimalComma: w.DecimalComma}.Formula(n)}
	if w.withLaTeX {
		e.LaTeX = expr.Typesetter{DecimalComma: w.DecimalComma, LaTeX: true}.Formula(n)
	}
	return e
}

// symbolsToSet is all that a formula's typeset form depends on.
type symbolsToSet struct {
	formula                 *expr.Node
	withLaTeX, decimalComma bool
}

var typesetSymbols memo.Table[symbolsToSet, writer.Equation]

// symbols is [worker.formula] for one that the next file will have too.
func (w *worker) symbols(n *expr.Node) writer.Equation {
	key := symbolsToSet{n, w.withLaTeX, w.DecimalComma}
	return typesetSymbols.Get(key, func() writer.Equation { return w.formula(n) })
}

// amount returns a number that is typeset with its digits, trailing zeros too.
func (w *worker) amount(d notation.Decimal, u unit.Unit) *expr.Node {
	p := notation.Rounded{Value: d}.Print(unit.Unit{}, notation.Concise, notation.Auto)
	return expr.Amount(d.Float(), u).Written(p.Value.String() + "e" + strconv.Itoa(p.Power))
}

func carried(x float64, digits int) notation.Decimal {
	d := notation.Shortest(x)
	if d.Digits() <= digits {
		return d
	}
	return d.Round(d.Magnitude() - digits + 1)
}

func (w *worker) withNumbers(n *expr.Node) writer.Equation {
	return w.formula(n.Substitute(func(name string) *expr.Node {
		if w.amounts[name] == nil {
			w.amounts[name] = w.amountOf(name)
		}
		return w.amounts[name]
	}))
}

// amountOf returns an input as the report gives it, and a temperature that enters as an absolute one in kelvin.
func (w *worker) amountOf(name string) *expr.Node {
	e := w.inputs[name]
	x, u := e.Value.Estimate(), e.Unit
	if w.isBare {
		u = unit.Unit{}
	}
	d := w.Rounding.Round(x, e.Value.U()).Value
	if e.Value.U() == 0 || d.Digits() > 2*workedDigits {
		d = carried(x, 2*workedDigits)
	}
	if w.typed.TakesInKelvin(name) {
		d, u = notation.Shortest(d.Float()*u.Scale()+u.Zero()).Round(min(d.Place(), -2)), unit.Kelvin
	}
	return w.amount(d, u)
}

func (w *worker) name(name string) writer.Equation { return w.formula(expr.Variable(name)) }

func (w *worker) derivative(name string) writer.Equation {
	return filled("∂#/∂#", `\frac{\partial #}{\partial #}`, w.name(w.result.Spec.Name), w.name(name))
}

func (w *worker) u(name string) writer.Equation {
	if w.Propagation == plan.WorstCase && name == w.result.Spec.Name {
		return filled("Δ#", `\Delta #`, w.name(name))
	}
	return filled("u(#)", "u(#)", w.name(name))
}

// slopeQuestion is all that a simplified derivative depends on.
type slopeQuestion struct {
	formula  *expr.Node
	by       string
	positive string // for each of the formula's names, + or -
}

// simplifiedSlopes serves the files of a class, which have one plan and mostly the same signs.
var simplifiedSlopes memo.Table[slopeQuestion, *expr.Node]

// slope returns the derivative by an input, as a person would write it.
func (w *worker) slope(name string) *expr.Node {
	isPositive := func(other string) bool { return w.inputs[other].Value.Estimate() > 0 }
	var signs []byte
	for _, other := range w.written.Names() {
		sign := byte('-')
		if isPositive(other) {
			sign = '+'
		}
		signs = append(signs, sign)
	}
	return simplifiedSlopes.Get(slopeQuestion{w.written, name, string(signs)}, func() *expr.Node {
		return w.written.Derivative(name).Simplified(isPositive)
	})
}

func (w *worker) partial(name string) step {
	slope := w.slope(name)
	s := step{sought: w.derivative(name), symbols: w.symbols(slope)}
	if w.isSymbolic {
		return s
	}
	var per unit.Unit
	if !w.result.Formula.IsBare() {
		of, by := unit.Lenient(w.result.Unit.String()), w.inputs[name].Unit
		if by.Equal(unit.Celsius) && of.Power(by) == 0 {
			by = unit.Kelvin
		}
		per = of.Div(by)
	}
	s.outcome = w.formula(w.amount(carried(w.slopes[name], workedDigits), per))
	if len(slope.Names()) == 0 && s.symbols.Text == w.number(w.slopes[name]).Text {
		s.symbols = writer.Equation{} // the outcome is that number with its unit
	} else if _, isName := slope.Name(); !isName {
		s.numbers = w.withNumbers(slope)
	}
	return s
}
