package explain

import (
	"cmp"
	"slices"
	"sort"

	"flexplan/engine/internal/compile"
	"flexplan/engine/internal/shop"
	"flexplan/engine/plant"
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
	WaitForCrew       Cause = "crew"
	WaitForFixture    Cause = "fixture"
	WaitForJob        Cause = "job"     // one that it comes After
	Resting           Cause = "wait"    // the Wait after a step
	WaitForBuffer     Cause = "buffer"  // for a place at the next machine
	WaitForLane       Cause = "lane"    // its vehicle is held up by others
	WaitForCharger    Cause = "charger" // its vehicle charges
	WaitAsPlanned     Cause = "plan"    // nothing is in its way, as after an edit
)

// Spell is time that a pallet spends on one cause.
type Spell struct {
	Cause    Cause
	Resource string // the machine, AGV, crew, fixture, job, lane or charging place concerned, if any
	Step     float64
	Length   plant.Time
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
	if op := &a.plan.Operations[last.Index]; a.leaves(last.Index) > op.End {
		spells = append(spells, Spell{Resting, "", op.Step, a.leaves(last.Index) - op.End})
	}
	return pallet, spells
}

// namedCauses are added up for each resource on its own.
var namedCauses = []Cause{WaitForMachine, WaitForChangeover, WaitForDowntime, WaitForCrew, WaitForFixture, WaitForJob,
	WaitForBuffer, WaitForLane, WaitForCharger}

// Totals adds up spells by cause and resource, the longest first. Work and travel are each added up as a whole.
func Totals(spells []Spell) []Spell {
	var totals []Spell
	for _, s := range spells {
		s.Step = 0
		if !slices.Contains(namedCauses, s.Cause) {
			s.Resource = ""
		}
		if i := slices.IndexFunc(totals, func(t Spell) bool {
			return t.Cause == s.Cause && t.Resource == s.Resource
		}); i >= 0 {
			totals[i].Length += s.Length
		} else {
			totals = append(totals, s)
		}
	}
	slices.SortStableFunc(totals, func(x, y Spell) int { return cmp.Compare(y.Length, x.Length) })
	return totals
}

func (a *Analysis) lastOf(job string) (last plant.Item, found bool) {
	j, known := a.site.Jobs[job]
	if !known {
		return last, false
	}
	for _, i := range a.index.Ops[a.index.Offsets[j]:a.index.Offsets[j+1]] {
		if i >= 0 && (!found || a.leaves(int(i)) >= a.leaves(last.Index)) {
			last, found = plant.Item{Index: int(i)}, true
		}
	}
	return last, found
}

func (a *Analysis) taskOf(item plant.Item) plant.Task {
	if item.IsTrip {
		return a.plan.Trips[item.Index].Task
	}
	return a.plan.Operations[item.Index].Task
}

func (a *Analysis) spanOf(item plant.Item) plant.Span {
	if item.IsTrip {
		return plant.Span{From: a.plan.Trips[item.Index].Start, To: a.plan.Trips[item.Index].End}
	}
	return plant.Span{From: a.plan.Operations[item.Index].Start, To: a.plan.Operations[item.Index].End}
}

// previous returns what a pallet does before an item.
func (a *Analysis) previous(item plant.Item) (plant.Item, bool) {
	task := a.taskOf(item)
	job, step, known := a.site.StepIndex(task)
	if !known {
		return plant.Item{}, false
	}
	at := a.index.At(job, task.Pallet, step)
	if trip := a.index.Trips[at]; !item.IsTrip && trip >= 0 {
		return plant.Item{IsTrip: true, Index: int(trip)}, true
	}
	if step == 0 || a.index.Ops[at-1] < 0 {
		return plant.Item{}, false
	}
	return plant.Item{Index: int(a.index.Ops[at-1])}, true
}

// ledger gathers the spells of one item. Its clock is how far they reach.
type ledger struct {
	*Analysis
	step   float64
	clock  plant.Time
	spells []Spell
}

func (l *ledger) add(cause Cause, resource string, length plant.Time) {
	if length <= 0 {
		return
	}
	if i := slices.IndexFunc(l.spells, func(s Spell) bool {
		return s.Cause == cause && s.Resource == resource
	}); i >= 0 {
		l.spells[i].Length += length
	} else {
		l.spells = append(l.spells, Spell{cause, resource, l.step, length})
	}
}

func (l *ledger) until(end plant.Time, cause Cause, resource string) {
	l.add(cause, resource, end-l.clock)
	l.clock = max(l.clock, end)
}

// onResource is like until, but books the resource's time off as such.
func (l *ledger) onResource(end plant.Time, cause Cause, resource string) {
	l.onMachine(end, resource, cause, resource)
}

