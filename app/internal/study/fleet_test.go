package study

import (
	"fmt"
	"slices"
	"testing"

	"flexplan/engine"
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
