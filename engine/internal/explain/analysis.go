// Package explain says what a plan comes to: its figures, why a job is late, and what moved.
package explain

import (
	"cmp"
	"slices"
	"sync"

	"flexplan/engine/internal/compile"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
	"flexplan/engine/plant"
)

// Analysis is what a valid plan comes to.
type Analysis struct {
	Makespan plant.Time
	Lateness float64   // priority times milliseconds past due, over all jobs
	Jobs     []Outcome // beside the jobs of the model's Plant
	Machines []Use     // beside its machines
	AGVs     []Use     // beside its AGVs
	Pools    []Pool    // its crews, and then its fixtures

	Buffers []*Buffer // beside its machines, if any has a Buffer; nil for those that have none
	Stints  [][]Stint // beside its AGVs, in order; with no paths, only their waits for a place

	// beside the plan's operations: as late as it can be, or as its crew makes it; empty where there is none
	ChangeoverBefore []plant.Span
	EmptyDriveBefore []plant.Span // beside its trips

	site       *compile.Logistics
	plan       *plant.Plan
	index      compile.TaskIndex
	earliest   func(job int) plant.Time
	waits      func() [][]timeline.Wait // by operation; worked out on first use
	opBefore   []int                    // by operation: the one before it on its machine, or -1
	tripBefore []int
	batchReady map[string]plant.Time // by job: when the tools for its batch are in
}

// Outcome is how a job fares.
type Outcome struct {
	Start, End plant.Time
	Late       plant.Time // 0 when it is on time or has no due date
}

// Use is how a machine or vehicle spends its working time until the plan ends.
type Use struct {
	Work      plant.Time // on operations, or driving loaded
	Between   plant.Time // on changeovers, or driving empty
	Available plant.Time // all its working time
	Order     []int      // its operations or trips, as indices into the plan
}

// Share returns the part of the working time in which the resource is busy, from 0 to 1.
func (u Use) Share() float64 { return min(1, float64(u.Work+u.Between)/float64(max(u.Available, 1))) }

// Analyse works out a plan's figures. The plan should be one that Check accepts; of any other it counts what it can.
func Analyse(m *compile.Model, plan *plant.Plan, earliest func(job int) plant.Time) *Analysis {
	a := &Analysis{Makespan: plan.End(), site: m.Logistics(), plan: plan, index: m.IndexTasks(plan)}
	a.earliest = earliest
	a.waits = sync.OnceValue(func() [][]timeline.Wait { return kernelWaits(m, plan) })
	a.analyseJobs()
	a.analyseMachines()
	a.analyseVehicles()
	a.analysePools()
	a.analyseBuffers()
	a.analysePaths()
	_, changes := BatchSpans(m, plan)
	a.batchReady = map[string]plant.Time{}
	for b, change := range changes {
		for _, job := range plan.Batches[b+1].Jobs {
			a.batchReady[job] = change.To
		}
	}
	return a
}

// Hopeless reports whether a job would be late even with the plant to itself, and if so how soon it could end at best.
func (a *Analysis) Hopeless(job string) (earliest plant.Time, is bool) {
	j, known := a.site.Jobs[job]
	if !known || a.Jobs[j].Late == 0 {
		return 0, false
	}
	earliest = a.earliest(j)
	return earliest, earliest > *a.site.Plant.Jobs[j].Due
}

func (a *Analysis) analyseJobs() {
	a.Jobs = make([]Outcome, len(a.site.Plant.Jobs))
	for j := range a.Jobs {
		outcome, job, first := &a.Jobs[j], &a.site.Plant.Jobs[j], true
		for _, i := range a.index.Ops[a.index.Offsets[j]:a.index.Offsets[j+1]] {
			if i < 0 {
				continue
			}
			start, end := a.plan.Operations[i].Start, a.leaves(int(i))
			if first {
				outcome.Start, outcome.End, first = start, end, false
			}
			outcome.Start, outcome.End = min(outcome.Start, start), max(outcome.End, end)
		}
		a.Makespan = max(a.Makespan, outcome.End)
		if job.Due != nil && !first {
			outcome.Late = max(0, outcome.End-*job.Due)
			a.Lateness += a.site.Weights[j] * float64(outcome.Late)
		}
	}
}

func (a *Analysis) analyseMachines() {
	ops := a.plan.Operations
	a.Machines = make([]Use, len(a.site.Plant.Machines))
	a.ChangeoverBefore = make([]plant.Span, len(ops))
	a.opBefore = slices.Repeat([]int{-1}, len(ops))
	for i := range ops {
		if m, known := a.site.Machines[ops[i].Machine]; known {
			a.Machines[m].Order = append(a.Machines[m].Order, i)
		}
	}
	for m := range a.Machines {
		use, works := &a.Machines[m], a.site.Timed(m)
		slices.SortStableFunc(use.Order, func(x, y int) int { return cmp.Compare(ops[x].Start, ops[y].Start) })
		use.Available = plant.Time(works.Working(0, int64(a.Makespan)))
		before, family := -1, int32(-1)
		for _, i := range use.Order {
			op := &ops[i]
			if op.End <= op.Start {
				continue
			}
			use.Work += a.workOf(i, works)
			next := int32(-1)
			if job, known := a.site.Jobs[op.Job]; known {
				next = a.site.Families[job]
				if gap := a.site.Changeovers[m].At(family, next); gap > 0 {
					span := a.changeover(op, works, gap, ops[before].End)
					a.ChangeoverBefore[i] = span
					use.Between += plant.Time(min(gap, works.Working(int64(span.From), int64(span.To))))
				}
			}
			a.opBefore[i], before, family = before, i, next
		}
	}
}

