// Package team runs a job shop search on all threads, and keeps its best plan.
package team

import (
	"context"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// Team is one run of the search over all threads.
type Team struct {
	*graph.Model
	Budget  *search.Run
	Workers []*Worker
	Best    *graph.Solution
	Target  shop.Cost
	GoesOn  func() bool // if set, it is asked after each round
	stopped bool
	board   *search.Board[*graph.Solution]
}

func New(ctx context.Context, s *shop.Shop, bound shop.Cost, budget search.Budget, watch func(*graph.Solution)) *Team {
	t := &Team{Budget: search.Start(ctx, budget), Model: graph.NewModel(s), Target: bound,
		board: search.NewBoard(func(a, b *graph.Solution) bool { return a.Cost.Less(b.Cost) }, watch)}
	for thread := range budget.Threads {
		t.Workers = append(t.Workers, NewWorker(t.Model, search.NewRandom(budget.Seed, thread), t.Target, t.board))
		t.Workers[thread].Thread = thread
	}
	return t
}

func (t *Team) Going() bool {
	return !t.stopped && t.Size() > 0 && t.Budget.Left() > 0 && t.Target.Less(t.Best.Cost)
}

func (t *Team) Offer(plan *graph.Solution) {
	if t.Best == nil || plan.Cost.Less(t.Best.Cost) {
		t.Best = plan
		t.board.Post(plan)
	}
}

// Round runs a search on every thread and returns what each found.
func (t *Team) Round(share float64, work func(w *Worker, quota *search.Quota)) []*graph.Solution {
	found := make([]*graph.Solution, len(t.Workers))
	t.Budget.Round(share, func(thread int, quota *search.Quota) {
		w := t.Workers[thread]
		work(w, quota)
		found[thread] = w.Best.Clone()
	})
	for _, plan := range found {
		t.Offer(plan)
	}
	t.stopped = t.GoesOn != nil && !t.GoesOn()
	return found
}
