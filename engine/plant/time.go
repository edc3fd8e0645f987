package plant

import (
	"time"

	"flexplan/engine/internal/calendar"
)

// Time is a duration in milliseconds, or a moment as the time since the plant's Start.
type Time int64

// Common durations.
const (
	Second Time = 1000
	Minute      = 60 * Second
	Hour        = 60 * Minute
	Day         = 24 * Hour
)

// Horizon is the moment by which every plan must end: ten years after Start.
const Horizon = 3653 * Day

// Span is the time from From up to, but not including, To.
type Span struct{ From, To Time }

// TimeUnit returns the unit in which the plant's times are shown.
func (p *Plant) TimeUnit() Time {
	if p.Unit <= 0 {
		return Minute
	}
	return p.Unit
}

// InUnits returns a time as a number in the plant's unit.
func (p *Plant) InUnits(t Time) float64 { return float64(t) / float64(p.TimeUnit()) }

// Date returns a moment as a date in the plant's time zone. The plant must have a Start.
func (p *Plant) Date(t Time) time.Time { return p.Start.Add(time.Duration(t) * time.Millisecond) }

// Moment is the inverse of Date.
func (p *Plant) Moment(date time.Time) Time { return Time(date.UnixMilli() - p.Start.UnixMilli()) }

// WallClock returns the first instant at which the zone's clocks show the given reading, whose own zone is ignored.
// A reading that the clocks skip in spring gives the instant at which they jump.
func WallClock(reading time.Time, zone *time.Location) time.Time {
	_, offset := reading.Zone()
	return calendar.FirstAt(reading.UTC().Add(time.Duration(offset)*time.Second), zone)
}
