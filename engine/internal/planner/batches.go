package planner

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"flexplan/engine/internal/batching"
	"flexplan/engine/internal/check"
	"flexplan/engine/internal/magazine"
	"flexplan/engine/internal/say"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
	"flexplan/engine/plant"
)

// The share of the budget that goes into finding batches, when the plan has none.
const batchingShare = 0.3

// findBatches splits the jobs into batches, unless the plan has some, and enters them.
func (s *scheduling) findBatches() error {
	if len(s.From.Batches) == 0 {
		o, err := magazine.NewOrder(s.Model)
		if err != nil {
			return err
		}
		split, _ := o.Solve(s.ctx, partOf(s.request.Budget, batchingShare), nil)
		s.Past.Batches = magazine.InRunningOrder(s.Model, o.BatchesOf(split))
		// Whatever has begun must be in the first batches.
		slices.SortStableFunc(s.Past.Batches, func(a, b plant.Batch) int {
			return cmp.Compare(s.begunOf(a), s.begunOf(b))
		})
	}
	return s.enterBatches()
}

// partOf returns a budget for a share of what is left of another.
func partOf(b search.Budget, share float64) search.Budget {
	if !b.Deadline.IsZero() && b.Iterations == 0 {
		b.Deadline = time.Now().Add(time.Duration(min(share, 1) * float64(time.Until(b.Deadline))))
	}
	return b
}

func (r *replan) begunOf(batch plant.Batch) plant.Time {
	first := plant.Horizon
	for _, op := range r.Past.Operations {
		if slices.Contains(batch.Jobs, op.Job) {
			first = min(first, op.Start)
		}
	}
	return first
}

// enterBatches brings the batches up to date, and leaves each step only the machines that hold its tools.
func (r *replan) enterBatches() error {
	o, err := magazine.NewOrder(r.Model)
	if err != nil {
		return err
	}
	if r.Past.Batches == nil {
		r.Past.Batches = r.From.Batches
	}
	split, running := o.SplitOf(r.Past.Batches), 0
	begun := func(job int) bool { return r.Shop.Jobs[job].PastEnd > 0 }
	for job, batch := range split.Batch {
		if begun(job) && batch != batching.Unplaced {
			running = max(running, batch)
		}
	}
	r.Past.Batches = r.keepToJoins(o, o.BatchesOf(o.Mend(split, running, begun)))
	if broken := check.New(r.Plant).Batches(r.Past.Batches); len(broken) > 0 {
		return say.Refusal("batch-begun", "A batch that has begun no longer fits the magazines: "+
			"%v Undo that change, or delete the rows of Batches.", broken[0].Message)
	}
	r.batchOf = make([]int, len(r.Plant.Jobs))
	for b, batch := range r.Past.Batches {
		for _, job := range batch.Jobs {
			r.batchOf[r.Jobs[job]], r.Shop.Jobs[r.Jobs[job]].Batch = b, int32(b)
		}
	}
	r.Shop.ToolsChanged = func(end int64) int64 { return int64(r.ToolsChanged(plant.Time(end))) }
	for p := range r.Shop.Pallets {
		for i := range r.Shop.Pallets[p].Steps {
			r.keepEquipped(int32(p), int32(i))
		}
	}
	return say.OrNil(r.Problems)
}

// keepToJoins moves each job that waits for a later batch into that one or, where its tools do not fit there,
// into a new one at the end.
func (r *replan) keepToJoins(o *magazine.Order, batches []plant.Batch) []plant.Batch {
	for range len(r.Shop.Jobs) * len(r.Shop.Jobs) {
		split := o.SplitOf(batches)
		job, to := r.firstAhead(split.Batch)
		if job < 0 {
			break
		}
		moved, _ := o.Move(split, job, to)
		if moved.Overflow > 0 {
			moved, _ = o.Move(split, job, len(batches))
		}
		batches = o.BatchesOf(moved)
	}
	return batches
}

// firstAhead returns a job whose batch runs before that of one that it waits for, and that later batch; or -1.
func (r *replan) firstAhead(batchOf []int) (job, batch int) {
	for j := range r.Shop.Jobs {
		for _, other := range r.Shop.Jobs[j].After {
			if batchOf[other] > batchOf[j] {
				return j, batchOf[other]
			}
		}
	}
	return -1, 0
}

func (r *replan) keepEquipped(pallet, index int32) {
	left, step := r.Pallets[pallet], &r.Shop.Pallets[pallet].Steps[index]
	b := r.batchOf[left.Job]
	equipped := r.equipped(left.Job, left.FirstStep+int(index), step.Choices)
	if len(equipped) == 0 && r.loadTools(left.Job, left.FirstStep+int(index), step.Choices[0].Machine) {
		equipped = step.Choices[:1]
	}
	if task, at := r.TaskAt(pallet, index); len(equipped) == 0 {
		say.At(&r.Problems, "Plan", int(r.Saved.Ops[at])).Fail("tool-missing", "Machine",
			"%v must be done on %v, which does not hold its tools in batch %v. Clear its pin, or change the batches.",
			say.Task(task), r.ResourceName(step.Choices[0].Machine), b+1)
		return
	}
	step.Choices = equipped
	if !step.CanBeOn(step.Saved.Resource) {
		step.Saved.Resource = shop.Nowhere
	}
}

// loadTools adds a step's tools to a machine in the job's batch, and reports whether there was room.
// Work may be tied to a machine whose tools came with a job that has since left the batch.
func (r *replan) loadTools(job, step int, machine int32) bool {
	batch, name := &r.Past.Batches[r.batchOf[job]], r.ResourceName(machine)
	a, _ := r.Routings[job][step].On(name)
	before := batch.Tools
	batch.Tools = map[string][]string{}
	maps.Copy(batch.Tools, before)
	batch.Tools[name] = slices.Compact(slices.Sorted(slices.Values(slices.Concat(before[name], a.Tools))))
	if len(check.New(r.Plant).Batches(r.Past.Batches)) > 0 {
		batch.Tools = before
		return false
	}
	return true
}

// equipped returns those of a step's machines that hold its tools in the job's batch.
func (r *replan) equipped(job, step int, choices []shop.Choice) []shop.Choice {
	if r.batchOf == nil {
		return choices
	}
	return slices.DeleteFunc(slices.Clone(choices), func(c shop.Choice) bool {
		machine := &r.Plant.Machines[c.Machine]
		a, _ := r.Routings[job][step].On(machine.Name)
		held := r.Past.Batches[r.batchOf[job]].Tools[machine.Name]
		return machine.Magazine != nil && slices.ContainsFunc(a.Tools, func(tool string) bool {
			return !slices.Contains(held, tool)
		})
	})
}
