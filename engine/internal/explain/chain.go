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
	arrives, start := a.site.Plant.Now, a.spanOf(item).From
	before, hasBefore := a.previous(item)
	if hasBefore {
		arrives = a.spanOf(before).To
	} else if job := a.site.Job(a.taskOf(item).Job); job != nil {
		arrives = max(arrives, job.Release)
	}
	rival, gap := plant.Item{IsTrip: item.IsTrip, Index: -1}, plant.Span{}
	if item.IsTrip {
		rival.Index, gap = a.tripBefore[item.Index], a.EmptyDriveBefore[item.Index]
	} else if rival.Index, gap = a.opBefore[item.Index],
		a.ChangeoverBefore[item.Index]; a.plan.Operations[item.Index].Pin == plant.PinTime && arrives < start {
		return plant.Item{}, false
	}
	if rival.Index >= 0 && arrives < start && a.spanOf(rival).To+gap.To-gap.From > arrives {
		return rival, true
	}
	return before, hasBefore
}
