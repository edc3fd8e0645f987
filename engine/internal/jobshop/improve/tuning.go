package improve

import (
	"math"
	"time"

	"flexplan/engine/internal/jobshop/build"
	"flexplan/engine/internal/jobshop/serial"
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
	Small      int // the same for any other shop
	OneWindow  int // up to so many, the whole plan is annealed at once

	PlainBreeding, ListBreeding breeding
	Splicing                    float64 // the share of a plain shop's children that are spliced, not blended
	Seeding                     float64 // the share of a first plan's search that tunes a policy, where lateness counts
	Exploring                   float64 // the share of children whose strategy is drawn at random

	// These are in typical nodes of a critical chain.
	Child, Race, Long, Polish cooling // annealing by estimates
	ListChild, ListPolish     cooling // annealing by lists
	Steady, Pins, Sample      cooling
	Focus, ListFocus          float64 // the shares of their moves that are on a critical chain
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

	Foremost, Next, Last float64 // what a part of the cost counts when it is ahead of the one aimed at, next, or after
	Pin, Deviation       float64
	Waste                float64 // what working time counts in a whole plan

	Tuning       float64   // the share of a large plant's budget that goes to the dispatcher's policy
	PooledTuning float64   // the same with pools, which windows see only in part
	TuningHeat   float64   // the share by which a policy may at first be worse than the one before
	Uses         []float64 // the shares of capacity that rough-cut plans count on, in the order in which they are tried

	Window      int     // nodes
	WindowStep  float64 // the share of a window by which the next is further on
	Sweeps      int
	WindowHeat  float64 // in typical operations on one resource
	WindowFocus float64
	WindowWaste float64
	Slip        float64 // the share by which a sweep may add to the lateness and still be gone on from
	Fading      float64 // the slack at which a price has faded to 1/e, in typical operations
	Overrun     float64 // what passing a latest start costs, as a share of a delay to all that follows

	Straying                 float64 // calendars that differ from the common one by less are first searched without
	FarOff                   float64 // and so are pools that lengthen a small shop's first plan by less
	Without                  float64 // the share of the budget that this takes, if they never bind
	CalendarTrial, PoolTrial float64 // the share of that after which it ends if they do
	Remnant                  float64 // with a smaller share of the budget left, the best plan is only polished
	Seeds                    int     // how many of its plans a population then starts from

	TidyShare float64       // of the time, kept back for tidying
	TidyTime  time.Duration // but no more than this

	ShuttleBreeding breeding
	ShuttleChild    cooling // in typical operations
	Shuttle         shuttle.Settings

	Moves    serial.Settings
	RoughCut build.RoughCutSettings
}

var tuning = parameters{
	SmallPlain: build.InsertionLimit, Small: 800, OneWindow: 1500,

	PlainBreeding: breeding{Generations: 45, Fewest: 3, Most: 120, Effort: 0.2, MostShare: 1.0 / 30, Alike: 0.4},
	ListBreeding:  breeding{Generations: 10, Fewest: 2, Most: 60, Effort: 4, MostShare: 1.0 / 12, Alike: 0.4},
	Splicing:      0.45, Exploring: 0.25, Seeding: 0.3,

	Child: cooling{0.1, 0.03}, Race: cooling{0.15, 0.05}, Long: cooling{0.28, 0.05}, Polish: cooling{0.15, 0.02},
	ListChild: cooling{1, 0.3}, ListPolish: cooling{0.3, 0.03},
	Steady: cooling{0.05, 0.005}, Pins: cooling{4, 0.1}, Sample: cooling{0.03, 0.005},
	Focus: 0.75, ListFocus: 0.9, EmptyDriving: 0.4,

	Scan: cooling{0.25, 0.04}, ScanChild: cooling{0.1, 0.02}, ScanReach: 3, ScanWaste: 0.5, ScanRounds: 8,

	Tenure: 6, TenureRange: 6, TripTenure: 3, Reach: 6, Slower: 0.4,

	Foremost: 4, Next: 0.1, Last: 0.02, Pin: 20, Deviation: 4, Waste: 0.2,

	Tuning: 0.2, PooledTuning: 0.6, TuningHeat: 0.02, Uses: []float64{0.84, 0.8, 0.88, 0.92, 0.75, 0.97},

	Window: 900, WindowStep: 0.33, Sweeps: 16, WindowHeat: 0.06, WindowFocus: 0.75, WindowWaste: 0.4,
	Slip: 0.02, Fading: 0.3, Overrun: 0.1,

	Straying: 0.15, FarOff: 0.25, Without: 0.97, CalendarTrial: 0.6, PoolTrial: 0.2, Remnant: 0.1, Seeds: 6,

	TidyShare: 0.03, TidyTime: 500 * time.Millisecond,

	ShuttleBreeding: breeding{Generations: 18, Fewest: 2, Most: 60, Effort: 1.5, MostShare: 1.0 / 12, Alike: 0.4},
	ShuttleChild:    cooling{0.02, 0.004},
	Shuttle:         shuttle.Settings{Reach: 1.5, Softness: 0.45, Units: 0.5, Idle: 0.3},

	Moves: serial.Settings{NewMachine: 0.35, NewEnd: 0.1, NewVehicle: 0.2, SwapVehicles: 0.25, AnyRival: 0.3,
		Farther:  0.68,
		WholeJob: 0.35, Overshoot: 1, Following: 0.2, LookBack: 3, Vehicles: 4, EmptyHarm: 2, WaitHarm: 0.5,
		LeastIdle: 0.1},
	RoughCut: build.RoughCutSettings{Passes: 30, FirstPrice: 3, Crowding: 1, Learning: 0.4, Momentum: 0.6,
		Queueing: 1, Straying: 3, Driving: 1.1},
}

// A budget counts in iterations, each about as long as one move of annealing by estimates in a small shop.
const (
	nominalSpeed = 6e6 // iterations a second on one thread; it only decides how time is cut into rounds
	tabuEffort   = 16  // one move of the tabu search
	listEffort   = 16  // one move on a list
)
