// Package profile keeps how much of a pool is free over time: people, fixtures, or places at a machine.
package profile

import (
	"math"
	"slices"
)

// Forever is later than any plan, and safe to add to.
const Forever int64 = 1 << 60

// Level is an amount from a moment on.
type Level struct {
	From   int64
	Amount int32
}

// Profile is a step function of time. It is cut into pages, so that a change costs the same in a plan of any length.
type Profile struct {
	pages  [][]Level
	starts []int64 // by page, and one more that ends the last
	cursor int     // the page of the last look: the next is seldom far off
}

const pageSize = 32

// New returns a profile with the given levels, which are in order. The first holds from the beginning of time.
func New(levels []Level) Profile {
	var p Profile
	for part := range slices.Chunk(levels, pageSize/2) {
		p.pages = append(p.pages, slices.Clone(part))
		p.starts = append(p.starts, part[0].From)
	}
	p.pages[0][0].From, p.starts[0] = -Forever, -Forever
	p.starts = append(p.starts, math.MaxInt64)
	return p
}

// find returns the page and the level that a moment falls into.
func (p *Profile) find(time int64) (page, level int) {
	page = p.cursor
	if time < p.starts[page] || time >= p.starts[page+1] {
		page = 0
		for n := len(p.pages); n > 1; n -= n / 2 {
			page += n / 2 & isAtMost(p.starts[page+n/2], time)
		}
		p.cursor = page
	}
	levels := p.pages[page]
	for n := len(levels); n > 1; n -= n / 2 {
		level += n / 2 & isAtMost(levels[level+n/2].From, time)
	}
	return page, level
}

// isAtMost returns all ones or all zeros. A branch here would be mispredicted every second time.
func isAtMost(a, b int64) int { return int((a - b - 1) >> 63) }

// At returns the amount at a moment.
func (p *Profile) At(time int64) int32 {
	page, level := p.find(time)
	return p.pages[page][level].Amount
}

// Add changes the amount between two moments.
func (p *Profile) Add(from, to int64, amount int32) {
	for to = min(to, Forever); from < to; {
		page, level := p.find(from)
		end := p.starts[page+1]
		p.pages[page] = addWithin(p.pages[page], level, from, to, end, amount)
		if len(p.pages[page]) > pageSize {
			p.split(page)
		}
		from = end
	}
}

// addWithin changes one page, which lasts until end. The moment from falls into its level at first.
func addWithin(levels []Level, first int, from, to, end int64, amount int32) []Level {
	if levels[first].From < from {
		first++
		levels = insert(levels, first, Level{from, levels[first-1].Amount})
	}
	after := first
	for ; after < len(levels) && levels[after].From < to; after++ {
		levels[after].Amount += amount
	}
	switch {
	case to >= end:
	case after == len(levels) || levels[after].From > to:
		levels = insert(levels, after, Level{to, levels[after-1].Amount - amount})
	case levels[after].Amount == levels[after-1].Amount:
		levels = append(levels[:after], levels[after+1:]...)
	}
	if first > 0 && levels[first].Amount == levels[first-1].Amount {
		levels = append(levels[:first], levels[first+1:]...)
	}
	return levels
}

func insert(levels []Level, at int, level Level) []Level {
	levels = append(levels, level)
	copy(levels[at+1:], levels[at:])
	levels[at] = level
	return levels
}

// split halves a page. Neighbours that have dwindled are joined to it, or a long search would leave only splinters.
func (p *Profile) split(page int) {
	levels := p.pages[page]
	later := append(make([]Level, 0, pageSize+2), levels[pageSize/2:]...)
	p.pages[page] = levels[:pageSize/2]
	p.pages = slices.Insert(p.pages, page+1, later)
	p.starts = slices.Insert(p.starts, page+1, later[0].From)
	p.join(page + 1)
	p.join(page - 1)
	p.cursor = 0
}

// join appends the next page to one, if the two are small enough.
func (p *Profile) join(page int) {
	if page < 0 || page+1 >= len(p.pages) || len(p.pages[page])+len(p.pages[page+1]) > 3*pageSize/4 {
		return
	}
	levels := append(p.pages[page], p.pages[page+1]...)
	p.pages[page] = slices.CompactFunc(levels, func(a, b Level) bool { return a.Amount == b.Amount })
	p.pages = slices.Delete(p.pages, page+1, page+2)
	p.starts = slices.Delete(p.starts, page+1, page+2)
}

// After returns when the last shortage between two moments is over, which may be after both, or from if there is none.
// A shortage is a time with less than the amount.
func (p *Profile) After(from, to int64, amount int32) int64 {
	if from >= to {
		return from
	}
	page, level := p.find(to - 1)
	for {
		for levels := p.pages[page]; level >= 0; level-- {
			if levels[level].Amount < amount {
				return p.endOfShortage(page, level, amount)
			}
			if levels[level].From <= from {
				return from
			}
		}
		page--
		level = len(p.pages[page]) - 1
	}
}

func (p *Profile) endOfShortage(page, level int, amount int32) int64 {
	for ; page < len(p.pages); page, level = page+1, 0 {
		for _, l := range p.pages[page][level:] {
			if l.Amount >= amount {
				return l.From
			}
		}
	}
	return Forever
}

// Before returns when the first shortage between two moments begins, which may be before both, or to if there is none.
func (p *Profile) Before(from, to int64, amount int32) int64 {
	if from >= to {
		return to
	}
	page, level := p.find(from)
	for ; page < len(p.pages); page, level = page+1, 0 {
		for levels := p.pages[page]; level < len(levels); level++ {
			if levels[level].From >= to {
				return to
			}
			if levels[level].Amount < amount {
				return p.startOfShortage(page, level, amount)
			}
		}
	}
	return to
}

func (p *Profile) startOfShortage(page, level int, amount int32) int64 {
	for start := Forever; ; level-- {
		if level < 0 {
			if page == 0 {
				return start
			}
			page--
			level = len(p.pages[page]) - 1
		}
		l := p.pages[page][level]
		if l.Amount >= amount {
			return start
		}
		start = l.From
	}
}

// Room returns the first moment from a time on from which the amount is free for so long.
func (p *Profile) Room(time, length int64, amount int32) int64 {
	for time < Forever {
		after := p.After(time, time+length, amount)
		if after == time {
			break
		}
		time = after
	}
	return time
}
