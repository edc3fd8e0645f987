package shop

import (
	"cmp"
)

// Cost is how good a plan is. Its fields count in this order.
type Cost struct {
	Missed    int64   // by how much pins and the horizon are overrun; a valid plan has 0
	Deviation float64 // how far it departs from the saved plan, in a steady shop
	Lateness  float64 // where that is the objective
	Makespan  int64
}

func (c Cost) Compare(d Cost) int {
	return cmp.Or(cmp.Compare(c.Missed, d.Missed), cmp.Compare(c.Deviation, d.Deviation),
		cmp.Compare(c.Lateness, d.Lateness), cmp.Compare(c.Makespan, d.Makespan))
}

// Less reports whether c is the better.
func (c Cost) Less(d Cost) bool {
	if c.Missed == d.Missed && c.Deviation == d.Deviation && c.Lateness == d.Lateness {
		return c.Makespan < d.Makespan
	}
	return c.Compare(d) < 0
}
