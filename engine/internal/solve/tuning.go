package solve

import "time"

// tuning holds every tuning value of the search. Lengths and temperatures are in typical operations, and a thrift is
// how much later work may end to save a unit of machine time.
var tuning = struct {
	// Sizes, in operations.
	Tiny     int // every plan can be given its paths
	Small    int // work may pass other work
	Thorough int // a repair tries all its manners, and a first plan is made job by job

	// First plans and repairs.
	Reach           int   // see timeline.Preferences
	ShortReach      int   // in a hurry, and where work comes in the order of time
	Unhurried       int   // pallets that are placed with care even when the time is up
	LookBack        int64 // from the last pallet, for the others
	Reroutings      int
	Attempts        int // at any valid plan
	SureAttempts    int // those of them that are made even when the time is up
	AttemptedEvents int
	Hurries         int // of the work before a missed pin
	Slides          int // of a drop that cannot start on time
	FirstThrift     float64
	StepwiseThrift  float64
	PutOff          float64 // by how much chance delays a job of mean weight in a population's first plans

	// Dispatching.
	Dispatch                  dispatchWeights
	Dispatches, DispatchShare float64 // the most rounds of tuning, and the most of the budget
	DispatchGap               float64 // it ends if its plans are so many times later than those made job by job

	// Shares of the budget.
	BatchShare float64
	Finishing  float64
	TidyTime   time.Duration
	FastTrial  float64 // after which a fast path ends if further rules bind
	FastShare  float64
	TinyShare  float64 // of a fast path, where paths are annealed afterwards
	Close      float64 // further rules bind if they cost more than this
	Straying   float64 // how much calendars may differ and still count as one
	LineLead   float64 // a machine with so many times the load of any other is the plant's one line

	// Annealing.
	Meetings     float64 // of the threads
	Hot, Cold    float64
	Quench       float64 // the last share, in which it cools to nothing
	UsualCost    float64 // of a late job; the temperature is in proportion
	SteadyHeat   float64
	MakespanHeat float64
	Sooner       float64 // by how much a plan's end is aimed to improve
	Memory       float64 // of the merit of a kind of move, in rounds
	Curiosity    float64 // the merit of a kind that has gained nothing

	// Moves into gaps. Shares are of the moves.
	Steps         int // for each job in a round
	MostRivals    int
	MostPallets   int32
	Focus         float64 // start from a job that costs something
	BehindShare   float64 // and is later than in the rough-cut plan
	SweepShare    float64
	TailShare     float64 // take only the ends of pallets
	FarShare      float64 // take rivals from any time since the release
	SeedFirst     float64
	BackwardShare float64
	Jitter        float64 // of the order in which jobs go back
	Noise         float64
	StepThrift    float64
	LeftThrift    float64
	RightThrift   float64

	// Moves into orders.
	OrderPrior, OrderHeat  float64
	NewMachine, NewVehicle float64
	TripShare              float64
	AnyRival               float64 // pass work on another resource
	Farther                float64 // pass one more
	WholeJob               float64
	Following              float64 // later steps follow closely

	// Moves into runs. Stake is for a machine on which everything turns.
	RunPrior, StakePrior  float64
	RunSteps, StakeSteps  float64 // for each pair of operations
	EndRate               float64 // of a stretch's end, against its jobs' lateness
	LongLine, LongestLine int

	// Vehicles. Values for a busy fleet hold in full from one load on, and not at all below another.
	BusyFleet, FullFleet     float64
	Allowance, BusyAllowance float64 // for waiting for a vehicle, in drives
	Bare, BusyBare           float64 // the share of the search that leaves vehicles out
	BusyDriving              float64

	// Paths.
	Fill                     float64 // see traffic.Request
	Hindrance, Charging      float64 // how much of what those have cost is allowed for
	RoutingPause, EarlyPause float64 // between routings, in the time that one takes
	Slack                    float64 // see shop.Shop
	Routings, PathShare      float64 // that are kept for the end; the most of the search that those may take
	PathHot, PathCold        float64
}{
	Tiny: 60, Small: 500, Thorough: 3000,

	Reach: 256, ShortReach: 8, Unhurried: 500, LookBack: 100, Reroutings: 4, Attempts: 300, SureAttempts: 4,
	AttemptedEvents: 60_000, Hurries: 3, Slides: 6, FirstThrift: 3, StepwiseThrift: 0.3, PutOff: 10,

	Dispatch:   dispatchWeights{Ahead: 2, Changeover: 40, Price: 8},
	Dispatches: 40, DispatchShare: 0.12, DispatchGap: 1.3,

	BatchShare: 0.8, Finishing: 0.2, TidyTime: 100 * time.Millisecond,
	FastTrial: 0.3, FastShare: 0.97, TinyShare: 0.2, Close: 0.01, Straying: 0.15, LineLead: 1.5,

	Meetings: 20, Hot: 1.5, Cold: 0.25, Quench: 0.05, UsualCost: 2.2, SteadyHeat: 0.05, MakespanHeat: 0.2,
	Sooner: 1, Memory: 20, Curiosity: 0.05,

	Steps: 2, MostRivals: 5, MostPallets: 4, Focus: 0.9, BehindShare: 0.8, SweepShare: 0.3, TailShare: 0.75,
	FarShare: 0.3, SeedFirst: 0.4, BackwardShare: 0.5, Jitter: 18, Noise: 1.1,
	StepThrift: 2, LeftThrift: 1.5, RightThrift: 1,

	OrderPrior: 1, OrderHeat: 0.5, NewMachine: 0.3, NewVehicle: 0.2, TripShare: 0.35, AnyRival: 0.2, Farther: 0.5,
	WholeJob: 0.3, Following: 0.2,

	RunPrior: 0.5, StakePrior: 30, RunSteps: 0.3, StakeSteps: 30, EndRate: 1, LongLine: 30, LongestLine: 500,

	BusyFleet: 0.68, FullFleet: 0.76, Allowance: 0.2, BusyAllowance: 0.3, Bare: 0.65, BusyBare: 0.97, BusyDriving: 3,

	Fill: 0.25, Hindrance: 0.5, Charging: 1, RoutingPause: 2, EarlyPause: 10, Routings: 6, Slack: 0.3, PathShare: 0.25,
	PathHot: 0.5, PathCold: 0.05,
}

// A budget counts in iterations, each about as long as placing one operation takes.
const (
	nominalSpeed   = 1.5e6 // iterations a second on one thread; it only decides how time is cut into rounds
	packEffort     = 2
	stepEffort     = 24
	routeEffort    = 60
	dispatchEffort = 8
)
