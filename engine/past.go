package engine

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/shop"
)

// hasBegun reports whether an operation's own row says that it is past. The steps before such a one are past too.
func (r *remaining) hasBegun(op *Operation) bool {
	return !op.Untimed && (op.Status != "" || !r.marks && op.Start < r.plant.Now)
}

// keepPast keeps a pallet's past work as it is, leaves the pallet where that work did, and returns its first step to plan.
func (r *remaining) keepPast(pallet *shop.Pallet, number int) int {
	job := int(pallet.Job)
	steps, base := r.routings[job], r.saved.at(job, number, 0)
	first := len(steps)
	for first > 0 && (r.saved.ops[base+first-1] < 0 || !r.hasBegun(&r.from.Operations[r.saved.ops[base+first-1]])) {
		first--
	}
	for s := range first {
		row, last := r.saved.ops[base+s], int(r.saved.ops[base+first-1])
		if row < 0 || r.from.Operations[row].Untimed {
			r.problems.at("Plan", last).fail("Step", "%v has begun, but its earlier step %v is not in the plan. Add that step here as done, or renumber it in Operations.",
				r.from.Operations[last].text(), steps[s].number)
			continue
		}
		op := r.from.Operations[row]
		if s == first-1 && (op.Status == Started || op.Status == "" && op.End > r.plant.Now) {
			op.End = r.endOfRunning(&op, &steps[s], &r.plant.Jobs[job], number)
		}
		op.End = max(op.End, op.Start)
		if !r.marks {
			r.assumed++
		}
		r.past.Operations = append(r.past.Operations, op)
		if trip := r.saved.trips[base+s]; trip >= 0 {
			r.past.Trips = append(r.past.Trips, r.from.Trips[trip])
		}
		pallet.Ready, pallet.Origin = max(pallet.Ready, int64(op.End)), indexOr(r.machines, op.Machine)
		r.shop.Jobs[job].PastEnd = max(r.shop.Jobs[job].PastEnd, int64(op.End))
		if s == first-1 && first < len(steps) && pallet.Origin == shop.Nowhere {
			r.problems.at("Plan", last).fail("Machine", "%v was last on %v, which is not in Machines. Type the machine at which the pallet stands.", op.text(), op.Machine)
		}
	}
	return first
}

// endOfRunning returns when a started operation ends: later than planned if new downtime holds it up, and not before Now.
func (r *remaining) endOfRunning(op *Operation, step *routing, job *Job, pallet int) Time {
	end := max(op.End, r.plant.Now)
	if a, able := step.on(op.Machine); able && a.lengthFor(job, pallet) > 0 {
		_, done := r.calendars[a.machine].Run(int64(op.Start), int64(a.lengthFor(job, pallet)))
		end = max(end, Time(done))
	}
	return end
}

// keepTripUnderWay keeps the trip to a pallet's next step if its vehicle set off before Now, and reports whether it did.
// The step is then done where the trip ends.
func (r *remaining) keepTripUnderWay(pallet *shop.Pallet, row int32) bool {
	if row < 0 || pallet.Origin == shop.Nowhere {
		return false
	}
	trip, now := r.from.Trips[row], r.plant.Now
	to := indexOr(r.machines, trip.To)
	if trip.EmptyStart >= now || int64(trip.Start) < pallet.Ready || trip.From != r.resourceName(pallet.Origin) || trip.End < trip.Start {
		return false
	}
	if _, exists := r.resources[trip.AGV]; trip.Start >= now && (!exists || r.WorkingTime(trip.AGV, Span{trip.Start, trip.End}) < trip.End-trip.Start) {
		return false
	}
	if !onlyOn(&pallet.Steps[0], to) {
		return false
	}
	if saved := &pallet.Steps[0].Saved; saved.Resource != to {
		saved.Resource = shop.Nowhere
	}
	pallet.Origin, pallet.Ready = to, int64(trip.End)
	r.past.Trips = append(r.past.Trips, trip)
	return true
}

