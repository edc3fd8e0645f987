// Package say builds problems, and writes the values in them.
package say

import "flexplan/engine/plant"

// Entry is a row of a table, for blaming its cells.
type Entry struct {
	problems *plant.Problems
	table    string
	Row      int
}

// At returns a row whose problems go into a list. Row -1 is the table as a whole.
func At(list *plant.Problems, table string, row int) Entry { return Entry{list, table, row} }

// Fail adds a problem with one of the row's cells.
func (e Entry) Fail(code plant.Code, column string, phrase plant.Phrase, values ...any) {
	problem := plant.Problem{Code: code, Table: e.table, Row: e.Row, Column: column}
	problem.Message = plant.Say(phrase, values...)
	*e.problems = append(*e.problems, problem)
}

// Refusal returns a single problem that belongs to no cell.
func Refusal(code plant.Code, phrase plant.Phrase, values ...any) plant.Problems {
	return plant.Problems{{Code: code, Row: -1, Message: plant.Say(phrase, values...)}}
}

// OrNil returns a list as an error, which is nil when the list is empty.
func OrNil(list plant.Problems) error {
	if len(list) == 0 {
		return nil
	}
	return list
}

// OwnFault is the refusal of a result that the checker has found broken.
func OwnFault(broken plant.Problems) plant.Problems {
	return Refusal("own-fault",
		"Flexplan made a plan that fails its own check, and has thrown it away. Please report this fault: %v",
		broken[0].Message)
}

// BeyondHorizon is the refusal of work that would end too late.
func BeyondHorizon() plant.Problems {
	return Refusal("beyond-horizon", "The work does not fit into the 10 years that a plan may span. "+
		"Check the quantities, the times, the shifts and the downtime.")
}

// CannotHonour is the refusal of a published method that has no way to keep one of the plant's rules.
func CannotHonour(method string, rule plant.Phrase) plant.Problems {
	return Refusal("not-honoured", "The method %v cannot honour %v. Choose the method auto.", method, rule)
}

// NothingToPlan is the refusal of a plant with no open job.
func NothingToPlan() plant.Problems {
	return Refusal("nothing-to-plan",
		"There is nothing to plan. List the jobs' steps in Operations, and check that a job is open.")
}
