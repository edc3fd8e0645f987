// Package ripple edits a saved plan locally. Work that is put somewhere displaces what stands there, and each displaced
// piece steps aside into free time or pushes on, whichever disturbs less. All else stays where it is, so an edit costs
// what it disturbs. The result is only new saved times: the general timer has the last word on them.
package ripple

import (
	"cmp"
	"maps"
	"slices"
	"sort"

	"flexplan/engine/internal/shop"
)

// At names a step of a pallet.
type At struct{ Pallet, Step int32 }

// piece is a step's operation, or the trip to it.
type piece struct {
	At
	isTrip bool
}

// slot is a piece on its resource.
type slot struct {
	piece
	start, end        int64
	from, to, routine int32
}

// Board is a saved plan, resource by resource. It never changes, and is safe for concurrent use.
type Board struct {
	saved   *shop.Shop
	lanes   [][]slot     // by resource, in time order
	ledger  *shop.Ledger // with all saved work
	pallets [][]int32    // by job
	waiting [][]int32    // by job: the jobs that wait for it
	ends    []int64      // by job
	typical float64      // the mean length of an operation
	weight  float64      // the mean weight of a job with a due date
}

// NewBoard lays out a shop's saved work.
func NewBoard(s *shop.Shop) *Board {
	b := &Board{saved: s, lanes: make([][]slot, len(s.Resources)), ledger: shop.NewLedger(s)}
	b.pallets, b.waiting = make([][]int32, len(s.Jobs)), make([][]int32, len(s.Jobs))
	e := &Edit{Board: b, Shop: *s}
	var work, count, weights, dated float64
	for p, pallet := range s.Pallets {
		b.pallets[pallet.Job] = append(b.pallets[pallet.Job], int32(p))
		for i := range pallet.Steps {
			at := At{int32(p), int32(i)}
			e.lay(piece{at, true})
			e.lay(piece{at, false})
			length := pallet.Steps[i].Choices[0].Time
			work, count = work+float64(length), count+float64(min(length, 1))
		}
	}
	for _, lane := range b.lanes {
		slices.SortStableFunc(lane, func(x, y slot) int { return cmp.Compare(x.start, y.start) })
	}
	for j, job := range s.Jobs {
		b.ends = append(b.ends, e.endOf(int32(j)))
		for _, other := range job.After {
			b.waiting[other] = append(b.waiting[other], int32(j))
		}
		if job.Weight > 0 {
			weights, dated = weights+job.Weight, dated+1
		}
	}
	b.typical, b.weight = max(1, work/max(count, 1)), cmp.Or(weights/max(dated, 1), 1)
	return b
}

func (e *Edit) lay(p piece) {
	booking := e.booking(p)
	if !booking.Known || booking.Resource == shop.Nowhere {
		return
	}
	w := e.workOn(p, booking.Resource, e.step(p.At).Saved.Resource)
	if w.occupies() {
		e.Board.lanes[w.resource] = append(e.Board.lanes[w.resource], w.slotAt(booking.Start, booking.End))
		e.book(e.Board.ledger, p, 1)
	}
}

// Edit is a board with changes. It shares what it has not changed.
type Edit struct {
	*Board
	Shop shop.Shop // with the new times as its saved ones

	lanes      [][]slot
	ledger     shop.Ledger
	bare       *shop.Ledger // with no work booked
	ownLanes   []bool
	ownPallets map[int32]bool
	changed    []int32        // the pallets that differ from the board's
	out        map[piece]bool // taken off its resource, and not yet put back
	settled    map[piece]bool // placed by this edit, so no longer pushed aside
	unsettled  []turn
	frozen     int64 // work that starts before this is not pushed aside
	manner
	placements int
}

func (b *Board) begin() *Edit {
	first := &Edit{Board: b, Shop: *b.saved, lanes: b.lanes, ledger: *b.ledger, bare: shop.NewLedger(b.saved)}
	first.out, first.settled, first.manner = map[piece]bool{}, map[piece]bool{}, manners[0]
	return first.clone()
}

