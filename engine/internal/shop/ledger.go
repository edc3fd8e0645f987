package shop

import "flexplan/engine/internal/calendar"

// Ledger is the part of the general timer that knows of pools: it finds when work can have all that it takes,
// and books that. Work is placed one piece after another, and what is placed never moves.
type Ledger struct {
	pools    []Pool
	profiles []profile
}

// Request is an operation that is to be placed next on its machine.
type Request struct {
	Machine       *Resource
	Way           *Way  // may be nil
	Length        int64 // its setup and its run
	Free, Gap     int64 // when the machine is free, and the changeover that it then needs
	Routine       int32 // what the machine is set up for
	Ready         int64
	Opens         int32 // the pool of which its pallet takes a unit as it starts
	ChangeoverNot int64 // before these moments, those phases do not begin
	RunNot        int64
}

// Phases are an operation's times. A phase that it does not have is empty.
type Phases struct {
	Changeover, Changed int64
	Start, SetUp        int64
	Run, End            int64
	Blocker             int32 // the work whose hold it has last waited for, or 0
}

// NewLedger returns a ledger with nothing booked but what the past still holds.
func NewLedger(s *Shop) *Ledger {
	l := &Ledger{s.Pools, make([]profile, len(s.Pools))}
	for i := range s.Pools {
		for _, hold := range s.Pools[i].Taken {
			l.profiles[i].take(&s.Pools[i], hold.From, hold.To, hold.Amount, 0)
		}
	}
	for _, pallet := range s.Pallets {
		if pool := s.Jobs[pallet.Job].Fixture; pool != NoPool && pallet.Begun {
			l.Open(pool, s.Now)
		}
	}
	return l
}

// CopyFrom makes the ledger the same as another. It allocates only while it grows.
func (l *Ledger) CopyFrom(other *Ledger) {
	if l.profiles == nil {
		l.pools, l.profiles = other.pools, make([]profile, len(other.profiles))
	}
	for i := range l.profiles {
		l.profiles[i].copyFrom(&other.profiles[i])
	}
}

// Forget closes the time before a moment to new work, which keeps a copy of the ledger small.
func (l *Ledger) Forget(time int64) {
	for i := range l.profiles {
		l.profiles[i].forget(time)
	}
}

// Find returns the earliest times for an operation.
func (l *Ledger) Find(q *Request) (p Phases) {
	way := q.Way
	if way == nil {
		alone := Need{Hours: q.Machine.Calendar}
		way = &Way{Setter: alone, Runner: alone}
	}
	p.Changeover, p.Changed = q.Free, q.Free
	if q.Gap > 0 {
		p.Changeover, p.Changed = l.fit(&way.Setter, max(q.Free, q.ChangeoverNot), q.Gap, true, &p.Blocker)
	}
	if q.Ready >= p.Changed {
		p.Blocker = 0
	}
	for from := max(p.Changed, q.Ready); ; {
		next := l.fitWork(q, way, from, &p)
		next = max(next, l.awaitFixtures(q, way, &p))
		if next <= p.Start || p.Start >= Horizon {
			return p
		}
		from = next
	}
}

// fitWork places the setup and the run from a moment on. If they must go later still, it returns how much.
func (l *Ledger) fitWork(q *Request, way *Way, from int64, p *Phases) (next int64) {
	setup, run, pauses := way.Setup, q.Length-way.Setup, q.Machine.Pauses
	if way.Routine != 0 && way.Routine == q.Routine {
		setup = 0
	}
	p.Start, p.SetUp = from, from
	if setup > 0 {
		p.Start, p.SetUp = l.fit(&way.Setter, from, setup, pauses, &p.Blocker)
	}
	p.Run, p.End = p.SetUp, p.SetUp
	from = p.SetUp
	if setup > 0 && pauses {
		from = max(from, q.RunNot)
	}
	if run > 0 {
		p.Run, p.End = l.fit(&way.Runner, from, run, pauses, &p.Blocker)
	}
	if setup == 0 {
		p.Start, p.SetUp = p.Run, p.Run
	}
	if !pauses {
		return p.Run - setup
	}
	return p.Start
}

