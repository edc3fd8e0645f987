// Package hall puts a plant's machines to the search for a layout, and lays a guide path for the answer.
package hall

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"flexplan/engine/internal/compile"
	"flexplan/engine/internal/layout"
	"flexplan/engine/internal/say"
	"flexplan/engine/internal/search"
	"flexplan/engine/plant"
)

// Flows returns the plant's own flows or, if it has none, the jobs' pallet moves, shared evenly among alternative
// machines.
func Flows(m *compile.Model) []plant.Flow {
	p := m.Plant
	if len(p.Flows) > 0 {
		return slices.Clone(p.Flows)
	}
	var flows []plant.Flow
	index := map[[2]int32]int{}
	for j, steps := range m.Routings {
		for s := 1; s < len(steps); s++ {
			share := float64(p.Jobs[j].Pallets()) / float64(len(steps[s-1].Alternatives)*len(steps[s].Alternatives))
			for _, from := range steps[s-1].Alternatives {
				for _, to := range steps[s].Alternatives {
					pair := [2]int32{from.Index, to.Index}
					if i, known := index[pair]; known {
						flows[i].Cost += share
					} else if from.Machine != to.Machine {
						index[pair] = len(flows)
						flows = append(flows, plant.Flow{From: from.Machine, To: to.Machine, Cost: share})
					}
				}
			}
		}
	}
	return flows
}

func hallOf(m *compile.Model) (*layout.Hall, error) {
	p, n := m.Plant, len(m.Plant.Machines)
	h := &layout.Hall{Gaps: layout.Matrix(n), Flows: layout.Matrix(n), RowGap: p.Hall.RowGap,
		Length: cmp.Or(p.Hall.Length, math.Inf(1)), Width: cmp.Or(p.Hall.Width, math.Inf(1)),
		Metric: map[plant.Metric]layout.Metric{plant.Straight: layout.Straight,
			plant.Aisles: layout.Aisles}[p.Hall.Metric]}
	var problems plant.Problems
	for i, machine := range p.Machines {
		h.Machines = append(h.Machines,
			layout.Machine{Width: machine.Width, Depth: machine.Depth, Fixed: machine.Fixed})
		if machine.Fixed {
			h.Machines[i].X, h.Machines[i].Y = machine.Position.X, machine.Position.Y
		}
		switch e := say.At(&problems, "Machines", i); {
		case machine.Width == 0:
			e.Fail("no-size", "Width", "To arrange the hall, fill in Width and Depth in metres.")
		case machine.Depth == 0:
			e.Fail("no-size", "Depth", "To arrange the hall, fill in Width and Depth in metres.")
		case machine.Width > h.Length:
			e.Fail("too-large-for-hall", "Width",
				"%v is %v m wider than the hall is long. Check it, and Hall length in Settings.", machine.Name,
				machine.Width-h.Length)
		case machine.Depth > h.Width:
			e.Fail("too-large-for-hall", "Depth",
				"%v is %v m deeper than the hall is wide. Check it, and Hall width in Settings.", machine.Name,
				machine.Depth-h.Width)
		}
		for other := range n {
			h.Gaps[i][other] = p.Hall.Clearance
		}
	}
	if n == 0 {
		return nil, say.Refusal("no-machines",
			"No machines are listed. Put their names under the heading Machine, on a sheet named Machines.")
	}
	for _, c := range p.Clearances {
		a, b := m.Machines[c.Machine], m.Machines[c.Neighbour]
		h.Gaps[a][b], h.Gaps[b][a] = c.Gap, c.Gap
	}
	for _, flow := range Flows(m) {
		h.Flows[m.Machines[flow.From]][m.Machines[flow.To]] += flow.Cost
	}
	h.Prepare()
	return h, say.OrNil(problems)
}

func layoutOf(h *layout.Hall, spots []layout.Spot) *plant.Layout {
	l := &plant.Layout{}
	spots = slices.Clone(spots)
	round := func(x float64) float64 { return math.Round(x*1e6) / 1e6 }
	for i, spot := range spots {
		spots[i].X, spots[i].Y = round(spot.X), round(spot.Y)
		l.Places = append(l.Places,
			plant.Place{Position: plant.Position{X: spots[i].X, Y: spots[i].Y}, Row: spot.Row + 1})
	}
	l.Cost = round(h.CostOf(spots))
	return l
}

func spotsOf(l *plant.Layout) []layout.Spot {
	var spots []layout.Spot
	for _, place := range l.Places {
		spots = append(spots, layout.Spot{X: place.X, Y: place.Y, Row: place.Row - 1})
	}
	return spots
}

