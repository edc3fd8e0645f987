package onfloor

import (
	"math"
)

// cooling is a run of annealing, in typical operations.
type cooling struct{ Hot, Cold float64 }

func (c cooling) at(progress float64) float64 { return c.Hot * math.Pow(c.Cold/c.Hot, progress) }

// parameters holds every tuning value of the search. They were set on the benchmarks of docs/figures.md.
type parameters struct {
	Tiny     int // up to so many nodes, annealing on the floor can find a plan by itself
	Small    int // beyond so many, dispatching is tried
	Middling int // up to so many, the search without the rules is far better than its first plan

	// The shares of the budget for the search without the rules: where they do not bind, in a tiny shop,
	// where they bind mildly, in a middling shop, and otherwise.
	Unbound, TinyShare, MildShare, MiddlingShare, BoundShare float64

	Mild      float64 // the share that they may add to a first plan's cost and count as mild
	Promising float64 // a way of running plans that is worse than another by more is dropped
	Hearing   float64 // the search goes on for so many runs' time between two plans that are run

	Walk, Polish, Pins cooling
	Spread             float64 // what the pallets' mean end counts beside the makespan
	Rounds             int
	Finishing          float64 // the runs of the real floor that are kept time for, after each round of tuning
	Carrying           float64 // a rough plan that the real floor makes worse by more does not carry over
	Throughout         float64 // the share of tuning that goes to changes which hold throughout
	PolicyHeat         float64 // the share by which a policy may at first be worse than the one before

	Ripple    float64 // a repair that departs by fewer typical operations is taken at once
	Hurries   int     // how often work is brought forward for a pin
	PinEffort int64   // the iterations of annealing after that
}

var tuning = parameters{
	Tiny: 160, Small: 200, Middling: 1500, MiddlingShare: 0.4,
	Unbound: 0.99, TinyShare: 0.2, MildShare: 0.85, BoundShare: 0.15,
	Mild: 0.12, Promising: 0.3, Hearing: 25,
	Walk: cooling{0.12, 0.02}, Polish: cooling{0.02, 0.005}, Pins: cooling{1, 0.05}, Spread: 0.3,
	Rounds: 10, Finishing: 1.3, Carrying: 0.1, Throughout: 0.7, PolicyHeat: 0.02,
	Ripple: 6, Hurries: 8, PinEffort: 2_000_000,
}

// A budget counts in the iterations of package improve.
const (
	nominalSpeed   = 6e6
	nodeEffort     = 1 // placing one node
	dispatchEffort = 4
	routeEffort    = 100 // the same where trips are routed
)
