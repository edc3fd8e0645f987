package scene

import (
	"math"
	"time"
)

const (
	second = int64(1000)
	minute = 60 * second
	hour   = 60 * minute
	day    = 24 * hour
)

// Span is a stretch of time, in milliseconds.
type Span struct{ From, To int64 }

// Axis says how to label time.
type Axis struct {
	Start  time.Time // zero when times are plain numbers
	Unit   int64     // of those numbers
	Number func(float64) string
	Day    func(time.Time) string
	Month  func(time.Time) string
	Clock  func(date time.Time, withSeconds bool) string // may be nil
}

// Tick is a labelled moment.
type Tick struct {
	At    int64
	Label string
}

var clockSteps = []int64{second, 5 * second, 15 * second, 30 * second, minute, 2 * minute, 5 * minute, 10 * minute,
	15 * minute, 30 * minute,
	hour, 2 * hour, 3 * hour, 6 * hour, 12 * hour, day, 7 * day, 30 * day, 365 * day}

// Step returns the shortest round length of time that is at least so long.
func (a Axis) Step(least float64) int64 {
	if a.Start.IsZero() {
		power := math.Pow(10, math.Floor(math.Log10(least/float64(a.Unit))))
		for _, factor := range []float64{1, 2, 5, 10} {
			if step := factor * power * float64(a.Unit); step >= least {
				return max(1, int64(math.Round(step)))
			}
		}
	}
	for _, step := range clockSteps {
		if float64(step) >= least {
			return step
		}
	}
	return clockSteps[len(clockSteps)-1]
}

func (a Axis) date(t int64) time.Time { return a.Start.Add(time.Duration(t) * time.Millisecond) }

func (a Axis) moment(date time.Time) int64 { return date.UnixMilli() - a.Start.UnixMilli() }

// Round returns the multiple of a step nearest to a moment, by the wall clock where there is one.
func (a Axis) Round(t float64, step int64) int64 {
	var shift float64
	if !a.Start.IsZero() {
		_, offset := a.date(int64(t)).Zone()
		shift, step = float64(a.Start.UnixMilli()+int64(offset)*second), min(step, day)
	}
	return int64(math.Round((t+shift)/float64(step))*float64(step) - shift)
}

// Ticks returns round moments at least so far apart, from the last one before the span. With a calendar it also
// returns the days, months or years that they fall in.
func (a Axis) Ticks(span Span, least float64) (fine, coarse []Tick) {
	step := a.Step(least)
	if a.Start.IsZero() {
		for t := max(0, span.From/step*step); t <= span.To; t += step {
			fine = append(fine, Tick{t, a.Number(float64(t) / float64(a.Unit))})
		}
		return fine, nil
	}
	year := func(d time.Time) string { return d.Format("2006") }
	month := func(d time.Time) string { return a.Month(d) + " " + year(d) }
	switch {
	case step < day:
		for t := a.Round(float64(span.From-step), step); t <= span.To; t = max(t+1, a.Round(float64(t+step), step)) {
			fine = append(fine, Tick{t, a.clock(a.date(t), step < minute)})
		}
		return fine, a.dates(span, day, a.Day)
	case step < 30*day:
		return a.dates(span, step, a.Day), a.dates(span, 30*day, month)
	case step == 30*day:
		return a.dates(span, step, a.Month), a.dates(span, 365*day, year)
	}
	return a.dates(span, step, year), nil
}

func (a Axis) clock(date time.Time, withSeconds bool) string {
	switch {
	case a.Clock != nil:
		return a.Clock(date, withSeconds)
	case withSeconds:
		return date.Format(time.TimeOnly)
	}
	return date.Format("15:04")
}

// dates returns the beginnings of days, weeks, months or years.
func (a Axis) dates(span Span, step int64, label func(time.Time) string) []Tick {
	first := a.date(span.From)
	y, m, d := first.Date()
	var years, months, days int
	switch step {
	case day:
		days = 1
	case 7 * day:
		d, days = d-(int(first.Weekday())+6)%7, 7
	case 30 * day:
		d, months = 1, 1
	default:
		m, d, years = 1, 1, 1
	}
	var ticks []Tick
	for ; ; y, m, d = y+years, m+time.Month(months), d+days {
		// Noon, since some zones skip midnight itself.
		at := a.moment(time.Date(y, m, d, 0, 0, 0, 0, first.Location()))
		noon := time.Date(y, m, d, 12, 0, 0, 0, first.Location())
		if at > span.To {
			return ticks
		}
		ticks = append(ticks, Tick{at, label(noon)})
	}
}
