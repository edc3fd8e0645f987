package engine

import (
	"cmp"
	"slices"
	"sort"
)

// Cause is what a pallet spends time on.
type Cause string

// The causes. Working and Travelling are progress; the rest are waits.
const (
	Working           Cause = "working"
	Travelling        Cause = "travelling"
	WaitForRelease    Cause = "release"
	WaitForNow        Cause = "now"     // the time passed without the step being started
	WaitForMachine    Cause = "machine" // it is busy with other work, or kept free for some
	WaitForChangeover Cause = "changeover"
	WaitForShift      Cause = "shift"
	WaitForDowntime   Cause = "downtime"
	WaitForVehicle    Cause = "vehicle"
	WaitForPin        Cause = "pin"
	WaitForBatch      Cause = "batch" // for earlier batches and the tool change
	WaitForLine       Cause = "line"  // for its turn on a loop or carousel
)

// Spell is time that a pallet spends on one cause.
type Spell struct {
	Cause    Cause
	Resource string // the machine or AGV concerned, if any
	Step     float64
	Length   Time
}

// Why returns the pallet that ends a job, and how it spends all the time from Start until then, step by step.
func (a *Analysis) Why(job string) (pallet int, spells []Spell) {
	last, found := a.lastOf(job)
	if !found {
		return 0, nil
	}
	pallet = a.plan.Operations[last.Index].Pallet
	for _, item := range a.Way(job, pallet) {
		spells = append(spells, a.Spells(item)...)
	}
	return pallet, spells
}

// Totals adds up spells by cause and resource, the longest first. Work and travel are each added up as a whole.
func Totals(spells []Spell) []Spell {
	var totals []Spell
	for _, s := range spells {
		if s.Step = 0; s.Cause != WaitForMachine && s.Cause != WaitForChangeover && s.Cause != WaitForDowntime {
			s.Resource = ""
		}
		if i := slices.IndexFunc(totals, func(t Spell) bool { return t.Cause == s.Cause && t.Resource == s.Resource }); i >= 0 {
			totals[i].Length += s.Length
		} else {
			totals = append(totals, s)
		}
	}
	slices.SortStableFunc(totals, func(x, y Spell) int { return cmp.Compare(y.Length, x.Length) })
	return totals
}

func (a *Analysis) lastOf(job string) (last Item, found bool) {
	j, known := a.site.jobs[job]
	if !known {
		return last, false
	}
	for _, i := range a.index.ops[a.index.offsets[j]:a.index.offsets[j+1]] {
		if i >= 0 && (!found || a.plan.Operations[i].End >= a.plan.Operations[last.Index].End) {
			last, found = Item{Index: int(i)}, true
		}
	}
	return last, found
}

func (a *Analysis) taskOf(item Item) Task {
	if item.IsTrip {
		return a.plan.Trips[item.Index].Task
	}
	return a.plan.Operations[item.Index].Task
}

func (a *Analysis) spanOf(item Item) Span {
	if item.IsTrip {
		return Span{a.plan.Trips[item.Index].Start, a.plan.Trips[item.Index].End}
	}
	return Span{a.plan.Operations[item.Index].Start, a.plan.Operations[item.Index].End}
}

// previous returns what a pallet does before an item.
func (a *Analysis) previous(item Item) (Item, bool) {
	task := a.taskOf(item)
	job, step, known := a.site.stepIndex(task)
	if !known {
		return Item{}, false
	}
	at := a.index.at(job, task.Pallet, step)
	if trip := a.index.trips[at]; !item.IsTrip && trip >= 0 {
		return Item{true, int(trip)}, true
	}
	if step == 0 || a.index.ops[at-1] < 0 {
		return Item{}, false
	}
	return Item{Index: int(a.index.ops[at-1])}, true
}

// ledger gathers the spells of one item. Its clock is how far they reach.
type ledger struct {
	*Analysis
	step   float64
	clock  Time
	spells []Spell
}

func (l *ledger) add(cause Cause, resource string, length Time) {
	if length <= 0 {
		return
	}
	if i := slices.IndexFunc(l.spells, func(s Spell) bool { return s.Cause == cause && s.Resource == resource }); i >= 0 {
		l.spells[i].Length += length
	} else {
		l.spells = append(l.spells, Spell{cause, resource, l.step, length})
	}
}

func (l *ledger) until(end Time, cause Cause, resource string) {
	l.add(cause, resource, end-l.clock)
	l.clock = max(l.clock, end)
}

// onResource is like until, but books the resource's time off as such.
func (l *ledger) onResource(end Time, cause Cause, resource string) {
	if end <= l.clock {
		return
	}
	period := Span{l.clock, end}
	working, down := l.site.WorkingTime(resource, period), l.site.downtimeOf(resource, period)
	l.add(cause, resource, working)
	l.add(WaitForDowntime, resource, down)
	l.add(WaitForShift, resource, end-l.clock-working-down)
	l.clock = end
}

func (m *Model) downtimeOf(resource string, period Span) Time {
	var spans []Span
	for _, d := range m.plant.Downtime {
		if d.From < period.To && d.To > period.From && m.plant.Includes(d.Resource, resource) {
			spans = append(spans, Span{d.From, min(d.To, period.To)})
		}
	}
	slices.SortFunc(spans, func(x, y Span) int { return cmp.Compare(x.From, y.From) })
	var total Time
	for _, s := range spans {
		total += max(0, s.To-max(s.From, period.From))
		period.From = max(period.From, s.To)
	}
	return total
}

