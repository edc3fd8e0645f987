package study

import (
	"fmt"
	"slices"
	"testing"

	"flexplan/app/internal/document"
	"flexplan/engine"
	"flexplan/importers"
)

func TestAFleetIsEnoughOnceEachPalletHasAVehicle(t *testing.T) {
	// Two pallets cross the hall in 10 minutes. One vehicle needs 10 + 10 + 10, two need 10, and a third gains nothing.
	p := &engine.Plant{Machines: []engine.Machine{{Name: "A"}, {Name: "B"}}, AGVs: []engine.AGV{
		{Name: "V1", Start: "A"},
	}, Routes: []engine.Route{{From: "A", To: "B", Time: new(10 * engine.Minute)}},
		Jobs:  []engine.Job{{Name: "J", Quantity: 2, PerPallet: 1}},
		Steps: []engine.Step{{Part: "J", Number: 1, Machine: "A"}, {Part: "J", Number: 2, Machine: "B"}}}
	fleet, err := TryFleets(t.Context(), p, []int{1, 2, 3}, engine.Search{Iterations: 2000, Threads: 1}, nil)
	var got []string
	for _, size := range fleet.Sizes {
		got = append(got, fmt.Sprint(size.Model.Plant().AGVs[size.AGVs-1].Name, " ", p.InUnits(size.Makespan)))
	}
	if err != nil || !slices.Equal(got, []string{"V1 30", "V2 10", "V3 10"}) || fleet.Enough != 2 {
		t.Errorf("got %v, enough %d, %v", got, fleet.Enough, err)
	}
}

// shuttle has three pallets to bring across a hall, which takes a vehicle 4 minutes each way.
func shuttle() *engine.Plant {
	minutes := func(n engine.Time) *engine.Time { return new(n * engine.Minute) }
	return &engine.Plant{Machines: []engine.Machine{{Name: "A"}, {Name: "B"}},
		AGVs:   []engine.AGV{{Name: "V1", Start: "A"}},
		Routes: []engine.Route{{From: "A", To: "B", Time: minutes(4)}},
		Jobs:   []engine.Job{{Name: "J", Quantity: 3, PerPallet: 1}},
		Steps:  []engine.Step{{Part: "J", Number: 1, Machine: "A"}, {Part: "J", Number: 2, Machine: "B"}}}
}

var brief = engine.Search{Iterations: 2000, Threads: 1, Seed: 1}

func TestAStudyDoesNotFreezeItsOwnPlans(t *testing.T) {
	p := shuttle()
	p.Freeze = engine.Day
	fleet, err := TryFleets(t.Context(), p, []int{1, 3}, brief, nil)
	if err != nil || fleet.Sizes[1].Makespan != 4*engine.Minute {
		t.Errorf("the fleets are %v; %v", fleet.Table(p), err)
	}
	state := document.NewState(importers.FromPlant(p), nil)
	whatIf, err := TryChanges(t.Context(), state, []Change{{Kind: Vehicle}}, brief, func(int, int) {})
	if err != nil || whatIf.Trials[0].Sooner != 8*engine.Minute {
		t.Errorf("one more vehicle gives %+v; %v", whatIf.Trials, err)
	}
}

func TestAddedVehiclesStartCharged(t *testing.T) {
	// The only vehicle is flat at the only charger, where there is no room for a second.
	p := shuttle()
	p.Traffic = engine.ReservedTraffic
	p.Points = []engine.Point{{Name: "Dock", Chargers: 1}}
	p.Routes = append(p.Routes, engine.Route{From: "Dock", To: "A", Time: new(engine.Minute)})
	p.AGVs[0] = engine.AGV{Name: "V1", Start: "Dock", Battery: engine.Hour, ChargeTime: engine.Hour, Charged: new(0.0)}
	if fleet, err := TryFleets(t.Context(), p, []int{1, 2}, brief, nil); err != nil || len(fleet.Sizes) != 2 {
		t.Errorf("the fleets are %v; %v", fleet.Table(p), err)
	}
	applied := document.NewState(Change{Kind: Vehicle}.Applied(importers.FromPlant(p), p), nil)
	if agvs := applied.Plant.AGVs; !applied.CanPlan() || *agvs[0].Charged != 0 || agvs[1].Charged != nil {
		t.Errorf("the workbook has %+v; %v", agvs, applied.Problems)
	}
}
