package engine

import (
	"cmp"
	"slices"
)

// Analysis is what a valid plan comes to.
type Analysis struct {
	Makespan Time
	Lateness float64   // priority times milliseconds past due, over all jobs
	Jobs     []Outcome // beside the jobs of the model's Plant
	Machines []Use     // beside its machines
	AGVs     []Use     // beside its AGVs

	ChangeoverBefore []Span // beside the plan's operations: as late as it can be; empty where there is none
	EmptyDriveBefore []Span // beside its trips

	site       *logistics
	plan       *Plan
	index      taskIndex
	opBefore   []int // by operation: the one before it on its machine, or -1
	tripBefore []int
	batchReady map[string]Time // by job: when the tools for its batch are in
}

// Outcome is how a job fares.
type Outcome struct {
	Start, End Time
	Late       Time // 0 when it is on time or has no due date
}

// Use is how a machine or vehicle spends its working time until the plan ends.
type Use struct {
	Work      Time  // on operations, or driving loaded
	Between   Time  // on changeovers, or driving empty
	Available Time  // all its working time
	Order     []int // its operations or trips, as indices into the plan
}

// Share returns the part of the working time in which the resource is busy, from 0 to 1.
func (u Use) Share() float64 { return min(1, float64(u.Work+u.Between)/float64(max(u.Available, 1))) }

// Analyse works out a plan's figures. The plan should be one that Check accepts; of any other it counts what it can.
func (m *Model) Analyse(plan *Plan) *Analysis {
	a := &Analysis{Makespan: plan.End(), site: m.logistics(), plan: plan, index: m.indexTasks(plan)}
	a.analyseJobs()
	a.analyseMachines()
	a.analyseVehicles()
	_, changes := m.BatchSpans(plan)
	a.batchReady = map[string]Time{}
	for b, change := range changes {
		for _, job := range plan.Batches[b+1].Jobs {
			a.batchReady[job] = change.To
		}
	}
	return a
}

func (a *Analysis) analyseJobs() {
	a.Jobs = make([]Outcome, len(a.site.plant.Jobs))
	for j := range a.Jobs {
		outcome, job, first := &a.Jobs[j], &a.site.plant.Jobs[j], true
		for _, i := range a.index.ops[a.index.offsets[j]:a.index.offsets[j+1]] {
			if i < 0 {
				continue
			}
			if op := &a.plan.Operations[i]; first {
				outcome.Start, outcome.End, first = op.Start, op.End, false
			} else {
				outcome.Start, outcome.End = min(outcome.Start, op.Start), max(outcome.End, op.End)
			}
		}
		if job.Due != nil && !first {
			outcome.Late = max(0, outcome.End-*job.Due)
			a.Lateness += a.site.weights[j] * float64(outcome.Late)
		}
	}
}

func (a *Analysis) analyseMachines() {
	ops := a.plan.Operations
	a.Machines, a.ChangeoverBefore, a.opBefore = make([]Use, len(a.site.plant.Machines)), make([]Span, len(ops)), slices.Repeat([]int{-1}, len(ops))
	for i := range ops {
		if m, known := a.site.machines[ops[i].Machine]; known {
			a.Machines[m].Order = append(a.Machines[m].Order, i)
		}
	}
	for m := range a.Machines {
		use, works := &a.Machines[m], a.site.calendars[m]
		slices.SortStableFunc(use.Order, func(x, y int) int { return cmp.Compare(ops[x].Start, ops[y].Start) })
		use.Available = Time(works.Working(0, int64(a.Makespan)))
		before, family := -1, int32(-1)
		for _, i := range use.Order {
			op := &ops[i]
			if op.End <= op.Start {
				continue
			}
			use.Work += Time(works.Working(int64(op.Start), int64(op.End)))
			next := int32(-1)
			if job, known := a.site.jobs[op.Job]; known {
				next = a.site.families[job]
				if gap := a.site.changeovers[m].At(family, next); gap > 0 {
					from := min(max(Time(works.Back(int64(op.Start), gap)), ops[before].End), op.Start)
					_, to := works.Run(int64(from), gap)
					a.ChangeoverBefore[i] = Span{from, min(Time(to), op.Start)}
					use.Between += Time(works.Working(int64(from), int64(op.Start)))
				}
			}
			a.opBefore[i], before, family = before, i, next
		}
	}
}

