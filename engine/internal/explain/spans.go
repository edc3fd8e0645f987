package explain

import (
	"slices"

	"flexplan/engine/internal/compile"
	"flexplan/engine/plant"
)

// Turns returns the laps of a loop or the beats of a carousel in a valid plan, and nothing for a job shop.
// A beat begins with the table's turn. Pallet n of the sequence is at machine m in turn n + m, all counted from 0.
func Turns(m *compile.Model, plan *plant.Plan) []plant.Span {
	if !compile.IsLine(m.Plant) || len(plan.Sequence) == 0 {
		return nil
	}
	positions := map[plant.Load]int{}
	for i, load := range plan.Sequence {
		positions[load] = i
	}
	count := len(plan.Sequence) + len(m.Plant.Machines) - 1
	starts := slices.Repeat([]plant.Time{plan.End()}, count+1)
	note := func(t plant.Task, machine string, start plant.Time) {
		turn := positions[plant.Load{Job: t.Job, Pallet: t.Pallet}] + m.Machines[machine]
		starts[turn] = min(starts[turn], start)
	}
	for _, trip := range plan.Trips {
		note(trip.Task, trip.From, trip.Start)
	}
	if m.Plant.System == plant.Loop {
		count, starts[0] = count-1, 0
	} else {
		for _, op := range plan.Operations {
			note(op.Task, op.Machine, op.Start-m.Plant.RotationTime)
		}
	}
	turns := make([]plant.Span, count)
	for i := count - 1; i >= 0; i-- {
		starts[i] = min(starts[i], starts[i+1])
		turns[i] = plant.Span{From: starts[i], To: starts[i+1]}
	}
	return turns
}

// BatchSpans returns when each of a plan's batches runs, and the tool change before each but the first.
func BatchSpans(m *compile.Model, plan *plant.Plan) (batches, changes []plant.Span) {
	batchOf := map[string]int{}
	for b, batch := range plan.Batches {
		batches = append(batches, plant.Span{From: plant.Horizon})
		for _, job := range batch.Jobs {
			batchOf[job] = b
		}
	}
	for _, op := range plan.Operations {
		if b, placed := batchOf[op.Job]; placed {
			batches[b] = plant.Span{From: min(batches[b].From, op.Start), To: max(batches[b].To, op.End)}
		}
	}
	for b := range batches {
		batches[b].From = min(batches[b].From, batches[b].To)
		if b > 0 {
			changes = append(changes, plant.Span{From: batches[b-1].To,
				To: max(batches[b-1].To, min(batches[b].From, m.ToolsChanged(batches[b-1].To)))})
		}
	}
	return batches, changes
}
