// Package latest hands values to a slow reader that wants only the newest.
package latest

import "sync"

// Box holds at most one value. Make one with New. Any goroutine may use it.
type Box[T any] struct {
	putting sync.Mutex
	values  chan T
}

// New returns an empty box.
func New[T any]() *Box[T] { return &Box[T]{values: make(chan T, 1)} }

// Put leaves a value in place of any not yet taken. It never waits for a reader.
func (b *Box[T]) Put(value T) {
	b.putting.Lock()
	defer b.putting.Unlock()
	select {
	case <-b.values:
	default:
	}
	b.values <- value
}

// C is the channel from which the value is taken.
func (b *Box[T]) C() <-chan T { return b.values }
