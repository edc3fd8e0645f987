package engine_test

import (
	"context"
	"fmt"

	"flexplan/engine"
)

func ExampleSchedule() {
	plant := &engine.Plant{
		Machines: []engine.Machine{{Name: "Saw"}, {Name: "Lathe"}},
		AGVs:     []engine.AGV{{Name: "AGV 1", Start: "Saw"}},
		Routes:   []engine.Route{{From: "Saw", To: "Lathe", Time: new(2 * engine.Minute)}},
		Jobs:     []engine.Job{{Name: "Shaft"}, {Name: "Pin"}},
		Steps: []engine.Step{
			{Part: "Shaft", Number: 10, Machine: "Saw", Time: 9 * engine.Minute},
			{Part: "Shaft", Number: 20, Machine: "Lathe", Time: 4 * engine.Minute},
			{Part: "Pin", Number: 10, Machine: "Saw", Time: 3 * engine.Minute},
			{Part: "Pin", Number: 20, Machine: "Lathe", Time: 8 * engine.Minute},
		},
	}
	result, err := engine.Schedule(context.Background(), plant, engine.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, op := range result.Plan.Operations {
		fmt.Println(op.Job, op.Machine, plant.InUnits(op.Start), plant.InUnits(op.End))
	}
	fmt.Println(result.Stop)
	// Output:
	// Pin Saw 0 3
	// Shaft Saw 3 12
	// Pin Lathe 5 13
	// Shaft Lathe 14 18
	// optimal
}

func ExampleCompile() {
	_, err := engine.Compile(&engine.Plant{
		Machines: []engine.Machine{{Name: "Lathe"}},
		Jobs:     []engine.Job{{Name: "Shaft"}},
		Steps:    []engine.Step{{Part: "Shaft", Machine: "Lathes", Time: -engine.Minute}},
	})
	fmt.Println(err)
	// Output:
	// Operations entry 1, Machine: “Lathes” is not in Machines. Did you mean “Lathe”?
	// Operations entry 1, Time: A time cannot be negative. Type 0 or more.
}

func ExampleModel_Arrange() {
	model, err := engine.Compile(&engine.Plant{
		Hall: engine.Hall{Width: 3, Clearance: 1},
		Machines: []engine.Machine{{Name: "Saw", Width: 2, Depth: 3}, {Name: "Mill", Width: 4, Depth: 3},
			{Name: "Lathe", Width: 4, Depth: 3}},
		Flows: []engine.Flow{{From: "Saw", To: "Lathe", Cost: 10}, {From: "Lathe", To: "Mill", Cost: 6}},
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	result, err := model.Arrange(context.Background(),
		engine.ArrangeOptions{Search: engine.Search{Iterations: 10_000, Threads: 1}})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(result.Cost)
	// Output: 70
}
