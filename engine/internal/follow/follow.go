// Package follow places work in the order of time, as a draft has it. Where the kernel finds room only later, all that
// comes after is pushed. This is how a saved plan is repaired, and how a plan gets its vehicles and their paths.
//
// A pallet that is under way keeps its place and its fixture until further notice. So pallets may have to wait for each
// other, change places in a circle, or be left for the caller to put into the gaps that remain.
package follow

import (
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
	"flexplan/engine/internal/traffic"
)

// Manner says how closely a draft is followed.
type Manner struct {
	Punctual     bool // nothing is earlier than in the draft
	InOrder      bool // no work slips into a gap before what was placed ahead of it
	KeepVehicles bool // a trip waits for its vehicle, even if another is free
	Yields       bool // a pallet that cannot keep its times is left, so that it delays no other
	ReservesPins bool // pinned work is booked first, and the rest goes round it

	// With paths:
	Passes     bool    // vehicles that come against each other may both set off
	SavedPaths bool    // vehicles keep to them where they can
	Fill       float64 // see traffic.Request
	FullCharge bool    // see traffic.Fleet
	Salt       uint64  // likewise
}

// Follower is one thread's room for following drafts.
type Follower struct {
	*timeline.Timeline
	Manner
	Fleet   *traffic.Fleet // nil while vehicles get no paths
	Stopped func() bool    // asked now and then; may be nil

	Overruns []Overrun // the pins that the last run has missed
	Fault    Fault     // why it has failed
	Events   int       // what it has cost

	draft    []timeline.Booking
	pallets  []pallet
	pending  []int32 // by job: its pallets that are being placed
	agenda   agenda
	busy     []int64   // by machine: until when its latest work lasts
	entered  []int64   // by pool: just after the latest pallet took a unit
	waiting  [][]int32 // by pool: the pallets that wait for it
	standing [][]int32 // by machine: the pallets that take a place there until further notice
	isAlone  bool      // nothing is booked but the past and what this run books
	circles
	routing
}

// pallet is how far one has got.
type pallet struct {
	op      int32 // its next
	mode    int32 // in which that is to be done; 0 until that is known
	at      int32 // where it stands, or Nowhere
	state   state
	isSent  bool
	isLoose bool // it may go to any machine
}

type state int8

const (
	absent      state = iota // no part of this run, or done
	due                      // on the agenda
	awaitsJobs               // for those that it comes after
	awaitsPool               // for a fixture, or a place to begin in
	awaitsPlace              // at its next machine
	awaitsLane
	left
)

// Overrun is a pinned operation that cannot start in time.
type Overrun struct {
	Op       int32
	Earliest int64
	By       int32 // another pinned operation that holds it up, or Nowhere
}

// Fault is why a run has failed.
type Fault struct {
	Kind     FaultKind
	Op       int32
	From, To int32
	Jam      traffic.Jam
	Stranded struct{ Vehicle, At int32 } // one that cannot get to the pallet, if that is why there is no route
}

// FaultKind is a reason for which a run fails.
type FaultKind int8

// The reasons.
const (
	NoFault FaultKind = iota
	Stopped
	TooLate     // an operation does not end within the horizon
	NoRoute     // no vehicle can get to a pallet, or on with it
	NoPlace     // a pallet that has begun can never have a place at To
	NoFixture   // the pallet of Op has begun, and holds a fixture without which no other can go on
	Jammed      // a vehicle cannot get through; see Jam
	Conflicting // what was booked before is in the way
)

// New returns a follower that books on a timeline.
func New(t *timeline.Timeline) *Follower {
	return &Follower{Timeline: t, pallets: make([]pallet, len(t.Pallets)), pending: make([]int32, len(t.Jobs)),
		busy: make([]int64, t.Machines), entered: make([]int64, t.PoolCount()),
		waiting: make([][]int32, t.PoolCount()), standing: make([][]int32, t.Machines)}
}

// All empties the timeline and places some pallets. Those that have begun must be among them.
// It reports whether it came to an end; it may have left some pallets, and missed some pins.
func (f *Follower) All(pallets []int32, draft []timeline.Booking, manner Manner) bool {
	f.Load(nil)
	f.begin(draft, manner)
	f.isAlone = !manner.ReservesPins
	for i := 0; manner.ReservesPins && i < len(f.Pinned); i++ {
		f.Reserve(f.Pinned[i], &draft[f.Pinned[i]].Work)
	}
	done := f.resetFleet(pallets) && f.run(pallets, true) && f.parkFleet()
	f.Commit()
	return done
}

