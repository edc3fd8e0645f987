package engine

import (
	"context"

	"flexplan/engine/internal/hall"
)

// ArrangeOptions says how to arrange the hall.
type ArrangeOptions struct {
	Search
	Progress func(*Layout) // called with ever better layouts, one call at a time
}

// Arrangement is a layout that keeps the hall's rules.
type Arrangement struct {
	*Layout
	Stop    Stop
	Notices []Text
}

// Arrange stands the machines in rows so that the flows between them travel least.
func (m *Model) Arrange(ctx context.Context, options ArrangeOptions) (*Arrangement, error) {
	how, err := options.request(Arranging)
	if err != nil {
		return nil, err
	}
	found, err := hall.Arrange(ctx, m.compiled, how, options.Progress)
	if err != nil {
		return nil, err
	}
	return &Arrangement{found.Layout, stopOf(ctx, found.Ending), found.Notices}, nil
}

// Flows returns the plant's own flows or, if it has none, the jobs' pallet moves, shared evenly among alternatives.
func (m *Model) Flows() []Flow { return hall.Flows(m.compiled) }

// PresentLayout returns the machines where they stand, whether or not that keeps the rules.
// It is nil if any has no position.
func (m *Model) PresentLayout() *Layout { return hall.Present(m.compiled) }

// LayoutObstacles returns what keeps the hall from being arranged, such as a machine with no size.
func (m *Model) LayoutObstacles() Problems { return hall.Obstacles(m.compiled) }

// MoveMachine returns a layout with a machine in the row nearest to a position, or in a new row beyond the others,
// as near to that position as its neighbours allow. The error says by how much the result would not fit.
func (m *Model) MoveMachine(from *Layout, machine string, to Position) (*Layout, error) {
	return hall.MoveMachine(m.compiled, from, machine, to)
}

// GuidePath lays a two-way guide path for a layout: a lane along each aisle, a spur from each machine to the aisle
// on its busier side, and a link between the aisles at both ends of the rows.
//
// So that plans before and after compare fairly, a machine keeps the times of the one spur that it has today, and
// where the vehicles have no speeds the lanes get today's pace. The notice, if any, says what had to be assumed.
func (m *Model) GuidePath(l *Layout) (points []Point, routes []Route, notice *Text) {
	return hall.GuidePath(m.compiled, l)
}
