package cli

import (
	"encoding/json"
	"os"
	"testing"
	"time"

	"flexplan/app/internal/document"
	"flexplan/engine"
	"flexplan/importers"
)

// savePlant writes a plant to a.xlsx in a new folder.
func savePlant(t *testing.T, p *engine.Plant) {
	inFolder(t)
	if err := document.New(importers.FromPlant(p)).BeginSave("a.xlsx", false).Write(); err != nil {
		t.Fatal(err)
	}
}

// twoHours has two jobs of an hour that are due after one. They follow each other on the Saw, unless changed.
func twoHours(change func(p *engine.Plant)) *engine.Plant {
	p := &engine.Plant{Machines: []engine.Machine{{Name: "Saw"}, {Name: "Mill"}},
		Jobs: []engine.Job{{Name: "J1", Due: new(engine.Hour)}, {Name: "J2", Due: new(engine.Hour)}},
		Steps: []engine.Step{{Part: "J1", Number: 1, Machine: "Saw", Time: engine.Hour},
			{Part: "J2", Number: 1, Machine: "Saw", Time: engine.Hour}}}
	change(p)
	return p
}

func TestWhatIfFindsTheChangeThatSavesLateness(t *testing.T) {
	for best, c := range map[string]struct {
		change func(p *engine.Plant)
		saved  float64
	}{
		"machine:Saw": {func(*engine.Plant) {}, 60},
		"crew:Hands": {func(p *engine.Plant) {
			p.Crews, p.Steps[1].Machine = []engine.Crew{{Name: "Hands", People: 1}}, "Mill"
			p.Steps[0].Crew, p.Steps[1].Crew = "Hands", "Hands"
		}, 60},
		"fixture:Jig": {func(p *engine.Plant) {
			p.Fixtures, p.Steps[1].Machine = []engine.Fixture{{Name: "Jig", Count: 1}}, "Mill"
			p.Jobs[0].Fixture, p.Jobs[1].Fixture = "Jig", "Jig"
		}, 60},
		// It starts on Friday as the shift ends, so both jobs move from Monday to Saturday.
		"saturday:Day": {func(p *engine.Plant) {
			p.Start = time.Date(2027, 3, 5, 14, 0, 0, 0, time.UTC)
			p.Shifts = []engine.Shift{
				{Name: "Day", Days: []time.Weekday{1, 2, 3, 4, 5}, From: 6 * engine.Hour, To: 14 * engine.Hour}}
		}, 2 * 48 * 60},
	} {
		t.Run(best, func(t *testing.T) {
			savePlant(t, twoHours(c.change))
			var got whatIfJSON
			out, _ := run(t, done, "whatif a.xlsx --json --apply --out b.xlsx"+quickly)
			if err := json.Unmarshal([]byte(out), &got); err != nil || got.Changes[0].Change != best ||
				got.Changes[0].Saved != c.saved {
				t.Fatalf("got %s, want %v saved", out, c.saved)
			}
			var applied scheduleJSON
			out, _ = run(t, done, "schedule b.xlsx --json"+quickly)
			if err := json.Unmarshal([]byte(out), &applied); err != nil || applied.Lateness != got.Lateness-c.saved {
				t.Errorf("once applied, the lateness is %v", applied.Lateness)
			}
		})
	}
}

func TestScenariosExportWhatDiffers(t *testing.T) {
	savePlant(t, twoHours(func(*engine.Plant) {}))
	_, errs := run(t, badUsage, "whatif a.xlsx --try crew:Nobody")
	wantAll(t, errs, "machine:Saw")
	run(t, done, "whatif a.xlsx --try machine:saw --out a.xlsx"+quickly)
	run(t, done, "export a.xlsx --table scenarios --out s.csv")
	table, _ := os.ReadFile("s.csv")
	wantAll(t, string(table), "Scenario,As it is,One more Saw", "Machines · Saw 2,none,listed", "(-60\u00a0min)")
}