// workOf returns the time for which an operation works: not while its machine is off, or waits for people.
func (a *Analysis) workOf(i int, machine *shop.Resource) plant.Time {
	op := &a.plan.Operations[i]
	if a.site.HasNeeds() {
		if p, needs := a.site.PhasesOf(op); needs != nil {
			end := int64(op.End)
			setup := needs.Setter.Hours.Working(p.Start, min(p.SetUp, end))
			return plant.Time(setup + needs.Runner.Hours.Working(min(p.Run, end), end))
		}
	}
	return plant.Time(machine.Working(int64(op.Start), int64(op.End)))
}

// changeover returns when the changeover before an operation is made: as its crew is booked, or else as late as can be.
func (a *Analysis) changeover(op *plant.Operation, machine *shop.Resource, gap int64, free plant.Time) plant.Span {
	from, to := machine.GapBefore(int64(op.Start), gap, int64(free))
	if a.site.HasNeeds() {
		if _, needs := a.site.PhasesOf(op); needs != nil && needs.Setter.Pool != shop.NoPool {
			begins := min(max(op.ChangeoverStart, free), op.Start)
			from, to = shop.Span(needs.Setter.Hours, int64(begins), gap)
			from, to = min(from, int64(op.Start)), min(to, int64(op.Start))
		}
	}
	return plant.Span{From: plant.Time(from), To: plant.Time(to)}
}

func (a *Analysis) analyseVehicles() {
	trips := a.plan.Trips
	a.AGVs = make([]Use, len(a.site.Plant.AGVs))
	a.EmptyDriveBefore = make([]plant.Span, len(trips))
	a.tripBefore = slices.Repeat([]int{-1}, len(trips))
	for i := range trips {
		if v := int(compile.IndexOr(a.site.Resources, trips[i].AGV)) - len(a.Machines); v >= 0 {
			a.AGVs[v].Order = append(a.AGVs[v].Order, i)
		}
	}
	for v := range a.AGVs {
		use, agv := &a.AGVs[v], &a.site.Plant.AGVs[v]
		slices.SortStableFunc(use.Order, func(x, y int) int {
			return cmp.Or(cmp.Compare(trips[x].Start, trips[y].Start), cmp.Compare(trips[x].End, trips[y].End))
		})
		use.Available = a.site.WorkingTime(agv.Name, plant.Span{From: 0, To: a.Makespan})
		before, place := -1, agv.Start
		for _, i := range use.Order {
			trip := &trips[i]
			empty := plant.Span{From: trip.EmptyStart, To: trip.Start}
			if from, to := a.site.StopOf(place), a.site.StopOf(trip.From); from >= 0 && to >= 0 &&
				v < len(a.site.Paces) && trip.EmptyStart < trip.Start {
				empty.To = min(empty.To, empty.From+a.site.EmptyDrive(v, from, to))
			}
			a.EmptyDriveBefore[i], a.tripBefore[i] = empty, before
			use.Work, use.Between = use.Work+trip.End-trip.Start, use.Between+empty.To-empty.From
			before, place = i, trip.To
		}
	}
}

// Bottleneck returns the machine, AGV, crew or fixture that is busy for the largest share of its working time, or ""
// when none is busy at all.
func (a *Analysis) Bottleneck() (resource string, share float64) {
	for r, use := range slices.Concat(a.Machines, a.AGVs) {
		if use.Share() > share {
			resource, share = a.site.ResourceName(int32(r)), use.Share()
		}
	}
	for i := range a.Pools {
		if pool := &a.Pools[i]; pool.Share() > share {
			resource, share = pool.Name, pool.Share()
		}
	}
	return resource, share
}

// Way returns a pallet's operations and trips in their order.
func (a *Analysis) Way(job string, pallet int) []plant.Item {
	j, known := a.site.Jobs[job]
	if !known || pallet < 1 || pallet > a.site.Plant.Jobs[j].Pallets() {
		return nil
	}
	var needs []plant.Item
	for s := range a.site.Routings[j] {
		at := a.index.At(j, pallet, s)
		if trip := a.index.Trips[at]; trip >= 0 {
			needs = append(needs, plant.Item{IsTrip: true, Index: int(trip)})
		}
		if op := a.index.Ops[at]; op >= 0 {
			needs = append(needs, plant.Item{IsTrip: false, Index: int(op)})
		}
	}
	return needs
}
