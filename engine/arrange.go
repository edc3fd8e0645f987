package engine

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"flexplan/engine/internal/layout"
)

// Layout says where every machine stands.
type Layout struct {
	Places []Place // beside the plant's machines
	Cost   float64 // the sum over flows of cost times distance; in pallet-metres when the flows come from the jobs
}

// Place is a machine's centre and its row, counted from 1.
type Place struct {
	Position
	Row int
}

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

// Flows returns the plant's own flows or, if it has none, the jobs' pallet moves, shared evenly among alternative machines.
func (m *Model) Flows() []Flow {
	p := m.plant
	if len(p.Flows) > 0 {
		return slices.Clone(p.Flows)
	}
	var flows []Flow
	index := map[[2]int32]int{}
	for j, steps := range m.routings {
		for s := 1; s < len(steps); s++ {
			share := float64(p.Jobs[j].Pallets()) / float64(len(steps[s-1].alternatives)*len(steps[s].alternatives))
			for _, from := range steps[s-1].alternatives {
				for _, to := range steps[s].alternatives {
					pair := [2]int32{from.machine, to.machine}
					if i, known := index[pair]; known {
						flows[i].Cost += share
					} else if from.machine != to.machine {
						index[pair], flows = len(flows), append(flows, Flow{from.Machine, to.Machine, share})
					}
				}
			}
		}
	}
	return flows
}

func (m *Model) hall() (*layout.Hall, error) {
	p, n := m.plant, len(m.plant.Machines)
	h := &layout.Hall{Gaps: layout.Matrix(n), Flows: layout.Matrix(n), RowGap: p.Hall.RowGap,
		Length: cmp.Or(p.Hall.Length, math.Inf(1)), Width: cmp.Or(p.Hall.Width, math.Inf(1)),
		Metric: map[Metric]layout.Metric{Straight: layout.Straight, Aisles: layout.Aisles}[p.Hall.Metric]}
	var problems Problems
	for i, machine := range p.Machines {
		h.Machines = append(h.Machines, layout.Machine{Width: machine.Width, Depth: machine.Depth, Fixed: machine.Fixed})
		if machine.Fixed {
			h.Machines[i].X, h.Machines[i].Y = machine.Position.X, machine.Position.Y
		}
		switch e := problems.at("Machines", i); {
		case machine.Width == 0:
			e.fail("Width", "To arrange the hall, fill in Width and Depth in metres.")
		case machine.Depth == 0:
			e.fail("Depth", "To arrange the hall, fill in Width and Depth in metres.")
		case machine.Width > h.Length:
			e.fail("Width", "%v is %v m wider than the hall is long. Check it, and Hall length in Settings.", machine.Name, machine.Width-h.Length)
		case machine.Depth > h.Width:
			e.fail("Depth", "%v is %v m deeper than the hall is wide. Check it, and Hall width in Settings.", machine.Name, machine.Depth-h.Width)
		}
		for other := range n {
			h.Gaps[i][other] = p.Hall.Clearance
		}
	}
	if n == 0 {
		return nil, refusal("No machines are listed. Put their names under the heading Machine, on a sheet named Machines.")
	}
	for _, c := range p.Clearances {
		a, b := m.machines[c.Machine], m.machines[c.Neighbour]
		h.Gaps[a][b], h.Gaps[b][a] = c.Gap, c.Gap
	}
	for _, flow := range m.Flows() {
		h.Flows[m.machines[flow.From]][m.machines[flow.To]] += flow.Cost
	}
	h.Prepare()
	return h, problems.orNil()
}

func layoutOf(h *layout.Hall, spots []layout.Spot) *Layout {
	l := &Layout{}
	spots = slices.Clone(spots)
	round := func(x float64) float64 { return math.Round(x*1e6) / 1e6 }
	for i, spot := range spots {
		spots[i].X, spots[i].Y = round(spot.X), round(spot.Y)
		l.Places = append(l.Places, Place{Position{spots[i].X, spots[i].Y}, spot.Row + 1})
	}
	l.Cost = round(h.CostOf(spots))
	return l
}

