package explain

import (
	"cmp"
	"slices"

	"flexplan/engine/plant"
)

// Move is an operation that has another machine or start than in an earlier plan.
type Move struct{ Before, After plant.Operation }

// Changes compares two plans. It returns what moved, the farthest first, and how many operations are new and gone.
func Changes(before, after *plant.Plan) (moved []Move, added, removed int) {
	old := make(map[plant.Task]*plant.Operation, len(before.Operations))
	for i := range before.Operations {
		if op := &before.Operations[i]; !op.Untimed {
			old[op.Task] = op
		}
	}
	for _, op := range after.Operations {
		if was := old[op.Task]; was == nil {
			added++
		} else if was.Machine != op.Machine || was.Start != op.Start {
			moved = append(moved, Move{*was, op})
		}
	}
	far := func(m Move) plant.Time { return max(m.After.Start-m.Before.Start, m.Before.Start-m.After.Start) }
	slices.SortStableFunc(moved, func(x, y Move) int { return cmp.Compare(far(y), far(x)) })
	return moved, added, len(old) - (len(after.Operations) - added)
}
