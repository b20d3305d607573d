package memo

import (
	"strconv"
	"sync"
	"testing"
)

func TestAnAnswerIsWorkedOutOnce(t *testing.T) {
	var table Table[string, int]
	calls := 0
	for range 3 {
		table.Get("", func() int { calls++; return 0 })
	}
	if calls != 1 {
		t.Errorf("it was worked out %d times", calls)
	}
}

func TestKeysThatShareASlotKeepTheirOwnAnswers(t *testing.T) {
	var table Table[int, string]
	var askers sync.WaitGroup
	for range 4 {
		askers.Go(func() {
			for k := range 20 * len(table.slots) {
				key := k % (3 * len(table.slots))
				if got := table.Get(key, func() string { return strconv.Itoa(key) }); got != strconv.Itoa(key) {
					t.Errorf("%d has the answer %q", key, got)
				}
			}
		})
	}
	askers.Wait()
}
