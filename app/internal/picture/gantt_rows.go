package picture

import (
	"strconv"
	"sync/atomic"

	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/widgets/scene"
)

func (b *ganttBuilder) barOf(item engine.Item) scene.Bar {
	bar := scene.Bar{ID: IDOf(item), Colour: plainColour}
	var pinned bool
	if item.IsTrip {
		trip := &b.Plan.Trips[item.Index]
		bar.Span = SpanOf(engine.Span{From: trip.Start, To: trip.End})
		bar.Kind = scene.Loaded
		bar.Label = trip.Job
		pinned = trip.Pinned
	} else {
		op := &b.Plan.Operations[item.Index]
		bar.Span, bar.Label, pinned = SpanOf(engine.Span{From: op.Start, To: op.End}), op.Job, op.Pin != ""
		switch op.Status {
		case engine.Started:
			bar.Marks = scene.Started
		case engine.Done:
			bar.Marks = scene.Done
		}
	}
	if l, known := b.looks[bar.Label]; known {
		bar.Colour, bar.Short, bar.Marks = l.colour, l.short, bar.Marks|l.marks
	}
	if pinned {
		bar.Marks |= scene.Pinned
	}
	return bar
}

func (b *ganttBuilder) addResourceRows() {
	for m, use := range b.Analysis.Machines {
		b.addResourceRow(b.plant.Machines[m].Name, use, false)
		b.addBlocks(m)
	}
	for v, use := range b.Analysis.AGVs {
		b.addResourceRow(b.plant.AGVs[v].Name, use, true)
		b.Rows[len(b.Rows)-1].BeginsGroup = v == 0
		b.addStints(v)
	}
}

// addBlocks shows on the last row when its machine is blocked.
func (b *ganttBuilder) addBlocks(machine int) {
	if b.Analysis.Buffers == nil || b.Analysis.Buffers[machine] == nil {
		return
	}
	row := &b.Rows[len(b.Rows)-1]
	for _, span := range b.Analysis.Buffers[machine].Blocked {
		for _, working := range b.workingParts(row.Name, span) {
			row.Pauses, b.hasBlocks = append(row.Pauses, scene.Pause{Span: SpanOf(working), Sign: scene.BlockSign}),
				true
		}
	}
}

func (b *ganttBuilder) workingParts(resource string, span engine.Span) (parts []engine.Span) {
	for _, off := range append(b.Model.TimeOff(resource, span), engine.Span{From: span.To, To: span.To}) {
		if off.From > span.From {
			parts = append(parts, engine.Span{From: span.From, To: off.From})
		}
		span.From = off.To
	}
	return parts
}

// addStints shows on the last row when its vehicle waits, charges, or drives on no trip.
func (b *ganttBuilder) addStints(vehicle int) {
	row := &b.Rows[len(b.Rows)-1]
	for _, s := range b.Analysis.StintsIn(vehicle, engine.Span{From: -engine.Horizon, To: engine.Horizon}) {
		switch {
		case s.Doing == engine.Charging:
			row.Pauses = append(row.Pauses, scene.Pause{Span: SpanOf(s.Span), Sign: scene.ChargeSign})
		case s.Doing == engine.HeldUp || s.Doing == engine.AwaitingPlace:
			row.Pauses, b.hasBlocks = append(row.Pauses, scene.Pause{Span: SpanOf(s.Span), Sign: scene.BlockSign}), true
		case s.Doing == engine.DrivingEmpty && s.Trip < 0:
			row.Pauses = append(row.Pauses, scene.Pause{Span: SpanOf(s.Span)})
		}
	}
}

// timeOffOf returns a function that gives the time in which none of some resources works. It remembers its last answer,
// which all rows of one frame ask for.
func timeOffOf(model *engine.Model, resources ...string) func(scene.Span) []scene.Span {
	type answer struct {
		shown scene.Span
		off   []scene.Span
	}
	var last atomic.Pointer[answer]
	return func(shown scene.Span) []scene.Span {
		if known := last.Load(); known != nil && known.shown == shown {
			return known.off
		}
		off := []engine.Span{{From: max(engine.Time(shown.From), -6*engine.Day), To: engine.Time(shown.To)}}
		next := &answer{shown: shown}
		for _, name := range resources {
			var common []engine.Span
			for _, span := range off {
				for _, own := range model.TimeOff(name, span) {
					common = append(common, engine.Span{From: max(own.From, span.From), To: min(own.To, span.To)})
				}
			}
			off = common
		}
		for _, span := range off {
			next.off = append(next.off, SpanOf(span))
		}
		last.Store(next)
		return next.off
	}
}

