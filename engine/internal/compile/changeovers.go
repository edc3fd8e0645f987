package compile

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/say"
	"flexplan/engine/internal/shop"
	"flexplan/engine/plant"
)

// resolveChangeovers numbers the families and gives each machine its table of changeover times.
// Machines with no rows of their own share one table.
func (l *Logistics) resolveChangeovers() {
	p := l.Plant
	families := Names{}
	l.Families = make([]int32, len(p.Jobs))
	if len(p.Changeovers) > 0 {
		for j, job := range p.Jobs {
			if _, known := families[job.Family]; !known {
				families[job.Family] = len(families)
			}
			l.Families[j] = int32(families[job.Family])
		}
	}
	rows := map[string][]plant.Changeover{}
	for _, c := range p.Changeovers {
		rows[c.Machine] = append(rows[c.Machine], c)
	}
	l.handDownChangeovers(rows)
	if cells := len(families) * len(families) * len(rows); len(families) > maxFamilies ||
		cells > 8*maxFamilies*maxFamilies {
		say.At(&l.Obstacles, "Changeovers", -1).Fail("too-many-families", "",
			"%v families are too many for these changeovers. Give jobs that need the same set-up the same Family.",
			len(families))
		rows = nil
	}
	general := changeoverTable(rows[plant.Any], families)
	for _, machine := range p.Machines {
		table := general
		if own := rows[machine.Name]; len(own) > 0 {
			table = changeoverTable(slices.Concat(own, rows[plant.Any]), families)
		}
		l.Changeovers = append(l.Changeovers, table)
	}
}

func wildcards(c plant.Changeover) int {
	count := 0
	for _, name := range []string{c.Machine, c.From, c.To} {
		if name == plant.Any {
			count++
		}
	}
	return count
}

// changeoverTable writes the rows from the weakest claim to the strongest, so that the winner is written last.
func changeoverTable(rows []plant.Changeover, families Names) *shop.Table {
	if len(rows) == 0 {
		return shop.NoGaps(max(1, len(families)))
	}
	slices.SortStableFunc(rows, func(a, b plant.Changeover) int {
		return cmp.Or(wildcards(b)-wildcards(a), cmp.Compare(a.Time, b.Time))
	})
	matching := func(name string) (first, end int32) {
		if name == plant.Any {
			return 0, int32(len(families))
		}
		if f, used := families[name]; used {
			return int32(f), int32(f) + 1
		}
		return 0, 0
	}
	table := shop.NewTable(max(1, len(families)))
	for _, c := range rows {
		for from, end := matching(c.From); from < end; from++ {
			for to, end := matching(c.To); to < end; to++ {
				if from != to || c.From != plant.Any || c.To != plant.Any {
					table.Set(from, to, int64(c.Time))
				}
			}
		}
	}
	return table
}

// handDownChangeovers gives a group's rows to its machines, but for the pairs of families that have a row there.
func (l *Logistics) handDownChangeovers(rows map[string][]plant.Changeover) {
	for group, members := range l.members {
		for _, member := range members {
			name := l.ResourceName(member)
			own := rows[name]
			for _, c := range rows[group] {
				if !slices.ContainsFunc(own, func(o plant.Changeover) bool {
					return o.From == c.From && o.To == c.To
				}) {
					rows[name] = append(rows[name], c)
				}
			}
		}
		delete(rows, group)
	}
}

func (v *validator) changeoverRows() {
	seen := map[plant.Changeover]bool{}
	for i, c := range v.Changeovers {
		e := say.At(&v.problems, "Changeovers", i)
		if c.Machine != plant.Any {
			v.referOrGroup(e, "Machine", c.Machine, v.machines, "Machines")
		}
		e.Duration("Time", c.Time)
		c.Time = 0
		if seen[c] {
			e.Fail("listed-twice", "To family",
				"The changeover from %v to %v on %v is listed twice. Delete one of the two rows.", c.From,
				c.To, c.Machine)
		}
		seen[c] = true
	}
}

// begunChangeover is a changeover that is under way at Now.
type begunChangeover struct {
	start  plant.Time
	family int32
}

// creditChangeovers shortens a changeover that the saved plan has under way at Now by the part already done.
// One that a crew makes is left to run to its end.
func (r *Remaining) creditChangeovers() {
	if len(r.Past.Operations) == 0 || len(r.Plant.Changeovers) == 0 {
		return
	}
	idleSince := map[string]plant.Time{}
	for _, op := range r.Past.Operations {
		if op.End > op.Start {
			idleSince[op.Machine] = max(idleSince[op.Machine], op.End)
		}
	}
	r.changingOver = map[int32]begunChangeover{}
	for machine, next := range r.nextSteps() {
		if next.Step == nil || next.Saved.Start < r.Shop.Now {
			continue
		}
		resource, idle := &r.Shop.Resources[machine], int64(idleSince[r.ResourceName(int32(machine))])
		gap := resource.Gaps.At(resource.State, next.family)
		done := min(resource.Working(min(idle, r.Shop.Now), r.Shop.Now),
			gap-resource.Working(r.Shop.Now, next.Saved.Start))
		if r.crewed[int32(machine)] {
			done = r.finishChangeover(int32(machine), next, idle, gap)
		}
		if done > 0 {
			resource.Gaps = resource.Gaps.StartingAs(resource.State)
			resource.Gaps.Set(shop.Nowhere, next.family, gap-done)
			resource.State = shop.Nowhere
		}
	}
}

// finishChangeover keeps a machine and its crew for the rest of a changeover, and returns how much needs no planning.
func (r *Remaining) finishChangeover(machine int32, next nextStep, idle, gap int64) int64 {
	resource, needs := &r.Shop.Resources[machine], next.On(machine).Needs
	start := next.Saved.Changeover
	if needs == nil || needs.Setter.Pool == shop.NoPool {
		start, _ = resource.GapBefore(next.Saved.Start, gap, idle)
	}
	if gap == 0 || start < idle || start == 0 || start >= r.Shop.Now {
		return 0
	}
	_, changed := shop.Span(resource.Calendar, start, gap)
	if needs != nil {
		_, changed = shop.Span(needs.Setter.Hours, start, gap)
		r.holdWorking(needs.Setter, start, changed)
	}
	resource.FreeAt = max(resource.FreeAt, changed)
	r.changingOver[machine] = begunChangeover{plant.Time(start), next.family}
	return gap
}

type nextStep struct {
	*shop.Step
	family int32
}

// nextSteps returns, by machine, the first step that the saved plan has on it.
func (r *Remaining) nextSteps() []nextStep {
	nexts := make([]nextStep, r.Shop.Machines)
	for _, pallet := range r.Shop.Pallets {
		for i := range pallet.Steps {
			step := &pallet.Steps[i]
			if step.On(step.Saved.Resource).Time == 0 {
				continue
			}
			if next := &nexts[step.Saved.Resource]; next.Step == nil || step.Saved.Start < next.Saved.Start {
				*next = nextStep{step, r.Families[pallet.Job]}
			}
		}
	}
	return nexts
}