func (l *Layout) spots() []layout.Spot {
	var spots []layout.Spot
	for _, place := range l.Places {
		spots = append(spots, layout.Spot{X: place.X, Y: place.Y, Row: place.Row - 1})
	}
	return spots
}

// PresentLayout returns the machines where they stand, whether or not that keeps the rules, or nil if any has no position.
func (m *Model) PresentLayout() *Layout {
	h, _ := m.hall()
	var spots []layout.Spot
	for _, machine := range m.plant.Machines {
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

// LayoutObstacles returns what keeps the hall from being arranged, such as a machine with no size.
func (m *Model) LayoutObstacles() Problems {
	_, err := m.hall()
	problems, _ := errors.AsType[Problems](err)
	return problems
}

// Arrange stands the machines in rows so that the flows between them travel least.
func (m *Model) Arrange(ctx context.Context, options ArrangeOptions) (*Arrangement, error) {
	request := layout.Request{Budget: options.budget()}
	var err error
	if request.Method, request.Parameters, err = options.resolve(Arranging); err != nil {
		return nil, err
	}
	h, err := m.hall()
	if err != nil {
		return nil, err
	}
	if request.Method != "auto" && slices.ContainsFunc(h.Machines, func(machine layout.Machine) bool { return machine.Fixed }) {
		return nil, cannotHonour(request.Method, "fixed machines")
	}
	if present := m.PresentLayout(); present != nil {
		request.Present = present.spots()
	}
	if options.Progress != nil {
		request.Watch = func(l *layout.Layout) {
			if l.Fits() {
				options.Progress(layoutOf(h, l.Spots))
			}
		}
	}
	best, finished := h.Solve(ctx, request)
	if !best.Fits() {
		return nil, m.misfit(best)
	}
	result := &Arrangement{Layout: layoutOf(h, h.Leftmost(best)), Stop: stopOf(ctx, best.Cost == 0, finished)}
	if len(m.Flows()) == 0 {
		result.Notices = append(result.Notices, Say("Nothing flows between the machines, so any layout is as good as another. Fill in Flows or Operations."))
	}
	if best.Loose > 0 {
		result.Notices = append(result.Notices, Say("To pass through a fixed machine, a row stands further out than Row gap asks."))
	}
	return result, nil
}

func (m *Model) misfit(l *layout.Layout) (problems Problems) {
	centimetres := func(x float64) float64 { return math.Ceil(x*100-1e-6) / 100 }
	e := problems.at("Settings", -1)
	if slices.ContainsFunc(m.plant.Machines, func(machine Machine) bool { return machine.Fixed }) {
		return refusal("The machines do not fit round the fixed ones: %v m are lacking along the rows and %v m across them. Enlarge the hall, or free a fixed machine.",
			centimetres(l.TooLong), centimetres(l.TooWide))
	}
	if centimetres(l.TooLong) > 0 {
		e.fail("Hall length", "The machines do not fit: the rows are %v m too long in all. Enlarge the hall, or narrow the clearances.", centimetres(l.TooLong))
	}
	if centimetres(l.TooWide) > 0 || len(problems) == 0 {
		e.fail("Hall width", "The machines do not fit: the rows need %v m more than the hall's width. Enlarge the hall, or narrow Row gap.", centimetres(l.TooWide))
	}
	return problems
}

// MoveMachine returns a layout with a machine in the row nearest to a position, or in a new row beyond the others,
// as near to that position as its neighbours allow. The error says by how much the result would not fit.
func (m *Model) MoveMachine(from *Layout, machine string, to Position) (*Layout, error) {
	h, err := m.hall()
	if err != nil {
		return nil, err
	}
	i, known := m.machines[machine]
	if !known || len(from.Places) != len(h.Machines) {
		return nil, refusal("The layout is not one of this plant.")
	}
	if h.Machines[i].Fixed {
		return nil, refusal("%v is fixed in place.", machine)
	}
	moved := h.Moved(from.spots(), i, to.X, to.Y)
	if !moved.Fits() {
		return nil, m.misfit(moved)
	}
	return layoutOf(h, moved.Spots), nil
}
