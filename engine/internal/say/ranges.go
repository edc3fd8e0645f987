package say

import (
	"math"
	"slices"
	"strings"

	"flexplan/engine/plant"
)

func (e Entry) Duration(column string, t plant.Time) {
	if t < 0 {
		e.Fail("negative-time", column, "A time cannot be negative. Type 0 or more.")
	} else if t > plant.Horizon {
		e.Fail("time-too-long", column,
			"This is longer than the 10 years that a plan may span. Check the number and the time unit.")
	}
}

func (e Entry) Moment(column string, t plant.Time) {
	if t > plant.Horizon || t < -plant.Horizon {
		e.Fail("date-too-far", column, "This is more than 10 years from Start. Check the date, and Start in Settings.")
	}
}

func (e Entry) Amount(column string, x float64) {
	if !(x >= 0 && x <= 1e9) {
		e.Fail("number-out-of-range", column, "Type a number from 0 to 1,000,000,000.")
	}
}

func (e Entry) Position(p *plant.Position) {
	if p == nil {
		return
	}
	for i, x := range []float64{p.X, p.Y} {
		if !(math.Abs(x) <= 1e7) {
			e.Fail("position-too-far", []string{"X", "Y"}[i],
				"This is more than 10,000 km from the origin. Type the position in metres.")
		}
	}
}

func OneOf[T ~string](e Entry, column string, value T, allowed ...T) {
	if value == "" || slices.Contains(allowed, value) {
		return
	}
	words := make([]string, len(allowed))
	for i, word := range allowed {
		words[i] = string(word)
	}
	e.Fail("not-a-choice", column, "“%v” is not possible here. Type one of: %v.", string(value),
		strings.Join(words, ", "))
}
