package compile

import (
	"slices"

	"flexplan/engine/internal/network"
	"flexplan/engine/internal/say"
	"flexplan/engine/internal/shop"
	"flexplan/engine/plant"
)

// Logistics is the part of a model that only scheduling needs.
type Logistics struct {
	*Model
	Obstacles plant.Problems

	Families    []int32       // by job
	Changeovers []*shop.Table // by machine

	Stops         []int            // places
	ownRoutes     map[string][]int // rows by job; the general ones are under ""
	Paces         []*pace          // by AGV
	distinctPaces []*pace

	holding
	guidance

	Idle shop.Shop // the resources and jobs before any work is done
}

func (m *Model) resolveLogistics() *Logistics {
	l := &Logistics{Model: m}
	l.resolveChangeovers()
	l.resolvePools()
	l.resolveNeeds()
	l.checkPalletFixtures()
	if IsLine(m.Plant) {
		l.checkLine()
	}
	if m.Plant.HasPaths() && !IsLine(m.Plant) {
		l.checkGuidance()
	}
	l.resolveTravel()
	if len(l.Obstacles) > 0 {
		return l
	}
	l.resolveResources()
	l.resolveBuffers()
	l.resolveJobs()
	if l.Site != nil {
		l.checkBatteries()
		l.resolveRoster()
	}
	l.checkLoopRoutes()
	if len(l.Obstacles) > 0 {
		return l
	}
	for j := range m.Plant.Jobs {
		for _, pallet := range slices.Compact([]int{1, m.Plant.Jobs[j].Pallets()}) {
			if l.Choices(j, pallet, &l.Obstacles) == nil {
				break
			}
		}
	}
	return l
}

func (l *Logistics) resolveResources() {
	p := l.Plant
	l.Idle = shop.Shop{Machines: len(p.Machines), Now: int64(p.Now), Lateness: l.MinimisesLateness()}
	l.Idle.Margin = int64(p.Margin)
	if len(l.pools) > 1 {
		l.Idle.Pools = l.pools
	}
	for i, machine := range p.Machines {
		l.Idle.Resources = append(l.Idle.Resources,
			shop.Resource{Calendar: l.Calendars[i], Pauses: !machine.CannotPause,
				Gaps: l.Changeovers[i], FreeAt: int64(p.Now), State: shop.Nowhere})
	}
	for i, pc := range l.Paces {
		l.Idle.Resources = append(l.Idle.Resources, shop.Resource{Calendar: l.Calendars[len(p.Machines)+i],
			Gaps: pc.empty, Loaded: pc.loaded, FreeAt: int64(p.Now), State: l.StopOf(p.AGVs[i].Start),
			Handling: pc.handling})
	}
	if len(l.Paces) == 0 && len(l.distinctPaces) > 0 {
		l.Idle.Travel = l.distinctPaces[0].loaded
	}
}

func (l *Logistics) resolveJobs() {
	var all []int32
	for r := l.Idle.Machines; r < len(l.Idle.Resources); r++ {
		all = append(all, int32(r))
	}
	for j := range l.Plant.Jobs {
		job := &l.Plant.Jobs[j]
		resolved := shop.Job{Weight: l.Weights[j], Family: l.Families[j], Vehicles: all, Loaded: l.ownLegs(j)}
		resolved.After, resolved.Fixture = l.Awaited(j), int32(l.Pools[job.Fixture])
		if job.Due != nil {
			resolved.Due = int64(*job.Due)
		}
		if len(job.AGVs) > 0 && !slices.Contains(job.AGVs, plant.Any) {
			resolved.Vehicles = slices.DeleteFunc(slices.Clone(all), func(r int32) bool {
				return !slices.Contains(job.AGVs, l.ResourceName(r))
			})
		}
		l.Idle.Jobs = append(l.Idle.Jobs, resolved)
	}
}

