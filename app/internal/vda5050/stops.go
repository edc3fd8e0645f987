package vda5050

import (
	"cmp"
	"slices"

	"flexplan/app/internal/picture"
	"flexplan/engine"
)

// stop is a place on a vehicle's way, with what it does there.
type stop struct {
	place string
	stay  *engine.Stay // nil when the plan has no paths
	tasks []task
}

// task is a pick, a drop or a charge.
type task struct {
	engine.Span
	kind string
	trip *engine.Trip
}

const pick, drop, charge = "pick", "drop", "startCharging"

// tasksOf returns the picks and drops of a vehicle's trips that have not begun by Now.
func tasksOf(s picture.Shown, vehicle int) (tasks []task) {
	p := s.Model.Plant()
	for _, i := range s.Analysis.AGVs[vehicle].Order {
		if trip, handling := &s.Plan.Trips[i], p.AGVs[vehicle].Handling; trip.Start >= p.Now {
			tasks = append(tasks, task{engine.Span{From: trip.Start, To: trip.Start + handling}, pick, trip},
				task{engine.Span{From: trip.End - handling, To: trip.End}, drop, trip})
		}
	}
	return tasks
}

func (t task) place() string {
	if t.kind == pick {
		return t.trip.From
	}
	return t.trip.To
}

// quickestStops is for a plan with no paths, whose vehicles take the quickest way.
func quickestStops(s picture.Shown, vehicle int) (stops []stop) {
	agv := &s.Model.Plant().AGVs[vehicle]
	place := agv.Start
	for _, i := range s.Analysis.AGVs[vehicle].Order {
		if trip := &s.Plan.Trips[i]; trip.Start < s.Model.Plant().Now {
			place = trip.To
		}
	}
	for _, t := range tasksOf(s, vehicle) {
		if stops == nil {
			place = cmp.Or(place, t.place())
			stops = []stop{{place: place}}
		}
		if job := map[string]string{drop: t.trip.Job}[t.kind]; place != t.place() {
			for _, next := range s.Model.Path(agv.Name, job, place, t.place())[1:] {
				stops = append(stops, stop{place: next})
			}
		}
		last := &stops[len(stops)-1]
		place, last.tasks = t.place(), append(last.tasks, t)
	}
	return stops
}

// plannedStops follows a vehicle's path from Now on.
func plannedStops(s picture.Shown, vehicle int) (stops []stop) {
	p, tasks := s.Model.Plant(), tasksOf(s, vehicle)
	name := p.AGVs[vehicle].Name
	stays := slices.DeleteFunc(slices.Clone(s.Plan.Paths), func(stay engine.Stay) bool { return stay.AGV != name })
	charges := slices.DeleteFunc(slices.Clone(s.Plan.Charges), func(c engine.Charge) bool {
		return c.AGV != name ||
			c.End <= p.Now
	})
	for k := range stays {
		here := stop{place: stays[k].Place, stay: &stays[k]}
		if k+1 == len(stays) {
			here.stay.Leave = engine.Horizon
		}
		for ; len(tasks) > 0 && tasks[0].place() == here.place && tasks[0].To <= here.stay.Leave; tasks = tasks[1:] {
			here.tasks = append(here.tasks, tasks[0])
		}
		for ; len(charges) > 0 && charges[0].End <= here.stay.Leave; charges = charges[1:] {
			here.tasks = append(here.tasks, task{Span: engine.Span{From: charges[0].Start, To: charges[0].End},
				kind: charge})
		}
		slices.SortStableFunc(here.tasks, func(a, b task) int { return cmp.Compare(a.From, b.From) })
		if here.stay.Leave >= p.Now {
			stops = append(stops, here)
		}
	}
	return stops
}

// errands cuts a vehicle's stops after each drop. Each errand begins where the one before it ends.
func errands(stops []stop) (all [][]stop) {
	var errand []stop
	for _, here := range stops {
		tasks := here.tasks
		for i := 0; i < len(tasks); i++ {
			if tasks[i].kind == drop {
				here.tasks = tasks[:i+1]
				all, errand, tasks, i = append(all, append(errand, here)), nil, tasks[i+1:], -1
			}
		}
		here.tasks = tasks
		errand = append(errand, here)
	}
	if len(errand) > 1 || len(errand) == 1 && len(errand[0].tasks) > 0 {
		all = append(all, errand)
	}
	return all
}
