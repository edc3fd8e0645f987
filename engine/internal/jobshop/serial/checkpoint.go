package serial

import (
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/shop"
)

// checkpoint is all that placing has come to at some entry, so that a move need not place what lies before it.
type checkpoint struct {
	stations  []station
	waste     int64
	ledger    shop.Ledger
	overdrawn []graph.Overdraft
}

// sizeCheckpoints keeps the room of those that it has had.
func (l *List) sizeCheckpoints(count int) {
	l.checkpoints = l.checkpoints[:cap(l.checkpoints)]
	l.checkpoints = slices.Grow(l.checkpoints, max(0, count-len(l.checkpoints)))[:count]
}

func (l *List) checkpoint(number int) {
	c := &l.checkpoints[number]
	c.stations, c.waste = append(c.stations[:0], l.stations...), l.Waste
	if l.Pooled {
		c.ledger.CopyFrom(&l.Ledger)
		c.overdrawn = append(c.overdrawn[:0], l.Overdrawn...)
	}
}

// restart goes back to the last checkpoint at or before an index, and returns that checkpoint's index.
func (l *List) restart(index int) int {
	number := (index - l.from) / l.stride
	c := &l.checkpoints[number]
	copy(l.stations, c.stations)
	l.Waste = c.waste
	if l.Pooled {
		l.Ledger.CopyFrom(&c.ledger)
		l.Overdrawn = append(l.Overdrawn[:0], c.overdrawn...)
	}
	return l.from + number*l.stride
}
