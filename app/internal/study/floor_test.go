package study

import (
	"testing"
	"time"

	"flexplan/app/internal/document"
	"flexplan/app/internal/samples"
	"flexplan/engine"
)

func TestOneMoreChargerPlaceOrVehicleGivesAPlantThatPlans(t *testing.T) {
	sample, _ := samples.Named("traffic")
	before := document.NewState(sample.Book(time.Now()), nil)
	for text, holds := range map[string]func(p *engine.Plant) bool{
		"charger:Bay":   func(p *engine.Plant) bool { return p.Points[5].Chargers == 2 },
		"buffer:Washer": func(p *engine.Plant) bool { return *p.Machines[6].Buffer == 1 },
		"agv":           func(p *engine.Plant) bool { return p.AGVs[3].Start == "A3" },
	} {
		change, err := ParseChange(before.Plant, text)
		if err != nil {
			t.Fatal(err)
		}
		if after := before.WithBook(change.Applied(before.Book(), before.Plant)); !after.CanPlan() ||
			!holds(after.Plant) {
			t.Errorf("%s is not applied: %v", text, after.Problems)
		}
	}
}
