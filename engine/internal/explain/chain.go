package explain

import (
	"slices"

	"flexplan/engine/plant"
)

// CriticalChain returns the work, in time order, that decides when a job ends: each item waits for the one before.
// With no job named, it is the chain that decides when the plan ends.
func (a *Analysis) CriticalChain(job string) []plant.Item {
	if job == "" {
		for j, outcome := range a.Jobs {
			if outcome.End == a.Makespan {
				job = a.site.Plant.Jobs[j].Name
			}
		}
	}
	var chain []plant.Item
	item, found := a.lastOf(job)
	for ; found && len(chain) < len(a.plan.Operations)+len(a.plan.Trips); item, found = a.holdsUp(item) {
		chain = append(chain, item)
	}
	slices.Reverse(chain)
	return chain
}

// holdsUp returns the item whose end decides when another starts.
func (a *Analysis) holdsUp(item plant.Item) (plant.Item, bool) {
	start := a.spanOf(item).From
	before, hasBefore := a.previous(item)
	isFirst := !hasBefore
	if isFirst {
		before, hasBefore = a.awaited(a.taskOf(item).Job)
	}
	arrives := a.arrival(item, before, hasBefore, isFirst)
	if arrives >= start {
		return before, hasBefore && (!isFirst || a.leaves(before.Index) == arrives)
	}
	rival, gap := plant.Item{IsTrip: true}, plant.Span{}
	if item.IsTrip {
		rival.Index, gap = a.tripBefore[item.Index], a.EmptyDriveBefore[item.Index]
	} else {
		rival, gap = plant.Item{Index: a.opBefore[item.Index]}, a.ChangeoverBefore[item.Index]
		if a.plan.Operations[item.Index].Pin == plant.PinTime {
			return plant.Item{}, false
		}
		if holder, held := a.poolHolder(item.Index); held {
			return holder, true
		}
	}
	if rival.Index >= 0 && a.spanOf(rival).To+gap.To-gap.From > arrives {
		return rival, true
	}
	return before, hasBefore
}

// arrival returns when an item's pallet is ready for it.
func (a *Analysis) arrival(item, before plant.Item, hasBefore, isFirst bool) (arrives plant.Time) {
	if job := a.site.Job(a.taskOf(item).Job); isFirst && job != nil {
		arrives = max(a.site.Plant.Now, job.Release)
	}
	switch {
	case hasBefore && before.IsTrip:
		return a.spanOf(before).To
	case hasBefore:
		return max(arrives, a.leaves(before.Index))
	}
	return arrives
}

// poolHolder returns the operation that gives back the fixture or the people that another has waited for.
func (a *Analysis) poolHolder(i int) (plant.Item, bool) {
	if len(a.Pools) == 0 || len(a.waits()[i]) == 0 {
		return plant.Item{}, false
	}
	last := a.waits()[i][len(a.waits()[i])-1]
	_, name := a.causeOf(last, "")
	holder, found := a.releaser(name, plant.Time(last.Until))
	return holder, found && holder.Index != i
}
