package compile

import (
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

// checkLineRules names the first use of each rule that a line, where all pallets move in step, cannot keep.
func (l *Logistics) checkLineRules() {
	named := map[string]bool{}
	refuse := func(table string, row int, column plant.Phrase, used bool) {
		if key := table + string(column); used && !named[key] {
			named[key] = true
			say.At(&l.Obstacles, table, row).Fail("not-on-a-line", string(column),
				"A loop or carousel cannot honour %v. Clear it, or change System in Settings.", column)
		}
	}
	refuse("Settings", -1, "Traffic", l.Plant.Traffic == plant.ReservedTraffic)
	for i, machine := range l.Plant.Machines {
		refuse("Machines", i, "Buffer", machine.Buffer != nil)
	}
	for i, agv := range l.Plant.AGVs {
		refuse("AGVs", i, "Battery", agv.Battery > 0)
	}
	for j, job := range l.Plant.Jobs {
		refuse("Jobs", l.JobRows[j], "After", len(l.Awaited(j)) > 0)
		refuse("Jobs", l.JobRows[j], "Fixture", job.Fixture != "")
		for _, step := range l.Routings[j] {
			for _, a := range step.Alternatives {
				refuse("Operations", a.row, "Crew", a.Crew != "")
				refuse("Operations", a.row, "Setup crew", a.SetupCrew != "")
				refuse("Operations", a.row, "Fixture", a.Fixture != "")
				refuse("Operations", a.row, "Wait", a.Wait > 0)
				refuse("Settings", -1, "Setup", a.Setup > 0 && l.Plant.Setup == plant.PerRun)
			}
		}
	}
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