// Rest places what is missing of some pallets, round all that is booked. That can be undone.
func (f *Follower) Rest(pallets []int32, draft []timeline.Booking, manner Manner) bool {
	f.begin(draft, manner)
	return f.run(pallets, false)
}

func (f *Follower) begin(draft []timeline.Booking, manner Manner) {
	f.draft, f.Manner, f.isAlone = draft, manner, false
	f.Overruns, f.Fault, f.Events, f.agenda = f.Overruns[:0], Fault{}, 0, f.agenda[:0]
	clear(f.busy)
	clear(f.entered)
	for pool := range f.waiting {
		f.waiting[pool] = f.waiting[pool][:0]
	}
	for machine := range f.standing {
		f.standing[machine] = f.standing[machine][:0]
	}
}

func (f *Follower) run(pallets []int32, commits bool) bool {
	for _, p := range pallets {
		f.admit(p)
	}
	for f.Fault.Kind == NoFault && (len(f.agenda) > 0 || f.resolveDeadlock(pallets)) {
		if len(f.agenda) > 0 {
			f.attempt(f.agenda.pop())
		}
		if commits && f.Mend() != timeline.Nowhere && len(f.Overruns) == 0 {
			f.Fault.Kind = Conflicting
		}
		if commits {
			f.Commit()
		}
		if f.Events++; f.Events%64 == 0 && f.Stopped != nil && f.Stopped() {
			f.Fault.Kind = Stopped
		}
	}
	for _, p := range pallets {
		f.pallets[p].state, f.pending[f.Pallets[p].Job] = absent, 0
	}
	return f.Fault.Kind == NoFault
}

func (f *Follower) admit(p int32) {
	route, op := &f.Routes[p], f.FirstMissing(p)
	if !f.IsBrought(route.First) && f.Bookings[route.First].IsPlaced() && f.ReservesPins {
		op = route.First // it has yet to be seen that it may begin
	}
	f.pallets[p] = pallet{op: op, at: timeline.Nowhere}
	f.pending[f.Pallets[p].Job]++
	if op > route.First || f.Pallets[p].Begun {
		from, _ := f.Source(op)
		f.Park(op)
		f.enter(p, from, f.Bookings[op].Transfer.Ready)
	}
	f.schedule(p)
}

// attempt books a pallet's next trip or work, or has it wait.
func (f *Follower) attempt(p int32) {
	switch pallet := &f.pallets[p]; {
	case pallet.state != due:
	case f.awaitsJobs(p):
		pallet.state = awaitsJobs
	case f.IsBrought(pallet.op) && !pallet.isSent:
		f.send(p)
	default:
		f.work(p)
	}
}

// awaitsJobs reports whether a pallet's next step must wait for jobs that are not whole yet.
func (f *Follower) awaitsJobs(p int32) bool {
	pallet, job := &f.pallets[p], f.Pallets[p].Job
	awaited := f.Orders[job].Awaited
	switch {
	case pallet.op > f.Routes[p].First:
		return false
	case f.Pallets[p].Begun && !pallet.isSent:
		return false
	case f.Pallets[p].Begun:
		awaited = awaited[len(f.Jobs[job].After):]
	}
	for _, other := range awaited {
		if f.pending[other] > 0 || !f.IsWhole(other) {
			return true
		}
	}
	return false
}

// hasBegun reports whether a pallet takes a fixture or a place already.
func (f *Follower) hasBegun(p int32) bool {
	return f.Pallets[p].Begun || f.pallets[p].op > f.Routes[p].First || f.pallets[p].isSent
}

// work books the operation of a pallet that is at its machine, or begins there.
func (f *Follower) work(p int32) {
	pallet := &f.pallets[p]
	op, mark := pallet.op, f.Mark()
	if _, ready := f.Source(op); f.Bookings[op].IsPlaced() &&
		f.Bookings[op].Start < max(ready, f.Bookings[op].Transfer.Arrive, f.NotBefore(op)) {
		f.Release(op)
	}
	if !f.Bookings[op].IsPlaced() && !f.place(p) {
		return
	}
	w := &f.Bookings[op]
	if f.Yields && w.Start != f.draft[op].Start && f.mayLeave(p) || f.overdraws(p) {
		f.Undo(mark)
		f.leave(p)
		return
	}
	if f.Ops[op].Pinned && w.Start != f.Ops[op].Saved.Start {
		f.Overruns = append(f.Overruns, Overrun{op, w.Start, f.pinBefore(op)})
	}
	mode := &f.Modes[w.Mode]
	if mode.Occupies() {
		f.busy[w.Machine] = max(f.busy[w.Machine], w.End)
		f.entered[mode.Fixture] = max(f.entered[mode.Fixture], w.Start+1)
	}
	if !f.IsBrought(op) {
		f.enter(p, w.Machine, w.Start)
	}
	f.goOn(p)
}

