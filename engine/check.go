package engine

import (
	"flexplan/engine/internal/check"
	"flexplan/engine/internal/compile"
)

// Check lists every rule of the plant that a plan breaks, or else the mistakes in the plant itself.
// It reads only the two, and works out calendars, routes and changeovers afresh, sharing no logic with the search.
// Work that has begun is taken as fact: only what follows it must fit.
func Check(plant *Plant, plan *Plan) Problems {
	if mistakes := compile.Mistakes(plant); len(mistakes) > 0 {
		return mistakes
	}
	return check.New(plant).Plan(plan)
}

// CheckBatches lists every rule that a split into batches breaks, or else the mistakes in the plant itself.
// Like Check, it shares no logic with the search.
func CheckBatches(plant *Plant, batches []Batch) Problems {
	if mistakes := compile.Mistakes(plant); len(mistakes) > 0 {
		return mistakes
	}
	return check.New(plant).Batches(batches)
}
