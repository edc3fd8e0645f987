package engine

import (
	"flexplan/engine/internal/planner"
)

// Editor works out what moving one operation or trip does to a plan. Every move starts from the same plan,
// which it leaves as it is, so that many can be tried during a drag. It is safe for concurrent use.
type Editor = planner.Editor

// Edit prepares to move work in a plan that Check accepts, or that lacks only whole jobs.
func (m *Model) Edit(plan *Plan) (*Editor, error) { return m.planner.Edit(plan) }