func (b *ganttBuilder) addResourceRow(name string, use engine.Use, isVehicle bool) {
	row := scene.Row{Name: name, Bars: make([]scene.Bar, 0, 2*len(use.Order)), TimeOff: timeOffOf(b.Model, name)}
	if use.Work > 0 {
		row.Detail = words.Percent(use.Share())
	}
	gaps, kind := b.Analysis.ChangeoverBefore, scene.Changeover
	if isVehicle {
		gaps, kind = b.Analysis.EmptyDriveBefore, scene.Empty
	}
	for _, i := range use.Order {
		bar := b.barOf(engine.Item{IsTrip: isVehicle, Index: i})
		if gaps[i].To > gaps[i].From {
			row.Bars = append(row.Bars, scene.Bar{Span: SpanOf(gaps[i]), ID: bar.ID, Kind: kind})
		}
		b.addBar(&row, bar)
	}
	b.addRowOf(name, row)
}

// addBar adds a bar to a row, with its phases.
func (b *ganttBuilder) addBar(row *scene.Row, bar scene.Bar) {
	if item := ItemOf(bar.ID); !item.IsTrip {
		phases := b.Analysis.PhasesOf(item.Index)
		bar.Setup = int64(phases.Setup.To - phases.Setup.From)
		for _, stall := range b.Analysis.Stalls(item.Index) {
			row.Stalls = append(row.Stalls, SpanOf(stall))
		}
		if phases.Wait.To > phases.Wait.From {
			row.Tails = append(row.Tails, scene.Tail{Span: SpanOf(phases.Wait), ID: bar.ID, Colour: bar.Colour})
			b.hasWaits = true
		}
		b.hasSetups = b.hasSetups || bar.Setup > 0
	}
	row.Bars = append(row.Bars, bar)
}

func (b *ganttBuilder) addRowOf(resource string, row scene.Row) {
	for _, down := range b.Closures() {
		if b.Concerns(down, resource) {
			span := SpanOf(engine.Span{From: down.From, To: down.To})
			row.Downtime = append(row.Downtime, scene.Band{Span: span, Label: ReasonOf(down)})
		}
	}
	b.Rows, b.Resources = append(b.Rows, row), append(b.Resources, resource)
}

// addPoolRows shows for each crew and fixture what is taken against what there is.
func (b *ganttBuilder) addPoolRows() {
	for i := range b.Analysis.Pools {
		pool := &b.Analysis.Pools[i]
		row := scene.Row{Name: pool.Name, Detail: words.Percent(pool.Share())}
		row.BeginsGroup = i == 0 || pool.IsFixture != b.Analysis.Pools[i-1].IsFixture
		row.Levels = func(shown scene.Span) (levels []scene.Level) {
			for _, l := range pool.Levels(engine.Span{From: engine.Time(max(shown.From, 0)),
				To: engine.Time(shown.To)}) {
				levels = append(levels, scene.Level{Span: SpanOf(l.Span), There: l.There, Taken: l.Taken})
			}
			return levels
		}
		row.TimeOff = func(shown scene.Span) (off []scene.Span) {
			for _, l := range row.Levels(shown) {
				if l.There == 0 {
					off = append(off, l.Span)
				}
			}
			return off
		}
		b.addRowOf(pool.Name, row)
	}
}

// Links returns the arrows into a job from those that it waits for, and out of it to those that wait for it.
func (s Shown) Links(g *Gantt, name string) (links []scene.Link) {
	for _, job := range s.Model.Plant().Jobs {
		for _, awaited := range job.After {
			if job.Name != name && awaited != name {
				continue
			}
			pallet, _ := s.Analysis.Why(awaited)
			before, after := s.Analysis.Way(awaited, pallet), s.Analysis.Way(job.Name, 1)
			if len(before) > 0 && len(after) > 0 {
				from, hasFrom := g.PlaceOf(before[len(before)-1])
				if to, hasTo := g.PlaceOf(after[0]); hasFrom && hasTo {
					links = append(links, scene.Link{From: from, To: to})
				}
			}
		}
	}
	return links
}

func (b *ganttBuilder) addPalletRows() {
	var working []string
	for m, use := range b.Analysis.Machines {
		if use.Work > 0 {
			working = append(working, b.plant.Machines[m].Name)
		}
	}
	var closed func(scene.Span) []scene.Span
	if len(working) > 0 {
		closed = timeOffOf(b.Model, working...)
	}
	for j, job := range b.plant.Jobs {
		for pallet := 1; pallet <= job.Pallets(); pallet++ {
			row, late := scene.Row{Name: job.Name, TimeOff: closed}, b.Analysis.Jobs[j].Late
			if job.Pallets() > 1 {
				row.Name += " · " + strconv.Itoa(pallet)
			}
			if job.Due != nil {
				row.Due = &scene.Due{At: int64(*job.Due), Late: late > 0}
			}
			if late > 0 && pallet == 1 {
				row.Detail, row.Alarm = words.Change(b.plant, late), true
			}
			for _, item := range b.Analysis.Way(job.Name, pallet) {
				bar := b.barOf(item)
				bar.Label, bar.Short = b.ResourceOf(item), ""
				if item.IsTrip {
					bar.Colour = scene.Mix(bar.Colour, scene.RGB(0x404854), 0.45)
				}
				b.addBar(&row, bar)
			}
			b.Rows, b.Resources = append(b.Rows, row), append(b.Resources, "")
		}
	}
}
