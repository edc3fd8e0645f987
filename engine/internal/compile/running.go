package compile

import (
	"math"
	"slices"

	"flexplan/engine/internal/profile"
	"flexplan/engine/internal/shop"
	"flexplan/engine/plant"
)

// isRunning reports whether an operation that has begun goes on after Now, unless a later step has begun too.
func (r *Remaining) isRunning(op *plant.Operation) bool {
	return op.Status == plant.Started || op.Status == "" && op.End > r.Plant.Now
}

// endOfRunning returns when a started operation ends, by the calendars as they are now, and not before Now.
// Where its pieces have been counted, the rest take their time from Now.
func (r *Remaining) endOfRunning(op *plant.Operation) plant.Time {
	a, job, known := r.AlternativeOf(op)
	if !known {
		return max(op.End, r.Plant.Now)
	}
	phases, needs := r.PhasesOf(op)
	end := max(r.Plant.Now, plant.Time(phases.End))
	if op.Counted {
		hours, pieces := r.Calendars[a.Index], job.Pieces(op.Pallet)
		if needs != nil {
			hours = needs.Runner.Hours
		}
		from := int64(r.Plant.Now)
		if op.PiecesDone == 0 {
			from = max(from, phases.Run)
		}
		left := float64(a.LengthFor(job, op.Pallet)-a.Setup) * float64(pieces-op.PiecesDone) / float64(pieces)
		end = plant.Time(from)
		if left >= 1 {
			_, done := hours.Run(from, int64(math.Round(left)))
			end = plant.Time(done)
		}
	} else if end < op.End {
		r.sooner++
	}
	return end
}

// restaffed returns when the run begins of each operation that is still being set up at Now. A breakdown may have
// put that off to when its people are at other work that has begun.
func (r *Remaining) restaffed() map[plant.Task]plant.Time {
	var setting []plant.Operation
	crews := freeCrews{r.pools, map[int32]*profile.Profile{}}
	for _, op := range r.From.Operations {
		if !r.hasBegun(&op) || op.End <= r.Plant.Now && op.Status != plant.Started {
			continue
		}
		p, needs := r.PhasesOf(&op)
		if needs == nil {
			continue
		}
		crews.take(needs.Setter, p.Start, p.SetUp)
		hasOwnStart := op.RunStart > op.Start && (!op.Counted || op.PiecesDone == 0)
		if r.isRunning(&op) && hasOwnStart && p.Run >= r.Shop.Now {
			setting = append(setting, op)
		} else {
			crews.take(needs.Runner, p.Run, max(p.End, int64(op.End)))
		}
	}
	slices.SortStableFunc(setting, func(a, b plant.Operation) int { return int(a.RunStart - b.RunStart) })
	runs := map[plant.Task]plant.Time{}
	for _, op := range setting {
		p, needs := r.PhasesOf(&op)
		start, end, need := p.Run, p.End, needs.Runner
		if length := need.Hours.Working(start, end); length > 0 && need.Pool != shop.NoPool {
			start, end = need.Earliest(crews.of(need.Pool), start, length, shop.Horizon)
		}
		crews.take(need, start, end)
		runs[op.Task] = plant.Time(start)
	}
	return runs
}

// freeCrews is what work that has begun leaves of the crews.
type freeCrews struct {
	pools []shop.Pool
	free  map[int32]*profile.Profile
}

func (c freeCrews) of(pool int32) *profile.Profile {
	if c.free[pool] == nil {
		c.free[pool] = new(c.pools[pool].Free())
	}
	return c.free[pool]
}

func (c freeCrews) take(need shop.Need, from, to int64) {
	if need.Pool == shop.NoPool {
		return
	}
	for span := range need.Hours.Spans(from, to) {
		c.of(need.Pool).Add(span.From, span.To, -need.Amount)
	}
}
