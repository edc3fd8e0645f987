// Package timeline is the kernel: a plan as bookings on resources, and the one place where work is placed.
//
// Each step of a pallet has two bookings. Its Work takes a machine and people, and the Transfer before it takes a
// vehicle. Both take a place at a machine, and the pallet's fixture. Placing asks each resource for its earliest or
// latest room until all agree. Nothing that is booked ever moves to make room, and every change can be undone.
package timeline

import (
	"slices"

	"flexplan/engine/internal/calendar"
	"flexplan/engine/internal/profile"
	"flexplan/engine/internal/shop"
)

// Forever is later than any plan.
const Forever = profile.Forever

// Nowhere stands for no machine, no vehicle or no operation.
const Nowhere = shop.Nowhere

// Model is a shop with its operations numbered, pallet by pallet. All threads share it.
type Model struct {
	*shop.Shop
	Ops     []Op
	Modes   []Mode             // the first stands for none
	Routes  []Route            // by pallet
	Orders  []Order            // by job
	Pinned  []int32            // by the time of the pin
	Typical int64              // the mean length of an operation
	Hours   *calendar.Calendar // of most machines

	supplies []shop.Pool // the shop's pools, and then the places of each machine that has only so many
	places   []int32     // by machine: its pool of places
	quickest *shop.Table // the least time of a loaded drive; nil when moving takes no time
	driving  *calendar.Calendar
	handling int64 // the least of any vehicle
}

// Op is one step of one pallet.
type Op struct {
	*shop.Step
	Job, Pallet         int32
	Family              int32
	Fixture             int32 // the pool of which its pallet holds a unit
	FirstMode, ModesEnd int32
	NotBefore           int64
	Tail                int64 // the least time that its pallet needs afterwards
}

// Mode is one way of doing a step: a machine, and all else that the step takes there.
type Mode struct {
	Machine          int32
	Fixture, Places  int32 // pools
	Routine          int32 // when not 0, there is no setup after an operation of the same routine
	Setup, Run, Wait int64
	Setter, Runner   shop.Need
	Pauses           bool
}

// Occupies reports whether the mode takes its machine's time.
func (m *Mode) Occupies() bool { return m.Setup+m.Run > 0 }

// Route is a pallet's operations.
type Route struct {
	First, Last int32
	Origin      int32 // where it is before the first, or Nowhere
	// Its step before First takes no time at Origin, and it holds nothing until it leaves there.
	FromStore bool
	Least     int64 // from its start to its end
}

// Order is a job's pallets, and the jobs that it is tied to.
type Order struct {
	FirstPallet, PalletsEnd int32
	Awaited, Followers      []int32 // through After, and from batch to batch
}

// NewModel numbers the work of a shop.
func NewModel(s *shop.Shop) *Model {
	m := &Model{Shop: s, Modes: []Mode{{Machine: Nowhere}}, Orders: make([]Order, len(s.Jobs))}
	m.Hours = s.Clock().Calendar
	m.listPools()
	m.listTravel()
	m.listOps()
	m.listOrders()
	slices.SortStableFunc(m.Pinned, func(a, b int32) int { return int(m.Ops[a].Saved.Start - m.Ops[b].Saved.Start) })
	return m
}

func (m *Model) listPools() {
	m.supplies = slices.Clone(m.Pools)
	if len(m.supplies) == 0 {
		m.supplies = []shop.Pool{{}}
	}
	m.places = make([]int32, m.Machines)
	for machine, r := range m.Resources[:m.Machines] {
		if r.Places == 0 {
			continue
		}
		places := shop.Pool{Levels: []shop.Level{{Amount: r.Places * shop.One}}}
		for _, until := range r.Leaving {
			places.Taken = append(places.Taken, shop.Hold{From: m.Now, To: until, Amount: shop.One})
		}
		m.places[machine] = int32(len(m.supplies))
		m.supplies = append(m.supplies, places)
	}
}

