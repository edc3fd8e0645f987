package improve

import (
	"math"

	"flexplan/engine/internal/jobshop/dated"
	"flexplan/engine/internal/jobshop/shuttle"
)

// cooling is a run of annealing, in units that each search names.
type cooling struct{ Hot, Cold float64 }

// at returns the temperature once a share of the run is over.
func (c cooling) at(progress float64) float64 { return c.Hot * math.Pow(c.Cold/c.Hot, progress) }

// breeding says how large a population is, and how long each child is improved.
type breeding struct {
	Generations  float64 // that the budget should last for
	Fewest, Most float64 // members
	Effort       float64 // iterations for a child, for each node squared
	MostShare    float64 // of the budget for one child
	Alike        float64 // the share of the first plans' mean distance within which two count as the same
}

// parameters holds every tuning value of the search. They were set on the benchmarks of docs/figures.md.
type parameters struct {
	SmallPlain int // up to so many nodes, a plain shop is bred
	Small      int // up to so many operations, so is one with due dates or pools

	PlainBreeding breeding
	Splicing      float64 // the share of a plain shop's children that are spliced, not blended
	Exploring     float64 // the share of children whose strategy is drawn at random

	// These are in typical nodes of a critical chain.
	Child, Race, Long, Sample cooling
	Focus                     float64 // the share of their moves that are on a critical chain
	EmptyDriving              float64 // what it counts beside the makespan, over the number of vehicles

	Scan, ScanChild cooling // in typical operations
	ScanReach       int     // how many pieces of work one may pass in a scan
	ScanWaste       float64 // what working time counts beside the longest path
	ScanRounds      int

	Tenure, TenureRange int // of the tabu search, in iterations
	// so many times longer for a trip: a vehicle has many more ways to go round in circles
	TripTenure int
	Slower     float64 // what a slower machine counts beside the longest path
	// how far work moves inside a block with gaps, and how many places are tried elsewhere
	Reach int

	ShuttleBreeding breeding
	ShuttleChild    cooling // in typical operations
	Shuttle         shuttle.Settings

	DatedBreeding breeding
	Dated         dated.Settings
}

var tuning = parameters{
	SmallPlain: 2500, Small: 800,

	PlainBreeding: breeding{Generations: 45, Fewest: 3, Most: 120, Effort: 0.2, MostShare: 1.0 / 30, Alike: 0.4},
	Splicing:      0.45, Exploring: 0.25,

	Child: cooling{0.1, 0.03}, Race: cooling{0.15, 0.05}, Long: cooling{0.28, 0.05}, Sample: cooling{0.03, 0.005},
	Focus: 0.75, EmptyDriving: 0.4,

	Scan: cooling{0.25, 0.04}, ScanChild: cooling{0.1, 0.02}, ScanReach: 3, ScanWaste: 0.5, ScanRounds: 8,

	Tenure: 6, TenureRange: 6, TripTenure: 3, Reach: 6, Slower: 0.4,

	ShuttleBreeding: breeding{Generations: 18, Fewest: 2, Most: 60, Effort: 1.5, MostShare: 1.0 / 12, Alike: 0.4},
	ShuttleChild:    cooling{0.02, 0.004},
	Shuttle:         shuttle.Settings{Reach: 1.5, Softness: 0.45, Units: 0.5, Idle: 0.3},

	DatedBreeding: breeding{Generations: 20, Fewest: 2, Most: 60, Effort: 0.15, MostShare: 1.0 / 12, Alike: 0.4},
	Dated: dated.Settings{Hot: 0.5, Cold: 0.15, Focus: 0.9, Farther: 0.68, WholeJob: 0.35, Overshoot: 1,
		Following: 0.2},
}

// A budget counts in iterations, each about as long as one move of annealing by estimates in a small shop.
const (
	nominalSpeed = 6e6 // iterations a second on one thread; it only decides how time is cut into rounds
	tabuEffort   = 16  // one move of the tabu search
)
