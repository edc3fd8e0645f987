package search

import (
	"sync"
	"sync/atomic"
	"time"
)

// Board passes a search's improvements on to whoever watches it. It steers nothing.
type Board[T any] struct {
	better func(a, b T) bool
	watch  func(T)
	began  time.Time
	next   atomic.Int64

	mu     sync.Mutex
	best   T
	posted bool
}

// NewBoard returns a board that calls watch, which may be nil, with ever better results, one call at a time.
func NewBoard[T any](better func(a, b T) bool, watch func(T)) *Board[T] {
	return &Board[T]{better: better, watch: watch, began: time.Now()}
}

// Due reports whether it is time for news: often at first, when most happens, then ten times a second.
func (b *Board[T]) Due() bool { return b.watch != nil && int64(time.Since(b.began)) >= b.next.Load() }

// Post offers a result, which the caller must not change afterwards.
func (b *Board[T]) Post(result T) {
	if b.watch == nil {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.posted && !b.better(result, b.best) {
		return
	}
	b.best, b.posted = result, true
	b.watch(result)
	elapsed := time.Since(b.began)
	b.next.Store(int64(elapsed + min(elapsed/8, 100*time.Millisecond)))
}
