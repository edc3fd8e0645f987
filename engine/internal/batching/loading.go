package batching

import (
	"math"
	"slices"
)

// loading is a split with its magazines and loads kept up to date, and a log for taking changes back.
type loading struct {
	*Order
	Split
	batches []batchState
	spot    []int32 // by mode: its index in its machine's active list
	slots   int     // taken, in all magazines of all batches
	log     []entry
}

type batchState struct {
	users  []int32   // by cell: the modes that need it
	taken  []int     // by machine: slots
	loads  []int64   // by machine
	active [][]int32 // by machine: the modes that have pieces
	parts  int
}

// entry is pieces added to a mode or, with no pieces, the batch that a part was in.
type entry struct{ index, pieces, batch int }

func (o *Order) newLoading(from *Split) *loading {
	l := &loading{Order: o, Split: *o.NewSplit(), spot: make([]int32, len(o.Modes))}
	for part, batch := range from.Batch {
		if batch == Unplaced {
			continue
		}
		l.enter(part, batch)
		for modes, w := o.modesOf(part), 0; modes.First+w < modes.End; w++ {
			l.add(modes.First+w, from.Pieces[modes.First+w])
		}
	}
	l.commit()
	return l
}

func (l *loading) open(batch int) {
	for machines := len(l.Magazines); len(l.batches) <= batch; {
		l.batches = append(l.batches, batchState{users: make([]int32, len(l.cellSlots)), taken: make([]int, machines),
			loads: make([]int64, machines), active: make([][]int32, machines)})
	}
}

// enter puts a part that has no pieces anywhere into a batch, or with Unplaced into none.
func (l *loading) enter(part, batch int) {
	l.log = append(l.log, entry{index: part, batch: l.Batch[part]})
	l.open(batch)
	if old := l.Batch[part]; old != Unplaced {
		l.batches[old].parts--
		if l.batches[old].parts == 0 {
			l.Count--
		}
	}
	l.Batch[part] = batch
	if batch != Unplaced {
		l.batches[batch].parts++
		if l.batches[batch].parts == 1 {
			l.Count++
		}
	}
}

func (l *loading) batchOf(w int) int { return l.Batch[l.Steps[l.Modes[w].Step].Part] }

// add gives a mode more pieces, or fewer. Its tools go in with the first and out with the last.
func (l *loading) add(w, pieces int) {
	if pieces == 0 {
		return
	}
	l.log = append(l.log, entry{index: w, pieces: pieces})
	mode, b := &l.Modes[w], &l.batches[l.batchOf(w)]
	m := mode.Machine
	b.loads[m] += mode.Time * int64(pieces)
	l.Pieces[w] += pieces
	taken := b.taken[m]
	switch l.Pieces[w] {
	case pieces:
		for _, cell := range mode.cells {
			b.users[cell]++
			if b.users[cell] == 1 {
				taken += l.cellSlots[cell]
			}
		}
		l.spot[w], b.active[m] = int32(len(b.active[m])), append(b.active[m], int32(w))
	case 0:
		for _, cell := range mode.cells {
			b.users[cell]--
			if b.users[cell] == 0 {
				taken -= l.cellSlots[cell]
			}
		}
		last := b.active[m][len(b.active[m])-1]
		b.active[m][l.spot[w]], l.spot[last] = last, l.spot[w]
		b.active[m] = b.active[m][:len(b.active[m])-1]
	}
	l.Overflow += max(0, taken-l.Magazines[m]) - max(0, b.taken[m]-l.Magazines[m])
	l.slots, b.taken[m] = l.slots+taken-b.taken[m], taken
}

func (l *loading) commit() { l.log = l.log[:0] }

// undo takes back the changes since the log had a length.
func (l *loading) undo(length int) {
	for i := len(l.log) - 1; i >= length; i-- {
		if e := l.log[i]; e.pieces != 0 {
			l.add(e.index, -e.pieces)
		} else {
			l.enter(e.index, e.batch)
		}
	}
	l.log = l.log[:length]
}

func (l *loading) remove(part int) {
	modes := l.modesOf(part)
	for w := modes.First; w < modes.End; w++ {
		l.add(w, -l.Pieces[w])
	}
	l.enter(part, Unplaced)
}

