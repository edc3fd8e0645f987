package ui

import (
	"slices"
	"testing"

	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/widgets"
)

// oneHand is twoMachines with one person for all, so it takes 60 minutes.
func oneHand() *engine.Plant {
	plant := twoMachines()
	plant.Crews = []engine.Crew{{Name: "Hands", People: 1}}
	for s := range plant.Steps {
		plant.Steps[s].Crew = "Hands"
	}
	return plant
}

func TestAnAbsenceIsDrawnOnItsCrewsRow(t *testing.T) {
	p := withPlant(t, oneHand())
	row := slices.Index(p.schedule.Chart.Resources, "Hands")
	p.press("Draw downtime")
	p.drag(p.schedule.Gantt, p.spot(row, 20), p.spot(row, 30))
	p.press("Add")
	if end := p.State().Plan.End(); end != 70*engine.Minute || len(p.schedule.Chart.Rows[row].Downtime) != 1 {
		t.Errorf("the plan ends at %v, with the downtime %+v", end, p.State().Plant.Downtime)
	}
}

func TestOneMorePersonIsTriedAndApplied(t *testing.T) {
	p := withPlant(t, oneHand())
	p.showTab("Charts")
	p.charts.Open(words.T("One more of something"))
	p.press("Try")
	p.wantStatus("One more in Hands")
	p.press("Apply")
	p.press("Keep")
	if s := p.State(); s.Plant.Crews[0].People != 2 || s.Plan.End() != 50*engine.Minute || !s.IsCurrent() {
		t.Errorf("the crews are %v, and the plan ends at %v", s.Plant.Crews, s.Plan.End())
	}
}

func TestAPlantWithNoCrewsHasNoColumnForThem(t *testing.T) {
	for want, plant := range map[string]*engine.Plant{"Hands": oneHand(), "": twoMachines()} {
		p := withPlant(t, plant)
		p.showTab("Data")
		p.data.Open("Operations")
		p.data.Table.Select(widgets.Cell{Column: 99})
		if last := p.data.Table.Selected().Column; (last > 8) != (want != "") {
			t.Errorf("with the crew %q, the last column is %d", want, last)
		}
	}
}
