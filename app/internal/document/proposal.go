package document

import (
	"cmp"

	"flexplan/engine"
	"flexplan/importers"
)

// WithProposal returns the state with a layout that is being worked on and is not yet in the workbook, or with nil
// none.
func (s *State) WithProposal(layout *engine.Layout) *State {
	next := *s
	next.Proposal = layout
	return &next
}

// WithFixed returns the state with a machine fixed where a layout has it, or freed. The layout stays the proposal.
func (s *State) WithFixed(machine int, layout *engine.Layout, fixed bool) *State {
	t := s.Book().Table("Machines")
	row, place := RowNamed(t, s.Plant.Machines[machine].Name), layout.Places[machine]
	entry := importers.Entry{Row: row, Column: t.Sheet.Column("Fixed")}
	if fixed {
		t = t.WithLength(row, t.Sheet.Column("X"), place.X).WithLength(row, t.Sheet.Column("Y"), place.Y)
		entry.Text = "yes"
	}
	return s.WithBook(s.Book().With(t.Set(entry))).WithProposal(s.Proposal)
}

// WithBatches returns the state with other batches, which may put the plan out of date.
func (s *State) WithBatches(batches []engine.Batch) *State {
	plan := cmp.Or(s.Plan, &engine.Plan{}).Clone()
	plan.Batches = batches
	return s.WithPlan(plan)
}
