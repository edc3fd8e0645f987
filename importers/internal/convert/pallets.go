package convert

import (
	"maps"
	"slices"

	"flexplan/engine"
)

func jobsByName(p *engine.Plant) map[string]*engine.Job {
	jobs := make(map[string]*engine.Job, len(p.Jobs))
	for j := range p.Jobs {
		jobs[p.Jobs[j].Name] = &p.Jobs[j]
	}
	return jobs
}

// keepBegunPallets lets the pallets that have begun keep the pieces that the plan's rows give them.
func (in *interpreter) keepBegunPallets(plan *engine.Plan, pieces []int) {
	marks := slices.ContainsFunc(plan.Operations, func(op engine.Operation) bool { return op.Status != "" })
	begun := map[string]map[int]int{}
	for i, op := range plan.Operations {
		if pieces[i] > 0 && (op.Status != "" || !marks && !op.Untimed && op.Start < in.Plant.Now) {
			if begun[op.Job] == nil {
				begun[op.Job] = map[int]int{}
			}
			begun[op.Job][op.Pallet] = pieces[i]
		}
	}
	for j := range in.Plant.Jobs {
		job, total := &in.Plant.Jobs[j], 0
		if begun[job.Name] == nil {
			continue
		}
		renumber(plan, job.Name, job.Keep(begun[job.Name]))
		for _, count := range begun[job.Name] {
			total += count
		}
		if t := in.book.Table("Jobs"); total > max(job.Quantity, 1) && j < len(in.rows["Jobs"]) {
			in.notice(t, in.rows["Jobs"][j], t.Sheet.Column("Quantity"),
				"%v pieces of %v have begun already, and stay in the plan.", total, job.Name)
		}
	}
}

// renumber gives a job's begun pallets their new numbers. A pallet that had such a number gets the one set free.
func renumber(plan *engine.Plan, job string, numbers map[int]int) {
	for _, old := range slices.Sorted(maps.Keys(numbers)) {
		if numbers[old] == old {
			continue
		}
		exchange := func(name string, pallet *int) {
			if name == job && (*pallet == old || *pallet == numbers[old]) {
				*pallet = old + numbers[old] - *pallet
			}
		}
		for i := range plan.Operations {
			exchange(plan.Operations[i].Job, &plan.Operations[i].Pallet)
		}
		for i := range plan.Trips {
			exchange(plan.Trips[i].Job, &plan.Trips[i].Pallet)
		}
		for i := range plan.Sequence {
			exchange(plan.Sequence[i].Job, &plan.Sequence[i].Pallet)
		}
	}
}
