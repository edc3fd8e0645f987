package graph

import (
	"slices"

	"flexplan/engine/internal/shop"
)

// Admission counts the fixtures that pallets hold, so that an order of work never asks for one that only later work
// gives back. A pallet is needy when it holds a fixture and a step of it takes another that pallets hold. Needy
// pallets could wait for each other for ever, so beyond the first they always leave one of each fixture.
type Admission struct {
	*Model
	held, byNeedy []int32 // by pool
	isNeedy       []bool  // by pallet
	needy         int
}

// NewAdmission returns an admission that has yet to be reset.
func NewAdmission(m *Model) *Admission {
	a := &Admission{Model: m, isNeedy: make([]bool, len(m.Pallets))}
	a.held, a.byNeedy = make([]int32, len(m.Pools)), make([]int32, len(m.Pools))
	ofPallets := map[int32]bool{}
	for _, job := range m.Jobs {
		ofPallets[job.Fixture] = job.Fixture != shop.NoPool
	}
	for p, pallet := range m.Pallets {
		for i := 0; i < len(pallet.Steps) && m.Jobs[pallet.Job].Fixture != shop.NoPool; i++ {
			for _, choice := range pallet.Steps[i].Choices {
				a.isNeedy[p] = a.isNeedy[p] || choice.Way != nil && ofPallets[choice.Way.Fixture]
			}
		}
	}
	return a
}

// Reset leaves fixtures only with the pallets that have begun.
func (a *Admission) Reset() {
	clear(a.held)
	clear(a.byNeedy)
	a.needy = 0
	for p, pallet := range a.Pallets {
		if pallet.Begun {
			a.Count(int32(p), 1)
		}
	}
}

// Admits reports whether a pallet may take its fixture.
func (a *Admission) Admits(pallet int32) bool {
	pool := a.Jobs[a.Pallets[pallet].Job].Fixture
	count := a.Pools[pool].Count / shop.One
	return a.held[pool] < count && (!a.isNeedy[pallet] || a.needy == 0 || a.byNeedy[pool]+1 < count)
}

// HasSpare reports whether so many units of a pool are held by no pallet.
func (a *Admission) HasSpare(pool, units int32) bool {
	return pool == shop.NoPool || a.held[pool]+units <= a.Pools[pool].Count/shop.One
}

// Count notes that a pallet takes its fixture, or with -1 gives it back.
func (a *Admission) Count(pallet, sign int32) {
	pool := a.Jobs[a.Pallets[pallet].Job].Fixture
	if pool == shop.NoPool {
		return
	}
	a.held[pool] += sign
	if a.isNeedy[pallet] {
		a.byNeedy[pool] += sign
		a.needy += int(sign)
	}
}

// legaliser puts work off until the jobs that it waits for are in the order, and it can have its fixtures.
type legaliser struct {
	*Admission
	resources []int32
	order     []int32
	placed    []bool
	offered   []bool
	waiting   []int32 // in their given order
}

// legalised returns an order that keeps to joins and fixtures, and otherwise to the given one.
func (m *Model) legalised(s *Solution) []int32 {
	l := legaliser{Admission: NewAdmission(m), resources: s.Resources, order: make([]int32, 0, len(s.Order))}
	l.placed, l.offered = make([]bool, len(m.Blank)), make([]bool, len(m.Blank))
	l.Reset()
	for _, v := range s.Order {
		l.offered[v] = true
		if before := m.Blank[v].Before; before >= m.FirstWork && !l.placed[before] {
			continue
		}
		if stuck, ended := l.advance(v, false); stuck != None {
			l.waiting = append(l.waiting, stuck)
		} else if ended {
			l.release()
		}
	}
	// Only pallets that have begun can be stuck for good. The timer then finds no time for them.
	for len(l.waiting) > 0 {
		i := slices.IndexFunc(l.waiting, l.isJoined)
		l.advance(l.waiting[i], true)
		l.waiting = slices.Delete(l.waiting, i, i+1)
		l.release()
	}
	return l.order
}

// advance places a pallet's offered work from v on. It returns the node that must wait, and whether the pallet ended.
func (l *legaliser) advance(v int32, force bool) (stuck int32, ended bool) {
	for ; l.offered[v]; v++ {
		if !force && (!l.isJoined(v) || !l.isEquipped(v)) {
			return v, false
		}
		l.order, l.placed[v] = append(l.order, v), true
		if l.Opens(v) != shop.NoPool {
			l.Count(l.Tasks[v].Pallet, 1)
		}
		if l.IsLast(v) {
			l.Count(l.Tasks[v].Pallet, -1)
			return None, true
		}
	}
	return None, false
}

// release goes on with the waiting work, now that a pallet has ended.
func (l *legaliser) release() {
	for i := 0; i < len(l.waiting); i++ {
		stuck, ended := l.advance(l.waiting[i], false)
		l.waiting[i] = stuck
		if stuck == None {
			l.waiting = slices.Delete(l.waiting, i, i+1)
			i--
		}
		if ended {
			i = -1
		}
	}
}

func (l *legaliser) isJoined(v int32) bool {
	return !slices.ContainsFunc(l.Across(l.Blank[v].Before), func(last int32) bool { return !l.placed[last] })
}

func (l *legaliser) isEquipped(v int32) bool {
	t, opens := &l.Tasks[v], l.Opens(v)
	if opens != shop.NoPool && !l.Admits(t.Pallet) {
		return false
	}
	if t.IsTrip {
		return true
	}
	choice := t.Step.On(l.resources[v])
	if choice.Way == nil || choice.Time == 0 {
		return true
	}
	if choice.Way.Fixture == opens {
		return l.HasSpare(opens, 2)
	}
	return l.HasSpare(choice.Way.Fixture, 1)
}
