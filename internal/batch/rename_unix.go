//go:build unix

package batch

import (
	"os"
	"sync"
	"syscall"
)

// replaced returns the queue of files that are still to be closed. One goroutine does that, since several would only
// wait for the same disk. What is left when the program ends, the system closes.
var replaced = sync.OnceValue(func() chan<- int {
	queue := make(chan int, 32)
	go func() {
		for file := range queue {
			_ = syscall.Close(file) // not even read from
		}
	}()
	return queue
})

// renameOver puts a draft in place. Freeing the file that was there waits for the disk, and that happens when the file
// is last closed. So it is held open, and closed on another goroutine.
func renameOver(draft, path string) error {
	if old, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_NONBLOCK|syscall.O_CLOEXEC, 0); err == nil {
		defer func() { replaced() <- old }()
	}
	return os.Rename(draft, path)
}
