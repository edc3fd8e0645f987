package traffic

import (
	"math"
	"slices"
	"sort"
)

// occupancy is how many vehicles hold a place, or its chargers, over time.
type occupancy []step

type step struct {
	from   int64
	held   int16
	parked int16 // idle vehicles, which could be sent aside
}

func (o *occupancy) clear() { *o = append((*o)[:0], step{from: math.MinInt64}) }

// at returns the step that a moment falls into. Most looks are near the end.
func (o occupancy) at(time int64) int {
	i := len(o) - 1
	for near := max(0, i-6); i > near && o[i].from > time; i-- {
	}
	if o[i].from <= time {
		return i
	}
	return sort.Search(i, func(k int) bool { return o[k].from > time }) - 1
}

func (o *occupancy) split(time int64) int {
	i := o.at(time)
	if s := (*o)[i]; s.from < time {
		s.from = time
		i++
		*o = append(*o, s)
		copy((*o)[i+1:], (*o)[i:])
		(*o)[i] = s
	}
	return i
}

func (o *occupancy) join(i int) {
	if s := *o; i > 0 && i < len(s) && s[i].held == s[i-1].held && s[i].parked == s[i-1].parked {
		*o = append(s[:i], s[i+1:]...)
	}
}

func (o *occupancy) add(from, to int64, held, parked int16) {
	if from >= to {
		return
	}
	first := o.split(from)
	end := len(*o)
	if to < Forever {
		end = o.split(to)
	}
	for i := first; i < end; i++ {
		(*o)[i].held += held
		(*o)[i].parked += parked
	}
	o.join(end)
	o.join(first)
}

// window returns the first stretch from a moment on with room for one more, if those that are parked give way.
// With none, it begins at Forever.
func (o occupancy) window(time int64, room int32) (from, until int64) {
	i := o.at(time)
	for i < len(o) && int32(o[i].held) >= room {
		i++
	}
	if i == len(o) {
		return Forever, Forever
	}
	from = max(time, o[i].from)
	for i++; i < len(o); i++ {
		if int32(o[i].held) >= room {
			return from, o[i].from
		}
	}
	return from, Forever
}

// fit returns the first window that lasts so long.
func (o occupancy) fit(time, length int64, room int32) (from, until int64) {
	for from, until = o.window(time, room); until < Forever && until-from < length; {
		from, until = o.window(until, room)
	}
	return from, until
}

// overfull returns the first moment from a time on at which there are too many, or Forever.
func (o occupancy) overfull(time int64, room int32) int64 {
	for _, s := range o[o.at(time):] {
		if int32(s.held+s.parked) > room {
			return max(time, s.from)
		}
	}
	return Forever
}

func (o occupancy) last() step { return o[len(o)-1] }

// drives are the vehicles on one lane. None overtakes, so they are in the order of both their ends.
type drives []drive

type drive struct{ leave, arrive int64 }

// after returns the drives that end after a moment.
func (d drives) after(time int64) drives {
	i := len(d)
	for near := max(0, i-4); i > near && d[i-1].arrive > time; i-- {
	}
	if i > 0 && d[i-1].arrive > time {
		i = sort.Search(i, func(k int) bool { return d[k].arrive > time })
	}
	return d[i:]
}

func (d *drives) add(x drive) {
	i := len(*d) - len(d.after(x.arrive))
	for i > 0 && (*d)[i-1].leave > x.leave {
		i--
	}
	*d = slices.Insert(*d, i, x)
}

func (d *drives) remove(x drive) {
	for i := len(*d) - len(d.after(x.arrive)) - 1; i >= 0; i-- {
		if (*d)[i] == x {
			*d = slices.Delete(*d, i, i+1)
			return
		}
	}
}

// behind returns the first moment from a time on at which a drive of some length overtakes none and is not overtaken.
func (d drives) behind(time, length int64) int64 {
	for _, other := range d.after(time) {
		switch {
		case other.leave >= time+length:
			return time
		case other.leave < time && other.arrive > time+length:
			time = min(other.arrive-length, Forever)
		case other.leave > time && other.arrive < time+length:
			time = other.leave
		}
	}
	return time
}

// clearOf returns the first moment from a time on at which a drive of some length meets none of them head-on.
func (d drives) clearOf(time, length int64) int64 {
	for _, other := range d.after(time) {
		if other.leave >= time+length {
			break
		}
		time = max(time, other.arrive)
	}
	return time
}
