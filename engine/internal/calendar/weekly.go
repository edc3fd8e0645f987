package calendar

import "time"

// Weekly is a shift that recurs by the wall clock.
type Weekly struct {
	Days     [7]bool // by time.Weekday: the days on which it begins
	From, To int64   // milliseconds after midnight; To at or before From is on the next day
}

// Spans returns each occurrence that touches the period. A shift keeps its wall-clock times,
// so the night of a clock change is an hour shorter or longer.
func (w Weekly) Spans(start time.Time, period Span) []Span {
	if w.Days == [7]bool{} {
		return nil
	}
	var spans []Span
	year, month, day := start.Add(time.Duration(period.From) * time.Millisecond).Date()
	endDay := 0
	if w.To <= w.From {
		endDay = 1
	}
	at := func(day int, clock int64) int64 {
		wall := time.Date(year, month, day, 0, 0, int(clock/1000), int(clock%1000)*1e6, time.UTC)
		return FirstAt(wall, start.Location()).UnixMilli() - start.UnixMilli()
	}
	day--
	for weekday := time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Weekday(); ; day, weekday = day+1, (weekday+1)%7 {
		from := at(day, w.From)
		if from >= period.To {
			return spans
		}
		if !w.Days[weekday] {
			continue
		}
		if to := at(day+endDay, w.To); to > max(from, period.From) {
			spans = append(spans, Span{from, to})
		}
	}
}

// FirstAt returns the first instant at which the zone's clocks show the wall time, given in UTC, or a later one.
// time.Date leaves open which instant it picks when clocks skip or repeat an hour.
func FirstAt(wall time.Time, zone *time.Location) time.Time {
	for t := wall.Add(-24 * time.Hour).In(zone); ; {
		_, offset := t.Zone()
		instant := wall.Add(-time.Duration(offset) * time.Second).In(zone)
		if instant.Before(t) {
			return t
		}
		if _, then := instant.Zone(); then == offset {
			return instant
		}
		_, t = t.ZoneBounds()
	}
}
