package words

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"flexplan/engine"
	"flexplan/importers"
)

var bareClock = regexp.MustCompile(`(?i)^\d{1,2}:\d\d(:\d\d)?( ?[ap]m)?$`)

// Dated returns typed text with a day put before it if it is only a time of day: the day of a given moment.
func Dated(p *engine.Plant, text string, near engine.Time) string {
	text = strings.TrimSpace(text)
	if p.Start.IsZero() || !bareClock.MatchString(text) {
		return text
	}
	return p.Date(near).Format(time.DateOnly) + " " + text
}

// ParseMoment reads a typed moment. A time of day alone is on the day of a given moment.
func ParseMoment(p *engine.Plant, text string, near engine.Time) (engine.Time, error) {
	return importers.ParseMoment(p, Dated(p, text, near))
}

// ParseAmount reads a typed number above 0.
func ParseAmount(text string) (float64, error) {
	x, err := strconv.ParseFloat(strings.TrimSpace(Undecimal(text)), 64)
	if err != nil || !(x > 0 && x < 1e9) {
		return 0, Fail("“%v” is not possible here. Type a number above 0.", text)
	}
	return x, nil
}

// Typed returns a moment as it is offered in a form: with no finer digits than the clocks show.
func Typed(p *engine.Plant, t engine.Time) string {
	if !p.Start.IsZero() && p.TimeUnit() > engine.Second {
		t = p.Moment(p.Date(t).Truncate(time.Minute))
	}
	return importers.MomentText(p, t)
}
