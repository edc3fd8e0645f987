package compile

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/say"
	"flexplan/engine/internal/shop"
	"flexplan/engine/plant"
)

// Remaining is the work that is left of a plant at Now, ready for the search, with the past that it follows on from.
type Remaining struct {
	*Logistics
	Shop     shop.Shop
	From     *plant.Plan
	Past     plant.Plan
	Pallets  []palletLeft // beside shop.Pallets
	marks    bool         // the plan says what is started and done, so nothing else is
	Problems plant.Problems
	Notices  []plant.Text
	assumed  int // operations taken to have run as planned
	sooner   int // started operations that end sooner than saved
	overdue  int // operations planned before Now and not marked

	HasNews bool // work that has begun no longer has the times that the plan says

	running      map[plant.Task]plant.Time // when the run begins, of work that is being set up
	Saved        TaskIndex
	changingOver map[int32]begunChangeover // by machine: those that a crew has under way at Now
}

type palletLeft struct {
	Job, Pallet int
	FirstStep   int
}

// RemainingOf splits a plan, which may be nil or out of date, into what has happened and what is left to plan.
func (m *Model) RemainingOf(from *plant.Plan) (*Remaining, error) {
	l := m.Logistics()
	if len(l.Obstacles) > 0 {
		return nil, slices.Clone(l.Obstacles)
	}
	if len(m.Plant.Jobs) == 0 {
		return nil, say.NothingToPlan()
	}
	if from == nil {
		from = &plant.Plan{}
	}
	r := &Remaining{Logistics: l, Shop: l.Idle, From: from, marks: hasMarks(from), Saved: m.IndexTasks(from)}
	r.Shop.Resources, r.Shop.Jobs = slices.Clone(l.Idle.Resources), slices.Clone(l.Idle.Jobs)
	r.checkRows()
	r.running = r.restaffed()
	for j := range m.Plant.Jobs {
		job := &m.Plant.Jobs[j]
		var choices [][]shop.Choice
		for pallet := 1; pallet <= job.Pallets(); pallet++ {
			if pallet == 1 || job.Pieces(pallet) != job.Pieces(pallet-1) {
				choices = l.Choices(j, pallet, &r.Problems)
			}
			r.addPallet(j, pallet, choices)
		}
	}
	r.followPast()
	r.awaitPast()
	r.Notices = append(r.Notices, m.notices...)
	r.noteAssumptions()
	return r, say.OrNil(r.Problems)
}

// checkRows names the rows of the plan that contradict each other or cannot be understood.
func (r *Remaining) checkRows() {
	dropped := 0
	for i := range r.From.Operations {
		op, e := &r.From.Operations[i], say.At(&r.Problems, "Plan", i)
		say.OneOf(e, "Pinned", op.Pin, plant.PinMachine, plant.PinTime)
		say.OneOf(e, "Status", op.Status, plant.Started, plant.Done)
		e.Moment("Start", op.Start)
		e.Moment("End", op.End)
		e.Moment("Changeover start", op.ChangeoverStart)
		e.Moment("Run start", op.RunStart)
		e.Moment("Leave", op.Leave)
		e.Amount("Pieces done", float64(op.PiecesDone))
		if op.Untimed && (op.Pin == plant.PinTime || op.Status != "") {
			e.Fail("untimed", "Start", "%v needs a start, since it is pinned to a time or marked. Fill it in.",
				say.Task(op.Task))
		}
		switch at := r.Saved.Find(op.Task); {
		case at < 0 && op.Pin != "":
			dropped++
		case at >= 0 && int(r.Saved.Ops[at]) != i:
			e.Fail("planned-twice", "Step", "%v is in the plan twice. Delete one of the two rows.", say.Task(op.Task))
		}
	}
	if dropped > 0 {
		r.Notices = append(r.Notices,
			plant.Say("Pins on work that is no longer among the jobs went with that work: %v.", dropped))
	}
}

func (r *Remaining) noteAssumptions() {
	if r.assumed > 0 {
		r.Notices = append(r.Notices,
			plant.Say("Nothing is marked started or done, so the operations planned before Now are taken to have "+
				"run as planned: %v.", r.assumed))
	}
	if r.sooner > 0 {
		r.Notices = append(r.Notices, plant.Say("Started operations that now end sooner: %v. "+
			"For one that runs slow, fill in Pieces done.", r.sooner))
	}
	if r.overdue > 0 {
		r.Notices = append(r.Notices, plant.Say(
			"Operations planned before Now that are not marked started or done are planned again: %v.", r.overdue))
	}
}