func (m *Model) listTravel() {
	m.quickest, m.driving = m.Travel, m.TravelHours
	if !m.HasVehicles() {
		return
	}
	vehicles := m.Resources[m.Machines:]
	m.quickest, m.driving, m.handling = m.QuickestTable(), vehicles[0].Calendar, vehicles[0].Handling
	for _, vehicle := range vehicles {
		m.handling = min(m.handling, vehicle.Handling)
		if vehicle.Calendar != m.driving {
			m.driving = nil
		}
	}
}

func (m *Model) listOps() {
	m.Ops = make([]Op, 0, m.Operations())
	shared := map[choices]int32{}
	for p := range int32(len(m.Pallets)) {
		first := int32(len(m.Ops))
		for s := range m.Pallets[p].Steps {
			m.addOp(p, &m.Pallets[p].Steps[s], shared)
		}
		m.Routes = append(m.Routes, m.routeOf(p, first))
	}
	var work, count int64
	for i := range m.Ops {
		mode := &m.Modes[m.Ops[i].FirstMode]
		work += mode.Setup + mode.Run
		count += min(1, mode.Setup+mode.Run)
	}
	m.Typical = 60_000
	if count > 0 {
		m.Typical = work / count
	}
}

// choices names a step's slice of choices, which equal pallets share.
type choices struct {
	first *shop.Choice
	count int
}

func (m *Model) addOp(pallet int32, step *shop.Step, shared map[choices]int32) {
	key := choices{&step.Choices[0], len(step.Choices)}
	first, known := shared[key]
	if !known {
		first = int32(len(m.Modes))
		shared[key] = first
		for _, choice := range step.Choices {
			m.Modes = append(m.Modes, m.modeOf(choice))
		}
	}
	job := m.Pallets[pallet].Job
	op := Op{Step: step, Job: job, Pallet: pallet, Family: m.Jobs[job].Family, Fixture: m.Jobs[job].Fixture,
		FirstMode: first, ModesEnd: first + int32(len(step.Choices))}
	if step.Saved.Held || step.Pinned {
		op.NotBefore = step.Saved.Start
	}
	if step.Pinned {
		m.Pinned = append(m.Pinned, int32(len(m.Ops)))
	}
	m.Ops = append(m.Ops, op)
}

func (m *Model) modeOf(c shop.Choice) Mode {
	machine := &m.Resources[c.Machine]
	alone := shop.Need{Hours: machine.Calendar}
	mode := Mode{Machine: c.Machine, Places: m.places[c.Machine], Run: c.Time, Setter: alone, Runner: alone,
		Pauses: machine.Pauses}
	if needs := c.Needs; needs != nil {
		mode.Setup, mode.Run, mode.Wait = needs.Setup, c.Time-needs.Setup, needs.Wait
		mode.Setter, mode.Runner, mode.Fixture, mode.Routine = needs.Setter, needs.Runner, needs.Fixture, needs.Routine
	}
	return mode
}

func (m *Model) routeOf(pallet, first int32) Route {
	r := Route{First: first, Last: int32(len(m.Ops)) - 1, Origin: m.Pallets[pallet].Origin}
	for op := r.Last; op >= first; op-- {
		least := Forever
		for _, mode := range m.ModesOf(op) {
			least = min(least, mode.Run+mode.Wait)
		}
		m.Ops[op].Tail = r.Least
		r.Least += least
	}
	if mode := &m.Modes[m.Ops[first].FirstMode]; r.Origin == Nowhere && r.Last > first && m.isStore(first) {
		r.First, r.Origin, r.FromStore = first+1, mode.Machine, true
	}
	return r
}

// isStore reports whether an operation takes nothing at all, and need not keep any time of its own.
func (m *Model) isStore(op int32) bool {
	o := &m.Ops[op]
	mode := &m.Modes[o.FirstMode]
	takesNothing := !mode.Occupies() && mode.Wait == 0 && mode.Places == shop.NoPool
	return takesNothing && len(o.Choices) == 1 && !o.Pinned && !o.Saved.Held
}

