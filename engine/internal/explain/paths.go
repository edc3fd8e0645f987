package explain

import (
	"slices"
	"sort"

	"flexplan/engine/plant"
)

// Doing is what a vehicle spends a stint on.
type Doing int8

// What a vehicle does. The rest of its time it is idle.
const (
	DrivingEmpty Doing = iota
	DrivingLoaded
	Charging
	HeldUp        // by other vehicles, before it can drive on
	AwaitingPlace // with a pallet for which the machine has none
)

// Stint is a drive along one route, or time spent at one place.
type Stint struct {
	plant.Span
	Doing       Doing
	Place, Next string  // where it is or sets off, and where it then drives to
	Trip        int     // the one that it is on, or on its way to; -1 when it parks, charges or makes way
	Level       float64 // the share of its battery that is left at the end
}

// analysePaths lists each vehicle's stints, and counts its time by them.
func (a *Analysis) analysePaths() {
	p := a.site.Plant
	if !p.HasPaths() || len(a.plan.Paths) == 0 {
		a.analyseLoadedWaits()
		return
	}
	stays, charges := map[string][]plant.Stay{}, map[string][]plant.Charge{}
	for _, stay := range a.plan.Paths {
		stays[stay.AGV] = append(stays[stay.AGV], stay)
	}
	for _, charge := range a.plan.Charges {
		charges[charge.AGV] = append(charges[charge.AGV], charge)
	}
	a.Stints = make([][]Stint, len(p.AGVs))
	for v := range p.AGVs {
		agv := &p.AGVs[v]
		stints := a.stintsOf(a.AGVs[v].Order, stays[agv.Name])
		for _, c := range charges[agv.Name] {
			stints = append(stints, Stint{Span: plant.Span{From: c.Start, To: c.End}, Doing: Charging, Place: c.Place,
				Trip: -1})
		}
		slices.SortStableFunc(stints, byFrom)
		a.Stints[v] = stints
		addLevels(agv, stints)
		a.countStints(v)
	}
}

func (a *Analysis) stintsOf(order []int, stays []plant.Stay) (stints []Stint) {
	for k, stay := range stays {
		if k+1 == len(stays) {
			stints = a.appendWaits(stints, order, plant.Stay{Place: stay.Place, Arrive: stay.Arrive,
				Leave: plant.Horizon}, "")
			break
		}
		next := stays[k+1]
		stints = a.appendWaits(stints, order, stay, next.Place)
		for len(order) > 0 && a.plan.Trips[order[0]].End <= stay.Leave && a.plan.Trips[order[0]].End < next.Arrive {
			order = order[1:]
		}
		drive := Stint{Span: plant.Span{From: stay.Leave, To: next.Arrive}, Place: stay.Place, Next: next.Place,
			Trip: -1}
		if len(order) > 0 && a.plan.Trips[order[0]].EmptyStart <= drive.From {
			drive.Trip = order[0]
			if trip := &a.plan.Trips[order[0]]; trip.Start <= drive.From && drive.To <= trip.End {
				drive.Doing = DrivingLoaded
			}
		}
		stints = append(stints, drive)
	}
	return stints
}

// appendWaits adds the parts of a stay that hold up one of the vehicle's coming trips.
func (a *Analysis) appendWaits(stints []Stint, order []int, stay plant.Stay, next string) []Stint {
	for _, i := range order {
		trip := &a.plan.Trips[i]
		if trip.EmptyStart >= stay.Leave {
			break
		}
		handling := a.handlingOf(trip)
		wait := Stint{Doing: HeldUp, Place: stay.Place, Next: next, Trip: i}
		if before, known := a.previous(plant.Item{IsTrip: true, Index: i}); known && stay.Leave < trip.Start &&
			stay.Arrive > trip.EmptyStart {
			wait.Span = plant.Span{From: max(stay.Arrive, a.leaves(before.Index)), To: stay.Leave}
			stints = a.appendWorking(stints, wait, trip.AGV)
		}
		wait.Span = plant.Span{From: max(stay.Arrive, trip.Start+handling), To: min(stay.Leave, trip.End-handling)}
		stints = a.appendLoadedWait(stints, wait, stay.Leave >= trip.End)
	}
	return stints
}

func (a *Analysis) appendWorking(stints []Stint, wait Stint, agv string) []Stint {
	if wait.From < wait.To && a.site.WorkingTime(agv, wait.Span) == wait.To-wait.From {
		return append(stints, wait)
	}
	return stints
}

