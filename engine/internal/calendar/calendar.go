// Package calendar answers when a machine or a vehicle works.
// Times are milliseconds since the plant's start.
package calendar

import (
	"cmp"
	"iter"
	"math"
	"slices"
)

// Span is the time from From up to, but not including, To.
type Span struct{ From, To int64 }

// Calendar is a resource's working time. Past its horizon it works without a break,
// so that every question has an answer and the caller can refuse the plan afterwards.
type Calendar struct {
	spans   []Span
	worked  []int64 // working time before each span
	origin  int64
	buckets []int32 // first span that ends after each bucket begins
	longest int64
}

// A bucket is about nine hours, so a look-up passes over a span or two at most.
const bucketShift = 25

// New returns the calendar that works in the open spans less the closed ones, within the given period.
func New(open, closed []Span, period Span) *Calendar {
	outside := []Span{{math.MinInt64, period.From}, {period.To, math.MaxInt64}}
	c := &Calendar{origin: period.From, spans: Without(open, slices.Concat(closed, outside))}
	for _, span := range c.spans {
		c.longest = max(c.longest, span.To-span.From)
	}
	c.spans = append(c.spans, Span{period.To, math.MaxInt64})
	c.worked = make([]int64, len(c.spans))
	for i, span := range c.spans[:len(c.spans)-1] {
		c.worked[i+1] = c.worked[i] + span.To - span.From
	}
	c.buckets = make([]int32, (period.To-period.From)>>bucketShift+1)
	var first int32
	for b := range c.buckets {
		for c.spans[first].To <= c.origin+int64(b)<<bucketShift {
			first++
		}
		c.buckets[b] = first
	}
	return c
}

// Without returns, in order, the time that is in the open spans and not in the closed ones.
func Without(open, closed []Span) (left []Span) {
	off := append(merge(slices.Clone(closed)), Span{math.MaxInt64, math.MaxInt64})
	for _, span := range merge(slices.Clone(open)) {
		for span.From < span.To {
			for off[0].To <= span.From {
				off = off[1:]
			}
			if end := min(span.To, off[0].From); end > span.From {
				left = append(left, Span{span.From, end})
			}
			span.From = off[0].To
		}
	}
	return left
}

// merge sorts the spans and joins those that touch. It reuses its argument.
func merge(spans []Span) []Span {
	slices.SortFunc(spans, func(a, b Span) int { return cmp.Compare(a.From, b.From) })
	merged := spans[:0]
	for _, span := range spans {
		if last := len(merged) - 1; last >= 0 && span.From <= merged[last].To {
			merged[last].To = max(merged[last].To, span.To)
		} else if span.From < span.To {
			merged = append(merged, span)
		}
	}
	return merged
}

// index returns the first span that ends after t.
func (c *Calendar) index(t int64) int {
	i := int(c.buckets[min(max(t-c.origin, 0)>>bucketShift, int64(len(c.buckets)-1))])
	for c.spans[i].To <= t {
		i++
	}
	return i
}

// Run returns when work that is ready at t starts and ends, if it pauses over time off.
func (c *Calendar) Run(t, work int64) (start, end int64) {
	if c == nil {
		return t, t + work
	}
	i := c.index(t)
	start = max(t, c.spans[i].From)
	end = start + work
	for end > c.spans[i].To {
		end += c.spans[i+1].From - c.spans[i].To
		i++
	}
	return start, end
}

// Fit returns the first moment from t on at which the work can be done without a pause.
func (c *Calendar) Fit(t, work int64) int64 {
	if c == nil {
		return t
	}
	if work > c.longest {
		return max(t, c.spans[len(c.spans)-1].From)
	}
	for i := c.index(t); ; i++ {
		t = max(t, c.spans[i].From)
		if t+work <= c.spans[i].To {
			return t
		}
	}
}

// Back returns the latest moment from which the work, pausing over time off, is done by t.
func (c *Calendar) Back(t, work int64) int64 {
	if c == nil || work == 0 {
		return t - work
	}
	target := max(c.workedBy(t)-work, 0)
	i, found := slices.BinarySearch(c.worked, target)
	if !found {
		i--
	}
	return c.spans[i].From + target - c.worked[i]
}

// RunBack is Run in a mirror: the work ends by t. With too little time before that, it starts before the calendar does.
func (c *Calendar) RunBack(t, work int64) (start, end int64) {
	if c == nil {
		return t - work, t
	}
	i := c.index(t - 1)
	if c.spans[i].From >= t {
		i--
	}
	if i < 0 {
		return c.origin - 1, t
	}
	end = min(t, c.spans[i].To)
	for start = end - work; start < c.spans[i].From; i-- {
		if i == 0 {
			return c.origin - 1, end
		}
		start -= c.spans[i].From - c.spans[i-1].To
	}
	return start, end
}

// Working returns the working time between two moments.
func (c *Calendar) Working(from, to int64) int64 {
	if c == nil {
		return to - from
	}
	return c.workedBy(to) - c.workedBy(from)
}

func (c *Calendar) workedBy(t int64) int64 {
	i := c.index(t)
	return c.worked[i] + max(0, t-c.spans[i].From)
}

// Longest returns the longest stretch of work without a break.
func (c *Calendar) Longest() int64 {
	if c == nil {
		return math.MaxInt64
	}
	return c.longest
}

// Off returns the time off between two moments.
func (c *Calendar) Off(from, to int64) []Span {
	if c == nil {
		return nil
	}
	var off []Span
	for i := c.index(from); from < to; i++ {
		if c.spans[i].From > from {
			off = append(off, Span{from, min(to, c.spans[i].From)})
		}
		from = c.spans[i].To
	}
	return off
}

// Until returns the first moment from t on that is time off.
func (c *Calendar) Until(t int64) int64 {
	if c == nil {
		return math.MaxInt64
	}
	if span := c.spans[c.index(t)]; span.From <= t {
		return span.To
	}
	return t
}

// FitBack returns the last moment from which the work is done by t without a pause.
// With no such moment, it returns one before the calendar begins.
func (c *Calendar) FitBack(t, work int64) int64 {
	if c == nil {
		return t - work
	}
	for i := c.index(t); i >= 0; i-- {
		if start := min(t, c.spans[i].To) - work; start >= c.spans[i].From {
			return min(start, c.spans[i].To-1)
		}
	}
	return c.origin - 1
}

// Within reports whether the calendar works only when another does.
func (c *Calendar) Within(other *Calendar) bool {
	if c == nil || other == nil {
		return other == nil
	}
	return !slices.ContainsFunc(c.spans, func(span Span) bool { return other.Until(span.From) < span.To })
}

// Spans yields the working time between two moments.
func (c *Calendar) Spans(from, to int64) iter.Seq[Span] {
	return func(yield func(Span) bool) {
		for from < to {
			start, _ := c.Run(from, 0)
			from = min(c.Until(start), to)
			if start >= to || !yield(Span{start, from}) {
				return
			}
		}
	}
}

// During returns the calendar that works when this one does and a span is open, within a period.
func (c *Calendar) During(open []Span, period Span) *Calendar {
	return New(open, c.Off(period.From, period.To), period)
}
