package shop

import (
	"slices"

	"flexplan/engine/internal/calendar"
	"flexplan/engine/internal/profile"
)

// One is one person or one fixture in a pool's amounts.
const One = 10_000

// NoPool stands for no crew or fixture.
const NoPool = 0

// Pool is a crew or a fixture: something of which work holds an amount for a time.
type Pool struct {
	Levels    []Level // how much there is, in time order; the first holds from the beginning of time
	Count     int32   // of a fixture: how many there are when none is away
	Taken     []Hold  // by work that is no longer planned
	IsFixture bool
}

// Level is how much a pool has from a moment on.
type Level = profile.Level

// Free returns how much of the pool the past has left free.
func (p *Pool) Free() profile.Profile {
	free := profile.New(p.Levels)
	for _, hold := range p.Taken {
		free.Add(hold.From, hold.To, -hold.Amount)
	}
	return free
}

// Hold is an amount that is taken for a time.
type Hold struct {
	From, To int64
	Amount   int32
}

// Needs is what an operation takes on one machine, beside that machine.
type Needs struct {
	Setup, Wait    int64
	Setter, Runner Need  // for the changeover and the setup; for the run
	Fixture        int32 // a pool
	Routine        int32 // when not 0, there is no setup after an operation of the same routine
}

// Need is what a phase takes of a crew.
type Need struct {
	Pool, Amount int32
	Hours        *calendar.Calendar // when the machine works, and the crew has at least that amount
}

// WithoutPools returns the shop with people and fixtures for all.
func (s *Shop) WithoutPools() *Shop {
	free, copies := *s, map[*Needs]*Needs{nil: nil}
	free.Pools, free.Jobs, free.Pallets = nil, slices.Clone(s.Jobs), slices.Clone(s.Pallets)
	for j := range free.Jobs {
		free.Jobs[j].Fixture = NoPool
	}
	for p := range free.Pallets {
		steps := slices.Clone(free.Pallets[p].Steps)
		for i := range steps {
			steps[i].Choices = slices.Clone(steps[i].Choices)
			for c, choice := range steps[i].Choices {
				if _, done := copies[choice.Needs]; !done {
					copies[choice.Needs] = choice.Needs.withoutPools(&s.Resources[choice.Machine])
				}
				steps[i].Choices[c].Needs = copies[choice.Needs]
			}
		}
		free.Pallets[p].Steps = steps
	}
	return &free
}

func (w *Needs) withoutPools(machine *Resource) *Needs {
	if w.Wait == 0 && w.Routine == 0 {
		return nil
	}
	alone := Need{Hours: machine.Calendar}
	return &Needs{Setup: w.Setup, Wait: w.Wait, Setter: alone, Runner: alone, Routine: w.Routine}
}

// Least returns the least working time that a choice can take.
func (c Choice) Least() int64 {
	if c.Needs != nil && c.Needs.Routine != 0 {
		return c.Time - c.Needs.Setup
	}
	return c.Time
}

// Wait returns how long the pallet rests afterwards.
func (c Choice) Wait() int64 {
	if c.Needs == nil {
		return 0
	}
	return c.Needs.Wait
}

// RoutineOf returns what a machine is set up for after an operation, which may need nothing more.
func RoutineOf(w *Needs) int32 {
	if w == nil {
		return 0
	}
	return w.Routine
}
