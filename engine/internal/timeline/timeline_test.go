package timeline_test

import (
	"fmt"
	"slices"
	"testing"

	"flexplan/engine/internal/compile"
	"flexplan/engine/internal/planttest"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
)

// rig makes random changes to a timeline.
type rig struct {
	*timeline.Timeline
	remaining *compile.Remaining
}

func rigOf(t testing.TB, seed uint64, jobs int, rules planttest.Rules) rig {
	r := planttest.Remaining(t, planttest.Random(seed, jobs, rules&^planttest.Paths), nil)
	g := rig{timeline.New(timeline.NewModel(&r.Shop), search.NewRandom(seed, 0)), r}
	if !g.placeMissing(false) {
		t.Fatal("an empty timeline has no room")
	}
	g.Commit()
	return g
}

func (g rig) lift(op int32) {
	for later := g.RouteOf(op).Last; later >= op; later-- {
		g.Lift(later)
	}
}

func (g rig) mend() {
	for misfit := g.Mend(); misfit != timeline.Nowhere; misfit = g.Mend() {
		g.lift(misfit)
	}
}

// placeMissing relies on jobs waiting only for earlier ones.
func (g rig) placeMissing(backward bool) bool {
	for p := range int32(len(g.Pallets)) {
		if g.FirstMissing(p) > g.Routes[p].Last {
			continue
		}
		if mark := g.Mark(); backward {
			if g.PlaceBackward(p, g.Released(p)+g.Routes[p].Least*int64(1+g.Random.Below(9))) {
				continue
			}
			g.Undo(mark)
		}
		if !g.Place(p, 0, shop.Horizon) {
			return false
		}
	}
	for p := range int32(len(g.Pallets)) {
		if g.IsEarly(p) {
			return false
		}
	}
	return true
}

func (g rig) anyOp() int32 {
	route := &g.Routes[g.Random.Below(len(g.Routes))]
	return route.First + int32(g.Random.Below(int(route.Last-route.First)+1))
}

// change reports whether it has left a whole plan.
func (g rig) change() bool {
	g.Thrift, g.Noise = 2*g.Random.Float(), float64(g.Typical)*g.Random.Float()
	switch op, kind := g.anyOp(), g.Random.Below(4); kind {
	case 0:
		g.SlideLeft(op)
	case 1:
		g.SlideRight(op, min(g.Done(op)+3*g.Typical, g.AwaitedUntil(g.Ops[op].Job)))
	default:
		for range 1 + g.Random.Below(3) {
			g.lift(g.anyOp())
		}
		g.mend()
		return g.placeMissing(kind == 2)
	}
	return true
}

func TestAnyRunOfPlacingRemovingAndUndoingAgreesWithCheck(t *testing.T) {
	changed := 0
	for seed := range uint64(256) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			g := rigOf(t, seed, 2+int(seed%7), planttest.Rules(seed))
			for range 30 {
				before := slices.Clone(g.Bookings)
				if !g.change() || g.Random.Below(3) == 0 {
					if g.Undo(0); !slices.Equal(g.Bookings, before) {
						t.Fatal("undoing has left another plan")
					}
				}
				if g.Commit(); !slices.Equal(g.Bookings, before) {
					changed++
				}
				g.mustBeValid(t)
			}
		})
	}
	if changed < 2000 {
		t.Errorf("only %d changes were kept", changed)
	}
}

func (g rig) mustBeValid(t *testing.T) {
	plan := g.Plan()
	for op := range int32(len(plan)) {
		if x := &plan[op].Transfer; x.IsDriven() {
			x.SetsOff = g.SetsOff(op)
		}
	}
	planttest.MustBeValid(t, g.remaining, &compile.Placed{Model: g.Model, Bookings: plan})
}

// If a change kept a little of a pool, plans would stay valid and only get worse.
func TestNothingStaysTakenOnceAllIsLifted(t *testing.T) {
	for seed := range uint64(30) {
		used, fresh := rigOf(t, seed, 8, planttest.All), rigOf(t, seed, 8, planttest.All)
		for range 200 {
			if !used.change() {
				used.Undo(0)
			}
			used.Commit()
		}
		used.Load(nil)
		used.Random, used.Preferences = search.NewRandom(seed, 0), fresh.Preferences
		if !used.placeMissing(false) || !slices.Equal(used.Bookings, fresh.Bookings) {
			t.Fatalf("seed %d: an emptied timeline places otherwise than a new one", seed)
		}
	}
}

func TestChangesDoNotAllocate(t *testing.T) {
	g := rigOf(t, 1, 30, planttest.All)
	if allocations := testing.AllocsPerRun(2000, func() { g.change(); g.Undo(0) }); allocations > 0 {
		t.Errorf("a change allocates %v times", allocations)
	}
}

func BenchmarkLiftAndPlace(b *testing.B) {
	g := rigOf(b, 1, 1000, planttest.All)
	b.ReportAllocs()
	for b.Loop() {
		op := g.anyOp()
		g.lift(op)
		g.mend()
		g.Place(g.Ops[op].Pallet, 0, shop.Horizon)
		g.Undo(0)
	}
}
