package properties

import (
	"flag"
	"fmt"
	"os"
	"testing"
	"time"

	"pgregory.net/rapid"

	"flexplan/engine"
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "150", "rapid.nofailfile": "true",
		"rapid.shrinktime": "3s"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// drawer draws the parts of a plant.
type drawer struct {
	*rapid.T
	*engine.Plant
}

func (d drawer) upTo(most int, what string) int { return rapid.IntRange(0, most).Draw(d.T, what) }

func (d drawer) maybe(what string) bool { return rapid.Bool().Draw(d.T, what) }

func (d drawer) rarely(what string) bool { return d.upTo(4, what) == 4 }

func (d drawer) minutes(most int, what string) engine.Time {
	return engine.Time(d.upTo(4*most, what)) * engine.Minute / 4
}

func (d drawer) machine() string { return d.Machines[d.upTo(len(d.Machines)-1, "machine")].Name }

const groupName = "Cell"

func (d drawer) machineOrGroup() string {
	if d.Machines[0].Group != "" && d.rarely("by group") {
		return groupName
	}
	return d.machine()
}

// rules says which of the scheduling rules a drawn plant may use.
type rules struct{ calendars, dueDates, alternatives, magazines, lines, people, floor bool }

var everything = rules{true, true, true, true, true, true, true}

var awkwardNames = []string{"M", "007", "=1+1", "Tokarka ż", "Пресс <A> & (B)", "1-2"}

// anyPlant draws a small plant that can be planned.
func anyPlant(t *rapid.T, r rules) *engine.Plant {
	d := drawer{t, &engine.Plant{Name: "Drawn",
		Unit: rapid.SampledFrom([]engine.Time{engine.Minute, engine.Second, engine.Hour}).Draw(t, "unit")}}
	if r.lines && d.rarely("line") {
		d.System = rapid.SampledFrom([]engine.System{engine.Loop, engine.Carousel}).Draw(t, "system")
	}
	for m := range 2 + d.upTo(3, "machines") {
		d.Machines = append(d.Machines, engine.Machine{Name: awkwardNames[m], CannotPause: d.rarely("cannot pause"),
			Width: float64(1 + d.upTo(4, "width")), Depth: float64(1 + d.upTo(2, "depth")),
			Position: &engine.Position{X: float64(7 * m), Y: float64(d.upTo(9, "y"))}})
	}
	if r.alternatives && d.System == "" && d.rarely("group") {
		d.Machines[0].Group, d.Machines[1].Group = groupName, groupName
	}
	if d.rarely("efficiency") {
		d.Machines[0].Efficiency = float64(85 + d.upTo(60, "percent"))
	}
	if r.dueDates && d.rarely("ranks") {
		d.Priority = engine.ByRank
	}
	if r.dueDates && d.rarely("margin") {
		d.Margin = d.minutes(60, "margin time")
	}
	d.drawTransport()
	for j := range 1 + d.upTo(4, "jobs") {
		d.drawJob(fmt.Sprint("J", j+1), r)
	}
	if r.magazines && d.System == "" && d.rarely("magazines") {
		d.drawTools()
	}
	for _, machine := range []string{engine.Any, d.machineOrGroup()} {
		if d.rarely("changeover") {
			family := rapid.SampledFrom([]string{engine.Any, "A", "B"})
			d.Changeovers = append(d.Changeovers, engine.Changeover{Machine: machine, From: family.Draw(t, "from"),
				To: family.Draw(t, "to"), Time: d.minutes(20, "changeover time")})
		}
	}
	if r.calendars && d.maybe("calendar") {
		d.drawCalendar()
	}
	if r.people && d.System == "" && d.maybe("people") {
		d.drawPeople()
	}
	if r.floor && d.System == "" && d.maybe("floor") {
		d.drawFloor()
	}
	return d.Plant
}

// drawTransport joins the machines in a ring, with shortcuts and detours that break the triangle inequality.
func (d drawer) drawTransport() {
	vehicles := d.upTo(3, "vehicles")
	switch d.System {
	case engine.Carousel:
		d.RotationTime = d.minutes(2, "rotation")
		return
	case engine.Loop:
		vehicles = 1
	}
	for v := range vehicles {
		agv := engine.AGV{Name: fmt.Sprint("AGV ", v+1), Speed: float64(1+d.upTo(2, "speed")) / 10}
		if d.System == "" && d.maybe("has a start") {
			agv.Start = d.machine()
		}
		d.AGVs = append(d.AGVs, agv)
	}
	if d.rarely("no routes") {
		return
	}
	for a, from := range d.Machines {
		for b, to := range d.Machines {
			if a == b || b != (a+1)%len(d.Machines) && !d.rarely("shortcut") {
				continue
			}
			route := engine.Route{From: from.Name, To: to.Name, OneWay: d.maybe("one way")}
			if vehicles == 0 || !d.rarely("by distance") {
				route.Time = new(d.minutes(12, "drive"))
			}
			if d.rarely("empty time") {
				route.EmptyTime = new(d.minutes(12, "empty drive"))
			}
			d.Routes = append(d.Routes, route)
		}
	}
}

func (d drawer) drawJob(name string, r rules) {
	job := engine.Job{Name: name, Quantity: d.upTo(4, "quantity"), PerPallet: 2 * d.upTo(1, "per pallet"),
		Family: rapid.SampledFrom([]string{"", "A", "B"}).Draw(d.T, "family")}
	if d.rarely("release") {
		job.Release = d.minutes(90, "release time")
	}
	if r.dueDates && d.maybe("due") {
		job.Due, job.Priority = new(d.minutes(200, "due time")), new(float64(d.upTo(3, "priority")))
	}
	if len(d.AGVs) > 1 && d.rarely("own vehicle") {
		job.AGVs = []string{d.AGVs[d.upTo(len(d.AGVs)-1, "vehicle")].Name}
	}
	if len(d.Routes) > 0 && !d.HasPaths() && d.rarely("own route") {
		d.Routes = append(d.Routes, engine.Route{From: d.Machines[0].Name, To: d.Machines[1].Name, Job: name,
			Time: new(d.minutes(15, "own drive"))})
	}
	if len(d.Jobs) > 0 && d.rarely("status") {
		job.Status = rapid.SampledFrom([]engine.JobStatus{engine.JobOpen, engine.JobOnHold, engine.JobCancelled}).Draw(
			d.T, "which")
	}
	d.Jobs = append(d.Jobs, job)
	add := func(number int, machine string) {
		step := engine.Step{Part: name, Number: float64(number) / 2, Machine: machine}
		if !d.rarely("takes no time") {
			step.Time, step.Setup = d.minutes(20, "time"), d.minutes(5, "setup")
		}
		if d.rarely("per") {
			step.Per = float64(2 + d.upTo(5, "pieces"))
		} else if d.rarely("lot") {
			step.Lot = rapid.SampledFrom([]engine.Lot{engine.WholePallet, engine.WholeJob}).Draw(d.T, "which")
		}
		d.Steps = append(d.Steps, step)
	}
	if d.System != "" {
		for m, machine := range d.Machines {
			if d.System == engine.Loop || m == 1 || !d.rarely("skips") {
				add(m, machine.Name)
			}
		}
		return
	}
	for s := range 1 + d.upTo(3, "steps") {
		first, second := d.machineOrGroup(), d.machine()
		add(s, first)
		if r.alternatives && second != first && d.maybe("alternative") {
			add(s, second)
		}
	}
}

// drawTools gives each job one or two of a few tools, so that any job fits a magazine but not all do at once.
func (d drawer) drawTools() {
	for m := range d.Machines {
		d.Machines[m].Magazine = new(3)
	}
	d.Tools = []engine.Tool{{Name: "T0", Slots: 2}}
	tools := map[string][]string{}
	for _, job := range d.Jobs {
		tools[job.Name] = []string{fmt.Sprint("T", d.upTo(2, "tool")), fmt.Sprint("U", d.upTo(2, "tool"))}
	}
	for s := range d.Steps {
		d.Steps[s].Tools = tools[d.Steps[s].Part][:1+d.upTo(1, "tools")]
	}
	if d.maybe("tool change") {
		d.ToolChangeTime = new(d.minutes(30, "tool change time"))
	}
}

// drawCalendar starts the plant shortly before a change of the clocks.
func (d drawer) drawCalendar() {
	zone, err := time.LoadLocation(
		rapid.SampledFrom([]string{"Europe/Warsaw", "America/New_York", "UTC"}).Draw(d.T, "zone"))
	if err != nil {
		d.Fatal(err)
	}
	day := rapid.SampledFrom([][2]int{{3, 27}, {10, 30}, {3, 13}, {11, 6}}).Draw(d.T, "day")
	d.Start = time.Date(2027, time.Month(day[0]), day[1], 20+d.upTo(3, "hour"), 0, 0, 0, zone)
	for s := range d.upTo(2, "shifts") {
		from := engine.Time(d.upTo(47, "shift begins")) * engine.Hour / 2
		shift := engine.Shift{Name: fmt.Sprint("Shift ", s+1), From: from,
			To:   (from + engine.Time(3+d.upTo(9, "shift lasts"))*engine.Hour) % engine.Day,
			Days: []time.Weekday{time.Tuesday, time.Saturday, time.Sunday}}
		if d.rarely("applies to one") {
			shift.AppliesTo = []string{d.machineOrGroup()}
		}
		if d.rarely("break") {
			shift.BreakFrom, shift.BreakTo = (from+2*engine.Hour)%engine.Day, (from+150*engine.Minute)%engine.Day
		}
		d.Shifts = append(d.Shifts, shift)
	}
	if d.rarely("holiday") {
		date := time.Date(2027, time.Month(day[0]), day[1]+d.upTo(2, "days later"), 0, 0, 0, 0, time.UTC)
		d.Holidays = []engine.Holiday{{Date: date, Reason: "Feast"}}
	}
	for range d.upTo(2, "downtimes") {
		d.Downtime = append(d.Downtime, d.downtime())
	}
}

func (d drawer) downtime() engine.Downtime {
	resources := []string{engine.Any, d.machineOrGroup()}
	for _, agv := range d.AGVs {
		resources = append(resources, agv.Name)
	}
	for _, crew := range d.Crews {
		resources = append(resources, crew.Name)
	}
	for _, fixture := range d.Fixtures {
		resources = append(resources, fixture.Name)
	}
	from := d.minutes(200, "down from")
	return engine.Downtime{Resource: rapid.SampledFrom(resources).Draw(d.T, "down"), From: from,
		To: from + engine.Minute + d.minutes(90, "down for"), Reason: "@fault"}
}

func quickSearch(t *rapid.T) engine.Search {
	return engine.Search{Iterations: int64(rapid.SampledFrom([]int{1, 300, 3000}).Draw(t, "iterations")),
		Seed: rapid.Uint64Range(0, 9).Draw(t, "seed"), Threads: rapid.IntRange(1, 2).Draw(t, "threads")}
}

func compiled(t *rapid.T, plant *engine.Plant) *engine.Model {
	model, err := engine.Compile(plant)
	if err != nil {
		t.Fatalf("the drawn plant is refused: %v", err)
	}
	return model
}

func planned(t *rapid.T, model *engine.Model, options engine.Options) *engine.Result {
	result, err := model.Schedule(t.Context(), options)
	if err != nil {
		t.Fatalf("no plan: %v", err)
	}
	mustBeValid(t, model.Plant(), result.Plan)
	return result
}

func mustBeValid(t *rapid.T, plant *engine.Plant, plan *engine.Plan) {
	if broken := engine.Check(plant, plan); len(broken) > 0 {
		t.Fatalf("the plan is broken: %v", broken)
	}
}
