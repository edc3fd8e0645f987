package explain

import (
	"cmp"
	"slices"
	"sort"

	"flexplan/engine/internal/compile"
	"flexplan/engine/plant"
)

// Buffer is how a machine's places for pallets are taken.
type Buffer struct {
	Full    []plant.Span // in order: no place is free
	Blocked []plant.Span // in order: a finished pallet stands on the machine, since its buffer has only such too

	comings, goings []plant.Time
}

// Pallets returns how many are at the machine at a moment.
func (b *Buffer) Pallets(at plant.Time) int {
	came, _ := slices.BinarySearch(b.comings, at+1)
	went, _ := slices.BinarySearch(b.goings, at+1)
	return came - went
}

func (a *Analysis) analyseBuffers() {
	p := a.site.Plant
	if !p.HasBuffers() {
		return
	}
	there, finished := make([][]plant.Span, len(p.Machines)), make([][]plant.Span, len(p.Machines))
	for _, job := range p.Jobs {
		for pallet := 1; pallet <= job.Pallets(); pallet++ {
			a.followPallet(a.Way(job.Name, pallet), func(machine int32, stay plant.Span, done plant.Time) {
				if machine >= 0 && stay.From < stay.To {
					there[machine] = append(there[machine], stay)
					finished[machine] = append(finished[machine], plant.Span{From: min(done, stay.To), To: stay.To})
				}
			})
		}
	}
	a.Buffers = make([]*Buffer, len(p.Machines))
	for m, machine := range p.Machines {
		if machine.Buffer != nil {
			b := &Buffer{Full: crowded(there[m], *machine.Buffer), Blocked: crowded(finished[m], *machine.Buffer)}
			b.comings, b.goings = sortedEnds(there[m])
			a.Buffers[m] = b
		}
	}
}

// followPallet calls back with each stay at a machine, and when the work there is done.
func (a *Analysis) followPallet(way []plant.Item, visit func(machine int32, stay plant.Span, done plant.Time)) {
	var trip *plant.Trip
	var comes plant.Time
	before := -1
	machineOf := func(op int) int32 { return compile.IndexOr(a.site.Machines, a.plan.Operations[op].Machine) }
	for _, item := range way {
		if item.IsTrip {
			trip = &a.plan.Trips[item.Index]
			continue
		}
		if op := &a.plan.Operations[item.Index]; before < 0 {
			comes = op.Start
		} else if machineOf(before) != machineOf(item.Index) {
			move := a.moveOf(before, op, trip)
			visit(machineOf(before), plant.Span{From: comes, To: move.From}, a.plan.Operations[before].End)
			comes = move.To
		}
		before, trip = item.Index, nil
	}
	if before >= 0 {
		visit(machineOf(before), plant.Span{From: comes, To: a.leaves(before)}, a.plan.Operations[before].End)
	}
}

// moveOf returns the time between two operations in which their pallet is at neither machine. The trip may be nil.
func (a *Analysis) moveOf(before int, op *plant.Operation, trip *plant.Trip) plant.Span {
	if trip != nil {
		return plant.Span{From: trip.Start + a.handlingOf(trip), To: trip.End - a.handlingOf(trip)}
	}
	leaves := min(max(a.leaves(before), a.plan.Operations[before].Leave), op.Start)
	return plant.Span{From: leaves, To: min(leaves+a.travel(before, op), op.Start)}
}

// travel returns how long a pallet takes to an operation's machine with no vehicle.
func (a *Analysis) travel(before int, op *plant.Operation) plant.Time {
	from := compile.IndexOr(a.site.Machines, a.plan.Operations[before].Machine)
	to := compile.IndexOr(a.site.Machines, op.Machine)
	if to < 0 || a.site.Idle.Travel == nil {
		return 0
	}
	return plant.Time(a.site.Idle.Carry(int32(a.site.Jobs[op.Job]), -1, from, to))
}

func (a *Analysis) handlingOf(trip *plant.Trip) plant.Time {
	if v := int(compile.IndexOr(a.site.Resources, trip.AGV)) - len(a.site.Plant.Machines); v >= 0 {
		return min(a.site.Plant.AGVs[v].Handling, (trip.End-trip.Start)/2)
	}
	return 0
}

func sortedEnds(spans []plant.Span) (froms, tos []plant.Time) {
	for _, span := range spans {
		froms, tos = append(froms, span.From), append(tos, span.To)
	}
	slices.Sort(froms)
	slices.Sort(tos)
	return froms, tos
}

// crowded returns the time in which more than so many spans overlap.
func crowded(spans []plant.Span, most int) (all []plant.Span) {
	froms, tos := sortedEnds(spans)
	for i := 0; i+most < len(spans); i++ {
		span := plant.Span{From: froms[i+most], To: tos[i]}
		if last := len(all) - 1; last >= 0 && span.From <= all[last].To {
			all[last].To = span.To
		} else if span.From < span.To {
			all = append(all, span)
		}
	}
	return all
}

// fullIn returns the parts of a span in which a machine has no place free.
func (a *Analysis) fullIn(machine string, span plant.Span) (parts []plant.Span) {
	m, known := a.site.Machines[machine]
	if !known || a.Buffers == nil || a.Buffers[m] == nil {
		return nil
	}
	full := a.Buffers[m].Full
	for _, part := range full[sort.Search(len(full), func(i int) bool { return full[i].To > span.From }):] {
		if part.From >= span.To || span.From >= span.To {
			break
		}
		parts = append(parts, plant.Span{From: max(part.From, span.From), To: min(part.To, span.To)})
	}
	return parts
}

func byFrom(x, y Stint) int { return cmp.Or(cmp.Compare(x.From, y.From), cmp.Compare(x.To, y.To)) }
