package check

import (
	"slices"

	"flexplan/engine/internal/say"
	"flexplan/engine/plant"
)

// sojourn is a pallet at a machine, for an operation and any that follow it there.
type sojourn struct {
	plant.Span
	operation int
	past      bool // it had come by Now, or was on its way with no vehicle that could hold it
}

// setsOff returns when a pallet with no vehicle leaves after an operation.
func (c *checker) setsOff(op int) plant.Time {
	if !c.hasBuffers {
		return c.leaves(op)
	}
	return max(c.leaves(op), c.plan.Operations[op].Leave)
}

func (c *checker) handlingOf(trip *plant.Trip) plant.Time {
	if agv, known := c.known.agvs[trip.AGV]; known {
		return c.AGVs[agv].Handling
	}
	return 0
}

// noteSojourns follows a pallet from machine to machine.
func (c *checker) noteSojourns(job *plant.Job, visits []visit) {
	ops, before := c.plan.Operations, int(visits[0].op-1)
	here := sojourn{plant.Span{From: ops[before].Start}, before, c.pastOps[before]}
	for _, v := range visits[1:] {
		i, from := int(v.op-1), ops[before].Machine
		if ops[i].Machine != from {
			var length plant.Time
			if v.trip == 0 {
				length, _ = c.roads.time(drive{from: from, to: ops[i].Machine, job: job.Name})
			}
			here.To = min(c.setsOff(before), ops[i].Start)
			next := sojourn{plant.Span{From: min(here.To+length, ops[i].Start)}, i, c.pastOps[i] || here.To < c.Now}
			if v.trip > 0 {
				trip := &c.plan.Trips[v.trip-1]
				here.To, next.From = trip.Start+c.handlingOf(trip), trip.End-c.handlingOf(trip)
				next.past = c.pastOps[i] || c.pastTrips[v.trip-1] && next.From < max(c.Now, 1)
			} else if c.pastOps[i] {
				here.To = min(here.To, c.Now)
			}
			c.sojourns[from], here = append(c.sojourns[from], here), next
		}
		before = i
	}
	here.To = c.leaves(before)
	c.sojourns[ops[before].Machine] = append(c.sojourns[ops[before].Machine], here)
}

// checkBuffers sees that no pallet is planned to come to a machine that has no place for it.
func (c *checker) checkBuffers() {
	for _, machine := range c.Machines {
		if machine.Buffer == nil {
			continue
		}
		sojourns := c.sojourns[machine.Name]
		sortByTime(sojourns, func(s sojourn) plant.Span { return plant.Span{From: s.From} })
		var ends []plant.Time
		for _, s := range sojourns {
			ends = slices.DeleteFunc(append(ends, s.To), func(end plant.Time) bool { return end <= s.From })
			if len(ends) > *machine.Buffer+1 && !s.past && s.To > s.From {
				c.failOperation(s.operation, "buffer-overfull", "Start",
					"%v comes to %v at %v, when it has no place free.",
					machine.Name, say.Moment(c.Plant, s.From))
				break
			}
		}
	}
}
