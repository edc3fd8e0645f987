package shop

import (
	"math/bits"
	"slices"

	"flexplan/engine/plant"
)

// Features is a set of the rules that a shop uses. Each method and fast path lists those that it honours,
// so a new rule is refused by all of them until someone adds it to a list.
type Features uint32

// The features, in the order in which a refusal names them.
const (
	Steadiness Features = 1 << iota
	TimePins
	DueDates
	Calendars
	BegunWork
	Alternatives
	Magazines
	Crews
	Fixtures
	Joins
	Waits
	RunSetups
	Buffers
	Traffic
	Batteries
)

// Phased are the features under which an operation takes more than its machine's working time.
const Phased = Crews | Fixtures | Waits | RunSetups

var featureNames = []plant.Phrase{
	"changing as little as possible",
	"pins to a time",
	"due dates",
	"shifts and downtime",
	"work that has begun",
	"alternative machines",
	"tool magazines",
	"crews",
	"fixtures",
	"jobs that come After others",
	"a Wait after a step",
	"a Setup per run",
	"buffers",
	"reserved traffic",
	"batteries",
}

// First names the first feature of a set that is not empty.
func (f Features) First() plant.Phrase { return featureNames[bits.TrailingZeros32(uint32(f))] }

// Has reports whether the set has any of the features.
func (f Features) Has(some Features) bool { return f&some != 0 }

// Within reports whether all of the set is on a list.
func (f Features) Within(list Features) bool { return f&^list == 0 }

// Features returns the rules that bear on the shop's work. O(steps).
func (s *Shop) Features() (used Features) {
	note := func(feature Features, is bool) {
		if is {
			used |= feature
		}
	}
	note(Steadiness, s.Steady)
	note(DueDates, s.Lateness)
	used |= s.confinement()
	for r := range s.Resources {
		note(Calendars, s.Resources[r].Calendar != nil)
	}
	for p := range s.Pallets {
		job := &s.Jobs[s.Pallets[p].Job]
		note(Fixtures, job.Fixture != NoPool)
		note(Joins, len(job.After) > 0 && !s.Pallets[p].Begun)
		for i := range s.Pallets[p].Steps {
			step := &s.Pallets[p].Steps[i]
			note(TimePins, step.Pinned)
			note(Alternatives, len(step.Choices) > 1)
			for _, choice := range step.Choices {
				used |= choice.Needs.features()
			}
		}
	}
	return used
}

func (w *Needs) features() (used Features) {
	if w == nil {
		return 0
	}
	if w.Setter.Pool != NoPool || w.Runner.Pool != NoPool {
		used |= Crews
	}
	if w.Fixture != NoPool {
		used |= Fixtures
	}
	if w.Wait > 0 {
		used |= Waits
	}
	if w.Routine != 0 {
		used |= RunSetups
	}
	return used
}

// confinement returns the features by which pallets and vehicles are in each other's way.
func (s *Shop) confinement() (used Features) {
	if slices.ContainsFunc(s.Resources, func(r Resource) bool { return r.Places > 0 }) {
		used |= Buffers
	}
	if s.Roster != nil && s.Roster.Reserved {
		used |= Traffic
	}
	for i := 0; s.Roster != nil && i < len(s.Roster.Vehicles); i++ {
		if s.Roster.Vehicles[i].Battery > 0 {
			used |= Batteries
		}
	}
	return used
}