// toolsNeeded returns the slots that a mode would newly take in a batch, and how many of them are too many.
func (l *loading) toolsNeeded(w int, b *batchState) (slots, over int) {
	mode := &l.Modes[w]
	for _, cell := range mode.cells {
		if b.users[cell] == 0 {
			slots += l.cellSlots[cell]
		}
	}
	return slots, min(slots, max(0, b.taken[mode.Machine]+slots-l.Magazines[mode.Machine]))
}

// place puts a part into a batch, each step whole on the mode that overflows least, and then costs least in
// load and in slots at the given price.
func (l *loading) place(part, batch int, slotPrice float64) {
	l.enter(part, batch)
	b := &l.batches[batch]
	for _, step := range l.Steps[l.Parts[part].Steps.First:l.Parts[part].Steps.End] {
		best, least := 0, math.Inf(1)
		for w := step.Modes.First; w < step.Modes.End; w++ {
			slots, over := l.toolsNeeded(w, b)
			work := float64(l.Modes[w].Time) * float64(step.Pieces)
			if score := 1e15*float64(over) + slotPrice*float64(slots) + 2*work +
				float64(b.loads[l.Modes[w].Machine]); score < least {
				best, least = w, score
			}
		}
		l.add(best, step.Pieces)
	}
}

// A slot's price when only the tools matter.
const toolsFirst = 1e11

// Trying every choice of modes for one part gives up after so many, keeping the best so far.
const mostChoices = 200_000

// placeExactly is like place, but tries all choices of modes for the least overflow, the others staying as they are.
func (l *loading) placeExactly(part, batch int) {
	start, before := len(l.log), l.Overflow
	l.place(part, batch, toolsFirst)
	if l.Overflow == before {
		return
	}
	modes, steps := l.modesOf(part), l.Parts[part].Steps
	best, least, tried := slices.Clone(l.Pieces[modes.First:modes.End]), l.Overflow, 0
	l.undo(start + 1)
	var choose func(s int)
	choose = func(s int) {
		if s == steps.End {
			least = l.Overflow
			copy(best, l.Pieces[modes.First:modes.End])
			return
		}
		for w := l.Steps[s].Modes.First; w < l.Steps[s].Modes.End && least > before &&
			tried < mostChoices; w, tried = w+1, tried+1 {
			mark := len(l.log)
			l.add(w, l.Steps[s].Pieces)
			if l.Overflow < least {
				choose(s + 1)
			}
			l.undo(mark)
		}
	}
	choose(steps.First)
	for i, pieces := range best {
		l.add(modes.First+i, pieces)
	}
}

// firstFit puts each unplaced part into the first batch from a given one on in which it fits, or else into a new one.
func (l *loading) firstFit(from int) {
	for _, part := range l.heaviestFirst(l.partsIn(Unplaced)) {
		before := l.Overflow
		for batch := from; l.Batch[part] == Unplaced; batch++ {
			l.commit()
			if batch >= len(l.batches) {
				l.placeExactly(part, batch)
			} else if l.place(part, batch, toolsFirst); l.Overflow > before {
				l.undo(0)
			}
		}
	}
	l.commit()
}

func (l *loading) measure() {
	l.Length = 0
	for b := range l.batches {
		l.Length += slices.Max(l.batches[b].loads)
	}
}

// split returns a copy of the split, with the empty batches closed up.
func (l *loading) split() *Split {
	l.measure()
	return compact(l.clone())
}

func compact(s *Split) *Split {
	used := slices.Compact(slices.Sorted(slices.Values(s.Batch)))
	used = slices.DeleteFunc(used, func(batch int) bool { return batch == Unplaced })
	for part, batch := range s.Batch {
		s.Batch[part] = slices.Index(used, batch)
	}
	return s
}

// Lacking returns the slots that a part lacks even with the magazines to itself, and a machine that is short of them.
func (o *Order) Lacking(part int) (slots, machine int) {
	l := o.newLoading(o.NewSplit())
	l.placeExactly(part, 0)
	return l.Overflow, l.fullest(0)
}

func (l *loading) fullest(batch int) (machine int) {
	taken := l.batches[batch].taken
	for m := range taken {
		if taken[m]-l.Magazines[m] > taken[machine]-l.Magazines[machine] {
			machine = m
		}
	}
	return machine
}