// Spells returns how a pallet spends the time from the end of its previous item, or from Start, to the end of this one.
func (a *Analysis) Spells(item Item) []Spell {
	task, span := a.taskOf(item), a.spanOf(item)
	l := &ledger{Analysis: a, step: task.Step}
	before, hasBefore := a.previous(item)
	if hasBefore {
		l.clock = a.spanOf(before).To
	} else if job := a.site.Job(task.Job); job != nil {
		l.until(min(job.Release, span.From), WaitForRelease, "")
	}
	if !hasBefore && span.From >= a.site.plant.Now {
		l.until(a.site.plant.Now, WaitForNow, "")
	}
	if ready, waits := a.batchReady[task.Job]; waits && !hasBefore {
		l.until(min(ready, span.From), WaitForBatch, "")
	}
	if item.IsTrip {
		agv := a.plan.Trips[item.Index].AGV
		l.waitForTrip(item.Index)
		l.until(span.To, Travelling, agv)
		return l.spells
	}
	op := &a.plan.Operations[item.Index]
	if hasBefore && !before.IsTrip && a.site.idle.Travel != nil {
		from, to := indexOr(a.site.machines, a.plan.Operations[before.Index].Machine), indexOr(a.site.machines, op.Machine)
		if to >= 0 {
			l.until(min(op.Start, l.clock+Time(a.site.idle.Carry(int32(a.site.jobs[op.Job]), -1, from, to))), Travelling, "")
		}
	}
	l.waitAtMachine(item.Index)
	l.onResource(op.End, Working, op.Machine)
	return l.spells
}

// waitForTrip books the wait for a vehicle. One with time to spare is often sent late only because the pallet's machine
// is taken, so where that machine is the busier of the two, its working time is what the pallet waits for.
func (l *ledger) waitForTrip(i int) {
	trip := &l.plan.Trips[i]
	wait, at := Span{l.clock, trip.Start}, l.index.find(trip.Task)
	machine, agv := indexOr(l.site.machines, trip.To), l.site.resources[trip.AGV]-len(l.Machines)
	if l.onResource(trip.Start, WaitForVehicle, trip.AGV); at < 0 || l.index.ops[at] < 0 || machine < 0 || agv < 0 || l.site.plant.isLine() {
		return
	}
	booked := slices.IndexFunc(l.spells, func(s Spell) bool { return s.Cause == WaitForVehicle })
	if booked < 0 || l.Machines[machine].Share() <= l.AGVs[agv].Share() {
		return
	}
	var taken Time
	for before := l.opBefore[l.index.ops[at]]; before >= 0 && l.plan.Operations[before].End > wait.From; before = l.opBefore[before] {
		op := &l.plan.Operations[before]
		taken += l.site.WorkingTime(trip.To, Span{max(op.Start, wait.From), min(op.End, wait.To)})
	}
	taken = min(taken, l.spells[booked].Length)
	if l.spells[booked].Length -= taken; l.spells[booked].Length == 0 {
		l.spells = slices.Delete(l.spells, booked, booked+1)
	}
	l.add(WaitForMachine, trip.To, taken)
}

func (l *ledger) waitAtMachine(i int) {
	op := &l.plan.Operations[i]
	wait, prepared := WaitForMachine, op.Start
	if l.site.plant.isLine() {
		wait = WaitForLine
	}
	if changeover := l.ChangeoverBefore[i]; changeover.To > changeover.From {
		prepared = changeover.From
	}
	if op.Pin == PinTime {
		if before := l.opBefore[i]; before >= 0 {
			l.onResource(min(prepared, l.plan.Operations[before].End), wait, op.Machine)
		}
		l.until(op.Start, WaitForPin, "")
	}
	if op.End == op.Start && !l.site.plant.isLine() {
		l.until(op.Start, WaitForNow, "")
	}
	l.onResource(prepared, wait, op.Machine)
	l.onResource(op.Start, WaitForChangeover, op.Machine)
}

// CriticalChain returns the work, in time order, that decides when a job ends: each item waits for the one before.
// With no job named, it is the chain that decides when the plan ends.
func (a *Analysis) CriticalChain(job string) []Item {
	if job == "" {
		for j, outcome := range a.Jobs {
			if outcome.End == a.Makespan {
				job = a.site.plant.Jobs[j].Name
			}
		}
	}
	var chain []Item
	item, found := a.lastOf(job)
	for ; found && len(chain) < len(a.plan.Operations)+len(a.plan.Trips); item, found = a.holdsUp(item) {
		chain = append(chain, item)
	}
	slices.Reverse(chain)
	return chain
}

// holdsUp returns the item whose end decides when another starts.
func (a *Analysis) holdsUp(item Item) (Item, bool) {
	arrives, start := a.site.plant.Now, a.spanOf(item).From
	before, hasBefore := a.previous(item)
	if hasBefore {
		arrives = a.spanOf(before).To
	} else if job := a.site.Job(a.taskOf(item).Job); job != nil {
		arrives = max(arrives, job.Release)
	}
	rival, gap := Item{item.IsTrip, -1}, Span{}
	if item.IsTrip {
		rival.Index, gap = a.tripBefore[item.Index], a.EmptyDriveBefore[item.Index]
	} else if rival.Index, gap = a.opBefore[item.Index], a.ChangeoverBefore[item.Index]; a.plan.Operations[item.Index].Pin == PinTime && arrives < start {
		return Item{}, false
	}
	if rival.Index >= 0 && arrives < start && a.spanOf(rival).To+gap.To-gap.From > arrives {
		return rival, true
	}
	return before, hasBefore
}

// At returns the last operation or trip in a resource's Order that starts at or before a moment.
func (a *Analysis) At(use Use, isTrip bool, t Time) (Item, bool) {
	n := sort.Search(len(use.Order), func(i int) bool { return a.spanOf(Item{isTrip, use.Order[i]}).From > t })
	if n == 0 {
		return Item{}, false
	}
	return Item{isTrip, use.Order[n-1]}, true
}
