package shop

import (
	"math"
	"slices"

	"flexplan/engine/internal/calendar"
)

// profile is how much of a pool is free over time. It takes in the pool's levels only as far as it is asked about.
type profile struct {
	steps  []step
	next   int   // the pool's first level that it has not taken in
	open   int32 // what is held with no end known yet
	cursor int   // where the last look ended
}

type step struct {
	from        int64
	free, level int32
	by          int32 // the work whose hold ends here, if any
}

func (p *profile) copyFrom(q *profile) {
	p.steps = append(p.steps[:0], q.steps...)
	p.next, p.open, p.cursor = q.next, q.open, q.cursor
}

// reach takes in the levels up to a moment, and one more, so that every step up to there has its end.
func (p *profile) reach(pool *Pool, time int64) {
	for p.next < len(pool.Levels) && (p.next == 0 || pool.Levels[p.next-1].From <= time) {
		level := pool.Levels[p.next]
		p.steps = append(p.steps, step{from: level.From, free: level.Amount - p.open, level: level.Amount})
		p.next++
	}
}

// at returns the step that a moment falls into. Looks follow each other closely, so it walks from the last.
func (p *profile) at(time int64) int {
	i := p.cursor
	for p.steps[i].from > time {
		i--
	}
	for i+1 < len(p.steps) && p.steps[i+1].from <= time {
		i++
	}
	p.cursor = i
	return i
}

func (p *profile) endOf(i int) int64 {
	if i+1 == len(p.steps) {
		return math.MaxInt64
	}
	return p.steps[i+1].from
}

// split returns the step that begins at a moment, and makes one if there is none.
func (p *profile) split(time int64) int {
	i := p.at(time)
	if p.steps[i].from == time {
		return i
	}
	p.steps = append(p.steps, step{})
	copy(p.steps[i+2:], p.steps[i+1:])
	p.steps[i+1] = step{from: time, free: p.steps[i].free, level: p.steps[i].level}
	return i + 1
}

// take holds an amount between two moments, or with a negative one gives it back.
func (p *profile) take(pool *Pool, from, to int64, amount, by int32) {
	if from >= to {
		return
	}
	p.reach(pool, to)
	first := p.split(from)
	end := p.split(to)
	for i := first; i < end; i++ {
		p.steps[i].free -= amount
	}
	p.steps[end].by = by
}

// takeOnwards holds an amount from a moment on, or with a negative one gives it back.
func (p *profile) takeOnwards(pool *Pool, from int64, amount, by int32) {
	p.reach(pool, from)
	first := p.split(from)
	for i := first; i < len(p.steps); i++ {
		p.steps[i].free -= amount
	}
	p.open += amount
	if amount < 0 {
		p.steps[first].by = by
	}
}

// lack returns the step after the last one between two moments that has too little in working time, or 0.
// Nothing that is to cover those moments can start before that step.
func (p *profile) lack(pool *Pool, from, to int64, amount int32, hours *calendar.Calendar) int {
	if from >= to {
		return 0
	}
	p.reach(pool, to)
	for i := p.at(to - 1); ; i-- {
		s := &p.steps[i]
		if s.free < amount && i+1 < len(p.steps) && hours.Working(max(from, s.from), min(to, p.endOf(i))) > 0 {
			return i + 1
		}
		if s.from <= from {
			return 0
		}
	}
}

// lackOnwards is like lack for all the time from a moment on. It counts only what is held, not what is away:
// an absence may come long after the hold has ended.
func (p *profile) lackOnwards(pool *Pool, from int64) int {
	p.reach(pool, from)
	for i := len(p.steps) - 1; ; i-- {
		s := &p.steps[i]
		if s.from < Horizon && s.level-s.free+One > pool.Count {
			if i+1 == len(p.steps) {
				p.reach(pool, Horizon)
				return len(p.steps) - 1
			}
			return i + 1
		}
		if s.from <= from {
			return 0
		}
	}
}

// forget drops the steps before a moment, and takes the pool to have had nothing free until then.
func (p *profile) forget(time int64) {
	if len(p.steps) == 0 {
		return
	}
	if i := p.at(time); i > 1 {
		p.steps = slices.Delete(p.steps, 1, i)
		p.steps[0].free, p.cursor = -One, 0
	}
}
