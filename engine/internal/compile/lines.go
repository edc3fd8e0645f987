package compile

import (
	"reflect"
	"regexp"
	"slices"
	"strings"

	"flexplan/engine/internal/flowline"
	"flexplan/engine/internal/network"
	"flexplan/engine/internal/say"
	"flexplan/engine/plant"
)

// checkLine names the rules that make no sense on a loop or a carousel.
func (l *Logistics) checkLine() {
	p := l.Plant
	switch {
	case p.System == plant.Carousel && len(p.AGVs) > 0:
		say.At(&l.Obstacles, "AGVs", 0).Fail("carousel-with-transport", "AGV",
			"A carousel moves its pallets itself and has no AGVs. Delete them, or change System in Settings.")
	case p.System == plant.Carousel && len(p.Routes) > 0:
		say.At(&l.Obstacles, "Routes", 0).Fail("carousel-with-transport", "From",
			"A carousel has no routes; its Rotation time is in Settings. Delete them, or change System.")
	case p.System == plant.Loop && len(p.AGVs) != 1:
		say.At(&l.Obstacles, "AGVs", min(len(p.AGVs), 2)-1).Fail("loop-vehicles", "AGV",
			"A loop has exactly one AGV. List one, or change System in Settings.")
	case p.System == plant.Loop && len(p.Machines) < 2:
		say.At(&l.Obstacles, "Machines", -1).Fail("loop-too-short", "",
			"A loop needs at least two machines: one to load and one to unload.")
	case p.System == plant.Loop && p.AGVs[0].Start != "" && p.AGVs[0].Start != p.Machines[0].Name:
		say.At(&l.Obstacles, "AGVs", 0).Fail("loop-start", "Start",
			"On a loop the AGV starts at the first machine. Type %v, or leave it blank.", p.Machines[0].Name)
	}
	if l.LimitedByMagazines() {
		say.At(&l.Obstacles, "Machines", -1).Fail("line-in-batches", "",
			"All pallets of a loop or carousel share one sequence, so the magazines must hold all tools at once. "+
				"Enlarge Magazine, or plan fewer jobs.")
	}
	l.checkLineRules()
	seen := map[string]bool{}
	for j, steps := range l.Routings {
		if part := PartOf(&p.Jobs[j]); !seen[part] {
			seen[part] = true
			l.checkLineRouting(part, steps)
		}
	}
}

// lineHonours lists, for the plant and for each kind of row, the fields that a line keeps or that do not bear on it.
// Any other field is refused once it is filled in, so a new rule is refused until it is listed here.
//
// Some only qualify a field that is refused, such as Chargers for Battery, and say nothing by themselves.
var lineHonours = map[reflect.Type][]string{
	reflect.TypeFor[plant.Plant](): {"Name", "System", "Unit", "Start", "Objective", "Now", "Priority", "Freeze",
		"Margin", "Headway", "RotationTime", "ToolChangeTime", "Hall", "Machines", "Jobs", "Steps", "AGVs", "Routes",
		"Points", "Shifts", "Downtime", "Holidays", "Changeovers", "Tools", "Flows", "Clearances", "Crews", "Fixtures"},
	reflect.TypeFor[plant.Machine](): {"Name", "Description", "Width", "Depth", "Position", "Fixed", "Magazine",
		"CannotPause", "Group", "Efficiency", "Holds", "Chargers"},
	reflect.TypeFor[plant.Job](): {"Name", "Description", "Part", "Product", "Quantity", "PerPallet", "Release", "Due",
		"Priority", "Family", "AGVs", "Status", "Split"},
	reflect.TypeFor[plant.Step](): {"Part", "Number", "Machine", "Time", "Setup", "Tools", "Description", "Per", "Lot",
		"People"},
	reflect.TypeFor[plant.AGV]():        {"Name", "Start", "Speed", "Handling", "ChargeTime", "Charged"},
	reflect.TypeFor[plant.Route]():      {"From", "To", "Time", "EmptyTime", "Distance", "OneWay", "Job"},
	reflect.TypeFor[plant.Point]():      {"Name", "Position", "Holds", "Chargers"},
	reflect.TypeFor[plant.Shift]():      {"Name", "Days", "From", "To", "AppliesTo", "BreakFrom", "BreakTo"},
	reflect.TypeFor[plant.Downtime]():   {"Resource", "From", "To", "Reason", "People"},
	reflect.TypeFor[plant.Holiday]():    {"Date", "To", "Reason"},
	reflect.TypeFor[plant.Changeover](): {"Machine", "From", "To", "Time"},
	reflect.TypeFor[plant.Tool]():       {"Name", "Slots"},
}

