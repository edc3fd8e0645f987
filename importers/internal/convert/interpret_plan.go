package convert

import (
	"slices"

	"flexplan/engine"
)

// No sequence is longer; a pallet with a later position is taken to have none.
const lastPosition = 200_000

func (in *interpreter) readPlan() {
	plan, listed := &engine.Plan{}, map[engine.Load]bool{}
	var pieces []int
	in.eachRow("Plan", func(c *codec, i int) {
		var op engine.Operation
		var position int
		pieces = append(pieces, 0)
		bindOperation(c, &op, &position, &pieces[i])
		if op.Counted && pieces[i] > 0 && op.PiecesDone > pieces[i] {
			c.fail("Pieces done", complain("The pallet has only %v pieces. Type no more than that.", pieces[i]))
		}
		plan.Operations = append(plan.Operations, op)
		if load := (engine.Load{Job: op.Job, Pallet: op.Pallet}); position > 0 && position <= lastPosition &&
			!listed[load] {
			plan.Sequence = append(plan.Sequence, make([]engine.Load, max(0, position-len(plan.Sequence)))...)
			listed[load] = true
			if plan.Sequence[position-1] != (engine.Load{}) {
				c.fail("Position",
					complain("%v has this position already. Give each pallet its own.", plan.Sequence[position-1].Job))
			}
			plan.Sequence[position-1] = load
		}
	})
	in.eachRow("Trips", func(c *codec, i int) {
		plan.Trips = append(plan.Trips, engine.Trip{})
		bindTrip(c, &plan.Trips[i])
	})
	in.eachRow("Paths", func(c *codec, i int) {
		plan.Paths = append(plan.Paths, engine.Stay{})
		bindStay(c, &plan.Paths[i], false)
	})
	in.eachRow("Charges", func(c *codec, i int) {
		plan.Charges = append(plan.Charges, engine.Charge{})
		bindCharge(c, &plan.Charges[i])
	})
	var shares []shareRow
	in.eachRow("Batches", func(c *codec, i int) {
		shares = append(shares, shareRow{})
		bindShare(c, &shares[i])
	})
	plan.Batches = batchesOf(shares)
	in.keepBegunPallets(plan, pieces)
	if len(plan.Operations)+len(plan.Batches) > 0 {
		in.Plan = plan
	}
}

func batchesOf(shares []shareRow) []engine.Batch {
	slices.SortStableFunc(shares, func(a, b shareRow) int { return a.batch - b.batch })
	var batches []engine.Batch
	for i, s := range shares {
		if i == 0 || s.batch != shares[i-1].batch {
			batches = append(batches, engine.Batch{Length: s.length, Tools: map[string][]string{}})
		}
		b := &batches[len(batches)-1]
		b.Shares = append(b.Shares, s.Share)
		if !slices.Contains(b.Jobs, s.Job) {
			b.Jobs = append(b.Jobs, s.Job)
		}
		if held := slices.Concat(b.Tools[s.Machine], s.tools); len(held) > 0 {
			slices.Sort(held)
			b.Tools[s.Machine] = slices.Compact(held)
		}
	}
	return batches
}
