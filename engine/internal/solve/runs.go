package solve

import (
	"slices"

	"flexplan/engine/internal/follow"
	"flexplan/engine/internal/objective"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/sequencing"
	"flexplan/engine/internal/timeline"
)

// sequencer is the room for re-ordering one machine.
type sequencer struct {
	sequencing.Line
	ops      []int32   // beside the line's items
	machines []int32   // drawn from by their changeovers and their stakes
	stakes   []float64 // by machine: its share of the operations of the jobs that cost something
}

// runPrior grows with the share of a machine's time that changeovers take, and with how much turns on that machine.
func (w *searcher) runPrior() (prior float64) {
	if w.Steady || w.goal.Aim == objective.Margin {
		return 0
	}
	s := &w.sequencer
	s.machines = s.machines[:0]
	w.weighStakes()
	for machine := range int32(w.Machines) {
		if w.Count(machine) <= 2 || w.Resources[machine].Gaps.IsZero() {
			continue
		}
		share, stake := w.changeoverShare(machine), s.stakes[machine]
		prior = max(prior, tuning.RunPrior*share+tuning.StakePrior*stake*stake*stake)
		for range int(1 + 20*share + 100*stake) {
			s.machines = append(s.machines, machine)
		}
	}
	return prior
}

func (w *searcher) weighStakes() {
	stakes, all := append(w.sequencer.stakes[:0], make([]float64, w.Machines)...), 0.0
	for _, job := range w.costly {
		for _, route := range w.RoutesOf(job) {
			for op := route.First; op <= route.Last; op++ {
				if b := &w.Bookings[op]; b.End > b.Start {
					stakes[b.Machine], all = stakes[b.Machine]+1, all+1
				}
			}
		}
	}
	for machine := range stakes {
		stakes[machine] /= max(all, 1)
	}
	w.sequencer.stakes = stakes
}

func (w *searcher) changeoverShare(machine int32) float64 {
	var changing, all int64
	gaps, family := w.Resources[machine].Gaps, w.Resources[machine].State
	for i := range w.Count(machine) {
		op := w.At(machine, i)
		gap := gaps.At(family, w.Ops[op].Family)
		changing, all, family = changing+gap, all+gap+w.Modes[w.Bookings[op].Mode].Run, w.Ops[op].Family
	}
	return float64(changing) / float64(all+1)
}

// moveIntoRuns re-orders stretches of machines that change over. Each is annealed by itself, in the machine's working
// time, and the kernel then places the result with all that follows from it.
func (w *searcher) moveIntoRuns(quota *search.Quota) {
	w.Thrift, w.Noise = 0, 0
	for spent := 0.0; spent < w.roundEffort() && quota.Spend(stepEffort); {
		machine := pick(&w.Random, w.sequencer.machines)
		n := float64(w.openLine(machine))
		stake := w.sequencer.stakes[machine] * n / float64(w.Count(machine))
		steps := int(n * n * (tuning.RunSteps + tuning.StakeSteps*stake*stake))
		spent += stepEffort + n*packEffort + float64(steps)*n/sequencing.ItemsPerIteration
		if n > 2 && w.sequencer.Anneal(steps, &w.Random, quota) {
			w.bookLine(machine)
		}
	}
}

// openLine copies a stretch of a machine's order that has no pin, and returns its length.
func (w *searcher) openLine(machine int32) int {
	s, r, count := &w.sequencer, &w.Resources[machine], w.Count(machine)
	length := count
	if w.Random.Float() >= s.stakes[machine] || count > tuning.LongestLine {
		length = min(count, 4+w.Random.Below(tuning.LongLine))
	}
	first := min(max(0, w.Random.Below(count+length)-length), count-length)
	s.ops = s.ops[:0]
	for i := first; i < first+length && !w.Ops[w.At(machine, i)].Pinned; i++ {
		s.ops = append(s.ops, w.At(machine, i))
	}
	if len(s.ops) == 0 {
		return 0
	}
	hours := w.Modes[w.Bookings[s.ops[0]].Mode].Runner.Hours
	worked := func(time int64) int64 { return hours.Working(0, min(time, 2*w.best.Cost.Makespan)) }
	s.Gaps, s.Family, s.Free, s.Next = r.Gaps, r.State, worked(r.FreeAt), timeline.Nowhere
	if first > 0 {
		before := w.At(machine, first-1)
		s.Family, s.Free = w.Ops[before].Family, worked(w.Bookings[before].End)
	}
	s.EndRate = tuning.EndRate
	if end := first + len(s.ops); end < count {
		s.Next = w.Ops[w.At(machine, end)].Family
	} else if w.goal.Aim == objective.Lateness {
		s.EndRate /= 100
	}
	s.Items = s.Items[:0]
	for _, op := range s.ops {
		s.Items = append(s.Items, w.itemOf(op, worked))
	}
	w.linkItems()
	return len(s.ops)
}

