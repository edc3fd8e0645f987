package compile

import (
	"slices"

	"flexplan/engine/internal/shop"
	"flexplan/engine/plant"
)

// resolveBuffers gives the machines their places. With no AGVs, a pallet's move is then work of its own, even where
// it takes no time.
func (l *Logistics) resolveBuffers() {
	pallets := 0
	for j := range l.Plant.Jobs {
		pallets += l.Plant.Jobs[j].Pallets()
	}
	for i, machine := range l.Plant.Machines {
		if machine.Buffer != nil && *machine.Buffer < pallets {
			l.Idle.Resources[i].Places = int32(*machine.Buffer) + 1
		}
	}
	if l.Idle.IsConfined() && !l.Idle.HasVehicles() && l.Idle.Travel == nil {
		l.Idle.Travel = shop.NoGaps(len(l.Plant.Machines))
	}
}

// movesFreely reports whether a plan says when pallets leave their machines, since no trip does.
func (l *Logistics) movesFreely() bool { return len(l.Plant.AGVs) == 0 && l.Plant.HasBuffers() }

// keepPlace notes that past work leaves a pallet at a machine until a moment.
func (r *Remaining) keepPlace(machine int32, until int64) {
	if machine != shop.Nowhere && until > r.Shop.Now && r.Shop.Resources[machine].Places > 0 {
		r.Shop.Resources[machine].Leaving = append(r.Shop.Resources[machine].Leaving, until)
	}
}

// keepPastPlaces notes the places that past trips free only after Now.
func (r *Remaining) keepPastPlaces() {
	for _, trip := range r.Past.Trips {
		if agv := IndexOr(r.Resources, trip.AGV); agv >= int32(r.Shop.Machines) {
			r.keepPlace(IndexOr(r.Machines, trip.From), int64(trip.Start)+r.Shop.Resources[agv].Handling)
		}
	}
}

// recallMove reads when a pallet leaves for a step. If it did so before Now, the step is done where it went.
func (r *Remaining) recallMove(pallet *shop.Pallet, index int, rowBefore int32) {
	step := &pallet.Steps[index]
	if rowBefore < 0 || !step.Saved.Known || step.Saved.Resource == shop.Nowhere {
		return
	}
	before, to := &r.From.Operations[rowBefore], step.Saved.Resource
	from, leave := IndexOr(r.Machines, before.Machine), int64(before.Leave)
	if from == to || from == shop.Nowhere {
		return
	}
	if arrives := leave + r.Shop.Carry(pallet.Job, shop.Nowhere, from, to); index == 0 && leave < r.Shop.Now &&
		leave >= pallet.Ready && arrives <= shop.Horizon {
		OnlyOn(step, to)
		pallet.Origin, pallet.Ready = to, arrives
		return
	}
	leave = max(leave, int64(before.End+r.WaitAfter(before)))
	step.Trip = shop.Booking{Known: true, Resource: shop.Nowhere, Start: leave, End: leave}
}

// addLeaves says when the pallets that past work has left at a machine go on.
func (r *Remaining) addLeaves(plan *plant.Plan, leaves []int64) {
	past := r.IndexTasks(&r.Past)
	for p, left := range r.Pallets {
		if left.FirstStep == 0 {
			continue
		}
		op := &plan.Operations[past.Ops[past.At(left.Job, left.Pallet, left.FirstStep-1)]]
		if r.ResourceName(r.Shop.Pallets[p].Origin) != op.Machine {
			continue
		}
		op.Leave = 0
		if leave := plant.Time(leaves[p]); leave > op.End+r.WaitAfter(op) {
			op.Leave = leave
		}
	}
}

// Placed is what a search has made of the remaining work.
type Placed struct {
	Timetable []shop.Work
	Leaves    []int64 // by pallet: when it leaves the machine where it stands, where it may have to wait for a place
	Paths     []Path  // by vehicle
}

func (r *Remaining) addConfined(plan *plant.Plan, placed *Placed) {
	if r.movesFreely() {
		r.addLeaves(plan, slices.Concat(placed.Leaves, r.readyTimes()[len(placed.Leaves):]))
	}
	for i, path := range placed.Paths {
		r.addPath(plan, r.Plant.AGVs[i].Name, path)
	}
}

func (r *Remaining) readyTimes() (times []int64) {
	for _, pallet := range r.Shop.Pallets {
		times = append(times, max(pallet.Ready, r.Shop.Now))
	}
	return times
}