// fit returns the earliest times for one phase.
func (l *Ledger) fit(need *Need, from, length int64, pauses bool, blocker *int32) (start, end int64) {
	for {
		if pauses {
			start, end = need.Hours.Run(from, length)
		} else {
			start = need.Hours.Fit(from, length)
			end = start + length
		}
		if need.Pool == NoPool || start >= Horizon {
			return start, end
		}
		profile := &l.profiles[need.Pool]
		after := profile.lack(&l.pools[need.Pool], start, end, need.Amount, need.Hours)
		if after == 0 {
			return start, end
		}
		from, *blocker = profile.steps[after].from, profile.steps[after].by
	}
}

// awaitFixtures returns the moment before which an operation with these times lacks a fixture, or 0.
func (l *Ledger) awaitFixtures(q *Request, way *Way, p *Phases) (until int64) {
	note := func(pool int32, after int) {
		if s := l.profiles[pool].steps; after > 0 && s[after].from > until {
			until, p.Blocker = s[after].from, s[after].by
		}
	}
	if pool := way.Fixture; pool != NoPool {
		amount := int32(One)
		if q.Opens == pool {
			amount += One
		}
		note(pool, l.profiles[pool].lack(&l.pools[pool], p.Start, p.End, amount, nil))
	}
	if pool := q.Opens; pool != NoPool {
		note(pool, l.profiles[pool].lack(&l.pools[pool], p.Start, max(p.End, p.Start+1), One, nil))
		note(pool, l.profiles[pool].lackOnwards(&l.pools[pool], p.Start))
	}
	return until
}

// Take books what an operation takes at its times, in the name of some work. With a sign of -1 it gives that back.
func (l *Ledger) Take(way *Way, p *Phases, sign, by int32) {
	if way == nil {
		return
	}
	l.takeWorking(&way.Setter, p.Changeover, p.Changed, sign, by)
	l.takeWorking(&way.Setter, p.Start, p.SetUp, sign, by)
	l.takeWorking(&way.Runner, p.Run, p.End, sign, by)
	if way.Fixture != NoPool {
		l.profiles[way.Fixture].take(&l.pools[way.Fixture], p.Start, min(p.End, Horizon), sign*One, by)
	}
}

func (l *Ledger) takeWorking(need *Need, from, to int64, sign, by int32) {
	if need.Pool == NoPool {
		return
	}
	for span := range need.Hours.Spans(from, min(to, Horizon)) {
		l.profiles[need.Pool].take(&l.pools[need.Pool], span.From, span.To, sign*need.Amount, by)
	}
}

// Open takes a unit of a pool from a moment on, until it is closed.
func (l *Ledger) Open(pool int32, from int64) {
	l.profiles[pool].takeOnwards(&l.pools[pool], from, One, 0)
}

// Close gives back a unit that was opened. Where the hold has run into an absence that leaves too few,
// it returns when that ends, and otherwise 0.
func (l *Ledger) Close(pool int32, from, to int64, by int32) (overdrawnUntil int64) {
	profile := &l.profiles[pool]
	profile.takeOnwards(&l.pools[pool], to, -One, by)
	if after := profile.lack(&l.pools[pool], from, to, 0, nil); after > 0 {
		return profile.steps[after].from
	}
	return 0
}

// PhasesOf returns the phases of an operation as a plan has them, whatever the pools have free.
// A changeover or run that is given as 0 follows at once.
func PhasesOf(q *Request, start int64) (p Phases) {
	way := Way{Setter: Need{Hours: q.Machine.Calendar}, Runner: Need{Hours: q.Machine.Calendar}}
	if q.Way != nil {
		way = *q.Way
	}
	p.Changeover, p.Changed = span(way.Setter.Hours, max(q.Free, q.ChangeoverNot), q.Gap)
	setup := way.Setup
	if way.Routine != 0 && way.Routine == q.Routine {
		setup = 0
	}
	_, p.SetUp = span(way.Setter.Hours, start, setup)
	p.Start = start
	p.Run, p.End = span(way.Runner.Hours, max(p.SetUp, q.RunNot), q.Length-way.Setup)
	return p
}

func span(hours *calendar.Calendar, from, length int64) (start, end int64) {
	if length == 0 {
		return from, from
	}
	return hours.Run(from, length)
}

// Booked returns the phases of a step where it is booked, less its changeover.
func (s *Shop) Booked(step *Step) Phases {
	choice, b := step.On(step.Saved.Resource), &step.Saved
	q := Request{Machine: &s.Resources[b.Resource], Way: choice.Way, Length: choice.Time, RunNot: b.Run}
	if b.Run == b.Start && b.Run != 0 {
		q.Routine = RoutineOf(choice.Way)
	}
	return PhasesOf(&q, b.Start)
}