// checkLineRules names the first use of each rule that a line, where all pallets move in step, is not known to keep.
func (l *Logistics) checkLineRules() {
	p, u := l.Plant, unhonoured{problems: &l.Obstacles, named: map[string]bool{}}
	u.refuse("Settings", -1, l.settingsInForce())
	refuseRows(u, "Machines", p.Machines)
	refuseRows(u, "AGVs", p.AGVs)
	for j, job := range p.Jobs {
		if len(l.Awaited(j)) == 0 {
			job.After = nil // those jobs are closed
		}
		u.refuse("Jobs", l.JobRows[j], job)
		for _, step := range l.Routings[j] {
			for _, a := range step.Alternatives {
				u.refuse("Operations", a.row, *a.Step)
			}
		}
	}
	for i, route := range p.Routes {
		u.refuse("Routes", l.routeRows[i], route)
	}
	refuseRows(u, "Points", p.Points)
	refuseRows(u, "Shifts", p.Shifts)
	refuseRows(u, "Downtime", p.Downtime)
	refuseRows(u, "Holidays", p.Holidays)
	refuseRows(u, "Changeovers", p.Changeovers)
	refuseRows(u, "Tools", p.Tools)
}

// settingsInForce returns the plant without the settings that are filled in and yet change nothing.
func (l *Logistics) settingsInForce() plant.Plant {
	p := *l.Plant
	if p.Traffic == plant.FreeTraffic {
		p.Traffic = ""
	}
	hasSetup := func(step routing) bool {
		return slices.ContainsFunc(step.Alternatives, func(a Alternative) bool { return a.Setup > 0 })
	}
	hasSetups := slices.ContainsFunc(l.Routings, func(steps []routing) bool {
		return slices.ContainsFunc(steps, hasSetup)
	})
	if p.Setup == plant.PerPallet || !hasSetups {
		p.Setup = ""
	}
	return p
}

// unhonoured collects the refusals of a line, one for each column.
type unhonoured struct {
	problems *plant.Problems
	named    map[string]bool
}

func refuseRows[Row any](u unhonoured, table string, rows []Row) {
	for i, row := range rows {
		u.refuse(table, i, row)
	}
}

// refuse names the fields of a row that are filled in and not in lineHonours.
func (u unhonoured) refuse(table string, row int, fields any) {
	honoured := lineHonours[reflect.TypeOf(fields)]
	for field, value := range reflect.ValueOf(fields).Fields() {
		isBlank := value.IsZero() || value.Kind() == reflect.Slice && value.Len() == 0
		if isBlank || slices.Contains(honoured, field.Name) || u.named[table+field.Name] {
			continue
		}
		u.named[table+field.Name] = true
		column := columnOf(field.Name)
		say.At(u.problems, table, row).Fail("not-on-a-line", column,
			"A loop or carousel cannot honour %v. Clear it, or change System in Settings.", plant.Phrase(column))
	}
}

var laterWord = regexp.MustCompile(`\B[A-Z][a-z]`)

// columnOf returns a field's heading, such as "Setup crew" for SetupCrew.
func columnOf(field string) string {
	return laterWord.ReplaceAllStringFunc(field, func(start string) string { return " " + strings.ToLower(start) })
}

func (l *Logistics) checkLineRouting(part string, steps []routing) {
	for s, step := range steps {
		a := step.Alternatives[len(step.Alternatives)-1]
		e := say.At(&l.Obstacles, "Operations", a.row)
		switch {
		case len(step.Alternatives) > 1:
			e.Fail("line-alternatives", "Machine",
				"On a loop or carousel each step has one machine. Delete this alternative.")
		case s > 0 && a.Index <= steps[s-1].Alternatives[0].Index:
			e.Fail("line-out-of-order", "Machine",
				"On a loop or carousel a pallet meets each machine once, in the order of Machines. "+
					"Renumber the steps of %v, or reorder Machines.", part)
		case l.Plant.System == plant.Loop &&
			(int(a.Index) != s || s == len(steps)-1 && len(steps) < len(l.Plant.Machines)):
			skipped := s
			if int(a.Index) == s {
				skipped++
			}
			e.Fail("loop-skips-machine", "Machine", "On a loop every pallet visits every machine. "+
				"Give %v a step on %v, with Time 0 if nothing is done there.", part, l.Plant.Machines[skipped].Name)
		default:
			continue
		}
		return
	}
}

// checkLoopRoutes sees that the vehicle can get round.
func (l *Logistics) checkLoopRoutes() {
	p := l.Plant
	for m := 0; p.System == plant.Loop && m < len(p.Machines); m++ {
		if leg := l.Leg(m); max(leg.Loaded, leg.Empty) >= network.NoWay {
			l.Obstacles = append(l.Obstacles, plant.Problem{Code: "no-route", Table: "Routes", Row: -1,
				Message: l.NoRoute(p.Machines[m].Name, p.Machines[(m+1)%len(p.Machines)].Name)})
		}
	}
}

func (l *Logistics) Leg(machine int) flowline.Leg {
	from, to := int32(machine), int32((machine+1)%len(l.Plant.Machines))
	return flowline.Leg{Loaded: l.Paces[0].loaded.At(from, to), Empty: l.Paces[0].empty.At(from, to)}
}

func IsLine(p *plant.Plant) bool { return p.System == plant.Loop || p.System == plant.Carousel }
