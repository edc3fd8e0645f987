package check

import (
	"slices"

	"flexplan/engine/internal/say"
	"flexplan/engine/plant"
)

// Batches lists every rule that a split into batches breaks.
func (r *Rules) Batches(batches []plant.Batch) plant.Problems {
	c := &checker{Rules: r}
	c.checkBatches(batches, func(int) bool { return false })
	return c.problems
}

func (c *checker) slotsOf(tools []string) (slots int) {
	tools = slices.Compact(slices.Sorted(slices.Values(tools)))
	slots = len(tools)
	for _, tool := range c.Tools {
		if _, held := slices.BinarySearch(tools, tool.Name); held {
			slots += max(tool.Slots, 1) - 1
		}
	}
	return slots
}

// checkBatches returns each job's batch. The magazines of a batch that is over no longer matter.
func (c *checker) checkBatches(batches []plant.Batch, isOver func(batch int) bool) map[string]int {
	e, batchOf := say.At(&c.problems, "Batches", -1), map[string]int{}
	for b, batch := range batches {
		made := map[plant.Task]int{}
		for _, share := range batch.Shares {
			made[plant.Task{Job: share.Job, Step: share.Step}] += share.Pieces
			c.checkShare(b, &batch, share)
		}
		for _, name := range batch.Jobs {
			j, known := c.known.jobs[name]
			if _, twice := batchOf[name]; twice || !known {
				e.Fail("batched-twice", "", "Batch %v has %v, which is in an earlier batch or not among the jobs.",
					b+1, name)
				continue
			}
			batchOf[name] = b
			for _, step := range c.stepsOf(&c.Jobs[j]) {
				if pieces := made[plant.Task{Job: name, Step: step[0].Number}]; pieces != max(c.Jobs[j].Quantity, 1) {
					e.Fail("wrong-batch-pieces", "", "Batch %v makes %v pieces in step %v of %v, which needs %v.", b+1,
						pieces, step[0].Number, name, max(c.Jobs[j].Quantity, 1))
				}
			}
		}
		for _, machine := range c.Machines {
			if slots := c.slotsOf(batch.Tools[machine.Name]); machine.Magazine != nil && slots > *machine.Magazine &&
				!isOver(b) {
				e.Fail("magazine-full", "", "In batch %v the tools of %v take %v slots, and it has %v.", b+1,
					machine.Name, slots, *machine.Magazine)
			}
		}
	}
	for _, job := range c.Jobs {
		if _, placed := batchOf[job.Name]; !placed {
			e.Fail("not-batched", "", "%v is in no batch.", job.Name)
		}
	}
	return batchOf
}

func (c *checker) stepOn(steps [][]*plant.Step, number float64, machine string) *plant.Step {
	for _, alternatives := range steps {
		if alternatives[0].Number == number {
			return c.rowFor(alternatives, machine)
		}
	}
	return nil
}

func (c *checker) checkShare(b int, batch *plant.Batch, share plant.Share) {
	e := say.At(&c.problems, "Batches", -1)
	j, known := c.known.jobs[share.Job]
	if !known {
		return
	}
	step := c.stepOn(c.stepsOf(&c.Jobs[j]), share.Step, share.Machine)
	if step == nil || share.Pieces < 1 || !slices.Contains(batch.Jobs, share.Job) {
		e.Fail("wrong-share", "", "In batch %v, %v cannot do step %v of %v.", b+1, share.Machine, share.Step, share.Job)
	} else if tool := lacking(step.Tools, batch.Tools[share.Machine]); tool != "" {
		e.Fail("tool-missing", "", "In batch %v, %v lacks the tool %v for %v.", b+1, share.Machine, tool, share.Job)
	}
}

func lacking(needed, held []string) string {
	for _, tool := range needed {
		if !slices.Contains(held, tool) {
			return tool
		}
	}
	return ""
}

// checkMagazines sees that every operation finds its tools. With no batches, a magazine must hold all that its machine
// uses.
func (c *checker) checkMagazines() {
	if !slices.ContainsFunc(c.Machines, func(m plant.Machine) bool {
		return m.Magazine != nil
	}) && len(c.plan.Batches) == 0 {
		return
	}
	ops, batches := c.plan.Operations, c.plan.Batches
	toolsFor := func(i int) []string {
		if j, known := c.known.jobs[ops[i].Job]; known && !c.pastOps[i] {
			if step := c.stepOn(c.stepsOf(&c.Jobs[j]), ops[i].Step, ops[i].Machine); step != nil {
				return step.Tools
			}
		}
		return nil
	}
	if len(batches) == 0 {
		used := map[string][]string{}
		for i := range ops {
			used[ops[i].Machine] = append(used[ops[i].Machine], toolsFor(i)...)
		}
		for _, machine := range c.Machines {
			if slots := c.slotsOf(used[machine.Name]); machine.Magazine != nil && slots > *machine.Magazine {
				say.At(&c.problems, "Plan", -1).Fail("magazine-full", "",
					"The plan has no batches, and needs %v slots on %v, which has %v.", slots, machine.Name,
					*machine.Magazine)
			}
		}
		return
	}
	open := map[string]bool{}
	for i := range ops {
		open[ops[i].Job] = open[ops[i].Job] || !c.pastOps[i]
	}
	batchOf := c.checkBatches(batches, func(b int) bool {
		return !slices.ContainsFunc(batches[b].Jobs, func(job string) bool { return open[job] })
	})
	for i := range ops {
		b := batchOf[ops[i].Job]
		if m, known := c.known.machines[ops[i].Machine]; known && c.Machines[m].Magazine != nil {
			if tool := lacking(toolsFor(i), batches[b].Tools[ops[i].Machine]); tool != "" {
				c.failOperation(i, "tool-missing", "Machine",
					"%v needs the tool %v, which %v does not hold in batch %v.", tool, ops[i].Machine, b+1)
			}
		}
	}
	c.checkBatchOrder(batchOf)
}

// checkBatchOrder sees that a batch begins only when those before it have ended and the tools are changed.
func (c *checker) checkBatchOrder(batchOf map[string]int) {
	ends := make([]plant.Time, len(c.plan.Batches)+1) // by batch: of those before it
	for _, op := range c.plan.Operations {
		if b, placed := batchOf[op.Job]; placed {
			ends[b+1] = max(ends[b+1], op.End)
		}
	}
	for b := range c.plan.Batches {
		ends[b+1] = max(ends[b+1], ends[b])
	}
	for i, op := range c.plan.Operations {
		b := batchOf[op.Job]
		if b == 0 || c.pastOps[i] {
			continue
		}
		changed := op.Start - ends[b]
		if m, known := c.known.machines[op.Machine]; known && c.Machines[m].Magazine != nil && changed > 0 {
			changed = c.hours.between(op.Machine, ends[b], op.Start)
		}
		if changed < 0 || c.ToolChangeTime != nil && changed < *c.ToolChangeTime {
			c.failOperation(i, "batch-too-early", "Start",
				"%v starts before batch %v has ended and the tools are changed.", b)
		}
	}
}