func (m *Model) listOrders() {
	for p, pallet := range m.Pallets {
		order := &m.Orders[pallet.Job]
		if order.PalletsEnd == 0 {
			order.FirstPallet = int32(p)
		}
		order.PalletsEnd = int32(p) + 1
	}
	earlier := m.earlierBatches()
	for j := range m.Jobs {
		m.Orders[j].Awaited = slices.Concat(m.Jobs[j].After, earlier[m.Jobs[j].Batch])
		for _, other := range m.Orders[j].Awaited {
			m.Orders[other].Followers = append(m.Orders[other].Followers, int32(j))
		}
	}
}

// earlierBatches returns, by batch, the jobs of all batches before it.
func (m *Model) earlierBatches() map[int32][]int32 {
	earlier := map[int32][]int32{}
	for _, job := range m.Jobs {
		if _, listed := earlier[job.Batch]; listed || job.Batch == 0 || m.ToolsChanged == nil {
			continue
		}
		earlier[job.Batch] = nil
		for other := range int32(len(m.Jobs)) {
			if m.Jobs[other].Batch < job.Batch {
				earlier[job.Batch] = append(earlier[job.Batch], other)
			}
		}
	}
	return earlier
}

// ModesOf returns the ways in which an operation can be done.
func (m *Model) ModesOf(op int32) []Mode { return m.Modes[m.Ops[op].FirstMode:m.Ops[op].ModesEnd] }

// ModeOn returns an operation's mode on a machine, or 0.
func (m *Model) ModeOn(op, machine int32) int32 {
	for mode := m.Ops[op].FirstMode; mode < m.Ops[op].ModesEnd; mode++ {
		if m.Modes[mode].Machine == machine {
			return mode
		}
	}
	return 0
}

// OpOf returns the operation of one of a pallet's steps.
func (m *Model) OpOf(pallet, step int32) int32 {
	return m.Routes[pallet].Last + 1 - int32(len(m.Pallets[pallet].Steps)) + step
}

// RouteOf returns the route of an operation's pallet.
func (m *Model) RouteOf(op int32) *Route { return &m.Routes[m.Ops[op].Pallet] }

// RoutesOf returns the routes of a job's pallets.
func (m *Model) RoutesOf(job int32) []Route {
	return m.Routes[m.Orders[job].FirstPallet:m.Orders[job].PalletsEnd]
}

// WithAwaited returns some jobs, each after all that it waits for.
func (m *Model) WithAwaited(jobs ...int32) (all []int32) {
	isListed := make([]bool, len(m.Jobs))
	var list func(job int32)
	list = func(job int32) {
		if isListed[job] {
			return
		}
		isListed[job] = true
		for _, other := range m.Orders[job].Awaited {
			list(other)
		}
		all = append(all, job)
	}
	for _, job := range jobs {
		list(job)
	}
	return all
}

// PalletsOf returns the pallets of some jobs.
func (m *Model) PalletsOf(jobs []int32) (pallets []int32) {
	for _, job := range jobs {
		for p := m.Orders[job].FirstPallet; p < m.Orders[job].PalletsEnd; p++ {
			pallets = append(pallets, p)
		}
	}
	return pallets
}

// IsBrought reports whether a transfer comes before an operation.
func (m *Model) IsBrought(op int32) bool {
	r := m.RouteOf(op)
	return op > r.First || op == r.First && r.Origin != Nowhere
}

// PlacesAt returns a machine's pool of places, which is none where it has room for all.
func (m *Model) PlacesAt(machine int32) int32 {
	if machine == Nowhere {
		return shop.NoPool
	}
	return m.places[machine]
}

// PoolCount returns how many pools there are, those of places too.
func (m *Model) PoolCount() int { return len(m.supplies) }

// Drive returns the least time in which an operation's pallet can be carried between two machines.
func (m *Model) Drive(op, from, to int32) int64 {
	switch o := &m.Ops[op]; {
	case from == to || from == Nowhere || m.quickest == nil:
		return 0
	case m.Jobs[o.Job].Loaded != nil:
		return m.QuickestCarry(o.Job, o.Vehicles, from, to)
	}
	return m.quickest.At(from, to)
}