// Present returns the machines where they stand, whether or not that keeps the rules, or nil if any has no position.
func Present(m *compile.Model) *plant.Layout {
	h, _ := hallOf(m)
	var spots []layout.Spot
	for _, machine := range m.Plant.Machines {
		if machine.Position == nil {
			return nil
		}
		spots = append(spots, layout.Spot{X: machine.Position.X, Y: machine.Position.Y})
	}
	if h == nil {
		return nil
	}
	h.RowsOf(spots)
	return layoutOf(h, spots)
}

// Obstacles returns what keeps the hall from being arranged, such as a machine with no size.
func Obstacles(m *compile.Model) plant.Problems {
	_, err := hallOf(m)
	problems, _ := errors.AsType[plant.Problems](err)
	return problems
}

// Arranged is the layout that a search ends with.
type Arranged struct {
	search.Ending
	Layout  *plant.Layout
	Notices []plant.Text
}

// Arrange stands the machines in rows so that the flows between them travel least.
func Arrange(ctx context.Context, m *compile.Model, how search.Request, watch func(*plant.Layout)) (*Arranged, error) {
	request := layout.Request{Budget: how.Budget, Method: how.Method, Parameters: how.Parameters}
	h, err := hallOf(m)
	if err != nil {
		return nil, err
	}
	if request.Method != search.Auto && slices.ContainsFunc(h.Machines, func(machine layout.Machine) bool {
		return machine.Fixed
	}) {
		return nil, say.CannotHonour(request.Method, "fixed machines")
	}
	if present := Present(m); present != nil {
		request.Present = spotsOf(present)
	}
	if watch != nil {
		request.Watch = func(l *layout.Layout) {
			if l.Fits() {
				watch(layoutOf(h, l.Spots))
			}
		}
	}
	best, finished := h.Solve(ctx, request)
	if !best.Fits() {
		return nil, misfit(m, best)
	}
	result := &Arranged{Layout: layoutOf(h, h.Leftmost(best))}
	result.Proven, result.Finished = best.Cost == 0, finished
	if len(Flows(m)) == 0 {
		result.Notices = append(result.Notices, plant.Say(
			"Nothing flows between the machines, so any layout is as good as another. Fill in Flows or Operations."))
	}
	if best.Loose > 0 {
		result.Notices = append(result.Notices,
			plant.Say("To pass through a fixed machine, a row stands further out than Row gap asks."))
	}
	return result, nil
}

func misfit(m *compile.Model, l *layout.Layout) (problems plant.Problems) {
	centimetres := func(x float64) float64 { return math.Ceil(x*100-1e-6) / 100 }
	e := say.At(&problems, "Settings", -1)
	if slices.ContainsFunc(m.Plant.Machines, func(machine plant.Machine) bool { return machine.Fixed }) {
		return say.Refusal("hall-too-small", "The machines do not fit round the fixed ones: "+
			"%v m are lacking along the rows and %v m across them. Enlarge the hall, or free a fixed machine.",
			centimetres(l.TooLong), centimetres(l.TooWide))
	}
	if centimetres(l.TooLong) > 0 {
		e.Fail("hall-too-small", "Hall length", "The machines do not fit: the rows are %v m too long in all. "+
			"Enlarge the hall, or narrow the clearances.", centimetres(l.TooLong))
	}
	if centimetres(l.TooWide) > 0 || len(problems) == 0 {
		e.Fail("hall-too-small", "Hall width",
			"The machines do not fit: the rows need %v m more than the hall's width. "+
				"Enlarge the hall, or narrow Row gap.", centimetres(l.TooWide))
	}
	return problems
}

// MoveMachine returns a layout with a machine in the row nearest to a position, or in a new row beyond the others,
// as near to that position as its neighbours allow. The error says by how much the result would not fit.
func MoveMachine(m *compile.Model, from *plant.Layout, machine string, to plant.Position) (*plant.Layout, error) {
	h, err := hallOf(m)
	if err != nil {
		return nil, err
	}
	i, known := m.Machines[machine]
	if !known || len(from.Places) != len(h.Machines) {
		return nil, say.Refusal("foreign-layout", "The layout is not one of this plant.")
	}
	if h.Machines[i].Fixed {
		return nil, say.Refusal("machine-fixed", "%v is fixed in place.", machine)
	}
	moved := h.Moved(spotsOf(from), i, to.X, to.Y)
	if !moved.Fits() {
		return nil, misfit(m, moved)
	}
	return layoutOf(h, moved.Spots), nil
}
