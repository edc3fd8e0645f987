// Package batching splits an order into batches whose tools fit the magazines, and spreads each batch's
// pieces over the machines. Times are milliseconds.
package batching

import (
	"cmp"
	"math"
	"slices"
)

// Unlimited is the size of a magazine that holds any tools.
const Unlimited = math.MaxInt32

// Order is the problem.
type Order struct {
	Magazines []int // slots, by machine
	Slots     []int // by tool
	Parts     []Part
	Steps     []Step
	Modes     []Mode
	Change    *int64 // between two batches; nil when their number comes first

	cellSlots []int // a cell is a tool in one machine's magazine
}

// Range is the indices from First up to, but not including, End.
type Range struct{ First, End int }

// Part is a job, which goes whole into one batch.
type Part struct{ Steps Range }

// Step is work that may be split, in whole pieces, among its modes.
type Step struct {
	Part   int
	Pieces int
	Modes  Range
}

// Mode is a machine that can do a step.
type Mode struct {
	Step, Machine int
	Time          int64 // for each piece
	Tools         []int
	cells         []int32
}

// Prepare must be called once, when the fields are filled in.
func (o *Order) Prepare() {
	cells := map[[2]int]int32{}
	for w := range o.Modes {
		mode := &o.Modes[w]
		for _, tool := range mode.Tools {
			key := [2]int{mode.Machine, tool}
			if o.Magazines[mode.Machine] == Unlimited {
				break
			}
			if _, known := cells[key]; !known {
				cells[key], o.cellSlots = int32(len(o.cellSlots)), append(o.cellSlots, o.Slots[tool])
			}
			mode.cells = append(mode.cells, cells[key])
		}
	}
}

func (o *Order) modesOf(part int) Range {
	steps := o.Parts[part].Steps
	return Range{o.Steps[steps.First].Modes.First, o.Steps[steps.End-1].Modes.End}
}

// weightOf returns the slots that a part's steps need, each on its first mode: the paper's measure of a part.
func (o *Order) weightOf(part int) (slots int) {
	for _, step := range o.Steps[o.Parts[part].Steps.First:o.Parts[part].Steps.End] {
		for _, tool := range o.Modes[step.Modes.First].Tools {
			slots += o.Slots[tool]
		}
	}
	return slots
}

func (o *Order) heaviestFirst(parts []int) []int {
	slices.SortStableFunc(parts, func(a, b int) int { return o.weightOf(b) - o.weightOf(a) })
	return parts
}

// Unplaced is the batch of a part that has none.
const Unplaced = -1

// Split is a solution. Some of its batches may be empty.
type Split struct {
	Batch    []int // by part
	Pieces   []int // by mode
	Count    int   // of batches that are not empty
	Length   int64 // of them all
	Overflow int   // slots too many
}

// NewSplit returns a split with no part placed.
func (o *Order) NewSplit() *Split {
	return &Split{Batch: slices.Repeat([]int{Unplaced}, len(o.Parts)), Pieces: make([]int, len(o.Modes))}
}

func (s *Split) copyFrom(t *Split) {
	*s = Split{append(s.Batch[:0], t.Batch...), append(s.Pieces[:0], t.Pieces...), t.Count, t.Length, t.Overflow}
}

func (s *Split) clone() *Split {
	c := &Split{}
	c.copyFrom(s)
	return c
}

func (s *Split) partsIn(batch int) []int {
	var parts []int
	for part, b := range s.Batch {
		if b == batch {
			parts = append(parts, part)
		}
	}
	return parts
}

func (o *Order) better(a, b *Split) bool {
	if o.Change != nil {
		return cmp.Or(a.Overflow-b.Overflow,
			cmp.Compare(a.Length+*o.Change*int64(a.Count), b.Length+*o.Change*int64(b.Count)), a.Count-b.Count) < 0
	}
	return cmp.Or(a.Overflow-b.Overflow, a.Count-b.Count, cmp.Compare(a.Length, b.Length)) < 0
}

// fewestBatches returns a number of batches that the tools alone call for.
func (o *Order) fewestBatches() int {
	needed, room := map[int]bool{}, 0
	for _, step := range o.Steps {
		modes := o.Modes[step.Modes.First:step.Modes.End]
		for _, tool := range modes[0].Tools {
			if !slices.ContainsFunc(modes, func(w Mode) bool { return !slices.Contains(w.Tools, tool) }) {
				needed[tool] = true
			}
		}
	}
	equipped := make([]bool, len(o.Magazines))
	for _, mode := range o.Modes {
		if len(mode.Tools) > 0 && !equipped[mode.Machine] {
			equipped[mode.Machine], room = true, room+o.Magazines[mode.Machine]
		}
	}
	slots := 0
	for tool := range needed {
		slots += o.Slots[tool]
	}
	return max(1, (slots+room-1)/max(room, 1))
}

// leastLength returns the length if every piece took its quickest mode and all machines were equally busy.
func (o *Order) leastLength() int64 {
	var work int64
	for _, step := range o.Steps {
		quickest := slices.MinFunc(o.Modes[step.Modes.First:step.Modes.End], func(a, b Mode) int {
			return cmp.Compare(a.Time, b.Time)
		})
		work += quickest.Time * int64(step.Pieces)
	}
	return (work + int64(len(o.Magazines)) - 1) / int64(len(o.Magazines))
}
