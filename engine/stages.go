package engine

import (
	"cmp"
	"slices"
	"time"

	"flexplan/engine/internal/batching"
	"flexplan/engine/internal/jobshop/bound"
	"flexplan/engine/internal/jobshop/build"
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/jobshop/improve"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// limitedByMagazines reports whether some magazine cannot hold every tool that its machine might need.
func (m *Model) limitedByMagazines() bool {
	p := m.plant
	if !slices.ContainsFunc(p.Machines, func(machine Machine) bool { return machine.Magazine != nil }) {
		return false
	}
	slots, taken, held := map[string]int{}, make([]int, len(p.Machines)), map[[2]string]bool{}
	for _, tool := range p.Tools {
		slots[tool.Name] = tool.Slots
	}
	for _, steps := range m.routings {
		for _, step := range steps {
			for _, a := range step.alternatives {
				for _, tool := range a.Tools {
					if !held[[2]string{a.Machine, tool}] {
						held[[2]string{a.Machine, tool}], taken[a.machine] = true, taken[a.machine]+max(1, slots[tool])
					}
				}
				if magazine := p.Machines[a.machine].Magazine; magazine != nil && taken[a.machine] > *magazine {
					return true
				}
			}
		}
	}
	return false
}

func (m *Model) runsInBatches(from *Plan) bool {
	return !m.plant.isLine() && (from != nil && len(from.Batches) > 0 || m.limitedByMagazines())
}

// The share of the budget that goes into finding batches, when the plan has none.
const batchingShare = 0.3

func (s *scheduling) scheduleBatches() (*Result, error) {
	if len(s.from.Batches) == 0 {
		o, err := s.orderOf()
		if err != nil {
			return nil, err
		}
		split, _ := o.Solve(s.ctx, partOf(s.budget, batchingShare), nil)
		s.past.Batches = s.inRunningOrder(o.batchesOf(split))
		// Whatever has begun must be in the first batches.
		slices.SortStableFunc(s.past.Batches, func(a, b Batch) int { return cmp.Compare(s.begunOf(a), s.begunOf(b)) })
	}
	if err := s.enterBatches(); err != nil {
		return nil, err
	}
	solve := func(budget func(share float64) search.Budget) (*Plan, shop.Cost, error) {
		return s.inTurn(&s.shop, func(stage *shop.Shop, share float64) *graph.Solution {
			return improve.Solve(s.ctx, stage, bound.Of(stage), budget(share), nil)
		})
	}
	quick := search.Budget{Iterations: 1, Threads: 1, Seed: s.budget.Seed}
	plan, cost, err := solve(func(float64) search.Budget { return quick })
	if first := plan; err == nil {
		s.report(cost, func() (*Plan, error) { return first, nil })
	}
	left := 1.0
	better, betterCost, betterErr := solve(func(share float64) search.Budget {
		budget := partOf(s.budget, share/left)
		if left -= share; s.budget.Iterations > 0 {
			budget.Iterations = max(1, int64(share*float64(s.budget.Iterations)))
		}
		return budget
	})
	if betterErr == nil && (err != nil || betterCost.Less(cost)) {
		plan, cost, err = better, betterCost, nil
		s.report(cost, func() (*Plan, error) { return better, nil })
	}
	return s.result(plan, err, cost, false)
}

// partOf returns a budget for a share of what is left of another.
func partOf(b search.Budget, share float64) search.Budget {
	if !b.Deadline.IsZero() && b.Iterations == 0 {
		b.Deadline = time.Now().Add(time.Duration(min(share, 1) * float64(time.Until(b.Deadline))))
	}
	return b
}

func (r *remaining) begunOf(batch Batch) Time {
	first := Horizon
	for _, op := range r.past.Operations {
		if slices.Contains(batch.Jobs, op.Job) {
			first = min(first, op.Start)
		}
	}
	return first
}

// enterBatches brings the batches up to date, and leaves each step only the machines that hold its tools.
func (r *remaining) enterBatches() error {
	o, err := r.orderOf()
	if err != nil {
		return err
	}
	if r.past.Batches == nil {
		r.past.Batches = r.from.Batches
	}
	split, running := o.splitOf(r.past.Batches), 0
	begun := func(job int) bool { return r.shop.Jobs[job].PastEnd > 0 }
	for job, batch := range split.Batch {
		if begun(job) && batch != batching.Unplaced {
			running = max(running, batch)
		}
	}
	r.past.Batches = o.batchesOf(o.Mend(split, running, begun))
	if broken := CheckBatches(r.plant, r.past.Batches); len(broken) > 0 {
		return refusal("A batch that has begun no longer fits the magazines: %v Undo that change, or delete the rows of Batches.", broken[0].Message)
	}
	r.batchOf = make([]int, len(r.plant.Jobs))
	for b, batch := range r.past.Batches {
		for _, job := range batch.Jobs {
			r.batchOf[r.jobs[job]] = b
		}
	}
	for p := range r.shop.Pallets {
		for i := range r.shop.Pallets[p].Steps {
			r.keepEquipped(int32(p), int32(i))
		}
	}
	return r.problems.orNil()
}

func (r *remaining) keepEquipped(pallet, index int32) {
	left, step := r.pallets[pallet], &r.shop.Pallets[pallet].Steps[index]
	b := r.batchOf[left.job]
	equipped := r.equipped(left.job, left.firstStep+int(index), step.Choices)
	if task, at := r.task(pallet, index); len(equipped) == 0 {
		r.problems.at("Plan", int(r.saved.ops[at])).fail("Machine", "%v must be done on %v, which does not hold its tools in batch %v. Clear its pin, or change the batches.",
			task.text(), r.resourceName(step.Choices[0].Machine), b+1)
		return
	}
	step.Choices = equipped
	if _, able := step.TimeOn(step.Saved.Resource); !able {
		step.Saved.Resource = shop.Nowhere
	}
}

// equipped returns those of a step's machines that hold its tools in the job's batch.
func (r *remaining) equipped(job, step int, choices []shop.Choice) []shop.Choice {
	if r.batchOf == nil {
		return choices
	}
	return slices.DeleteFunc(slices.Clone(choices), func(c shop.Choice) bool {
		machine := &r.plant.Machines[c.Machine]
		a, _ := r.routings[job][step].on(machine.Name)
		held := r.past.Batches[r.batchOf[job]].Tools[machine.Name]
		return machine.Magazine != nil && slices.ContainsFunc(a.Tools, func(tool string) bool { return !slices.Contains(held, tool) })
	})
}

// toolsChanged returns when the next batch may begin: when every machine with a magazine has had the time to reload it.
func (m *Model) toolsChanged(end Time) Time {
	if m.plant.ToolChangeTime == nil || *m.plant.ToolChangeTime == 0 {
		return end
	}
	ready := end + *m.plant.ToolChangeTime
	for i, machine := range m.plant.Machines {
		if machine.Magazine != nil {
			_, done := m.calendars[i].Run(int64(end), int64(*m.plant.ToolChangeTime))
			ready = max(ready, Time(done))
		}
	}
	return ready
}

// inTurn plans the batches one after another, each as a shop of its own that goes on from where the last left
// the machines and vehicles. solve is given the batch's share of all the work.
func (r *remaining) inTurn(whole *shop.Shop, solve func(stage *shop.Shop, share float64) *graph.Solution) (*Plan, shop.Cost, error) {
	var timetable []shop.Work
	var total shop.Cost
	resources := slices.Clone(whole.Resources)
	for b := range r.past.Batches {
		stage := *whole
		stage.Resources, stage.Pallets, stage.Jobs = slices.Clone(resources), nil, slices.Clone(whole.Jobs)
		for j := range stage.Jobs {
			if r.batchOf[j] != b {
				stage.Jobs[j].PastEnd, stage.Jobs[j].Weight = 0, 0
			}
		}
		var members []int32
		ready := int64(r.toolsChanged(Time(total.Makespan)))
		for p, pallet := range whole.Pallets {
			if r.batchOf[pallet.Job] == b {
				if b > 0 {
					pallet.Ready = max(pallet.Ready, ready)
				}
				stage.Pallets, members = append(stage.Pallets, pallet), append(members, int32(p))
			}
		}
		solution := solve(&stage, float64(len(members))/float64(max(1, len(whole.Pallets))))
		if solution.Cost.Missed > 0 {
			return nil, total, r.whyInfeasible(solution, members)
		}
		for _, w := range solution.Timetable() {
			if w.Pallet = members[w.Pallet]; w.IsTrip || w.End > w.Start {
				resources[w.Resource].FreeAt, resources[w.Resource].State = w.End, w.To
			}
			timetable = append(timetable, w)
		}
		total = shop.Cost{Deviation: total.Deviation + solution.Cost.Deviation, Lateness: total.Lateness + solution.Cost.Lateness, Makespan: max(total.Makespan, solution.Cost.Makespan)}
	}
	plan, err := r.checked(r.planOf(timetable))
	return plan, total, err
}

// repaired returns the valid plan nearest to what a shop has saved.
func (r *remaining) repaired(edited *shop.Shop) (*Plan, error) {
	if r.batchOf == nil {
		return r.finish(build.Repair(edited))
	}
	plan, _, err := r.inTurn(edited, func(stage *shop.Shop, _ float64) *graph.Solution { return build.Repair(stage) })
	return plan, err
}

// BatchSpans returns when each of a plan's batches runs, and the tool change before each but the first.
func (m *Model) BatchSpans(plan *Plan) (batches, changes []Span) {
	batchOf := map[string]int{}
	for b, batch := range plan.Batches {
		batches = append(batches, Span{From: Horizon})
		for _, job := range batch.Jobs {
			batchOf[job] = b
		}
	}
	for _, op := range plan.Operations {
		if b, placed := batchOf[op.Job]; placed {
			batches[b] = Span{min(batches[b].From, op.Start), max(batches[b].To, op.End)}
		}
	}
	for b := range batches {
		if batches[b].From = min(batches[b].From, batches[b].To); b > 0 {
			changes = append(changes, Span{batches[b-1].To, max(batches[b-1].To, min(batches[b].From, m.toolsChanged(batches[b-1].To)))})
		}
	}
	return batches, changes
}
