// Package say builds problems, and writes the values in them.
package say

import (
	"flexplan/engine/plant"
)

func OwnFault(broken plant.Problems) plant.Problems {
	return Refusal("Flexplan made a plan that fails its own check, and has thrown it away. Please report this fault: %v", broken[0].Message)
}

func BeyondHorizon() plant.Problems {
	return Refusal("The work does not fit into the 10 years that a plan may span. Check the quantities, the times, the shifts and the downtime.")
}

// CannotHonour is the refusal of a published method that has no way to keep one of the plant's rules.
func CannotHonour(method string, rule plant.Phrase) plant.Problems {
	return Refusal("The method %v cannot honour %v. Choose the method auto.", method, rule)
}

func OrNil(ps plant.Problems) error {
	if len(ps) == 0 {
		return nil
	}
	return ps
}

// Entry is a row of a table, for blaming its cells.
type Entry struct {
	problems *plant.Problems
	table    string
	Row      int
}

func At(ps *plant.Problems, table string, row int) Entry { return Entry{ps, table, row} }

func (e Entry) Fail(column string, phrase plant.Phrase, values ...any) {
	*e.problems = append(*e.problems, plant.Problem{Table: e.table, Row: e.Row, Column: column, Message: plant.Text{Phrase: phrase, Values: values}})
}

// Refusal returns a single problem that belongs to no cell.
func Refusal(phrase plant.Phrase, values ...any) plant.Problems {
	return plant.Problems{{Row: -1, Message: plant.Text{Phrase: phrase, Values: values}}}
}

func NothingToPlan() plant.Problems {
	return Refusal("There is nothing to plan. List the jobs' steps in Operations, and check that a job is open.")
}
