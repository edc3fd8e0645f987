package compile

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
	"flexplan/engine/plant"
)

// Placed is what the kernel has made of the remaining work.
type Placed struct {
	*timeline.Model
	Bookings []timeline.Booking
	Paths    []Path  // by vehicle
	Numbers  []int32 // by pallet: the one whose number it takes; nil if each keeps its own
}

// TaskOf returns the task of one of a model's operations, and where it stands in the index.
func (r *Remaining) TaskOf(m *timeline.Model, op int32) (plant.Task, int) {
	pallet := m.Ops[op].Pallet
	return r.TaskAt(pallet, op-m.OpOf(pallet, 0))
}

func (r *Remaining) numbered(placed *Placed, op int32) (plant.Task, int) {
	if pallet := placed.Ops[op].Pallet; placed.Numbers != nil {
		op += placed.OpOf(placed.Numbers[pallet], 0) - placed.OpOf(pallet, 0)
	}
	return r.TaskOf(placed.Model, op)
}

// PlanOf returns the past and the rest as one plan.
func (r *Remaining) PlanOf(placed *Placed) *plant.Plan {
	plan := &plant.Plan{Batches: r.Past.Batches}
	r.addOperations(plan, placed)
	r.addTrips(plan, placed)
	if r.movesFreely() {
		r.addLeaves(plan, placed)
	}
	for i, path := range placed.Paths {
		r.addPath(plan, r.Plant.AGVs[i].Name, path)
	}
	return plan
}

func (r *Remaining) addOperations(plan *plant.Plan, placed *Placed) {
	ops := make([]int32, len(placed.Ops))
	for op := range ops {
		ops[op] = int32(op)
	}
	timeline.SortByStart(placed.Bookings, ops)
	plan.Operations = append(make([]plant.Operation, 0, len(r.Saved.Ops)), r.Past.Operations...)
	isUsed := make([]bool, r.Shop.Machines)
	for _, op := range ops {
		w, mode := &placed.Bookings[op].Work, &placed.Modes[placed.Bookings[op].Mode]
		task, at := r.numbered(placed, op)
		row := plant.Operation{Task: task, Machine: r.ResourceName(w.Machine), Start: plant.Time(w.Start),
			End: plant.Time(w.End)}
		hasSetter := mode.Setter.Pool != shop.NoPool
		if hasSetter && w.Changed > w.Changeover {
			row.ChangeoverStart = plant.Time(w.Changeover)
		}
		if mode.Setup > 0 && (hasSetter || mode.Routine != 0) {
			row.RunStart = plant.Time(w.Run)
		}
		if mode.Occupies() && !isUsed[w.Machine] {
			if begun, is := r.changingOver[w.Machine]; is && begun.family == placed.Ops[op].Family {
				row.ChangeoverStart = begun.start
			}
			isUsed[w.Machine] = true
		}
		if saved := r.Saved.Ops[at]; saved >= 0 {
			row.Pin = r.From.Operations[saved].Pin
		}
		if r.movesFreely() && op < placed.RouteOf(op).Last {
			row.Leave = leaveOf(&placed.Bookings[op+1].Transfer, w.End+mode.Wait)
		}
		plan.Operations = append(plan.Operations, row)
	}
}

// leaveOf returns when a pallet with no vehicle sets off, or 0 if it does so as soon as it is done.
func leaveOf(x *timeline.Transfer, done int64) plant.Time {
	if x.From == x.To || x.Leave <= done {
		return 0
	}
	return plant.Time(x.Leave)
}

// addLeaves says when the pallets that past work has left at a machine go on.
func (r *Remaining) addLeaves(plan *plant.Plan, placed *Placed) {
	past := r.IndexTasks(&r.Past)
	for p, left := range r.Pallets {
		if left.FirstStep == 0 {
			continue
		}
		op := &plan.Operations[past.Ops[past.At(left.Job, left.Pallet, left.FirstStep-1)]]
		if r.ResourceName(r.Shop.Pallets[p].Origin) == op.Machine {
			op.Leave = leaveOf(&placed.Bookings[placed.Routes[p].First].Transfer, int64(op.End+r.WaitAfter(op)))
		}
	}
}

func (r *Remaining) addTrips(plan *plant.Plan, placed *Placed) {
	var driven []int32
	for op := range int32(len(placed.Ops)) {
		if placed.Bookings[op].Transfer.IsDriven() {
			driven = append(driven, op)
		}
	}
	slices.SortFunc(driven, func(a, b int32) int {
		x, y := &placed.Bookings[a].Transfer, &placed.Bookings[b].Transfer
		if x.Leave != y.Leave {
			return cmp.Compare(x.Leave, y.Leave)
		}
		return cmp.Or(cmp.Compare(x.Arrive, y.Arrive), int(x.Rank-y.Rank), int(a-b))
	})
	plan.Trips = append(slices.Grow(plan.Trips, len(r.Past.Trips)+len(driven)), r.Past.Trips...)
	for _, op := range driven {
		x := &placed.Bookings[op].Transfer
		task, at := r.numbered(placed, op)
		saved := r.Saved.Trips[at]
		plan.Trips = append(plan.Trips, plant.Trip{Task: task, AGV: r.ResourceName(x.Vehicle),
			From: r.ResourceName(x.From), To: r.ResourceName(x.To), EmptyStart: plant.Time(x.SetsOff),
			Start: plant.Time(x.Leave), End: plant.Time(x.Arrive), Pinned: saved >= 0 && r.From.Trips[saved].Pinned})
	}
}
