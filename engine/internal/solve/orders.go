package solve

import (
	"flexplan/engine/internal/follow"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/timeline"
)

func (w *searcher) orderPrior() float64 {
	if len(w.Ops) > tuning.Small {
		return 0
	}
	return tuning.OrderPrior * min(1, float64(tuning.Tiny)/float64(len(w.Ops)))
}

// moveIntoOrders is for tight shops, which have no gaps: work passes other work, and all that follows is placed again.
func (w *searcher) moveIntoOrders(quota *search.Quota) {
	w.temperature *= tuning.OrderHeat
	w.Thrift, w.Noise = 0, 0
	for spent := 0.0; spent < w.roundEffort() && quota.Spend(stepEffort); spent += stepEffort {
		w.draft = append(w.draft[:0], w.Bookings...)
		since := vary(w.Model, w.draft, w.drawWaiting(w.drawPallet(w.seed())), &w.Random)
		w.pallets = w.pallets[:0]
		for p := range int32(len(w.Pallets)) {
			w.takeSince(p, since)
		}
		w.followAndDecide(follow.Manner{KeepVehicles: w.Random.Bits()&1 == 0})
		quota.Spend(int64(w.follower.Events))
		spent += float64(w.follower.Events)
	}
}

// takeSince takes out what a pallet does from a moment on, as it is booked or drafted.
func (w *searcher) takeSince(p int32, since int64) {
	for op := w.Routes[p].First; op <= w.Routes[p].Last; op++ {
		if max(w.Bookings[op].Start, w.draft[op].Start) >= since && !w.Ops[op].Pinned {
			w.take(op)
			w.pallets = append(w.pallets, p)
			return
		}
	}
}

// followAndDecide places the listed pallets as the draft has them, and whatever that leaves into gaps.
func (w *searcher) followAndDecide(manner follow.Manner) {
	f, allowance := w.follower, w.allowance()
	made := w.mend() && f.Rest(w.pallets, w.draft, manner) && len(f.Overruns) == 0 && w.mend()
	for i := 0; made && i < len(w.taken); i++ {
		made = !w.IsWhole(w.taken[i]) || w.takeEarlyFollowers(w.taken[i])
	}
	w.decide(made && w.putBack(allowance, false, timeline.Nowhere), allowance)
}

// vary changes a draft at random around an operation, and returns from when on it differs.
func vary(m *timeline.Model, draft []timeline.Booking, op int32, random *search.Random) (since int64) {
	v := variation{m, draft, random, draft[op].Start}
	o, x := &m.Ops[op], &draft[op].Transfer
	switch draw := random.Float(); {
	case draw < tuning.NewMachine && len(o.Choices) > 1:
		v.changeMachine(op)
	case draw > 1-tuning.NewVehicle && x.IsDriven() && len(o.Vehicles) > 1:
		x.Vehicle = pick(random, o.Vehicles)
	case random.Float() < tuning.TripShare && x.IsDriven():
		v.pass(op, v.rival(op, x.Leave, v.tripOf))
	default:
		v.pass(op, v.rival(op, draft[op].Start, v.workOf))
	}
	return v.since
}

type variation struct {
	*timeline.Model
	draft  []timeline.Booking
	random *search.Random
	since  int64
}

func (v *variation) workOf(op int32) (resource int32, start int64) {
	return v.draft[op].Machine, v.draft[op].Start
}

func (v *variation) tripOf(op int32) (resource int32, start int64) {
	if x := &v.draft[op].Transfer; x.IsDriven() {
		return x.Vehicle, x.Leave
	}
	return timeline.Nowhere, 0
}

// passing is work that another is to pass, and how far ahead of that it is.
type passing struct {
	op   int32
	lead int64
}

// rival draws work or a trip shortly before an operation's, mostly on the same resource.
func (v *variation) rival(op int32, start int64, of func(op int32) (int32, int64)) passing {
	own, _ := of(op)
	anywhere := v.random.Float() < tuning.AnyRival
	found, before := passing{op, v.Typical}, start+1
	for again := true; again; again = v.random.Float() < tuning.Farther {
		latest := -timeline.Forever
		for other := range int32(len(v.draft)) {
			resource, time := of(other)
			if time < before && time > latest && v.Ops[other].Pallet != v.Ops[op].Pallet && v.draft[other].IsPlaced() &&
				resource != timeline.Nowhere && (anywhere || resource == own) {
				found, latest = passing{other, start - time}, time
			}
		}
		before = latest
	}
	return found
}

// pass lets an operation go before a rival, or that fall behind it: alone, or with its whole pallet or job.
func (v *variation) pass(op int32, rival passing) {
	by := -rival.lead - 1
	if v.random.Bits()&1 == 0 && rival.op != op {
		op, by = rival.op, -by
	}
	if v.random.Float() >= tuning.WholeJob {
		v.carry(op, by, v.random.Float() < tuning.Following)
		return
	}
	by = int64(float64(by) * (1 + v.random.Exponential()))
	routes := v.RoutesOf(v.Ops[op].Job)
	if len(routes) > int(tuning.MostPallets) || v.random.Bits()&3 == 0 {
		routes = v.Routes[v.Ops[op].Pallet:][:1]
	}
	for _, route := range routes {
		for step := route.First; step <= route.Last; step++ {
			v.shift(step, by)
		}
	}
}

func (v *variation) shift(op int32, by int64) {
	b := &v.draft[op]
	v.since = min(v.since, b.Start, b.Start+by)
	b.Start, b.End = b.Start+by, b.End+by
	b.Transfer.Leave, b.Transfer.Arrive = b.Transfer.Leave+by, b.Transfer.Arrive+by
}

// carry shifts an operation, and its pallet's other steps as far as that asks. Later steps may follow closely.
func (v *variation) carry(op int32, by int64, closely bool) {
	route := v.RouteOf(op)
	v.shift(op, by)
	for step := op; step > route.First; step-- {
		if over := v.draft[step-1].End - v.leaves(step); over > 0 {
			v.shift(step-1, -over)
		}
	}
	for step := op + 1; step <= route.Last; step++ {
		if short := v.draft[step-1].End - v.leaves(step); short > 0 || closely {
			v.shift(step, short)
		}
	}
}

func (v *variation) leaves(op int32) int64 {
	if x := &v.draft[op].Transfer; x.IsDriven() {
		return x.Leave
	}
	return v.draft[op].Start
}

func (v *variation) changeMachine(op int32) {
	b, o := &v.draft[op], &v.Ops[op]
	b.Mode = o.FirstMode + (b.Mode-o.FirstMode+1+int32(v.random.Below(len(o.Choices)-1)))%int32(len(o.Choices))
	b.Machine = v.Modes[b.Mode].Machine
	v.carry(op, int64(float64(v.Typical)*(0.5-2*v.random.Float()*v.random.Float())), false)
}
