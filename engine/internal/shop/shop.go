// Package shop is the work that remains to be planned, with every name resolved to an index, and the rules by which
// a resource's work is timed. Times are milliseconds.
package shop

import (
	"slices"

	"flexplan/engine/internal/calendar"
	"flexplan/engine/internal/network"
	"flexplan/engine/internal/traffic"
)

// Nowhere stands for no machine, no vehicle or no known place.
const Nowhere = -1

// Horizon is the time by which every plan must end: ten years.
const Horizon int64 = 3653 * 24 * 3600 * 1000

// Shop is the work that remains to be planned, with every name resolved to an index.
type Shop struct {
	Resources []Resource // the machines, then the vehicles
	Machines  int
	Jobs      []Job
	Pallets   []Pallet // a job's pallets stand together
	Pools     []Pool   // the crews and fixtures; the first stands for none
	Travel    *Table   // between machines when there are no vehicles; nil when moving takes no time
	// when pallets can travel, where Travel stands in for vehicles that are left out; else nil
	TravelHours *calendar.Calendar
	Now         int64
	Lateness    bool  // minimise weighted lateness, then makespan
	Margin      int64 // among plans of equal lateness, prefer jobs to end this long before they are due
	Steady      bool  // change the saved plan as little as possible

	ClaimsAhead  bool                  // a trip takes its pallet's next place as it begins
	Slack        int64                 // jobs are scored as if they ended so much working time later
	Roster       *traffic.Roster       // nil unless vehicles have paths
	ToolsChanged func(end int64) int64 // when a batch can begin, after the last has ended; nil with no batches
}

// Resource is a machine or a vehicle. Both need a gap between two pieces of work:
// a machine changes over from family to family, a vehicle drives empty from place to place.
type Resource struct {
	Calendar *calendar.Calendar // nil when it always works
	Pauses   bool               // whether work, or a vehicle's empty drive, may pause over time off
	Gaps     *Table
	Loaded   *Table // vehicles only
	FreeAt   int64
	State    int32 // its family or place at FreeAt, or Nowhere
	Routine  int32 // what a machine is set up for at FreeAt; see Needs

	Handling int64   // of a vehicle: the part of a trip at each end
	Places   int32   // of a machine: how many pallets can be there at once; 0 is unlimited
	Leaving  []int64 // when those go that past work has left there and that the shop does not have there
}

// Job is an order whose pallets share a due date.
type Job struct {
	Due      int64
	Weight   float64 // 0 when it has no due date
	PastEnd  int64   // the end of its work that is no longer planned
	Family   int32
	Vehicles []int32 // indices into Resources
	After    []int32 // the jobs that must have ended before one of its pallets begins
	Batch    int32
	Fixture  int32           // the pool of which each pallet holds a unit
	Loaded   map[Drive]int64 // its own loaded times, where they differ
}

// Drive is a loaded drive by the vehicles that share a table of times.
type Drive struct {
	Table    *Table
	From, To int32
}

// Pallet is a chain of steps.
type Pallet struct {
	Job     int32
	Ready   int64
	Origin  int32 // the machine at which it stands, or Nowhere before its first step
	Arrives int64 // when it takes a place there, if it is on its way at Now
	Begun   bool  // it has its fixture already, and waits for no other job
	Steps   []Step
}

// Step is one operation of a pallet, with the trip that brings the pallet to it.
type Step struct {
	Choices  []Choice
	Vehicles []int32 // those that may bring the pallet
	Pinned   bool    // it must start at Saved.Start
	Saved    Booking
	Trip     Booking // the saved trip
}

// Choice is a machine that can do a step, and how long it takes there.
type Choice struct {
	Machine int32
	Time    int64  // its setup and its run
	Needs   *Needs // nil when it takes nothing but the machine
}

// Booking is where and when a saved plan has a piece of work.
type Booking struct {
	Known    bool
	Resource int32 // Nowhere when the saved one can no longer do it
	Start    int64
	End      int64
	Order    int32 // breaks ties between equal starts
	Held     bool  // it starts no earlier than Start, even when it could

	Changeover, Run int64 // when those phases begin, where they may have to wait; else 0
}

// Table holds a time for each pair of places or families. From Nowhere, every time is 0.
type Table struct {
	size  int32
	times []int64
}

// NewTable returns a table of zeros.
func NewTable(size int) *Table { return &Table{int32(size), make([]int64, size*(size+1))} }

// NoGaps returns a table that is all zeros for good, and takes the room of a single row.
func NoGaps(size int) *Table { return &Table{0, make([]int64, size)} }

// At returns the time from one to the other.
func (t *Table) At(from, to int32) int64 { return t.times[(from+1)*t.size+to] }

