package latest

import (
	"sync"
	"testing"
)

func TestOnlyTheNewestIsKept(t *testing.T) {
	box := New[int]()
	for n := range 3 {
		box.Put(n)
	}
	if got := <-box.C(); got != 2 || len(box.C()) > 0 {
		t.Errorf("got %d", got)
	}
}

func TestWritersNeverWaitForAReader(t *testing.T) {
	const last = 999
	box := New[int]()
	var writers sync.WaitGroup
	for range 4 {
		writers.Go(func() {
			for n := range last + 1 {
				box.Put(n)
			}
		})
	}
	writers.Wait()
	if got := <-box.C(); got != last {
		t.Errorf("took %d, want %d", got, last)
	}
}
