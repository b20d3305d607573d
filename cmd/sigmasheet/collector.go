package main

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
)

// leastGarbage is how many bytes of garbage may pile up however small the heap is.
var leastGarbage atomic.Uint64

// paceCollector sets how much garbage may pile up, now and after each collection. A small heap may grow by a fixed
// amount, a larger one by half, and a very large one by a quarter, so that the peak stays near what the work needs.
func paceCollector() {
	const (
		small, large = 10 << 20, 48 << 20 // bytes of garbage
		smallestHeap = 4 << 20            // the collector counts any less as this
	)
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	live := max(sample[0].Value.Uint64(), smallestHeap)
	garbage := max(small, leastGarbage.Load(), min(live/2, large), live/4)
	debug.SetGCPercent(int(100 * garbage / live))
	// The next collection finds this unreachable. It has a pointer, so that it shares its memory with nothing else.
	runtime.AddCleanup(new(*int), func(struct{}) { paceCollector() }, struct{}{})
}

// expectInputs trades memory for time where there are many inputs, as in a class, whose workbooks are all garbage soon.
func expectInputs(n int) {
	if n > 20 {
		leastGarbage.Store(56 << 20)
	}
}
