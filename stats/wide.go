package stats

import "math"

// wide is a double-double number, hi + lo, good for about 31 digits (Dekker, 1971).
type wide struct{ hi, lo float64 }

func widen(x float64) wide { return wide{hi: x} }

// withTail returns reading i with its tail, if there are tails.
func withTail(values, tails []float64, i int) wide {
	if tails == nil {
		return wide{hi: values[i]}
	}
	return wide{values[i], tails[i]}
}

func exactSum(a, b float64) wide {
	s := a + b
	v := s - a
	return wide{s, (a - (s - v)) + (b - v)}
}

func normalised(hi, lo float64) wide {
	s := hi + lo
	return wide{s, lo - (s - hi)}
}

func (a wide) add(b wide) wide {
	s, t := exactSum(a.hi, b.hi), exactSum(a.lo, b.lo)
	s = normalised(s.hi, s.lo+t.hi)
	return normalised(s.hi, s.lo+t.lo)
}

func (a wide) sub(b wide) wide { return a.add(wide{-b.hi, -b.lo}) }

func (a wide) mul(b wide) wide {
	p := float64(a.hi * b.hi) // the conversion forbids fusing it with what follows
	return normalised(p, math.FMA(a.hi, b.hi, -p)+(a.hi*b.lo+a.lo*b.hi))
}

func (a wide) div(b wide) wide {
	q := a.hi / b.hi
	return normalised(q, a.sub(b.mul(widen(q))).hi/b.hi)
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
