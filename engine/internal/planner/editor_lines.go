package planner

import (
	"slices"

	"flexplan/engine/internal/flowline"
	"flexplan/engine/internal/say"
	"flexplan/engine/internal/search"
	"flexplan/engine/plant"
)

func (e *Editor) moveOnLine(item plant.Item, task plant.Task, start plant.Time) (*plant.Plan, error) {
	l, plan := e.line, e.r.From
	from := slices.IndexFunc(l.saved, func(p int) bool {
		return p != flowline.Hole && l.loads[p] == plant.Load{Job: task.Job, Pallet: task.Pallet}
	})
	if from < len(l.Frozen) {
		return nil, say.Refusal("order-settled", "%v is on the line already, so its place in the order is settled.",
			task.Job)
	}
	// It passes each pallet whose bar on the same machine has its middle on the other side of this one's.
	op := plan.Operations[e.r.Saved.Ops[e.r.Saved.Find(task)]]
	if item.IsTrip {
		start += op.Start - plan.Trips[item.Index].Start
	}
	to := from
	for _, other := range plan.Operations {
		position := slices.Index(plan.Sequence, plant.Load{Job: other.Job, Pallet: other.Pallet})
		if middle := (other.Start + other.End) / 2; other.Machine != op.Machine {
			continue
		} else if start > op.Start && middle < start+op.End-op.Start && other.Start > op.Start {
			to = max(to, position)
		} else if start < op.Start && middle >= start {
			to = min(to, position)
		}
	}
	sequence := slices.Clone(l.saved)
	search.Reinsert(sequence, from, min(max(to, len(l.Frozen)), len(sequence)-1))
	return l.finish(sequence)
}

// loadNext puts a job's pallets first among those that are not yet on the line.
func (e *Editor) loadNext(job string) (*plant.Plan, error) {
	l, sequence := e.line, slices.Clone(e.line.saved)
	behind := func(p int) int {
		if l.loads[p].Job == job {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(sequence[len(l.Frozen):], func(a, b int) int { return behind(a) - behind(b) })
	return l.finish(sequence)
}