func (r *Remaining) addPallet(job, number int, choices [][]shop.Choice) {
	pallet := shop.Pallet{Job: int32(job), Ready: int64(r.Plant.Jobs[job].Release), Origin: shop.Nowhere}
	first := r.keepPast(&pallet, number)
	if first == len(choices) {
		r.keepPlace(pallet.Origin, pallet.Ready)
		return
	}
	pallet.Begun = first > 0
	pallet.Steps = make([]shop.Step, len(choices)-first)
	for i := range pallet.Steps {
		step, at := &pallet.Steps[i], r.Saved.At(job, number, first+i)
		step.Choices, step.Vehicles = choices[first+i], r.Shop.Jobs[job].Vehicles
		step.Saved.Resource, step.Trip.Resource = shop.Nowhere, shop.Nowhere
		r.recallOperation(step, r.Saved.Ops[at])
		if i > 0 || !r.keepTripUnderWay(&pallet, r.Saved.Trips[at]) {
			r.recallTrip(step, r.Saved.Trips[at])
		}
		if first+i > 0 && len(r.Plant.AGVs) == 0 {
			r.recallMove(&pallet, i, r.Saved.Ops[at-1])
		}
	}
	r.Shop.Pallets = append(r.Shop.Pallets, pallet)
	r.Pallets = append(r.Pallets, palletLeft{job, number, first})
}

func (r *Remaining) recallOperation(step *shop.Step, row int32) {
	if row < 0 {
		return
	}
	op, e := &r.From.Operations[row], say.At(&r.Problems, "Plan", int(row))
	machine := IndexOr(r.Machines, op.Machine)
	if op.Pin != "" && !step.OnlyOn(machine) {
		e.Fail("wrong-machine", "Machine",
			"%v is pinned to %v, which cannot do it. Choose another machine, or clear Pinned.",
			say.Task(op.Task), op.Machine)
	}
	if op.Untimed {
		return
	}
	if !step.CanBeOn(machine) {
		machine = shop.Nowhere
	}
	step.Saved = shop.Booking{Known: true, Resource: machine, Start: int64(op.Start), End: int64(op.End),
		Order: row + 1}
	if machine != shop.Nowhere {
		step.Saved.Changeover, step.Saved.Run = int64(op.ChangeoverStart), int64(op.RunStart)
	}
	step.Pinned = op.Pin == plant.PinTime
	if op.Start < r.Plant.Now {
		r.overdue++
		if step.Pinned {
			e.Fail("pinned-before-now", "Start",
				"%v is pinned to %v, which is before Now. Mark it started or done, or clear Pinned.",
				say.Task(op.Task), say.Moment(r.Plant, op.Start))
		}
	}
}

func (r *Remaining) recallTrip(step *shop.Step, row int32) {
	if row < 0 || !r.Shop.HasVehicles() {
		return
	}
	trip := &r.From.Trips[row]
	step.Trip = shop.Booking{Known: true, Resource: shop.Nowhere, Start: int64(min(trip.Start, plant.Horizon)),
		End: int64(min(trip.End, plant.Horizon)), Order: row + 1}
	if i := slices.Index(step.Vehicles, IndexOr(r.Resources, trip.AGV)); i >= 0 {
		step.Trip.Resource = step.Vehicles[i]
		if trip.Pinned {
			step.Vehicles = step.Vehicles[i : i+1]
		}
	} else if trip.Pinned {
		say.At(&r.Problems, "Trips", int(row)).Fail("wrong-vehicle", "AGV",
			"The trip to %v is pinned to %v, which may not carry it. Choose another AGV, or clear Pinned.",
			say.Task(trip.Task), trip.AGV)
	}
}

// TaskAt returns the task of one of the shop's steps, and where it stands in the index.
func (r *Remaining) TaskAt(pallet int32, step int32) (plant.Task, int) {
	p := r.Pallets[pallet]
	s := p.FirstStep + int(step)
	return plant.Task{Job: r.Plant.Jobs[p.Job].Name, Pallet: p.Pallet, Step: r.Routings[p.Job][s].Number},
		r.Saved.At(p.Job, p.Pallet, s)
}

func ByStart(a, b plant.Operation) int { return cmp.Compare(a.Start, b.Start) }
