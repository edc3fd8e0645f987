package engine

import (
	"errors"
	"slices"

	"flexplan/engine/internal/network"
	"flexplan/engine/internal/shop"
)

// logistics is the part of a model that only scheduling needs.
type logistics struct {
	*Model
	obstacles Problems

	families    []int32       // by job
	changeovers []*shop.Table // by machine

	stops         []int            // places
	ownRoutes     map[string][]int // rows by job; the general ones are under ""
	paces         []*pace          // by AGV
	distinctPaces []*pace

	idle shop.Shop // the resources and jobs before any work is done
}

func (m *Model) resolveLogistics() *logistics {
	l := &logistics{Model: m}
	l.resolveChangeovers()
	if m.plant.isLine() {
		l.checkLine()
	}
	l.resolveTravel()
	if len(l.obstacles) > 0 {
		return l
	}
	l.resolveResources()
	l.resolveJobs()
	if l.checkLoopRoutes(); len(l.obstacles) > 0 {
		return l
	}
	for j := range m.plant.Jobs {
		for _, pallet := range slices.Compact([]int{1, m.plant.Jobs[j].Pallets()}) {
			if l.choices(j, pallet, &l.obstacles) == nil {
				break
			}
		}
	}
	return l
}

// Obstacles returns what keeps a plant whose data is sound from being scheduled, such as a missing route.
func (m *Model) Obstacles() Problems {
	if obstacles := m.logistics().obstacles; len(obstacles) > 0 || !m.limitedByMagazines() {
		return slices.Clone(obstacles)
	}
	_, err := m.orderOf()
	problems, _ := errors.AsType[Problems](err)
	return problems
}

func (l *logistics) resolveResources() {
	p := l.plant
	l.idle = shop.Shop{Machines: len(p.Machines), Now: int64(p.Now), Lateness: l.minimisesLateness()}
	for i, machine := range p.Machines {
		l.idle.Resources = append(l.idle.Resources, shop.Resource{Calendar: l.calendars[i], Pauses: !machine.CannotPause,
			Gaps: l.changeovers[i], FreeAt: int64(p.Now), State: shop.Nowhere})
	}
	for i, pc := range l.paces {
		l.idle.Resources = append(l.idle.Resources, shop.Resource{Calendar: l.calendars[len(p.Machines)+i],
			Gaps: pc.empty, Loaded: pc.loaded, FreeAt: int64(p.Now), State: l.stopOf(p.AGVs[i].Start)})
	}
	if len(l.paces) == 0 && len(l.distinctPaces) > 0 {
		l.idle.Travel = l.distinctPaces[0].loaded
	}
}

func (l *logistics) resolveJobs() {
	var all []int32
	for r := l.idle.Machines; r < len(l.idle.Resources); r++ {
		all = append(all, int32(r))
	}
	for j := range l.plant.Jobs {
		job := &l.plant.Jobs[j]
		resolved := shop.Job{Weight: l.weights[j], Family: l.families[j], Vehicles: all, Loaded: l.ownLegs(j)}
		if job.Due != nil {
			resolved.Due = int64(*job.Due)
		}
		if len(job.AGVs) > 0 && !slices.Contains(job.AGVs, Any) {
			resolved.Vehicles = slices.DeleteFunc(slices.Clone(all), func(r int32) bool { return !slices.Contains(job.AGVs, l.resourceName(r)) })
		}
		l.idle.Jobs = append(l.idle.Jobs, resolved)
	}
}

// choices returns, step by step, the machines that can really serve a pallet: they have the working time,
// and a vehicle can bring it there and take it on. When a step has none, it adds the cause to the problems.
func (l *logistics) choices(job, pallet int, problems *Problems) [][]shop.Choice {
	steps, name := l.routings[job], l.plant.Jobs[job].Name
	all := make([][]shop.Choice, len(steps))
	for s, step := range steps {
		var cause Text
		for _, a := range step.alternatives {
			length := a.lengthFor(&l.plant.Jobs[job], pallet)
			cause = l.lacksTime(a.machine, length, name)
			if cause.Phrase == "" && s > 0 && !slices.ContainsFunc(all[s-1], func(from shop.Choice) bool { return l.carries(job, from.Machine, a.machine) }) {
				cause = l.whyNotCarried(job, all[s-1][0].Machine, a.machine)
			}
			if cause.Phrase == "" {
				all[s] = append(all[s], shop.Choice{Machine: a.machine, Time: int64(length)})
			}
		}
		if len(all[s]) == 0 {
			*problems = append(*problems, Problem{Table: "Operations", Row: step.alternatives[len(step.alternatives)-1].row, Column: "Machine", Message: cause})
			return nil
		}
	}
	for s := len(all) - 2; s >= 0; s-- {
		all[s] = slices.DeleteFunc(all[s], func(from shop.Choice) bool {
			return !slices.ContainsFunc(all[s+1], func(to shop.Choice) bool { return l.carries(job, from.Machine, to.Machine) })
		})
	}
	return all
}

func (l *logistics) lacksTime(machine int32, length Time, job string) Text {
	p, works := l.plant, l.calendars[machine]
	switch name := p.Machines[machine].Name; {
	case length == 0:
	case works.Working(int64(p.Now), shop.Horizon) < int64(length):
		return Say("%v needs %v on %v, which does not work that long in the next 10 years. Check the times, its shifts and its downtime.",
			job, p.durationText(length), name)
	case p.Machines[machine].CannotPause && works.Longest() < int64(length):
		return Say("%v needs %v on %v, which cannot pause and never works longer than %v at a stretch. Lower Per pallet, lengthen a shift, or let it pause.",
			job, p.durationText(length), name, p.durationText(Time(works.Longest())))
	}
	return Text{}
}

// carries reports whether the job's pallet can get from one machine to another.
func (l *logistics) carries(job int, from, to int32) bool {
	if from == to || !l.idle.HasVehicles() {
		return l.idle.Carry(int32(job), shop.Nowhere, from, to) < network.NoWay
	}
	return slices.ContainsFunc(l.idle.Jobs[job].Vehicles, func(vehicle int32) bool {
		time := l.idle.Carry(int32(job), vehicle, from, to)
		return time < network.NoWay && l.calendars[vehicle].Fit(l.idle.Now, time) < shop.Horizon
	})
}

func (l *logistics) whyNotCarried(job int, from, to int32) Text {
	if l.idle.QuickestCarry(int32(job), l.idle.Jobs[job].Vehicles, from, to) < network.NoWay {
		return Say("No AGV that may carry %v works long enough to drive from %v to %v. Check its AGVs in Jobs, and their shifts and downtime.",
			l.plant.Jobs[job].Name, l.resourceName(from), l.resourceName(to))
	}
	return l.noRoute(l.resourceName(from), l.resourceName(to))
}

func (l *logistics) noRoute(from, to string) Text {
	if l.byPositions() {
		return Say("The drive from %v to %v has no known length. Give both places X and Y in Machines, or fill in Routes.", from, to)
	}
	return Say("No route leads from %v to %v. Add one in Routes, or check One way there.", from, to)
}
