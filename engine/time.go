package engine

import (
	"math"
	"strconv"
	"time"

	"flexplan/engine/internal/calendar"
	"flexplan/engine/internal/shop"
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
const Horizon = Time(shop.Horizon)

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

// momentText and durationText write times for messages, in a way that reads the same in every language.
func (p *Plant) momentText(t Time) string {
	switch {
	case p.Start.IsZero():
		return numberText(p.InUnits(t))
	case p.Date(t).Second() != 0:
		return p.Date(t).Format(time.DateTime)
	}
	return p.Date(t).Format("2006-01-02 15:04")
}

func (p *Plant) durationText(t Time) string {
	switch p.TimeUnit() {
	case Second:
		return numberText(p.InUnits(t)) + " s"
	case Hour:
		return numberText(p.InUnits(t)) + " h"
	}
	return numberText(float64(t)/float64(Minute)) + " min"
}

func numberText(x float64) string { return strconv.FormatFloat(math.Round(x*1e4)/1e4, 'f', -1, 64) }