// place reports whether a pallet's operation has been booked. Otherwise the pallet waits, or the run has failed.
func (f *Follower) place(p int32) bool {
	pallet := &f.pallets[p]
	op := pallet.op
	if !pallet.isSent && !f.choose(p) {
		return false
	}
	mode := &f.Modes[pallet.mode]
	ask := timeline.Ask{Mode: pallet.mode, By: shop.Horizon, IsThere: pallet.isSent}
	if f.Punctual || f.Ops[op].Pinned {
		ask.NotBefore, ask.Like = f.draft[op].Start, &f.draft[op].Work
	}
	if f.InOrder && mode.Occupies() {
		ask.NotBefore = max(ask.NotBefore, f.busy[mode.Machine])
	}
	for {
		if !pallet.isSent && !f.findsRoomToBegin(p, &ask) {
			return false
		}
		switch short := f.Earliest(op, &ask); {
		case short.Of == timeline.Nothing:
			return true
		case short.Of == timeline.OfFixture:
			ask.Begins = short.Until
		case mode.Fixture != shop.NoPool && f.isHeld(mode.Fixture):
			f.wait(p, mode.Fixture, awaitsPool)
			return false
		default:
			f.Fault = Fault{Kind: TooLate, Op: op}
			return false
		}
	}
}

// choose settles the mode of a pallet's next operation, and reports whether there is one.
func (f *Follower) choose(p int32) bool {
	pallet := &f.pallets[p]
	op := pallet.op
	from, _ := f.Source(op)
	pallet.mode = f.draft[op].Mode
	if f.Bookings[op].IsPlaced() {
		pallet.mode = f.Bookings[op].Mode
	} else if pallet.mode == 0 || pallet.isLoose || f.Drive(op, from, f.Modes[pallet.mode].Machine) >= shop.Horizon {
		suggested := f.Suggest(op, &timeline.Ask{By: shop.Horizon})
		pallet.mode = suggested.Mode
	}
	for mode := f.Ops[op].FirstMode; pallet.mode == 0 && mode < f.Ops[op].ModesEnd; mode++ {
		if f.Drive(op, from, f.Modes[mode].Machine) < shop.Horizon {
			pallet.mode = mode
		}
	}
	if pallet.mode == 0 {
		f.Fault = Fault{Kind: NoRoute, Op: op, From: from, To: f.ModesOf(op)[0].Machine}
	}
	return pallet.mode != 0
}

// goOn brings up what follows a pallet's operation.
func (f *Follower) goOn(p int32) {
	pallet := &f.pallets[p]
	if pallet.op < f.Routes[p].Last {
		pallet.op, pallet.isSent, pallet.isLoose = pallet.op+1, false, false
		f.Park(pallet.op)
		f.schedule(p)
		return
	}
	pallet.state = absent
	f.vacate(p)
	f.wake(f.Ops[pallet.op].Fixture)
	job := f.Pallets[p].Job
	if f.pending[job]--; f.pending[job] > 0 {
		return
	}
	for _, follower := range f.Orders[job].Followers {
		for other := f.Orders[follower].FirstPallet; other < f.Orders[follower].PalletsEnd; other++ {
			if f.pallets[other].state == awaitsJobs {
				f.schedule(other)
			}
		}
	}
}

// pinBefore returns the pinned operation that an operation has had to wait for, or Nowhere.
func (f *Follower) pinBefore(op int32) int32 {
	w := &f.Bookings[op]
	if f.Modes[w.Mode].Occupies() {
		if i := f.IndexOf(op); i > 0 && w.Taken() > w.Transfer.Arrive && f.Ops[f.At(w.Machine, i-1)].Pinned &&
			f.Bookings[f.At(w.Machine, i-1)].End > f.Ops[op].Saved.Start-(w.Start-w.Taken()) {
			return f.At(w.Machine, i-1)
		}
	}
	if op > f.RouteOf(op).First && f.Ops[op-1].Pinned && w.Transfer.Arrive > f.Ops[op].Saved.Start {
		return op - 1
	}
	return timeline.Nowhere
}
