package expr

import (
	"fmt"
	"math"
	"slices"
)

// Program evaluates a formula and its gradient. It is safe for concurrent use.
type Program struct {
	steps  []step
	value  int   // the step that gives the value; it needs no later step
	slopes []int // the step that gives each partial derivative
}

type step struct {
	instruction
	eval   func(float64) float64
	source string
}

// instruction is what makes two steps the same, so that a part is computed once.
type instruction struct {
	op       op
	constant float64
	name     string
	a, b     int // earlier steps; for a variable, a is its index
}

// Compile prepares a formula whose variables will come in the order of names.
// Every variable must be among them.
func Compile(n *Node, names []string) *Program {
	c := compiler{names: names, steps: make([]step, 0, 1+6*len(names)), byInstruction: map[instruction]int{}}
	p := &Program{value: c.emit(n)}
	for _, name := range names {
		p.slopes = append(p.slopes, c.emit(n.Derivative(name)))
	}
	p.steps = c.steps
	return p
}

type compiler struct {
	names         []string
	steps         []step
	byNode        visits[int]
	byInstruction map[instruction]int // but for the first few
}

func (c *compiler) emit(n *Node) int {
	if n == nil {
		return 0
	}
	if i, ok := c.byNode.find(n); ok {
		return i
	}
	in := instruction{n.op, n.value, n.name, c.emit(n.a), c.emit(n.b)}
	if n.op == variable {
		in.a = slices.Index(c.names, n.name)
	}
	i, ok := c.find(in)
	if !ok {
		i = len(c.steps)
		c.steps = append(c.steps, step{in, functions[n.name].eval, n.source})
	}
	c.byNode.note(n, i)
	return i
}

// find returns the step that has an instruction; if none has, the caller adds it next. The first steps are searched,
// which is quicker than hashing them.
func (c *compiler) find(in instruction) (int, bool) {
	const few = 64
	for i := range c.steps[:min(len(c.steps), few)] {
		if c.steps[i].instruction == in {
			return i, true
		}
	}
	if len(c.steps) < few {
		return 0, false
	}
	i, isThere := c.byInstruction[in]
	if !isThere {
		c.byInstruction[in] = len(c.steps)
	}
	return i, isThere
}

func apply(kind op, eval func(float64) float64, a, b float64) float64 {
	switch kind {
	case add:
		return a + b
	case sub:
		return a - b
	case mul:
		return a * b
	case div:
		return a / b
	case neg:
		return -a
	case pow:
		if b == 2 {
			return a * a
		}
		return math.Pow(a, b)
	case atan2:
		if a == 0 && b == 0 {
			return math.NaN() // as in a spreadsheet
		}
		return math.Atan2(a, b)
	case timesLog:
		if a == 0 {
			return 0
		}
		return a * math.Log(b)
	default:
		return eval(a)
	}
}

// run appends the value of each step to results.
func run(steps []step, x, results []float64) []float64 {
	results = slices.Grow(results, len(steps))
	for i := range steps {
		switch s := &steps[i]; s.op {
		case number:
			results = append(results, s.constant)
		case variable:
			results = append(results, x[s.a])
		default:
			results = append(results, apply(s.op, s.eval, results[s.a], results[s.b]))
		}
	}
	return results
}

// Value returns the formula's value, which outside its domain is NaN or infinite.
func (p *Program) Value(x []float64) float64 {
	var scratch [48]float64
	return run(p.steps[:p.value+1], x, scratch[:0])[p.value]
}

// Gradient returns the value and stores the partial derivatives in slopes.
// Like the value, they may be NaN or infinite.
func (p *Program) Gradient(x, slopes []float64) float64 {
	var scratch [96]float64
	results := run(p.steps, x, scratch[:0])
	for i, s := range p.slopes {
		slopes[i] = results[s]
	}
	return results[p.value]
}

// Explain names the first part of the formula that has no value at x, or returns nil.
func (p *Program) Explain(x []float64) error {
	results := run(p.steps[:p.value+1], x, nil)
	i := slices.IndexFunc(results, func(r float64) bool { return math.IsNaN(r) || math.IsInf(r, 0) })
	if i < 0 {
		return nil
	}
	s, part := p.steps[i], p.steps[i].source
	if part == "" {
		part = "the formula"
	}
	switch {
	case s.op == call:
		return fmt.Errorf("%s has no value: its argument is %.6g and must be %s",
			part, results[s.a], functions[s.name].domain)
	case s.op == atan2:
		return fmt.Errorf("%s has no value: both its arguments are 0", part)
	case s.op == div && results[s.b] == 0, s.op == pow && results[s.a] == 0:
		return fmt.Errorf("%s divides by zero", part)
	case s.op == pow && math.IsNaN(results[i]):
		return fmt.Errorf("%s has no value: it raises %.6g to the fractional power %.6g",
			part, results[s.a], results[s.b])
	}
	return fmt.Errorf("%s is too large to compute", part)
}