func (a *Analysis) analyseVehicles() {
	trips := a.plan.Trips
	a.AGVs, a.EmptyDriveBefore, a.tripBefore = make([]Use, len(a.site.plant.AGVs)), make([]Span, len(trips)), slices.Repeat([]int{-1}, len(trips))
	for i := range trips {
		if v := int(indexOr(a.site.resources, trips[i].AGV)) - len(a.Machines); v >= 0 {
			a.AGVs[v].Order = append(a.AGVs[v].Order, i)
		}
	}
	for v := range a.AGVs {
		use, agv := &a.AGVs[v], &a.site.plant.AGVs[v]
		slices.SortStableFunc(use.Order, func(x, y int) int {
			return cmp.Or(cmp.Compare(trips[x].Start, trips[y].Start), cmp.Compare(trips[x].End, trips[y].End))
		})
		use.Available = a.site.WorkingTime(agv.Name, Span{0, a.Makespan})
		before, place := -1, agv.Start
		for _, i := range use.Order {
			trip := &trips[i]
			empty := Span{trip.EmptyStart, trip.Start}
			if from, to := a.site.stopOf(place), a.site.stopOf(trip.From); from >= 0 && to >= 0 && v < len(a.site.paces) && trip.EmptyStart < trip.Start {
				empty.To = min(empty.To, empty.From+a.site.emptyDrive(v, from, to))
			}
			a.EmptyDriveBefore[i], a.tripBefore[i] = empty, before
			use.Work, use.Between = use.Work+trip.End-trip.Start, use.Between+empty.To-empty.From
			before, place = i, trip.To
		}
	}
}

// Bottleneck returns the resource that is busy for the largest share of its working time, or "" when none is busy at all.
func (a *Analysis) Bottleneck() (resource string, share float64) {
	for r, use := range slices.Concat(a.Machines, a.AGVs) {
		if use.Share() > share {
			resource, share = a.site.resourceName(int32(r)), use.Share()
		}
	}
	return resource, share
}

// Item is an operation or a trip of a plan, by its index there.
type Item struct {
	IsTrip bool
	Index  int
}

// Way returns a pallet's operations and trips in their order.
func (a *Analysis) Way(job string, pallet int) []Item {
	j, known := a.site.jobs[job]
	if !known || pallet < 1 || pallet > a.site.plant.Jobs[j].Pallets() {
		return nil
	}
	var way []Item
	for s := range a.site.routings[j] {
		at := a.index.at(j, pallet, s)
		if trip := a.index.trips[at]; trip >= 0 {
			way = append(way, Item{true, int(trip)})
		}
		if op := a.index.ops[at]; op >= 0 {
			way = append(way, Item{false, int(op)})
		}
	}
	return way
}

// Move is an operation that has another machine or start than in an earlier plan.
type Move struct{ Before, After Operation }

// Changes compares two plans. It returns what moved, the farthest first, and how many operations are new and gone.
func Changes(before, after *Plan) (moved []Move, added, removed int) {
	old := make(map[Task]*Operation, len(before.Operations))
	for i := range before.Operations {
		if op := &before.Operations[i]; !op.Untimed {
			old[op.Task] = op
		}
	}
	for _, op := range after.Operations {
		if was := old[op.Task]; was == nil {
			added++
		} else if was.Machine != op.Machine || was.Start != op.Start {
			moved = append(moved, Move{*was, op})
		}
	}
	far := func(m Move) Time { return max(m.After.Start-m.Before.Start, m.Before.Start-m.After.Start) }
	slices.SortStableFunc(moved, func(x, y Move) int { return cmp.Compare(far(y), far(x)) })
	return moved, added, len(old) - (len(after.Operations) - added)
}
