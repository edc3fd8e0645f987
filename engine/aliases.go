package engine

import (
	"time"

	"flexplan/engine/plant"
)

// The tables of a plant; see package [plant].
type (
	Plant         = plant.Plant
	System        = plant.System
	Objective     = plant.Objective
	PriorityScale = plant.PriorityScale
	SetupRule     = plant.SetupRule
	TrafficRule   = plant.TrafficRule
	Crew          = plant.Crew
	Fixture       = plant.Fixture
	Hall          = plant.Hall
	Metric        = plant.Metric
	Position      = plant.Position
	Machine       = plant.Machine
	Job           = plant.Job
	JobStatus     = plant.JobStatus
	Step          = plant.Step
	Lot           = plant.Lot
	AGV           = plant.AGV
	Route         = plant.Route
	Point         = plant.Point
	Shift         = plant.Shift
	Holiday       = plant.Holiday
	Downtime      = plant.Downtime
	Changeover    = plant.Changeover
	Tool          = plant.Tool
	Flow          = plant.Flow
	Clearance     = plant.Clearance
)

// The values of those types.
const (
	JobShop      = plant.JobShop
	Loop         = plant.Loop
	Carousel     = plant.Carousel
	Makespan     = plant.Makespan
	Lateness     = plant.Lateness
	ByWeight     = plant.ByWeight
	ByRank       = plant.ByRank
	Rectilinear  = plant.Rectilinear
	Straight     = plant.Straight
	Aisles       = plant.Aisles
	JobOpen      = plant.JobOpen
	JobOnHold    = plant.JobOnHold
	JobCancelled = plant.JobCancelled
	JobDone      = plant.JobDone
	WholePallet  = plant.WholePallet
	WholeJob     = plant.WholeJob
	PerPallet    = plant.PerPallet
	PerRun       = plant.PerRun
	Any          = plant.Any

	FreeTraffic     = plant.FreeTraffic
	ReservedTraffic = plant.ReservedTraffic
)

// A plan; see package [plant].
type (
	Item      = plant.Item
	Plan      = plant.Plan
	Task      = plant.Task
	Load      = plant.Load
	Operation = plant.Operation
	Pin       = plant.Pin
	Status    = plant.Status
	Trip      = plant.Trip
	Stay      = plant.Stay
	Charge    = plant.Charge
	Batch     = plant.Batch
	Share     = plant.Share
)

// The values of those types.
const (
	PinMachine = plant.PinMachine
	PinTime    = plant.PinTime
	Started    = plant.Started
	Done       = plant.Done
)

// Mistakes and messages; see package [plant].
type (
	Phrase   = plant.Phrase
	Text     = plant.Text
	Code     = plant.Code
	Problem  = plant.Problem
	Problems = plant.Problems
)

// Time; see package [plant].
type (
	Time = plant.Time
	Span = plant.Span
)

// The values of those types.
const (
	Second  = plant.Second
	Minute  = plant.Minute
	Hour    = plant.Hour
	Day     = plant.Day
	Horizon = plant.Horizon
)

// A layout; see package [plant].
type (
	Layout = plant.Layout
	Place  = plant.Place
)

// The questions; see package [plant].
type (
	Question = plant.Question
)

// The values of those types.
const (
	Arranging = plant.Arranging
	Batching  = plant.Batching
)

// Say returns a Text.
func Say(phrase Phrase, values ...any) Text { return plant.Say(phrase, values...) }

// WallClock returns the first instant at which the zone's clocks show the given reading, whose own zone is ignored.
// A reading that the clocks skip in spring gives the instant at which they jump.
func WallClock(reading time.Time, zone *time.Location) time.Time {
	return plant.WallClock(reading, zone)
}
