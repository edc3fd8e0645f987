package compile

import (
	"fmt"
	"slices"
	"testing"

	"flexplan/engine/plant"
)

func TestALineRefusesARuleThatNobodyHasListed(t *testing.T) {
	type row struct {
		ShelfLife plant.Time
		Materials []string
	}
	var problems plant.Problems
	rows := []row{{Materials: []string{}}, {ShelfLife: 1}, {ShelfLife: 2}}
	refuseRows(unhonoured{&problems, map[string]bool{}}, "Jobs", rows)
	if len(problems) != 1 || problems[0].Row != 1 || problems[0].Column != "Shelf life" {
		t.Errorf("the problems are %+v", problems)
	}
}

func TestALineHonoursOnlyFieldsThatExist(t *testing.T) {
	for row, names := range lineHonours {
		for _, name := range names {
			if _, exists := row.FieldByName(name); !exists {
				t.Errorf("%v has no field %v", row, name)
			}
		}
	}
}

func TestALineNamesTheCellOfEachRuleInForce(t *testing.T) {
	for want, change := range map[string]func(*plant.Plant){
		"":                        func(p *plant.Plant) { p.Traffic, p.Setup = plant.FreeTraffic, plant.PerRun },
		"Settings -1 Traffic":     func(p *plant.Plant) { p.Traffic = plant.ReservedTraffic },
		"Settings -1 Setup":       func(p *plant.Plant) { p.Setup, p.Steps[1].Setup = plant.PerRun, 1 },
		"Machines 1 Buffer":       func(p *plant.Plant) { p.Machines[1].Buffer = new(0) },
		"AGVs 0 Battery":          func(p *plant.Plant) { p.AGVs[0].Battery, p.AGVs[0].ChargeTime = 1, 1 },
		"Jobs 2 After":            func(p *plant.Plant) { p.Jobs[2].After = []string{"First"} },
		"Jobs 1 Fixture":          func(p *plant.Plant) { p.Jobs[1].Fixture = "Jig" },
		"Operations 1 Crew":       func(p *plant.Plant) { p.Steps[1].Crew = "Crew" },
		"Operations 1 Setup crew": func(p *plant.Plant) { p.Steps[1].SetupCrew = "Crew" },
		"Operations 0 Fixture":    func(p *plant.Plant) { p.Steps[0].Fixture = "Jig" },
		"Operations 0 Wait":       func(p *plant.Plant) { p.Steps[0].Wait = 1 },
	} {
		p := &plant.Plant{System: plant.Loop, Machines: []plant.Machine{{Name: "A"}, {Name: "B"}},
			AGVs: []plant.AGV{{Name: "V"}}, Routes: []plant.Route{{From: "A", To: "B", Time: new(plant.Minute)}},
			Crews: []plant.Crew{{Name: "Crew", People: 1}}, Fixtures: []plant.Fixture{{Name: "Jig", Count: 1}},
			Jobs: []plant.Job{{Name: "Old", Part: "P", Status: plant.JobDone, Fixture: "Jig"},
				{Name: "First", Part: "P", After: []string{"Old"}}, {Name: "Second", Part: "P"}},
			Steps: []plant.Step{{Part: "P", Number: 1, Machine: "A"}, {Part: "P", Number: 2, Machine: "B"}}}
		change(p)
		model, err := New(p)
		if err != nil {
			t.Fatal(want, err)
		}
		var got []string
		for _, problem := range model.Logistics().Obstacles {
			got = append(got, fmt.Sprint(problem.Table, " ", problem.Row, " ", problem.Column))
		}
		if want == "" && len(got) > 0 || want != "" && !slices.Equal(got, []string{want}) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
