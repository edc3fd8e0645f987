package engine

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/shop"
)

// remaining is the work that is left of a plant at Now, ready for the search, with the past that it follows on from.
type remaining struct {
	*logistics
	shop     shop.Shop
	from     *Plan
	past     Plan
	pallets  []palletLeft // beside shop.Pallets
	marks    bool         // the plan says what is started and done, so nothing else is
	problems Problems
	notices  []Text
	assumed  int // operations taken to have run as planned
	overdue  int // operations planned before Now and not marked

	saved   taskIndex
	batchOf []int // by job; nil unless the plan runs in batches
}

type palletLeft struct {
	job, pallet int
	firstStep   int
}

// taskIndex finds a plan's operation and trip for each step of each pallet.
type taskIndex struct {
	model      *Model
	offsets    []int   // by job
	ops, trips []int32 // indices into the plan; -1 for none
}

func (m *Model) indexTasks(plan *Plan) taskIndex {
	x := taskIndex{model: m, offsets: make([]int, len(m.routings)+1)}
	for j, steps := range m.routings {
		x.offsets[j+1] = x.offsets[j] + len(steps)*m.plant.Jobs[j].Pallets()
	}
	x.ops = slices.Repeat([]int32{-1}, x.offsets[len(m.routings)])
	x.trips = slices.Clone(x.ops)
	for i := range plan.Operations {
		if at := x.find(plan.Operations[i].Task); at >= 0 {
			x.ops[at] = int32(i)
		}
	}
	for i := range plan.Trips {
		if at := x.find(plan.Trips[i].Task); at >= 0 {
			x.trips[at] = int32(i)
		}
	}
	return x
}

func (x *taskIndex) at(job, pallet, step int) int {
	return x.offsets[job] + (pallet-1)*len(x.model.routings[job]) + step
}

// find returns where a task stands in the index, or -1 when the plant has no such task.
func (x *taskIndex) find(t Task) int {
	job, step, ok := x.model.stepIndex(t)
	if !ok {
		return -1
	}
	return x.at(job, t.Pallet, step)
}

// remainingOf splits a plan, which may be nil or out of date, into what has happened and what is left to plan.
func (m *Model) remainingOf(from *Plan) (*remaining, error) {
	l := m.logistics()
	if len(l.obstacles) > 0 {
		return nil, m.Obstacles()
	}
	if len(m.plant.Jobs) == 0 {
		return nil, nothingToPlan()
	}
	if from == nil {
		from = &Plan{}
	}
	r := &remaining{logistics: l, shop: l.idle, from: from, marks: from.hasMarks(), saved: m.indexTasks(from)}
	r.shop.Resources, r.shop.Jobs = slices.Clone(l.idle.Resources), slices.Clone(l.idle.Jobs)
	r.checkRows()
	for j := range m.plant.Jobs {
		job := &m.plant.Jobs[j]
		var choices [][]shop.Choice
		for pallet := 1; pallet <= job.Pallets(); pallet++ {
			if pallet == 1 || job.Pieces(pallet) != job.Pieces(1) {
				choices = l.choices(j, pallet, &r.problems)
			}
			r.addPallet(j, pallet, choices)
		}
	}
	r.followPast()
	r.noteAssumptions()
	return r, r.problems.orNil()
}

// checkRows names the rows of the plan that contradict each other or cannot be understood.
func (r *remaining) checkRows() {
	dropped := 0
	for i := range r.from.Operations {
		op, e := &r.from.Operations[i], r.problems.at("Plan", i)
		oneOf(e, "Pinned", op.Pin, PinMachine, PinTime)
		oneOf(e, "Status", op.Status, Started, Done)
		e.moment("Start", op.Start)
		e.moment("End", op.End)
		if op.Untimed && (op.Pin == PinTime || op.Status != "") {
			e.fail("Start", "%v needs a start, since it is pinned to a time or marked. Fill it in.", op.text())
		}
		switch at := r.saved.find(op.Task); {
		case at < 0 && op.Pin != "":
			dropped++
		case at >= 0 && int(r.saved.ops[at]) != i:
			e.fail("Step", "%v is in the plan twice. Delete one of the two rows.", op.text())
		}
	}
	if dropped > 0 {
		r.notices = append(r.notices, Say("Pins on work that is no longer among the jobs went with that work: %v.", dropped))
	}
}

func (r *remaining) noteAssumptions() {
	if r.assumed > 0 {
		r.notices = append(r.notices, Say("Nothing is marked started or done, so the operations planned before Now are taken to have run as planned: %v.", r.assumed))
	}
	if r.overdue > 0 {
		r.notices = append(r.notices, Say("Operations planned before Now that are not marked started or done are planned again: %v.", r.overdue))
	}
}

