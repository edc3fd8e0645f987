package plant

import (
	"slices"
)

// Item is an operation or a trip of a plan, by its index there.
type Item struct {
	IsTrip bool
	Index  int
}

// Plan says where and when every operation is done, and which vehicle brings each pallet.
type Plan struct {
	Operations []Operation
	Trips      []Trip  // one vehicle's trips with the same times are driven in this order
	Sequence   []Load  // the loading order of a loop or carousel; a zero Load is a turn in which nothing was loaded
	Batches    []Batch // in the order in which they run, when magazines limit the plan

	// With reserved traffic or batteries: every place that each vehicle passes, from its Start on, and its charges.
	Paths   []Stay
	Charges []Charge
}

// Task names one step of one pallet.
type Task struct {
	Job    string
	Pallet int // from 1
	Step   float64
}

// Load names one pallet.
type Load struct {
	Job    string
	Pallet int
}

// Operation is a task done on a machine. Its End includes any pause over time off.
type Operation struct {
	Task
	Machine    string
	Start, End Time
	Pin        Pin
	Status     Status
	Untimed    bool // in a plan to start from: it has no times yet, and only its Machine and Pin count

	// An operation has up to three phases: a changeover, before Start; its setup, from Start; and its run.
	// These say where one begins, in plants where it may have to wait for people or be left out.
	// At zero, it follows at once on the machine's last operation, or on the setup.
	ChangeoverStart, RunStart Time

	// With buffers and no AGVs: when the pallet sets off for its next machine. It does so at once if that is later.
	Leave Time

	// Of a started operation whose pieces have been Counted: how many are done at Now. The rest take their time from
	// Now.
	PiecesDone int
	Counted    bool
}

// Pin is what the search may not change about an operation.
type Pin string

// The pins. The empty Pin leaves the operation free.
const (
	PinMachine Pin = "machine"
	PinTime    Pin = "time" // its machine and its start
)

// Status says how far the shop floor has got with an operation.
type Status string

// The statuses. The empty Status is work still to come.
const (
	Started Status = "started"
	Done    Status = "done"
)

// Trip brings a pallet to a task. The vehicle sets off empty at EmptyStart and picks the pallet up at Start.
type Trip struct {
	Task
	AGV, From, To          string
	EmptyStart, Start, End Time
	Pinned                 bool // to its vehicle
}

// Stay is a vehicle at a machine or point. One vehicle's stays are in time order, and it never leaves its last.
type Stay struct {
	AGV, Place    string
	Arrive, Leave Time
}

// Charge is a vehicle at a charger.
type Charge struct {
	AGV, Place string
	Start, End Time
}

// Batch is a set of jobs that are made with one loading of the magazines.
type Batch struct {
	Jobs   []string
	Length Time                // the load of its busiest machine
	Tools  map[string][]string // by machine
	Shares []Share
}

// Share is the pieces of one step that a machine makes.
type Share struct {
	Job     string
	Step    float64
	Machine string
	Pieces  int
}

// End returns the end of the last operation. That is the makespan, unless a Wait follows it.
func (p *Plan) End() Time {
	var end Time
	for i := range p.Operations {
		end = max(end, p.Operations[i].End)
	}
	return end
}

// Clone returns a copy whose operations, trips and sequence can be changed.
func (p *Plan) Clone() *Plan {
	return &Plan{slices.Clone(p.Operations), slices.Clone(p.Trips), slices.Clone(p.Sequence), p.Batches,
		p.Paths, p.Charges}
}
