package follow_test

import (
	"fmt"
	"testing"

	"flexplan/engine/internal/compile"
	"flexplan/engine/internal/follow"
	"flexplan/engine/internal/planttest"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
	"flexplan/engine/plant"
)

func followed(t *testing.T, r *compile.Remaining, draft []timeline.Booking, manner follow.Manner) []timeline.Booking {
	f := follow.New(timeline.New(timeline.NewModel(&r.Shop), search.Random{}))
	var pallets []int32
	for p := range int32(len(f.Pallets)) {
		pallets = append(pallets, p)
	}
	if !f.All(pallets, draft, manner) {
		t.Fatalf("the fault is %+v", f.Fault)
	}
	return f.Plan()
}

func TestAValidPlanWithNoBuffersIsFollowedToTheMillisecond(t *testing.T) {
	for seed := range uint64(planttest.Buffers) {
		r := planttest.Remaining(t, planttest.Random(seed, 8, planttest.Rules(seed)), nil)
		line := timeline.New(timeline.NewModel(&r.Shop), search.Random{})
		for p := range int32(len(line.Pallets)) {
			line.Place(p, 0, shop.Horizon)
		}
		draft := line.Plan()
		plan := followed(t, r, draft, follow.Manner{Punctual: true, InOrder: true, KeepVehicles: true})
		for _, op := range line.InOrder(draft, nil) {
			if a, b := plan[op], draft[op]; a.Mode != b.Mode || a.Start != b.Start || a.End != b.End {
				t.Fatalf("seed %d: %+v has become %+v", seed, b, a)
			}
		}
	}
}

// Each of three full machines hands its pallet to the next, twice over, as soon as the slowest is done.
func TestPalletsChangePlacesInACircle(t *testing.T) {
	p := &plant.Plant{}
	var draft []timeline.Booking
	for j := range 3 {
		name := fmt.Sprint("J", j)
		p.Machines = append(p.Machines, plant.Machine{Name: fmt.Sprint("M", j), Buffer: new(0)})
		p.Jobs = append(p.Jobs, plant.Job{Name: name})
		for step := range 3 {
			p.Steps = append(p.Steps, plant.Step{Part: name, Number: float64(step),
				Machine: fmt.Sprint("M", (j+step)%3), Time: plant.Time(j+1) * plant.Minute})
			draft = append(draft, timeline.Booking{Work: timeline.Work{Start: int64(2 * step), End: int64(2*step + 1)}})
		}
	}
	for op, b := range followed(t, planttest.Remaining(t, p, nil), draft, follow.Manner{InOrder: true}) {
		if want := int64(op%3) * 3 * int64(plant.Minute); b.Start != want {
			t.Errorf("operation %d starts at %d, want %d", op, b.Start, want)
		}
	}
}