func (r *remaining) addPallet(job, number int, choices [][]shop.Choice) {
	pallet := shop.Pallet{Job: int32(job), Ready: int64(r.plant.Jobs[job].Release), Origin: shop.Nowhere}
	first := r.keepPast(&pallet, number)
	if first == len(choices) {
		return
	}
	pallet.Steps = make([]shop.Step, len(choices)-first)
	for i := range pallet.Steps {
		step, at := &pallet.Steps[i], r.saved.at(job, number, first+i)
		step.Choices, step.Vehicles = choices[first+i], r.shop.Jobs[job].Vehicles
		step.Saved.Resource, step.Trip.Resource = shop.Nowhere, shop.Nowhere
		r.recallOperation(step, r.saved.ops[at])
		if i > 0 || !r.keepTripUnderWay(&pallet, r.saved.trips[at]) {
			r.recallTrip(step, r.saved.trips[at])
		}
	}
	r.shop.Pallets = append(r.shop.Pallets, pallet)
	r.pallets = append(r.pallets, palletLeft{job, number, first})
}

// onlyOn narrows a step to one machine, and reports whether that machine can do it.
func onlyOn(step *shop.Step, machine int32) bool {
	i := slices.IndexFunc(step.Choices, func(c shop.Choice) bool { return c.Machine == machine })
	if i >= 0 {
		step.Choices = step.Choices[i : i+1]
	}
	return i >= 0
}

func indexOr(set names, name string) int32 {
	if i, ok := set[name]; ok {
		return int32(i)
	}
	return shop.Nowhere
}

func (r *remaining) recallOperation(step *shop.Step, row int32) {
	if row < 0 {
		return
	}
	op, e := &r.from.Operations[row], r.problems.at("Plan", int(row))
	machine := indexOr(r.machines, op.Machine)
	if op.Pin != "" && !onlyOn(step, machine) {
		e.fail("Machine", "%v is pinned to %v, which cannot do it. Choose another machine, or clear Pinned.", op.text(), op.Machine)
	}
	if op.Untimed {
		return
	}
	if _, able := step.TimeOn(machine); !able {
		machine = shop.Nowhere
	}
	step.Saved, step.Pinned = shop.Booking{Known: true, Resource: machine, Start: int64(op.Start)}, op.Pin == PinTime
	if op.Start < r.plant.Now {
		if r.overdue++; step.Pinned {
			e.fail("Start", "%v is pinned to %v, which is before Now. Mark it started or done, or clear Pinned.", op.text(), r.plant.momentText(op.Start))
		}
	}
}

func (r *remaining) recallTrip(step *shop.Step, row int32) {
	if row < 0 || !r.shop.HasVehicles() {
		return
	}
	trip := &r.from.Trips[row]
	step.Trip = shop.Booking{Known: true, Resource: shop.Nowhere, Start: int64(min(trip.Start, Horizon)), Order: row + 1}
	if i := slices.Index(step.Vehicles, indexOr(r.resources, trip.AGV)); i >= 0 {
		if step.Trip.Resource = step.Vehicles[i]; trip.Pinned {
			step.Vehicles = step.Vehicles[i : i+1]
		}
	} else if trip.Pinned {
		r.problems.at("Trips", int(row)).fail("AGV", "The trip to %v is pinned to %v, which may not carry it. Choose another AGV, or clear Pinned.", trip.text(), trip.AGV)
	}
}

// task returns the task of one of the shop's steps, and where it stands in the index.
func (r *remaining) task(pallet int32, step int32) (Task, int) {
	p := r.pallets[pallet]
	s := p.firstStep + int(step)
	return Task{r.plant.Jobs[p.job].Name, p.pallet, r.routings[p.job][s].number}, r.saved.at(p.job, p.pallet, s)
}

// planOf returns the past and a timetable of the rest as one plan.
func (r *remaining) planOf(timetable []shop.Work) *Plan {
	plan := &Plan{Batches: r.past.Batches}
	plan.Operations = append(make([]Operation, 0, len(r.saved.ops)), r.past.Operations...)
	if r.shop.HasVehicles() {
		plan.Trips = make([]Trip, 0, len(r.saved.ops))
	}
	plan.Trips = append(plan.Trips, r.past.Trips...)
	for _, w := range timetable {
		task, at := r.task(w.Pallet, w.Step)
		if w.IsTrip {
			row := r.saved.trips[at]
			plan.Trips = append(plan.Trips, Trip{Task: task, AGV: r.resourceName(w.Resource), From: r.resourceName(w.From), To: r.resourceName(w.To),
				EmptyStart: Time(w.GapStart), Start: Time(w.Start), End: Time(w.End), Pinned: row >= 0 && r.from.Trips[row].Pinned})
			continue
		}
		op := Operation{Task: task, Machine: r.resourceName(w.Resource), Start: Time(w.Start), End: Time(w.End)}
		if row := r.saved.ops[at]; row >= 0 {
			op.Pin = r.from.Operations[row].Pin
		}
		plan.Operations = append(plan.Operations, op)
	}
	return plan
}

func byStart(a, b Operation) int { return cmp.Compare(a.Start, b.Start) }