// followPast lets each machine and vehicle go on from its last past work.
func (r *remaining) followPast() {
	r.keepRemovedWork()
	slices.SortStableFunc(r.past.Operations, byStart)
	for _, op := range r.past.Operations {
		if machine, ok := r.machines[op.Machine]; ok && op.End > op.Start {
			resource := &r.shop.Resources[machine]
			resource.FreeAt, resource.State = max(resource.FreeAt, int64(op.End)), shop.Nowhere
			if job, known := r.jobs[op.Job]; known {
				resource.State = r.families[job]
			}
		}
	}
	for _, trip := range r.past.Trips {
		if vehicle := int(indexOr(r.resources, trip.AGV)); vehicle >= r.shop.Machines && vehicle < len(r.shop.Resources) {
			resource := &r.shop.Resources[vehicle]
			resource.FreeAt, resource.State = max(resource.FreeAt, int64(trip.End)), r.stopOf(trip.To)
		}
	}
	r.creditChangeovers()
}

// keepRemovedWork keeps what still matters of jobs that are gone: an operation that runs on, and the trip
// that left a vehicle where it is. Of a job on hold it keeps all that has begun.
// It also puts the past trips into their order.
func (r *remaining) keepRemovedWork() {
	for _, op := range r.from.Operations {
		if r.hasBegun(&op) && (op.End > r.plant.Now || r.held[op.Job]) && r.saved.find(op.Task) < 0 {
			r.past.Operations = append(r.past.Operations, op)
		}
	}
	rows := map[Task]int{}
	for i, trip := range r.from.Trips {
		if trip.Start < r.plant.Now && r.saved.find(trip.Task) < 0 {
			r.past.Trips = append(r.past.Trips, trip)
		}
		if len(r.past.Trips) > 0 {
			rows[trip.Task] = i
		}
	}
	slices.SortStableFunc(r.past.Trips, func(a, b Trip) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End), rows[a.Task]-rows[b.Task])
	})
	last := map[string]Task{}
	for _, trip := range r.past.Trips {
		last[trip.AGV] = trip.Task
	}
	r.past.Trips = slices.DeleteFunc(r.past.Trips, func(trip Trip) bool {
		return last[trip.AGV] != trip.Task && r.saved.find(trip.Task) < 0 && !r.held[trip.Job]
	})
}

// creditChangeovers shortens a changeover that the saved plan has under way at Now by the part already done.
func (r *remaining) creditChangeovers() {
	if len(r.past.Operations) == 0 || len(r.plant.Changeovers) == 0 {
		return
	}
	type next struct {
		start  int64
		family int32
	}
	nexts := map[int32]next{}
	for _, pallet := range r.shop.Pallets {
		for _, step := range pallet.Steps {
			length, _ := step.TimeOn(step.Saved.Resource)
			if n, seen := nexts[step.Saved.Resource]; length > 0 && (!seen || step.Saved.Start < n.start) {
				nexts[step.Saved.Resource] = next{step.Saved.Start, r.families[pallet.Job]}
			}
		}
	}
	idleSince := map[string]Time{}
	for _, op := range r.past.Operations {
		if op.End > op.Start {
			idleSince[op.Machine] = max(idleSince[op.Machine], op.End)
		}
	}
	for machine, n := range nexts {
		resource, name := &r.shop.Resources[machine], r.resourceName(machine)
		gap := resource.Gaps.At(resource.State, n.family)
		done := min(int64(r.WorkingTime(name, Span{idleSince[name], r.plant.Now})), gap-int64(r.WorkingTime(name, Span{r.plant.Now, Time(n.start)})))
		if done > 0 && n.start >= r.shop.Now {
			resource.Gaps = resource.Gaps.StartingAs(resource.State)
			resource.Gaps.Set(shop.Nowhere, n.family, gap-done)
			resource.State = shop.Nowhere
		}
	}
}
