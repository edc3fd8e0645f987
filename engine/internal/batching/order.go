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
	Ways      []Way
	Change    *int64 // between two batches; nil when their number comes first

	cellSlots []int // a cell is a tool in one machine's magazine
}

// Range is the indices from First up to, but not including, End.
type Range struct{ First, End int }

// Part is a job, which goes whole into one batch.
type Part struct{ Steps Range }

// Step is work that may be split, in whole pieces, among its ways.
type Step struct {
	Part   int
	Pieces int
	Ways   Range
}

// Way is a machine that can do a step.
type Way struct {
	Step, Machine int
	Time          int64 // for each piece
	Tools         []int
	cells         []int32
}

// Prepare must be called once, when the fields are filled in.
func (o *Order) Prepare() {
	cells := map[[2]int]int32{}
	for w := range o.Ways {
		way := &o.Ways[w]
		for _, tool := range way.Tools {
			key := [2]int{way.Machine, tool}
			if o.Magazines[way.Machine] == Unlimited {
				break
			}
			if _, known := cells[key]; !known {
				cells[key], o.cellSlots = int32(len(o.cellSlots)), append(o.cellSlots, o.Slots[tool])
			}
			way.cells = append(way.cells, cells[key])
		}
	}
}

func (o *Order) waysOf(part int) Range {
	steps := o.Parts[part].Steps
	return Range{o.Steps[steps.First].Ways.First, o.Steps[steps.End-1].Ways.End}
}

// weightOf returns the slots that a part's steps need, each on its first way: the paper's measure of a part.
func (o *Order) weightOf(part int) (slots int) {
	for _, step := range o.Steps[o.Parts[part].Steps.First:o.Parts[part].Steps.End] {
		for _, tool := range o.Ways[step.Ways.First].Tools {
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
	Pieces   []int // by way
	Count    int   // of batches that are not empty
	Length   int64 // of them all
	Overflow int   // slots too many
}

// NewSplit returns a split with no part placed.
func (o *Order) NewSplit() *Split {
	return &Split{Batch: slices.Repeat([]int{Unplaced}, len(o.Parts)), Pieces: make([]int, len(o.Ways))}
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
		ways := o.Ways[step.Ways.First:step.Ways.End]
		for _, tool := range ways[0].Tools {
			if !slices.ContainsFunc(ways, func(w Way) bool { return !slices.Contains(w.Tools, tool) }) {
				needed[tool] = true
			}
		}
	}
	equipped := make([]bool, len(o.Magazines))
	for _, way := range o.Ways {
		if len(way.Tools) > 0 && !equipped[way.Machine] {
			equipped[way.Machine], room = true, room+o.Magazines[way.Machine]
		}
	}
	slots := 0
	for tool := range needed {
		slots += o.Slots[tool]
	}
	return max(1, (slots+room-1)/max(room, 1))
}

// leastLength returns the length if every piece took its quickest way and all machines were equally busy.
func (o *Order) leastLength() int64 {
	var work int64
	for _, step := range o.Steps {
		quickest := slices.MinFunc(o.Ways[step.Ways.First:step.Ways.End], func(a, b Way) int {
			return cmp.Compare(a.Time, b.Time)
		})
		work += quickest.Time * int64(step.Pieces)
	}
	return (work + int64(len(o.Magazines)) - 1) / int64(len(o.Magazines))
}
