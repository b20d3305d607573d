package expr

import "slices"

// Derivative returns the exact partial derivative by the named variable.
func (n *Node) Derivative(name string) *Node {
	d := differentiator{name: name}
	return d.of(n)
}

// differentiator remembers each part's derivative, since parts are shared.
type differentiator struct {
	name string
	done visits[*Node]
}

func (d *differentiator) of(n *Node) *Node {
	if n == nil {
		return nil
	}
	slope, isDone := d.done.find(n)
	if !isDone {
		slope = d.rule(n, d.of(n.a), d.of(n.b))
		d.done.note(n, slope)
	}
	return slope
}

func (d *differentiator) rule(n, da, db *Node) *Node {
	a, b := n.a, n.b
	switch n.op {
	case variable:
		if n.name == d.name {
			return one
		}
	case add:
		return plus(da, db)
	case sub:
		return minus(da, db)
	case neg:
		return negate(da)
	case mul:
		return plus(times(da, b), times(a, db))
	case div:
		// a/b/b rather than a/b², which leaves the range of float64 sooner.
		return minus(over(da, b), over(times(n, db), b))
	case pow:
		byBase := times(times(b, power(a, minus(b, one))), da)
		return plus(byBase, times(&Node{op: timesLog, a: n, b: a}, db))
	case atan2:
		return over(minus(times(b, da), times(a, db)), plus(square(b), square(a)))
	case timesLog:
		return plus(times(da, invoke("ln", b)), over(times(a, db), b))
	case call:
		return times(functions[n.name].slope(a), da)
	case number, extern, argument:
	}
	return zero
}

// LinearIn reports whether the formula is a sum of the named variables, each
// times something free of them all, plus something free of them all.
func (n *Node) LinearIn(names []string) bool {
	isNamed := func(used string) bool { return slices.Contains(names, used) }
	for _, name := range names {
		if slices.ContainsFunc(n.Derivative(name).Names(), isNamed) {
			return false
		}
	}
	return true
}
