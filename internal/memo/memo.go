// Package memo remembers what pure functions have returned.
//
// The files of a class ask the same questions of their plan, and the cells of a log name the same unit a million times.
// A table has a fixed number of slots, and a new answer takes the slot of an old one. So it needs no lock, its memory
// is bounded, and no output can depend on what it holds.
package memo

import (
	"hash/maphash"
	"sync/atomic"
)

// Table holds some answers of one function. The zero Table is empty, and it is safe for concurrent use.
// Keys and answers are shared and kept, so they should be small and must never change.
type Table[K comparable, V any] struct {
	slots [1024]atomic.Pointer[entry[K, V]]
}

type entry[K comparable, V any] struct {
	key   K
	value V
}

var seed = maphash.MakeSeed()

func (t *Table[K, V]) slot(key K) *atomic.Pointer[entry[K, V]] {
	return &t.slots[maphash.Comparable(seed, key)%uint64(len(t.slots))]
}

// Load returns the answer for a key, if the table still has it.
func (t *Table[K, V]) Load(key K) (value V, isKnown bool) {
	if e := t.slot(key).Load(); e != nil && e.key == key {
		return e.value, true
	}
	return value, false
}

// Store keeps an answer.
func (t *Table[K, V]) Store(key K, value V) { t.slot(key).Store(&entry[K, V]{key, value}) }

// Get returns the answer for a key, and works it out if the table does not have it.
func (t *Table[K, V]) Get(key K, workOut func() V) V {
	value, isKnown := t.Load(key)
	if !isKnown {
		value = workOut()
		t.Store(key, value)
	}
	return value
}
