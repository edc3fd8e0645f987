package compile

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/say"
	"flexplan/engine/internal/shop"
	"flexplan/engine/plant"
)

// hasBegun reports whether an operation's own row says that it is past. The steps before such a one are past too.
func (r *Remaining) hasBegun(op *plant.Operation) bool {
	return !op.Untimed && (op.Status != "" || !r.marks && op.Start < r.Plant.Now)
}

// keepPast keeps a pallet's past work as it is, leaves the pallet where that work did, and returns its first step to
// plan.
func (r *Remaining) keepPast(pallet *shop.Pallet, number int) int {
	job := int(pallet.Job)
	steps, base := r.Routings[job], r.Saved.At(job, number, 0)
	first := len(steps)
	for first > 0 && (r.Saved.Ops[base+first-1] < 0 || !r.hasBegun(&r.From.Operations[r.Saved.Ops[base+first-1]])) {
		first--
	}
	for s := range first {
		row, last := r.Saved.Ops[base+s], int(r.Saved.Ops[base+first-1])
		if row < 0 || r.From.Operations[row].Untimed {
			say.At(&r.Problems, "Plan", last).Fail("earlier-step-missing", "Step",
				"%v has begun, but its earlier step %v is not in the plan. "+
					"Add that step here as done, or renumber it in Operations.",
				say.Task(r.From.Operations[last].Task), steps[s].Number)
			continue
		}
		op := r.From.Operations[row]
		if s == first-1 && r.isRunning(&op) {
			op.RunStart = cmp.Or(r.running[op.Task], op.RunStart)
			op.End = r.endOfRunning(&op)
		}
		op.End = max(op.End, op.Start)
		r.HasNews = r.HasNews || op != r.From.Operations[row]
		if !r.marks {
			r.assumed++
		}
		r.Past.Operations = append(r.Past.Operations, op)
		if trip := r.Saved.Trips[base+s]; trip >= 0 {
			r.Past.Trips = append(r.Past.Trips, r.From.Trips[trip])
		}
		leaves := int64(op.End + r.WaitAfter(&op))
		pallet.Ready, pallet.Origin = max(pallet.Ready, leaves), IndexOr(r.Machines, op.Machine)
		r.Shop.Jobs[job].PastEnd = max(r.Shop.Jobs[job].PastEnd, leaves)
		if s == first-1 && first < len(steps) && pallet.Origin == shop.Nowhere {
			say.At(&r.Problems, "Plan", last).Fail("unknown-name", "Machine",
				"%v was last on %v, which is not in Machines. Type the machine at which the pallet stands.",
				say.Task(op.Task), op.Machine)
		}
	}
	return first
}

// keepTripUnderWay keeps the trip to a pallet's next step if its vehicle set off before Now, and reports whether it
// did.
// The step is then done where the trip ends.
func (r *Remaining) keepTripUnderWay(pallet *shop.Pallet, row int32) bool {
	if row < 0 || pallet.Origin == shop.Nowhere {
		return false
	}
	trip, now := r.From.Trips[row], r.Plant.Now
	to := IndexOr(r.Machines, trip.To)
	if r.Site != nil {
		trip.EmptyStart = trip.Start // its path says where the vehicle has got to
	}
	if trip.EmptyStart >= now || int64(trip.Start) < pallet.Ready || trip.From != r.ResourceName(pallet.Origin) ||
		trip.End < trip.Start {
		return false
	}
	if _, exists := r.Resources[trip.AGV]; trip.Start >= now &&
		(!exists || r.WorkingTime(trip.AGV, plant.Span{From: trip.Start, To: trip.End}) < trip.End-trip.Start) {
		return false
	}
	if !pallet.Steps[0].OnlyOn(to) {
		return false
	}
	if saved := &pallet.Steps[0].Saved; saved.Resource != to {
		saved.Resource = shop.Nowhere
	}
	pallet.Origin, pallet.Ready, pallet.Arrives = to, int64(trip.End), int64(trip.End)
	if vehicle := int(IndexOr(r.Resources, trip.AGV)); vehicle >= r.Shop.Machines && vehicle < len(r.Shop.Resources) {
		pallet.Arrives -= r.Shop.Resources[vehicle].Handling
	}
	r.Past.Trips = append(r.Past.Trips, r.From.Trips[row])
	return true
}

// followPast lets each machine and vehicle go on from its last past work.
func (r *Remaining) followPast() {
	r.keepRemovedWork()
	slices.SortStableFunc(r.Past.Operations, ByStart)
	for _, op := range r.Past.Operations {
		if machine, ok := r.Machines[op.Machine]; ok && op.End > op.Start {
			resource := &r.Shop.Resources[machine]
			resource.FreeAt, resource.State = max(resource.FreeAt, int64(op.End)), shop.Nowhere
			if job, known := r.Jobs[op.Job]; known {
				resource.State = r.Families[job]
			}
			resource.Routine = 0
			if a, _, known := r.AlternativeOf(&op); known {
				resource.Routine = shop.RoutineOf(r.NeedsOf(&a))
			}
		}
	}
	for _, trip := range r.Past.Trips {
		if vehicle := int(IndexOr(r.Resources, trip.AGV)); vehicle >= r.Shop.Machines &&
			vehicle < len(r.Shop.Resources) {
			resource := &r.Shop.Resources[vehicle]
			resource.FreeAt, resource.State = max(resource.FreeAt, int64(trip.End)), r.StopOf(trip.To)
		}
	}
	r.keepPastHolds()
	r.keepPastPlaces()
	if r.Site != nil {
		r.recallPaths()
	}
	r.creditChangeovers()
}

// keepRemovedWork keeps what still matters of jobs that are gone: an operation that runs on, and the trip
// that left a vehicle where it is. Of a job on hold it keeps all that has begun.
// It also puts the past trips into their order.
func (r *Remaining) keepRemovedWork() {
	for _, op := range r.From.Operations {
		if r.hasBegun(&op) && (op.End > r.Plant.Now || r.held[op.Job]) && r.Saved.Find(op.Task) < 0 {
			r.Past.Operations = append(r.Past.Operations, op)
		}
	}
	rows := map[plant.Task]int{}
	for i, trip := range r.From.Trips {
		if trip.Start < r.Plant.Now && r.Saved.Find(trip.Task) < 0 {
			r.Past.Trips = append(r.Past.Trips, trip)
		}
		if len(r.Past.Trips) > 0 {
			rows[trip.Task] = i
		}
	}
	slices.SortStableFunc(r.Past.Trips, func(a, b plant.Trip) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End), rows[a.Task]-rows[b.Task])
	})
	last := map[string]plant.Task{}
	for _, trip := range r.Past.Trips {
		last[trip.AGV] = trip.Task
	}
	r.Past.Trips = slices.DeleteFunc(r.Past.Trips, func(trip plant.Trip) bool {
		return last[trip.AGV] != trip.Task && r.Saved.Find(trip.Task) < 0 && !r.held[trip.Job]
	})
}

func hasMarks(p *plant.Plan) bool {
	return slices.ContainsFunc(p.Operations, func(op plant.Operation) bool { return op.Status != "" })
}
