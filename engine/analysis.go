package engine

import "flexplan/engine/internal/explain"

type (
	// Analysis is what a valid plan comes to.
	Analysis = explain.Analysis
	// Outcome is how a job fares.
	Outcome = explain.Outcome
	// Use is how a machine or vehicle spends its working time until the plan ends.
	Use = explain.Use
	// Pool is a crew or a fixture, with what a plan takes of it.
	Pool = explain.Pool
	// Hold is people or a fixture taken for a stretch without a pause.
	Hold = explain.Hold
	// Level is how much of a crew or fixture there is during a span, and how much of that is taken.
	Level = explain.Level
	// Phase is what something is held for.
	Phase = explain.Phase
	// Phases are an operation's setup, run and wait.
	Phases = explain.Phases
	// Cause is what a pallet spends time on.
	Cause = explain.Cause
	// Spell is time that a pallet spends on one cause.
	Spell = explain.Spell
	// Buffer is how a machine's places for pallets are taken.
	Buffer = explain.Buffer
	// Stint is a vehicle's drive along one route, or time that it spends at one place.
	Stint = explain.Stint
	// Doing is what a vehicle spends a stint on.
	Doing = explain.Doing
	// Move is an operation that has another machine or start than in an earlier plan.
	Move = explain.Move
)

// The causes. Working and Travelling are progress; the rest are waits.
const (
	Working           = explain.Working
	Travelling        = explain.Travelling
	WaitForRelease    = explain.WaitForRelease
	WaitForNow        = explain.WaitForNow
	WaitForMachine    = explain.WaitForMachine
	WaitForChangeover = explain.WaitForChangeover
	WaitForShift      = explain.WaitForShift
	WaitForDowntime   = explain.WaitForDowntime
	WaitForVehicle    = explain.WaitForVehicle
	WaitForPin        = explain.WaitForPin
	WaitForBatch      = explain.WaitForBatch
	WaitForLine       = explain.WaitForLine
	WaitForCrew       = explain.WaitForCrew
	WaitForFixture    = explain.WaitForFixture
	WaitForJob        = explain.WaitForJob
	Resting           = explain.Resting
	WaitForBuffer     = explain.WaitForBuffer
	WaitForLane       = explain.WaitForLane
	WaitForCharger    = explain.WaitForCharger
	WaitAsPlanned     = explain.WaitAsPlanned
)

// What a vehicle does.
const (
	DrivingEmpty  = explain.DrivingEmpty
	DrivingLoaded = explain.DrivingLoaded
	Charging      = explain.Charging
	HeldUp        = explain.HeldUp
	AwaitingPlace = explain.AwaitingPlace
)

// The phases.
const (
	ForChangeover = explain.ForChangeover
	ForSetup      = explain.ForSetup
	ForRun        = explain.ForRun
	ForOperation  = explain.ForOperation
	ForPallet     = explain.ForPallet
)

// Analyse works out a plan's figures. The plan should be one that Check accepts; of any other it counts what it can.
func (m *Model) Analyse(plan *Plan) *Analysis {
	return explain.Analyse(m.compiled, plan, m.planner.EarliestEnds(plan))
}

// Totals adds up spells by cause and resource, the longest first. Work and travel are each added up as a whole.
func Totals(spells []Spell) []Spell { return explain.Totals(spells) }

// Changes compares two plans. It returns what moved, the farthest first, and how many operations are new and gone.
func Changes(before, after *Plan) (moved []Move, added, removed int) {
	return explain.Changes(before, after)
}

// Turns returns the laps of a loop or the beats of a carousel in a valid plan, and nothing for a job shop.
// A beat begins with the table's turn. Pallet n of the sequence is at machine m in turn n + m, all counted from 0.
func (m *Model) Turns(plan *Plan) []Span { return explain.Turns(m.compiled, plan) }

// BatchSpans returns when each of a plan's batches runs, and the tool change before each but the first.
func (m *Model) BatchSpans(plan *Plan) (batches, changes []Span) {
	return explain.BatchSpans(m.compiled, plan)
}
