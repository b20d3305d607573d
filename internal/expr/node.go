// Package expr parses formulas, checks their units, differentiates them exactly, and writes them as programs,
// spreadsheet formulas and typeset mathematics.
//
// A formula is a tree of nodes that never change. [Check] returns a second tree with every conversion of units written
// into it as plain arithmetic, so nothing after it knows of units: the same tree gives the value, the derivatives and
// the formula in a sheet. People write formulas for spreadsheets too, with their own conversions, and a temperature in
// °C may be a reading or a difference. Where a formula can be read in two ways, Check takes one, evaluates the other as
// well, and returns a [Doubt] with both numbers if they differ.
package expr

import (
	"math"
	"slices"

	"github.com/sigmasheet/sigmasheet/internal/unit"
)

type op uint8

const (
	number op = iota
	variable
	add
	sub
	mul
	div
	pow
	neg
	call
	atan2    // the angle of the point (b, a)
	timesLog // a·ln(b), and 0 where a is 0: the derivative of a power by its exponent
	extern   // a call of a function that only the caller knows; see [Node.Calls]
	argument // a further argument of such a call
)

// Node is a formula or a part of one. Nodes never change, and may be shared.
type Node struct {
	op     op
	value  float64
	name   string     // of a variable, a function or the constants pi and e
	unit   *unit.Unit // of a number that is written with one
	a, b   *Node
	source string // the user's text for this part, for messages
}

// Number returns a constant.
func Number(x float64) *Node { return &Node{op: number, value: x} }

// Amount returns a number with its unit, as 25[°C] is.
func Amount(x float64, u unit.Unit) *Node { return &Node{op: number, value: x, unit: &u} }

// Variable returns a reference to a name.
func Variable(name string) *Node { return &Node{op: variable, name: name, source: name} }

// Written returns the part with the text that messages show for it.
func (n *Node) Written(source string) *Node {
	m := *n
	m.source = source
	return &m
}

// Name returns the name of a formula that is one variable and nothing else.
func (n *Node) Name() (string, bool) { return n.name, n.op == variable }

// Names lists the variables in the order in which they first appear.
func (n *Node) Names() []string {
	var seen visits[struct{}]
	return n.appendNames(nil, &seen)
}

func (n *Node) appendNames(names []string, seen *visits[struct{}]) []string {
	if n == nil {
		return names
	}
	if _, isSeen := seen.find(n); isSeen {
		return names
	}
	seen.note(n, struct{}{})
	if n.op == variable && !slices.Contains(names, n.name) {
		names = append(names, n.name)
	}
	return n.b.appendNames(n.a.appendNames(names, seen), seen)
}

// visits keeps a walk from going through a shared part again and again, which could take exponential time. It starts to
// do so only once the walk is long, since most formulas are walked sooner than a map is filled.
type visits[V any] struct {
	count int
	found map[*Node]V
}

func (v *visits[V]) find(n *Node) (V, bool) {
	value, isFound := v.found[n]
	return value, isFound
}

func (v *visits[V]) note(n *Node, value V) {
	const shortWalk = 200
	if v.count++; v.count <= shortWalk {
		return
	}
	if v.found == nil {
		v.found = map[*Node]V{}
	}
	v.found[n] = value
}

// rewrite replaces, from the leaves up, each part for which change returns a node.
func (n *Node) rewrite(change func(*Node) *Node) *Node {
	if n == nil {
		return nil
	}
	if a, b := n.a.rewrite(change), n.b.rewrite(change); a != n.a || b != n.b {
		n = n.with(a, b)
	}
	if changed := change(n); changed != nil {
		return changed
	}
	return n
}

func (n *Node) with(a, b *Node) *Node {
	m := *n
	m.a, m.b = a, b
	return &m
}

// Substitute replaces each variable for which by returns a formula.
func (n *Node) Substitute(by func(name string) *Node) *Node {
	return n.rewrite(func(m *Node) *Node {
		if m.op != variable {
			return nil
		}
		return by(m.name)
	})
}

// Constants turns pi and e into numbers, unless taken says that a quantity has the name.
func (n *Node) Constants(taken func(name string) bool) *Node {
	return n.Substitute(func(name string) *Node {
		switch {
		case taken(name):
		case name == "pi" || name == "π":
			return &Node{op: number, value: math.Pi, name: "pi", source: name}
		case name == "e":
			return &Node{op: number, value: math.E, name: "e", source: name}
		}
		return nil
	})
}

// constant returns the value of a part that is made of bare numbers alone.
func (n *Node) constant() (float64, bool) {
	if n.contains(func(m *Node) bool { return m.op == variable || m.unit != nil }) {
		return 0, false
	}
	return n.at(nil), true
}

// at evaluates the formula once. A [Program] is for doing so often.
func (n *Node) at(valueOf func(name string) float64) float64 {
	switch {
	case n == nil:
		return 0
	case n.op == number:
		return n.value
	case n.op == variable:
		return valueOf(n.name)
	}
	return apply(n.op, functions[n.name].eval, n.a.at(valueOf), n.b.at(valueOf))
}

func (n *Node) is(x float64) bool { return n.op == number && n.value == x && n.unit == nil }

// contains reports whether any part of the formula matches.
func (n *Node) contains(match func(*Node) bool) bool {
	return n != nil && (match(n) || n.a.contains(match) || n.b.contains(match))
}

func mentionsPi(n *Node) bool {
	return n.contains(func(m *Node) bool { return m.op == number && m.name == "pi" })
}

// The builders below drop zeros and ones, which keeps derivatives short enough to read in a cell.

func plus(a, b *Node) *Node {
	switch {
	case a.is(0):
		return b
	case b.is(0):
		return a
	}
	return &Node{op: add, a: a, b: b}
}

func minus(a, b *Node) *Node {
	switch {
	case b.is(0):
		return a
	case a.is(0):
		return negate(b)
	case a.op == number && b.op == number && a.unit == nil && b.unit == nil:
		return Number(a.value - b.value)
	}
	return &Node{op: sub, a: a, b: b}
}

func negate(a *Node) *Node {
	switch {
	case a.is(0):
		return a
	case a.op == neg:
		return a.a
	}
	return &Node{op: neg, a: a}
}

func times(a, b *Node) *Node {
	switch {
	case a.is(0) || b.is(1):
		return a
	case b.is(0) || a.is(1):
		return b
	}
	return &Node{op: mul, a: a, b: b}
}

func over(a, b *Node) *Node {
	if a.is(0) || b.is(1) {
		return a
	}
	return &Node{op: div, a: a, b: b}
}

func power(a, b *Node) *Node {
	switch {
	case b.is(0):
		return Number(1)
	case b.is(1):
		return a
	}
	return &Node{op: pow, a: a, b: b}
}

func invoke(name string, a *Node) *Node { return &Node{op: call, name: name, a: a} }
