package properties

import (
	"slices"

	"pgregory.net/rapid"

	"flexplan/engine"
)

// drawPeople adds crews, fixtures, assemblies, waits, setups per run and handling to a drawn job shop.
func (d drawer) drawPeople() {
	if d.maybe("crews") {
		d.drawCrews()
	}
	if d.maybe("fixtures") {
		d.drawFixtures()
	}
	for j := range d.Jobs {
		for _, earlier := range d.Jobs[:j] {
			if earlier.Status != engine.JobOnHold && d.rarely("after") {
				d.Jobs[j].After = append(d.Jobs[j].After, earlier.Name)
			}
		}
	}
	for s := range d.Steps {
		if d.rarely("wait") {
			d.Steps[s].Wait = d.minutes(40, "wait time")
		}
	}
	for v := range d.AGVs {
		if d.rarely("handling") {
			d.AGVs[v].Handling = d.minutes(3, "handling time")
		}
	}
	if d.rarely("per run") {
		d.Setup = engine.PerRun
	}
	if len(d.Crews)+len(d.Fixtures) > 0 && d.maybe("absence") {
		d.Downtime = append(d.Downtime, d.downtime())
	}
}

func (d drawer) drawCrews() {
	d.Crews = []engine.Crew{{Name: "Hands", People: float64(2 + d.upTo(1, "hands"))}, {Name: "=Setters", People: 1}}
	for _, shift := range d.Shifts {
		if d.maybe("by shift") {
			d.Crews = append(d.Crews, engine.Crew{Name: "Hands", People: 2.5, Shift: shift.Name})
		}
	}
	if len(d.Shifts) == 1 && d.maybe("setters only in the shift") {
		d.Crews[1].Shift = d.Shifts[0].Name
	}
	for s := range d.Steps {
		if step := &d.Steps[s]; d.maybe("crewed") {
			step.Crew, step.People = "Hands", rapid.SampledFrom([]float64{0, 0.5, 2}).Draw(d.T, "takes")
		}
		if d.rarely("setter") {
			d.Steps[s].SetupCrew = "=Setters"
		}
	}
	if d.rarely("one is ill") {
		from := d.minutes(100, "ill from")
		d.Downtime = append(d.Downtime,
			engine.Downtime{Resource: "Hands", People: 1, From: from,
				To: from + engine.Minute + d.minutes(200, "ill for")})
	}
}

func (d drawer) drawFixtures() {
	d.Fixtures = []engine.Fixture{{Name: "Mould", Count: 1}, {Name: "Jig", Count: 1 + d.upTo(2, "jigs")}}
	for j := range d.Jobs {
		if d.maybe("on a jig") {
			d.Jobs[j].Fixture = "Jig"
		}
	}
	for s := range d.Steps {
		if d.rarely("moulded") {
			d.Steps[s].Fixture = d.Fixtures[d.upTo(min(1, d.Fixtures[1].Count-1), "which")].Name
		}
	}
}

// forget lets no job wait for one any longer.
func (d drawer) forget(job string) {
	for j := range d.Jobs {
		d.Jobs[j].After = slices.DeleteFunc(slices.Clone(d.Jobs[j].After), func(name string) bool {
			return name == job
		})
	}
}
