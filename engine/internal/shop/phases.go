package shop

import (
	"flexplan/engine/internal/calendar"
	"flexplan/engine/internal/profile"
)

// Phases are the times of an operation's setup and run. A phase that it does not have is empty.
type Phases struct {
	Start, SetUp int64
	Run, End     int64
}

// Phases returns those of work that is said to start at a moment, whatever the pools have free. Its run begins no
// sooner than another moment.
func (w *Needs) Phases(start, setup, runsFrom, run int64) (p Phases) {
	p.Start = start
	_, p.SetUp = Span(w.Setter.Hours, start, setup)
	p.Run, p.End = Span(w.Runner.Hours, max(p.SetUp, runsFrom), run)
	return p
}

// Span returns when a phase that may begin at a moment starts and ends. One of no length needs no working time.
func Span(hours *calendar.Calendar, from, length int64) (start, end int64) {
	if length == 0 {
		return from, from
	}
	return hours.Run(from, length)
}

// Fit returns the first start of something that cannot pause. What has no length needs no working time.
func Fit(hours *calendar.Calendar, from, length int64) int64 {
	if length == 0 {
		return from
	}
	return hours.Fit(from, length)
}

// Earliest returns the first room for a phase from a moment on, given what is free of its crew. It gives up once that
// ends after a limit. A phase pauses only with its calendar, so it begins again after the last shortage in its time.
func (n *Need) Earliest(free *profile.Profile, from, length, limit int64) (start, end int64) {
	for {
		start, end = n.Hours.Run(from, length)
		if n.Pool == NoPool || end > limit {
			return start, end
		}
		if end-start == length {
			from = free.After(start, end, n.Amount)
		} else {
			from = n.staffedFrom(free, start, end)
		}
		if from == start {
			return start, end
		}
	}
}

func (n *Need) staffedFrom(free *profile.Profile, start, end int64) int64 {
	from := start
	for span := range n.Hours.Spans(start, end) {
		if after := free.After(span.From, span.To, n.Amount); after > span.From {
			from = min(after, span.To)
		}
	}
	return from
}

// Latest is Earliest in a mirror.
func (n *Need) Latest(free *profile.Profile, to, length, limit int64) (start, end int64) {
	for {
		start, end = n.Hours.RunBack(to, length)
		if n.Pool == NoPool || start < limit {
			return start, end
		}
		if end-start == length {
			to = free.Before(start, end, n.Amount)
		} else {
			to = n.staffedUntil(free, start, end)
		}
		if to == end {
			return start, end
		}
	}
}

func (n *Need) staffedUntil(free *profile.Profile, start, end int64) int64 {
	for span := range n.Hours.Spans(start, end) {
		if before := free.Before(span.From, span.To, n.Amount); before < span.To {
			return max(before, span.From)
		}
	}
	return end
}
