package compile

import (
	"slices"

	"flexplan/engine/plant"
)

// TaskIndex finds a plan's operation and trip for each step of each pallet.
type TaskIndex struct {
	model      *Model
	Offsets    []int   // by job
	Ops, Trips []int32 // indices into the plan; -1 for none
}

func (m *Model) IndexTasks(plan *plant.Plan) TaskIndex {
	x := TaskIndex{model: m, Offsets: make([]int, len(m.Routings)+1)}
	for j, steps := range m.Routings {
		x.Offsets[j+1] = x.Offsets[j] + len(steps)*m.Plant.Jobs[j].Pallets()
	}
	x.Ops = slices.Repeat([]int32{-1}, x.Offsets[len(m.Routings)])
	x.Trips = slices.Clone(x.Ops)
	for i := range plan.Operations {
		if at := x.Find(plan.Operations[i].Task); at >= 0 {
			x.Ops[at] = int32(i)
		}
	}
	for i := range plan.Trips {
		if at := x.Find(plan.Trips[i].Task); at >= 0 {
			x.Trips[at] = int32(i)
		}
	}
	return x
}

func (x *TaskIndex) At(job, pallet, step int) int {
	return x.Offsets[job] + (pallet-1)*len(x.model.Routings[job]) + step
}

// Find returns where a task stands in the index, or -1 when the plant has no such task.
func (x *TaskIndex) Find(t plant.Task) int {
	job, step, ok := x.model.StepIndex(t)
	if !ok {
		return -1
	}
	return x.At(job, t.Pallet, step)
}