// appendLoadedWait tells a wait for a place from one for a lane.
func (a *Analysis) appendLoadedWait(stints []Stint, wait Stint, hasArrived bool) []Stint {
	if wait.From >= wait.To {
		return stints
	}
	to := a.plan.Trips[wait.Trip].To
	if full := a.fullIn(to, wait.Span); hasArrived || len(full) > 0 {
		first := wait
		first.Doing, first.Next = AwaitingPlace, to
		if !hasArrived {
			first.To = full[len(full)-1].To
		}
		stints, wait.From = append(stints, first), first.To
	}
	if wait.From < wait.To {
		stints = append(stints, wait)
	}
	return stints
}

// analyseLoadedWaits is for vehicles with no paths, which are taken to wait for a place where they put down.
func (a *Analysis) analyseLoadedWaits() {
	if a.Buffers == nil || len(a.site.Paces) == 0 {
		return
	}
	a.Stints = make([][]Stint, len(a.AGVs))
	for v := range a.AGVs {
		for _, i := range a.AGVs[v].Order {
			trip := &a.plan.Trips[i]
			from, to, job := a.site.StopOf(trip.From), a.site.StopOf(trip.To), a.site.Jobs[trip.Job]
			if from < 0 || to < 0 || len(a.site.Idle.Jobs) <= job {
				continue
			}
			length := plant.Time(a.site.Idle.Carry(int32(job), int32(len(a.Machines)+v), from, to))
			if wait := trip.End - trip.Start - length; wait > 0 {
				end := trip.End - a.handlingOf(trip)
				a.Stints[v] = append(a.Stints[v], Stint{Span: plant.Span{From: end - wait, To: end},
					Doing: AwaitingPlace,
					Place: trip.To, Next: trip.To, Trip: i})
				a.AGVs[v].Work -= wait
			}
		}
	}
}

func addLevels(agv *plant.AGV, stints []Stint) {
	level := float64(agv.AtStart()) / float64(max(agv.Battery, 1))
	for i := 0; i < len(stints) && agv.Battery > 0; i++ {
		switch s := &stints[i]; s.Doing {
		case DrivingEmpty, DrivingLoaded:
			level = max(0, level-float64(s.To-s.From)/float64(agv.Battery))
		case Charging:
			level = min(1, level+float64(s.To-s.From)/float64(agv.ChargeTime))
		}
		stints[i].Level = level
	}
}

// countStints leaves waiting out of a vehicle's work, and counts all its empty driving.
func (a *Analysis) countStints(v int) {
	use := &a.AGVs[v]
	use.Between = 0
	for _, i := range use.Order {
		a.EmptyDriveBefore[i] = plant.Span{From: a.plan.Trips[i].EmptyStart, To: a.plan.Trips[i].EmptyStart}
	}
	for _, s := range a.Stints[v] {
		switch {
		case s.Doing == DrivingEmpty && s.Trip >= 0:
			a.EmptyDriveBefore[s.Trip].To = min(s.To, a.plan.Trips[s.Trip].Start)
			fallthrough
		case s.Doing == DrivingEmpty:
			use.Between += s.To - s.From
		case s.Doing >= HeldUp && s.From >= a.plan.Trips[s.Trip].Start:
			use.Work -= s.To - s.From
		}
	}
}

// StintsIn returns those of a vehicle's stints that touch a span.
func (a *Analysis) StintsIn(vehicle int, span plant.Span) []Stint {
	if vehicle < 0 || vehicle >= len(a.Stints) {
		return nil
	}
	stints := a.Stints[vehicle]
	first := sort.Search(len(stints), func(i int) bool { return stints[i].To > span.From })
	end := sort.Search(len(stints), func(i int) bool { return stints[i].From >= span.To })
	return stints[first:max(first, end)]
}

// Level returns the share of its battery that a vehicle has at a moment.
func (a *Analysis) Level(vehicle int, at plant.Time) float64 {
	agv := &a.site.Plant.AGVs[vehicle]
	level := float64(agv.AtStart()) / float64(max(agv.Battery, 1))
	begun := a.StintsIn(vehicle, plant.Span{From: -plant.Horizon, To: at})
	if len(begun) == 0 {
		return level
	}
	if len(begun) > 1 {
		level = begun[len(begun)-2].Level
	}
	last := begun[len(begun)-1]
	return level + (last.Level-level)*min(1, float64(at-last.From)/float64(max(last.To-last.From, 1)))
}
