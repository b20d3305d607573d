// Package stats evaluates repeated readings, fits models and tests hypotheses.
//
// [Moments] and [Pairs] are accumulators: they take readings block by block and
// merge, so a log of any length needs no memory. The Fit functions take
// [Points] that are all at hand.
//
// A reading may come with a tail, the difference between its decimal text and
// the nearest float64. With tails, 10000000.1 and 10000000.3 lose no digit.
// Readings must be finite.
package stats
