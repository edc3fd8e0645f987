package picture

import (
	"cmp"
	"math"
	"slices"

	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/widgets/scene"
)

// More arrows than this hide each other, so only the heaviest are drawn.
const mostFlows = 36

// Hall draws a layout to scale, with its rows, aisles and flows.
func Hall(model *engine.Model, layout *engine.Layout) *scene.Floor {
	p, f := model.Plant(), &scene.Floor{Metres: words.Metres}
	rows, index := map[int]scene.Rect{}, map[string]int{}
	for i, m := range p.Machines {
		place, w, h := layout.Places[i], cmp.Or(m.Width, 1), cmp.Or(m.Depth, 1)
		body := scene.Rect{X: place.X - w/2, Y: place.Y - h/2, W: w, H: h}
		f.Machines = append(f.Machines, scene.Block{Rect: body, Name: m.Name, Fixed: m.Fixed,
			Detail: words.Number(w, 2) + " × " + words.Number(h, 2)})
		rows[place.Row], index[m.Name] = body.Union(cmp.Or(rows[place.Row], body)), i
	}
	hall := f.Bounds().Union(scene.Rect{W: p.Hall.Length, H: p.Hall.Width})
	f.Hall = &hall
	for number := 1; number <= len(rows); number++ {
		row := rows[number]
		f.Rows = append(f.Rows,
			scene.Strip{Rect: scene.Rect{X: hall.X, Y: row.Y, W: hall.W, H: row.H}, Label: words.T("Row %v", number)})
		if gap := rows[number+1].Y - row.Bottom(); number < len(rows) && gap > 0.01 {
			f.Rows = append(f.Rows, scene.Strip{Rect: scene.Rect{X: hall.X, Y: row.Bottom(), W: hall.W, H: gap},
				Label: words.Metres(gap), Aisle: true})
		}
	}
	flows := slices.DeleteFunc(model.Flows(), func(flow engine.Flow) bool {
		return flow.Cost == 0 || flow.From == flow.To
	})
	slices.SortStableFunc(flows, func(a, b engine.Flow) int { return cmp.Compare(b.Cost, a.Cost) })
	f.Note = words.T("The thicker an arrow, the heavier the flow.")
	if len(flows) > mostFlows {
		f.Note = words.T("The %v heaviest of %v flows; the thicker, the heavier.", mostFlows, len(flows))
	}
	for _, flow := range slices.Backward(flows[:min(len(flows), mostFlows)]) {
		f.Flows = append(f.Flows,
			scene.Flow{From: index[flow.From], To: index[flow.To], Share: flow.Cost / flows[0].Cost})
	}
	return f
}

// LayoutCost writes a layout's cost, which is a distance when the flows are the jobs' pallet moves.
func LayoutCost(p *engine.Plant, cost float64) string {
	if len(p.Flows) == 0 {
		return words.T("%v of pallet travel", words.Metres(cost))
	}
	return words.T("cost %v", words.Number(cost, 1))
}

// Saving says what one layout saves over another, in percent and in metres.
func Saving(model *engine.Model, today, proposal *engine.Layout) string {
	saved := today.Cost - proposal.Cost
	if math.Abs(saved) < 1e-6 || today.Cost == 0 {
		return words.T("The same as today.")
	}
	amount := words.T("%v of pallet travel", words.Metres(math.Abs(saved)))
	if p := model.Plant(); len(p.Flows) > 0 {
		var total float64
		for _, flow := range p.Flows {
			total += flow.Cost
		}
		amount = words.T("%v on the average move", words.Metres(math.Abs(saved)/total))
	}
	if saved < 0 {
		return words.T("%v more than today, which adds %v.", words.Percent(-saved/today.Cost), amount)
	}
	return words.T("%v less than today, which saves %v.", words.Percent(saved/today.Cost), amount)
}
