package picture

import (
	"testing"
	"time"

	"flexplan/app/internal/samples"
	"flexplan/engine"
	"flexplan/widgets/scene"
)

func TestNoTwoVehiclesOfTheSampleTouchOnTheScreen(t *testing.T) {
	const size = 12
	sample, _ := samples.Named("traffic")
	model, err := engine.Compile(sample.Plant(time.Date(2027, 3, 1, 0, 0, 0, 0, time.UTC)))
	if err != nil {
		t.Fatal(err)
	}
	result, err := model.Schedule(t.Context(), engine.Options{Search: engine.Search{Iterations: 50_000, Threads: 1}})
	if err != nil {
		t.Fatal(err)
	}
	routes := Show(model, result.Plan).Routes()
	ground := routes.Ground(false)
	lens := scene.LensFor(ground.Bounds(), scene.Rect{W: 940, H: 500}, size)
	for now := engine.Time(0); now < result.Plan.End(); now += engine.Second {
		vehicles := routes.Moment(ground, now, 0).Vehicles
		for i, a := range vehicles {
			for _, b := range vehicles[:i] {
				if a.Spot(lens, size).Distance(b.Spot(lens, size)) < 1.44*size {
					t.Fatalf("%s touches %s after %v s", a.Name, b.Name, now/engine.Second)
				}
			}
		}
	}
}
