package team

import (
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// Worker is one thread's graph, with the room that its searches need.
type Worker struct {
	*graph.Graph
	Thread int
	Random search.Random
	Chain  []int32
	Best   *graph.Solution // of the search in hand
	untold bool
	Target shop.Cost
	Board  *search.Board[*graph.Solution]
}

func NewWorker(m *graph.Model, random search.Random, bound shop.Cost, board *search.Board[*graph.Solution]) *Worker {
	return &Worker{Graph: graph.New(m), Random: random, Chain: make([]int32, 0, m.Size()),
		Best: graph.NewSolution(m), Target: bound, Board: board}
}

// StartHere makes the present plan the best of a new search.
func (w *Worker) StartHere() {
	w.Save(w.Best)
	w.untold = true
}

// Note keeps the present plan if it is the best so far, and ends the run if none can be better.
func (w *Worker) Note(quota *search.Quota) {
	if !w.Cost.Less(w.Best.Cost) {
		return
	}
	w.Save(w.Best)
	w.untold = true
	if !w.Target.Less(w.Cost) {
		quota.Finish()
	}
}

// Tell passes the best plan on, if it is new and someone is waiting for news.
func (w *Worker) Tell() {
	if w.untold && w.Board.Due() {
		w.Board.Post(w.Best.Clone())
		w.untold = false
	}
}