// Choices returns, step by step, the machines that can really serve a pallet: they have the working time and the
// people, and a vehicle can bring it there and take it on. When a step has none, it adds the cause to the problems.
func (l *Logistics) Choices(job, pallet int, problems *plant.Problems) [][]shop.Choice {
	steps := l.Routings[job]
	all := make([][]shop.Choice, len(steps))
	for s, step := range steps {
		var why plant.Problem
		for i := range step.Alternatives {
			a := &step.Alternatives[i]
			length := a.LengthFor(&l.Plant.Jobs[job], pallet)
			why = l.whyUnable(a, job, length, all[max(s-1, 0):s])
			if why.Message.Phrase == "" {
				all[s] = append(all[s], shop.Choice{Machine: a.Index, Time: int64(length), Needs: l.NeedsOf(a)})
			}
		}
		if len(all[s]) == 0 {
			*problems = append(*problems, why)
			return nil
		}
	}
	for s := len(all) - 2; s >= 0; s-- {
		all[s] = slices.DeleteFunc(all[s], func(from shop.Choice) bool {
			return !slices.ContainsFunc(all[s+1], func(to shop.Choice) bool {
				return l.carries(job, from.Machine, to.Machine)
			})
		})
	}
	return all
}

// whyUnable returns a problem with no message when an alternative can serve, after the choices of any step before.
func (l *Logistics) whyUnable(a *Alternative, job int, length plant.Time, before [][]shop.Choice) plant.Problem {
	name := l.Plant.Jobs[job].Name
	blame := func(code plant.Code, column string, why plant.Text) plant.Problem {
		return plant.Problem{Code: code, Table: "Operations", Row: a.row, Column: column, Message: why}
	}
	if why := l.lacksTime(a.Index, length, name); why.Phrase != "" {
		return blame("no-machine-serves", "Machine", why)
	}
	if why := l.lacksFixture(a, &l.Plant.Jobs[job]); why.Phrase != "" && length > 0 {
		return blame("too-few-fixtures", "Fixture", why)
	}
	if why, column := l.lacksPeople(a, length, name); why.Phrase != "" {
		return blame("too-few-people", column, why)
	}
	reaches := func(from shop.Choice) bool { return l.carries(job, from.Machine, a.Index) }
	if len(before) > 0 && !slices.ContainsFunc(before[0], reaches) {
		return blame("no-machine-serves", "Machine", l.whyNotCarried(job, before[0][0].Machine, a.Index))
	}
	return plant.Problem{}
}

func (l *Logistics) lacksTime(machine int32, length plant.Time, job string) plant.Text {
	p, works := l.Plant, l.Calendars[machine]
	switch name := p.Machines[machine].Name; {
	case length == 0:
	case works.Working(int64(p.Now), shop.Horizon) < int64(length):
		return plant.Say("%v needs %v on %v, which does not work that long in the next 10 years. "+
			"Check the times, its shifts and its downtime.",
			job, say.Duration(p, length), name)
	case p.Machines[machine].CannotPause && works.Longest() < int64(length):
		return plant.Say("%v needs %v on %v, which cannot pause and never works longer than %v at a stretch. "+
			"Lower Per pallet, lengthen a shift, or let it pause.",
			job, say.Duration(p, length), name, say.Duration(p, plant.Time(works.Longest())))
	}
	return plant.Text{}
}

// carries reports whether the job's pallet can get from one machine to another.
func (l *Logistics) carries(job int, from, to int32) bool {
	if from == to || !l.Idle.HasVehicles() {
		return l.Idle.Carry(int32(job), shop.Nowhere, from, to) < network.NoWay
	}
	return slices.ContainsFunc(l.Idle.Jobs[job].Vehicles, func(vehicle int32) bool {
		time := l.Idle.Carry(int32(job), vehicle, from, to)
		return time < network.NoWay && l.Calendars[vehicle].Fit(l.Idle.Now, time) < shop.Horizon
	})
}

func (l *Logistics) whyNotCarried(job int, from, to int32) plant.Text {
	if l.Idle.QuickestCarry(int32(job), l.Idle.Jobs[job].Vehicles, from, to) < network.NoWay {
		return plant.Say("No AGV that may carry %v works long enough to drive from %v to %v. "+
			"Check its AGVs in Jobs, and their shifts and downtime.",
			l.Plant.Jobs[job].Name, l.ResourceName(from), l.ResourceName(to))
	}
	return l.NoRoute(l.ResourceName(from), l.ResourceName(to))
}

func (l *Logistics) NoRoute(from, to string) plant.Text {
	if l.byPositions() {
		return plant.Say("The drive from %v to %v has no known length. "+
			"Give both places X and Y in Machines, or fill in Routes.", from, to)
	}
	return plant.Say("No route leads from %v to %v. Add one in Routes, or check One way there.", from, to)
}
