package planner

import (
	"errors"
	"testing"

	"flexplan/engine/internal/follow"
	"flexplan/engine/internal/planttest"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/solve"
	"flexplan/engine/plant"
)

func TestAFailureOfTheSearchOrOfCheckIsReported(t *testing.T) {
	remaining := planttest.Remaining(t, planttest.Random(1, 4, planttest.Crews), nil)
	r := &replan{Remaining: remaining, planner: &Planner{Model: remaining.Model}}
	broken := solve.Solve(t.Context(), &r.Shop, solve.Request{Budget: search.Budget{Iterations: 1, Threads: 1}})
	broken.Bookings[1].Start--
	broken.Bookings[1].End = broken.Bookings[1].Start
	for want, o := range map[plant.Code]*solve.Outcome{
		"own-fault":     broken,
		"stopped":       {Fault: follow.Fault{Kind: follow.Stopped}, Cost: shop.Cost{Missed: 1}},
		"no-plan-found": {Fault: follow.Fault{Kind: follow.Conflicting}, Cost: shop.Cost{Missed: 1}},
	} {
		plan, err := r.finish(o)
		if problems, _ := errors.AsType[plant.Problems](err); plan != nil || problems[0].Code != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