// clone returns an edit to go on with. The original must not be changed while that is in use.
func (e *Edit) clone() *Edit {
	c := *e
	c.Shop.Pallets, c.lanes, c.changed = slices.Clone(e.Shop.Pallets), slices.Clone(e.lanes), slices.Clone(e.changed)
	c.ownLanes, c.ownPallets, c.unsettled = make([]bool, len(e.lanes)), map[int32]bool{}, slices.Clone(e.unsettled)
	c.out, c.settled, c.ledger = maps.Clone(e.out), maps.Clone(e.settled), shop.Ledger{}
	c.ledger.CopyFrom(&e.ledger)
	return &c
}

func (e *Edit) step(at At) *shop.Step { return &e.Shop.Pallets[at.Pallet].Steps[at.Step] }

// Step returns a step that may be changed.
func (e *Edit) Step(at At) *shop.Step {
	if pallet := &e.Shop.Pallets[at.Pallet]; !e.ownPallets[at.Pallet] {
		if &pallet.Steps[0] == &e.saved.Pallets[at.Pallet].Steps[0] {
			e.changed = append(e.changed, at.Pallet)
		}
		pallet.Steps, e.ownPallets[at.Pallet] = slices.Clone(pallet.Steps), true
	}
	return e.step(at)
}

func (e *Edit) booking(p piece) *shop.Booking {
	if p.isTrip {
		return &e.step(p.At).Trip
	}
	return &e.step(p.At).Saved
}

func (e *Edit) isPlaced(p piece) bool {
	return e.booking(p).Known && e.booking(p).Resource != shop.Nowhere && !e.out[p]
}

// firstFrom returns the index of a lane's first slot that starts at or after a moment.
func firstFrom(lane []slot, time int64) int {
	return sort.Search(len(lane), func(i int) bool { return lane[i].start >= time })
}

// find returns a piece's index in its lane, or -1 when it occupies nothing.
func (e *Edit) find(p piece) int {
	if !e.isPlaced(p) {
		return -1
	}
	booking := e.booking(p)
	lane := e.lanes[booking.Resource]
	for i := firstFrom(lane, booking.Start); i < len(lane) && lane[i].start == booking.Start; i++ {
		if lane[i].piece == p {
			return i
		}
	}
	return -1
}

func (e *Edit) ownLane(resource int32) *[]slot {
	if !e.ownLanes[resource] {
		e.lanes[resource], e.ownLanes[resource] = slices.Clone(e.lanes[resource]), true
	}
	return &e.lanes[resource]
}

func (e *Edit) remove(p piece) {
	if i := e.find(p); i >= 0 {
		lane := e.ownLane(e.booking(p).Resource)
		*lane = slices.Delete(*lane, i, i+1)
		e.book(&e.ledger, p, -1)
	}
	e.out[p] = true
}

// book enters what an operation takes of the pools, or with a sign of -1 gives that back.
func (e *Edit) book(ledger *shop.Ledger, p piece, sign int32) {
	if step := e.step(p.At); !p.isTrip && len(e.Shop.Pools) > 0 {
		phases := e.Shop.Booked(step)
		ledger.Take(step.On(step.Saved.Resource).Way, &phases, sign, 0)
	}
}

// origin returns the machine from which a pallet comes to a step.
func (e *Edit) origin(at At) int32 {
	if at.Step == 0 {
		return e.Shop.Pallets[at.Pallet].Origin
	}
	return e.step(At{at.Pallet, at.Step - 1}).Saved.Resource
}

func (e *Edit) leaves(at At) int64 {
	step := e.step(at)
	return step.Saved.End + step.On(step.Saved.Resource).Wait()
}

// ready returns when a pallet can set off for a step.
func (e *Edit) ready(at At) int64 {
	if at.Step > 0 {
		return e.leaves(At{at.Pallet, at.Step - 1})
	}
	pallet := &e.Shop.Pallets[at.Pallet]
	ready := max(pallet.Ready, e.Shop.Now)
	for i, after := 0, e.Shop.Jobs[pallet.Job].After; i < len(after) && !pallet.Begun; i++ {
		ready = max(ready, e.endOf(after[i]))
	}
	return ready
}

func (e *Edit) last(pallet int32) At { return At{pallet, int32(len(e.Shop.Pallets[pallet].Steps) - 1)} }

func (e *Edit) endOf(job int32) int64 {
	end := e.Shop.Jobs[job].PastEnd
	for _, pallet := range e.pallets[job] {
		end = max(end, e.leaves(e.last(pallet)))
	}
	return end
}