// Set sets the time from one to the other.
func (t *Table) Set(from, to int32, time int64) { t.times[(from+1)*t.size+to] = time }

// StartingAs returns a copy in which the times from Nowhere are those from a given state.
func (t *Table) StartingAs(state int32) *Table {
	c := &Table{t.size, slices.Clone(t.times)}
	copy(c.times[:t.size], t.times[(state+1)*t.size:])
	return c
}

// MeanChange returns the mean time between two that differ.
func (t *Table) MeanChange() (mean float64) {
	for from := range t.size {
		for to := range t.size {
			if from != to {
				mean += float64(t.At(from, to)) / float64(t.size*(t.size-1))
			}
		}
	}
	return mean
}

// Plus returns a copy in which each time between two that differ is longer by a share of itself and by an amount.
func (t *Table) Plus(share float64, amount int64) *Table {
	c := &Table{t.size, slices.Clone(t.times)}
	for from := range t.size {
		for to := range t.size {
			if time := t.At(from, to); from != to && time < network.NoWay {
				c.Set(from, to, time+int64(share*float64(time))+amount)
			}
		}
	}
	return c
}

// IsZero reports whether the table was made by NoGaps.
func (t *Table) IsZero() bool { return t.size == 0 }

// Hold makes the shop steady: saved operations start no earlier than saved, new ones no earlier than a moment,
// and as little as possible changes.
func (s *Shop) Hold(newFrom int64) {
	s.Steady = true
	for p := range s.Pallets {
		for i := range s.Pallets[p].Steps {
			if saved := &s.Pallets[p].Steps[i].Saved; saved.Known {
				saved.Held = true
			} else if newFrom > s.Now {
				saved.Held, saved.Start = true, newFrom
			}
		}
	}
}

// Operations returns how many steps are left of all pallets.
func (s *Shop) Operations() (count int) {
	for p := range s.Pallets {
		count += len(s.Pallets[p].Steps)
	}
	return count
}

// HasVehicles reports whether pallets wait for vehicles.
func (s *Shop) HasVehicles() bool { return len(s.Resources) > s.Machines }

// Carry returns how long a job's pallet travels, on a vehicle or, with Nowhere, without one.
func (s *Shop) Carry(job, vehicle, from, to int32) int64 {
	table := s.Travel
	if vehicle != Nowhere {
		table = s.Resources[vehicle].Loaded
	}
	if table == nil || from == to || from == Nowhere {
		return 0
	}
	if own := s.Jobs[job].Loaded; own != nil {
		if time, ok := own[Drive{table, from, to}]; ok {
			return time
		}
	}
	return table.At(from, to)
}

// QuickestCarry returns the least time in which any of the vehicles carries the job's pallet.
func (s *Shop) QuickestCarry(job int32, vehicles []int32, from, to int32) int64 {
	if !s.HasVehicles() || from == to || from == Nowhere {
		return s.Carry(job, Nowhere, from, to)
	}
	quickest := network.NoWay
	var last *Table
	for _, vehicle := range vehicles {
		if table := s.Resources[vehicle].Loaded; table != last {
			quickest, last = min(quickest, s.Carry(job, vehicle, from, to)), table
		}
	}
	return quickest
}

// QuickestTable returns the least time in which any vehicle carries a pallet between two machines.
func (s *Shop) QuickestTable() *Table {
	quickest := s.Resources[s.Machines].Loaded
	seen := map[*Table]bool{quickest: true}
	for _, vehicle := range s.Resources[s.Machines:] {
		if seen[vehicle.Loaded] {
			continue
		}
		seen[vehicle.Loaded], quickest = true, &Table{quickest.size, slices.Clone(quickest.times)}
		for i, time := range vehicle.Loaded.times {
			quickest.times[i] = min(quickest.times[i], time)
		}
	}
	return quickest
}

// OnlyOn narrows a step to one machine, and reports whether that machine can do it.
func (s *Step) OnlyOn(machine int32) bool {
	i := slices.IndexFunc(s.Choices, func(c Choice) bool { return c.Machine == machine })
	if i >= 0 {
		s.Choices = s.Choices[i : i+1]
	}
	return i >= 0
}

// CanBeOn reports whether a machine can do the step.
func (s *Step) CanBeOn(machine int32) bool {
	return slices.ContainsFunc(s.Choices, func(c Choice) bool { return c.Machine == machine })
}

// On returns the step's choice of a machine, which is the zero Choice when that cannot do it.
func (s *Step) On(machine int32) Choice {
	for _, choice := range s.Choices {
		if choice.Machine == machine {
			return choice
		}
	}
	return Choice{}
}