// onMachine is like onResource for a wait that is another's doing.
func (l *ledger) onMachine(end plant.Time, resource string, cause Cause, culprit string) {
	if end <= l.clock {
		return
	}
	period := plant.Span{From: l.clock, To: end}
	working, down := l.site.WorkingTime(resource, period), downtimeOf(l.site.Model, resource, period)
	l.add(cause, culprit, working)
	l.add(WaitForDowntime, resource, down)
	l.add(WaitForShift, resource, end-l.clock-working-down)
	l.clock = end
}

func downtimeOf(m *compile.Model, resource string, period plant.Span) plant.Time {
	var spans []plant.Span
	for _, d := range m.Plant.Downtime {
		if d.From < period.To && d.To > period.From && m.Plant.Includes(d.Resource, resource) {
			spans = append(spans, plant.Span{From: d.From, To: min(d.To, period.To)})
		}
	}
	slices.SortFunc(spans, func(x, y plant.Span) int { return cmp.Compare(x.From, y.From) })
	var total plant.Time
	for _, s := range spans {
		total += max(0, s.To-max(s.From, period.From))
		period.From = max(period.From, s.To)
	}
	return total
}

// Spells returns how a pallet spends the time from the end of its previous item, or from Start, to the end of this one.
func (a *Analysis) Spells(item plant.Item) []Spell {
	task, span := a.taskOf(item), a.spanOf(item)
	l := &ledger{Analysis: a, step: task.Step}
	before, hasBefore := a.previous(item)
	if hasBefore {
		l.clock = a.spanOf(before).To
	} else if job := a.site.Job(task.Job); job != nil {
		l.until(min(job.Release, span.From), WaitForRelease, "")
	}
	if hasBefore && !before.IsTrip {
		l.until(min(a.leaves(before.Index), span.From), Resting, "")
	}
	if awaited, waits := a.awaited(task.Job); waits && !hasBefore {
		l.until(min(a.leaves(awaited.Index), span.From), WaitForJob, a.taskOf(awaited).Job)
	}
	if !hasBefore && span.From >= a.site.Plant.Now {
		l.until(a.site.Plant.Now, WaitForNow, "")
	}
	if ready, waits := a.batchReady[task.Job]; waits && !hasBefore {
		l.until(min(ready, span.From), WaitForBatch, "")
	}
	if item.IsTrip {
		l.ride(item.Index)
		return l.spells
	}
	op := &a.plan.Operations[item.Index]
	if hasBefore && !before.IsTrip {
		move := a.moveOf(before.Index, op, nil)
		l.until(move.From, WaitForBuffer, op.Machine)
		l.until(move.To, Travelling, "")
	}
	l.waitAtMachine(item.Index)
	l.work(item.Index)
	return l.spells
}

// awaited returns the last operation of the jobs that a job waits for.
func (a *Analysis) awaited(job string) (latest plant.Item, waits bool) {
	j, known := a.site.Jobs[job]
	if !known {
		return latest, false
	}
	for _, other := range a.site.Awaited(j) {
		last, found := a.lastOf(a.site.Plant.Jobs[other].Name)
		if found && (!waits || a.leaves(last.Index) > a.leaves(latest.Index)) {
			latest, waits = last, true
		}
	}
	return latest, waits
}

// work books an operation itself. Where its machine works and it does not, it waits for its people.
func (l *ledger) work(i int) {
	op := &l.plan.Operations[i]
	p, needs := l.site.PhasesOf(op)
	if needs == nil || needs.Setter.Pool == shop.NoPool {
		l.onResource(op.End, Working, op.Machine)
		return
	}
	phase := func(need shop.Need, from, to int64) {
		crew := l.site.PoolNames[need.Pool]
		for span := range need.Hours.Spans(from, min(to, int64(op.End))) {
			l.onMachine(plant.Time(span.From), op.Machine, WaitForCrew, crew)
			l.until(plant.Time(span.To), Working, op.Machine)
		}
	}
	phase(needs.Setter, p.Start, p.SetUp)
	phase(needs.Runner, p.Run, int64(op.End))
	l.onResource(op.End, Working, op.Machine)
}

// At returns the last operation or trip in a resource's Order that starts at or before a moment.
func (a *Analysis) At(use Use, isTrip bool, t plant.Time) (plant.Item, bool) {
	n := sort.Search(len(use.Order), func(i int) bool {
		return a.spanOf(plant.Item{IsTrip: isTrip, Index: use.Order[i]}).From > t
	})
	if n == 0 {
		return plant.Item{}, false
	}
	return plant.Item{IsTrip: isTrip, Index: use.Order[n-1]}, true
}
