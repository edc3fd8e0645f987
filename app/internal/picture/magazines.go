package picture

import (
	"slices"
	"strings"

	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/widgets/scene"
)

// Magazine is one machine's tools and work in a batch.
type Magazine struct {
	Machine        *engine.Machine
	Pockets        []Pocket
	Taken          int // slots
	TakeOut, PutIn []string
	Load           engine.Time
}

// Pocket is a tool in its slots, counted from 1.
type Pocket struct {
	Tool        string
	Slot, Slots int
	New         bool
}

// Magazines returns, batch by batch, the magazines of the machines that have tools in any.
// A tool that stays keeps its slots where the others still fit round it.
func Magazines(model *engine.Model, batches []engine.Batch) [][]Magazine {
	p, slots := model.Plant(), map[string]int{}
	for _, tool := range p.Tools {
		slots[tool.Name] = tool.Slots
	}
	all := make([][]Magazine, len(batches))
	loads := make([][]engine.Time, len(batches))
	for b := range batches {
		loads[b] = model.Loads(&batches[b])
	}
	for m := range p.Machines {
		machine := &p.Machines[m]
		if machine.Magazine == nil && !slices.ContainsFunc(loads, func(l []engine.Time) bool { return l[m] > 0 }) {
			continue
		}
		var before Magazine
		for b, batch := range batches {
			before = reload(machine, before, batch.Tools[machine.Name], slots)
			before.Load = loads[b][m]
			all[b] = append(all[b], before)
		}
	}
	return all
}

func reload(machine *engine.Machine, before Magazine, tools []string, slots map[string]int) Magazine {
	next := Magazine{Machine: machine}
	for _, pocket := range before.Pockets {
		pocket.New = false
		if slices.Contains(tools, pocket.Tool) {
			next.Pockets = append(next.Pockets, pocket)
		} else {
			next.TakeOut = append(next.TakeOut, pocket.Tool)
		}
	}
	for _, tool := range tools {
		next.Taken += max(1, slots[tool])
		if !slices.ContainsFunc(next.Pockets, func(p Pocket) bool { return p.Tool == tool }) {
			next.PutIn = append(next.PutIn, tool)
		}
	}
	for _, tool := range slices.SortedStableFunc(slices.Values(next.PutIn), func(a, b string) int {
		return max(1, slots[b]) - max(1, slots[a])
	}) {
		pocket, i := Pocket{tool, 1, max(1, slots[tool]), true}, 0
		for ; i < len(next.Pockets) && next.Pockets[i].Slot < pocket.Slot+pocket.Slots; i++ {
			pocket.Slot = next.Pockets[i].Slot + next.Pockets[i].Slots
		}
		next.Pockets = slices.Insert(next.Pockets, i, pocket)
	}
	if n := len(next.Pockets); n > 0 && machine.Magazine != nil &&
		next.Pockets[n-1].Slot+next.Pockets[n-1].Slots-1 > *machine.Magazine {
		for i, slot := 0, 1; i < n; i++ {
			next.Pockets[i].Slot, slot = slot, slot+next.Pockets[i].Slots
		}
	}
	return next
}

// Size returns the slots to draw.
func (m *Magazine) Size() int {
	size := 0
	if n := len(m.Pockets); n > 0 {
		size = m.Pockets[n-1].Slot + m.Pockets[n-1].Slots - 1
	}
	if m.Machine.Magazine != nil {
		// Hundreds of empty slots would say nothing more than a few do.
		size = max(size, min(*m.Machine.Magazine, size+40))
	}
	return size
}

// Fill says how full the magazine is.
func (m *Magazine) Fill() string {
	if m.Machine.Magazine == nil {
		return words.T("slots: %v", m.Taken)
	}
	return words.T("slots: %v of %v", m.Taken, *m.Machine.Magazine)
}

// DrawMagazines paints a batch's magazines slot by slot, from a height down, and returns the height at which it ends.
func DrawMagazines(p scene.Painter, plant *engine.Plant, magazines []Magazine, frame scene.Rect, top float64,
	palette scene.Palette) float64 {
	const margin, loadWidth = 14.0, 150.0
	bold, plain := scene.Font{Size: 13, Bold: true}, scene.Font{Size: 12}
	var longest engine.Time
	for _, m := range magazines {
		longest = max(longest, m.Load)
	}
	y, left, right := top+margin, frame.X+margin, frame.Right()-margin-8
	for _, m := range magazines {
		name := scene.ShortenName(p, m.Machine.Name, bold, (right-left)/3)
		p.Text(scene.Point{X: left, Y: y + 9}, name, bold, palette.Ink)
		p.Text(scene.Point{X: left + p.Width(name, bold) + 12, Y: y + 9}, m.Fill(), plain, palette.Faint)
		load := words.T("load %v", words.Duration(plant, m.Load))
		p.Text(scene.Point{X: right - loadWidth - 8 - p.Width(load, plain), Y: y + 9}, load, plain, palette.Ink)
		p.Fill(scene.Rect{X: right - loadWidth, Y: y + 4, W: loadWidth, H: 10}, palette.Grid)
		p.Fill(scene.Rect{X: right - loadWidth, Y: y + 4, W: loadWidth * float64(m.Load) / float64(max(longest, 1)),
			H: 10}, palette.Accent)
		y = drawSlots(p, &m, scene.Rect{X: left, Y: y + 24, W: right - left}, palette)
		for _, change := range []struct {
			what  engine.Phrase
			tools []string
		}{{"Take out: %v", m.TakeOut}, {"Put in: %v", m.PutIn}} {
			if len(change.tools) > 0 {
				y = scene.Paragraph(p, scene.Rect{X: left, Y: y + 1, W: right - left},
					words.T(change.what, strings.Join(change.tools, ", ")), plain, palette.Faint)
			}
		}
		y += margin
	}
	return y
}

func drawSlots(p scene.Painter, m *Magazine, area scene.Rect, palette scene.Palette) (bottom float64) {
	const height = 38.0
	perLine := max(1, min(int(area.W/62), max(m.Size(), 8)))
	width, font, small := area.W/float64(perLine), scene.Font{Size: 12}, scene.Font{Size: 9}
	box := func(slot, slots int) scene.Rect {
		return scene.Rect{X: area.X + float64((slot-1)%perLine)*width,
			Y: area.Y + float64((slot-1)/perLine)*(height+3), W: float64(slots)*width - 3, H: height}
	}
	for slot := 1; slot <= m.Size(); slot++ {
		scene.Outline(p, box(slot, 1), 1, palette.Rule)
	}
	for _, pocket := range m.Pockets {
		colour := scene.Mix(palette.Background, palette.Faint, 0.25)
		if pocket.New {
			colour = scene.Series(0)
		}
		for slot, end := pocket.Slot, pocket.Slot+pocket.Slots; slot < end; {
			slots := min(end-slot, perLine-(slot-1)%perLine)
			r := box(slot, slots)
			p.Fill(r, colour)
			p.Text(scene.Point{X: r.X + 3, Y: r.Y + 8}, words.Count(slot), small, scene.InkOn(colour))
			scene.Centred(p, scene.Point{X: r.Centre().X, Y: r.Y + 23}, scene.ShortenName(p, pocket.Tool, font, r.W-4),
				font, scene.InkOn(colour))
			slot += slots
		}
	}
	return area.Y + float64((m.Size()+perLine-1)/perLine)*(height+3)
}
