// Package propagate evaluates measurement uncertainty after the GUM (JCGM 100)
// and its Monte Carlo supplement (JCGM 101).
//
// A [Value] remembers every source of error in it, so a value used twice stays
// correlated with itself. Make values with [Measured] and [Joint], combine them
// with a [Formula], and ask the result for its uncertainty, degrees of freedom,
// budget or [MonteCarlo] distribution.
package propagate
