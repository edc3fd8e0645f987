// Package sequencing orders the work of one machine that changes over, by ruin and recreate. It knows only working
// time, so its result is a proposal for the kernel to place.
package sequencing

import (
	"math"
	"slices"

	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// ItemsPerIteration says what a step costs: an iteration for so many items of the line.
const ItemsPerIteration = 50

const (
	runShare            = 0.6 // of the steps move a run as a whole; the others put strings back item by item
	longestString       = 6
	blink               = 5 // in 256 positions are passed over
	firstKept, lastKept = 0.15, 0.005
)

// Item is an operation.
type Item struct {
	Family             int32
	Length, Ready, Due int64
	Rate               float64 // what ending after Due costs
}

// Link is two items that must stay in their order.
type Link struct{ Earlier, Later int32 }

// Line is a stretch of a machine's work. Its items are given in their present order.
type Line struct {
	Items        []Item
	Links        []Link
	Gaps         *shop.Table
	Free         int64
	Family, Next int32   // before and after the stretch; either may be Nowhere
	EndRate      float64 // what the stretch's length costs
	Order        []int32 // the best that Anneal has found

	kept, tried, taken []int32
	ends               []int64   // by position, as last timed
	positions          []int32   // by item, likewise; -1 for one that is taken out
	earlier, later     [][]int32 // by item
	isDated            bool
}

// Anneal makes so many steps, and reports whether it has found a better order.
// The temperature is steered by the share of worse steps that are kept.
func (l *Line) Anneal(steps int, random *search.Random, quota *search.Quota) (isBetter bool) {
	const batch = 64
	l.begin()
	cost := l.time(l.kept)
	least, temperature, wanted := cost, 0.0, firstKept
	for step := range steps {
		if step%batch == 0 {
			wanted = firstKept * math.Pow(lastKept/firstKept, float64(step)/float64(steps))
			if !quota.Spend(int64(batch*len(l.Items)/ItemsPerIteration) + 1) {
				break
			}
		}
		if !l.vary(random) {
			continue
		}
		rise := l.time(l.tried) - cost
		keeps := rise <= temperature*random.Exponential()
		if rise > 0 {
			temperature = steer(temperature, rise, wanted, keeps)
		}
		if keeps {
			l.kept, l.tried, cost = l.tried, l.kept, cost+rise
		}
		if keeps && cost < least*(1-1e-9) {
			l.Order, least, isBetter = append(l.Order[:0], l.kept...), cost, true
		}
	}
	return isBetter && !slices.IsSorted(l.Order)
}

func steer(temperature, rise, wanted float64, kept bool) float64 {
	const pace = 0.02
	switch {
	case temperature == 0:
		return rise / 10
	case kept:
		return temperature * (1 + pace*wanted) * (1 - pace)
	}
	return temperature * (1 + pace*wanted)
}

func (l *Line) begin() {
	n := len(l.Items)
	l.kept, l.ends, l.positions = l.kept[:0], slices.Grow(l.ends[:0], n)[:n], slices.Grow(l.positions[:0], n)[:n]
	l.earlier, l.later = slices.Grow(l.earlier[:0], n)[:n], slices.Grow(l.later[:0], n)[:n]
	for item := range int32(n) {
		l.kept, l.earlier[item], l.later[item] = append(l.kept, item), l.earlier[item][:0], l.later[item][:0]
	}
	l.isDated = slices.ContainsFunc(l.Items, func(item Item) bool { return item.Rate > 0 })
	for _, link := range l.Links {
		l.earlier[link.Later] = append(l.earlier[link.Later], link.Earlier)
		l.later[link.Earlier] = append(l.later[link.Earlier], link.Later)
	}
}

// time works out the ends of an order, and returns its cost.
func (l *Line) time(order []int32) (cost float64) {
	clock, family := l.Free, l.Family
	for position, i := range order {
		item := &l.Items[i]
		clock, family = max(clock+l.Gaps.At(family, item.Family), item.Ready)+item.Length, item.Family
		l.ends[position], l.positions[i] = clock, int32(position)
		cost += item.Rate * float64(max(0, clock-item.Due))
	}
	return cost + l.EndRate*float64(clock+l.gapToNext(family)-l.Free)
}

func (l *Line) gapToNext(family int32) int64 {
	if l.Next == shop.Nowhere {
		return 0
	}
	return l.Gaps.At(family, l.Next)
}

// vary makes the tried order from the kept one, and reports whether all that it took out found a place.
func (l *Line) vary(random *search.Random) bool {
	n := len(l.kept)
	l.tried, l.taken = append(l.tried[:0], l.kept...), l.taken[:0]
	if random.Float() < runShare {
		length := int(search.Exp(random.Float() * math.Log(float64(n)/2)))
		from := l.takeOut(min(max(length, 1), n/2), random)
		return l.insert(l.taken, from, random)
	}
	for again := true; again; again = random.Bits()&1 == 0 && len(l.tried) > n/2 {
		l.takeOut(1+random.Below(min(longestString, n/3)), random)
	}
	search.Shuffle(random, l.taken)
	for i := range l.taken {
		if !l.insert(l.taken[i:i+1], -1, random) {
			return false
		}
	}
	return true
}

func (l *Line) takeOut(length int, random *search.Random) (from int) {
	from = random.Below(len(l.tried) - length + 1)
	for _, item := range l.tried[from : from+length] {
		l.taken, l.positions[item] = append(l.taken, item), -1
	}
	l.tried = slices.Delete(l.tried, from, from+length)
	return from
}

// bounds returns the first and the last position that a run's links allow.
func (l *Line) bounds(run []int32) (first, last int) {
	last = len(l.tried)
	for _, item := range run {
		for _, other := range l.earlier[item] {
			first = max(first, int(l.positions[other])+1)
		}
		for _, other := range l.later[item] {
			if position := int(l.positions[other]); position >= 0 {
				last = min(last, position)
			}
		}
	}
	return first, last
}

// insert puts a run where it costs least, with all later work pushed, and reports whether it found a place.
func (l *Line) insert(run []int32, avoid int, random *search.Random) bool {
	l.time(l.tried)
	first, last := l.bounds(run)
	head, tail := &l.Items[run[0]], &l.Items[run[len(run)-1]]
	length := head.Length
	for k := 1; k < len(run); k++ {
		length += l.Gaps.At(l.Items[run[k-1]].Family, l.Items[run[k]].Family) + l.Items[run[k]].Length
	}
	best, least, lateRates, blinks := -1, math.Inf(1), l.EndRate, random.Bits()
	for position := len(l.tried); position >= first; position-- {
		free, family := l.Free, l.Family
		if position > 0 {
			free, family = l.ends[position-1], l.Items[l.tried[position-1]].Family
		}
		start := max(free+l.Gaps.At(family, head.Family), head.Ready)
		push := start + length + l.gapToNext(tail.Family) - free - l.gapToNext(family)
		if position < len(l.tried) {
			next := &l.Items[l.tried[position]]
			push = max(start+length+l.Gaps.At(tail.Family, next.Family), next.Ready) + next.Length - l.ends[position]
			if l.ends[position] > next.Due {
				lateRates += next.Rate
			}
		}
		// What is late already gives a bound, and few positions get past that.
		cost := lateRates * float64(push)
		if cost >= least || position > last || position == avoid {
			continue
		}
		if blinks = blinks*6364136223846793005 + 1; blinks>>56 < blink {
			continue
		}
		if cost += l.costOfRun(run, start); cost < least {
			cost += l.costOfTurning(position, push, least-cost)
		}
		if cost < least {
			best, least = position, cost
		}
	}
	if best >= 0 {
		l.tried = slices.Insert(l.tried, best, run...)
	}
	return best >= 0
}

func (l *Line) costOfRun(run []int32, clock int64) (cost float64) {
	for k := 0; l.isDated && k < len(run); k++ {
		item := &l.Items[run[k]]
		if clock += item.Length; k > 0 {
			clock += l.Gaps.At(l.Items[run[k-1]].Family, item.Family)
		}
		cost += item.Rate * float64(max(0, clock-item.Due))
	}
	return cost
}

// costOfTurning returns what a push adds for the items that it makes late or brings in on time, up to a limit.
func (l *Line) costOfTurning(from int, push int64, limit float64) (cost float64) {
	for position := from; l.isDated && position < len(l.tried) && cost < limit; position++ {
		item := &l.Items[l.tried[position]]
		if over := l.ends[position] - item.Due; over > 0 != (over+push > 0) {
			cost += item.Rate * math.Abs(float64(over+push))
		}
	}
	return cost
}