// itemOf returns an operation with the due that its job's leaves it, if its later steps take as long as they do now.
func (w *searcher) itemOf(op int32, worked func(int64) int64) sequencing.Item {
	b, o := &w.Bookings[op], &w.Ops[op]
	from, ready := w.Source(op)
	if op == w.Routes[o.Pallet].First {
		ready = w.readyBeside(op)
	}
	mode := &w.Modes[b.Mode]
	item := sequencing.Item{Family: o.Family, Length: mode.Run + mode.Setter.Hours.Working(b.Start, b.SetUp)}
	item.Ready = worked(min(b.Start, ready+w.Drive(op, from, b.Machine)))
	if due, rate := w.goal.Due(w.Model, o.Job); w.goal.Aim == objective.Lateness {
		after := worked(w.Done(w.Routes[o.Pallet].Last)) - worked(b.End)
		item.Due, item.Rate = worked(due)-after, rate/float64(len(w.RoutesOf(o.Job)))
	}
	return item
}

// readyBeside returns when a pallet may begin, leaving aside the jobs that end on its own machine.
func (w *searcher) readyBeside(op int32) int64 {
	ready := max(w.Pallets[w.Ops[op].Pallet].Ready, w.Now)
	for _, job := range w.Orders[w.Ops[op].Job].Awaited {
		for _, route := range w.RoutesOf(job) {
			if !slices.Contains(w.sequencer.ops, route.Last) {
				ready = max(ready, w.Done(route.Last))
			}
		}
	}
	return ready
}

// linkItems notes which items must stay in their order: those of one pallet, and of jobs that wait for each other.
func (w *searcher) linkItems() {
	s := &w.sequencer
	s.Links = s.Links[:0]
	for later, op := range s.ops {
		awaited := w.Orders[w.Ops[op].Job].Awaited
		for earlier, other := range s.ops[:later] {
			if w.Ops[other].Pallet == w.Ops[op].Pallet || slices.Contains(awaited, w.Ops[other].Job) {
				s.Links = append(s.Links, sequencing.Link{Earlier: int32(earlier), Later: int32(later)})
			}
		}
	}
}

// bookLine places the stretch in its new order, from the first difference on.
func (w *searcher) bookLine(machine int32) {
	s := &w.sequencer
	w.draft, w.pallets = slices.Grow(w.draft[:0], len(w.Ops))[:len(w.Ops)], w.pallets[:0]
	first := 0
	for s.Order[first] == int32(first) {
		first++
	}
	for position, item := range s.Order[first:] {
		op, start := s.ops[item], w.Bookings[s.ops[first+position]].Start
		if !slices.Contains(w.pallets, w.Ops[op].Pallet) {
			w.pallets = append(w.pallets, w.Ops[op].Pallet)
		}
		for step := op; step <= w.RouteOf(op).Last; step++ {
			w.draft[step] = timeline.Booking{Work: timeline.Work{Start: start, End: start + 1}}
			start += w.Ops[step].Choices[0].Time
		}
		w.draft[op].Mode = w.ModeOn(op, machine)
	}
	for _, op := range s.ops[first:] {
		w.take(op)
	}
	w.followAndDecide(follow.Manner{InOrder: s.stakes[machine] == 1})
}
