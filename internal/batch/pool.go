package batch

import (
	"context"
	"fmt"
	"sync"
)

// inOrder runs work for 0 to n−1 on up to jobs goroutines, and hands each result to
// done in that order. Few results wait at a time, so memory stays level however large n is.
func inOrder[T any](ctx context.Context, n, jobs int, work func(int) T, done func(T)) {
	type task struct {
		index  int
		result chan T
	}
	tasks, waiting := make(chan task), make(chan chan T, 16*jobs)
	var workers sync.WaitGroup
	for range min(jobs, n) {
		workers.Go(func() {
			for t := range tasks {
				t.result <- work(t.index)
			}
		})
	}
	workers.Go(func() {
		defer close(waiting)
		defer close(tasks)
		for i := 0; i < n && ctx.Err() == nil; i++ {
			t := task{i, make(chan T, 1)}
			waiting <- t.result
			tasks <- t
		}
	})
	for result := range waiting {
		done(<-result)
	}
	workers.Wait()
}

// alone turns a panic into an error, so that one file cannot take the others with it.
func alone(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("sigmasheet failed on this file (%v); save it again from a spreadsheet, and please report it", cause)
		}
	}()
	return work()
}
