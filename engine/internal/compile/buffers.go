package compile

import (
	"flexplan/engine/internal/shop"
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
	if l.Idle.Features().Has(shop.Buffers) && !l.Idle.HasVehicles() && l.Idle.Travel == nil {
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
	from := IndexOr(r.Machines, before.Machine)
	if from == to || from == shop.Nowhere {
		return
	}
	leave := int64(before.End + r.WaitAfter(before))
	if r.movesFreely() {
		leave = max(leave, int64(before.Leave))
	}
	arrives := leave + r.Shop.Carry(pallet.Job, shop.Nowhere, from, to)
	hasLeft := index == 0 && leave < r.Shop.Now && leave >= pallet.Ready && arrives <= shop.Horizon
	if hasLeft && (r.movesFreely() || arrives > r.Shop.Now) {
		step.OnlyOn(to)
		pallet.Origin, pallet.Ready, pallet.Arrives = to, arrives, arrives
		return
	}
	if !r.movesFreely() {
		return
	}
	step.Trip = shop.Booking{Known: true, Resource: shop.Nowhere, Start: leave, End: leave}
}
