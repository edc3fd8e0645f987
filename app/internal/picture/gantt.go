// Package picture turns plants and plans into scenes, for the window and the page alike.
package picture

import (
	"cmp"
	"image/color"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/widgets/scene"
)

// Colouring is what a bar's colour tells.
type Colouring int

// The colourings.
const (
	ByJob Colouring = iota
	ByFamily
	ByLateness
)

// GanttOptions says how to arrange and colour a chart.
type GanttOptions struct {
	RowsByJob bool
	Colouring Colouring
}

// Gantt is a chart that knows which of the plan's items each bar is.
type Gantt struct {
	scene.Gantt
	Resources []string // by row; empty for a pallet's
	places    map[int]scene.Place
	looks     map[string]look
}

// IDOf returns the ID of an item's bar.
func IDOf(item engine.Item) int {
	if item.IsTrip {
		return 2*item.Index + 1
	}
	return 2 * item.Index
}

// ItemOf is the inverse of IDOf.
func ItemOf(id int) engine.Item { return engine.Item{IsTrip: id%2 == 1, Index: id / 2} }

// PlaceOf returns where an item's bar is, if it has one.
func (g *Gantt) PlaceOf(item engine.Item) (scene.Place, bool) {
	if g.places == nil {
		g.places = map[int]scene.Place{}
		for r := range g.Rows {
			for b, bar := range g.Rows[r].Bars {
				if bar.Kind == scene.Work || bar.Kind == scene.Loaded {
					g.places[bar.ID] = scene.Place{Row: r, Bar: b}
				}
			}
		}
	}
	place, found := g.places[IDOf(item)]
	return place, found
}

// ColourOf returns the colour of a job's bars.
func (g *Gantt) ColourOf(job string) color.NRGBA { return g.looks[job].colour }

// SpanOf converts a span for a scene.
func SpanOf(s engine.Span) scene.Span { return scene.Span{From: int64(s.From), To: int64(s.To)} }

// AxisOf returns a plant's time axis.
func AxisOf(p *engine.Plant) scene.Axis {
	return scene.Axis{Start: p.Start, Unit: int64(p.TimeUnit()), Day: words.Day,
		Number: func(x float64) string { return words.Number(x, 4) }, Month: words.MonthOf}
}

// look is how a job's bars appear.
type look struct {
	colour color.NRGBA
	short  string
	marks  scene.Marks
}

type ganttBuilder struct {
	Shown
	*Gantt
	plant *engine.Plant
}

var (
	onTimeColour, lateColour = scene.Series(0), scene.Series(1)
	plainColour              = scene.RGB(0xb9c2cd)
)

// Gantt returns the plan's chart.
func (s Shown) Gantt(options GanttOptions) *Gantt {
	p := s.Model.Plant()
	b := &ganttBuilder{Shown: s, plant: p,
		Gantt: &Gantt{looks: map[string]look{},
			Gantt: scene.Gantt{Axis: AxisOf(p), Extent: scene.Span{To: int64(max(s.Analysis.Makespan, p.Now, 1))}}}}
	if p.Start.IsZero() {
		b.Corner = words.T("Time (%v)", words.UnitOf(p.TimeUnit()))
	}
	if p.Now > 0 || !p.Start.IsZero() {
		b.Now = &scene.Tick{At: int64(p.Now), Label: words.T("Now")}
	}
	b.addSigns()
	b.chooseColours(options.Colouring)
	b.addBands()
	if options.RowsByJob {
		b.addPalletRows()
	} else {
		b.addResourceRows()
		b.addDues()
	}
	return b.Gantt
}

// addSigns explains the kinds of bar that the plan has. They come before the colours, of which there may be too many to
// list.
func (b *ganttBuilder) addSigns() {
	add := func(needed bool, s scene.Swatch) {
		if needed {
			b.Legend = append(b.Legend, s)
		}
	}
	anyOp := func(is func(engine.Operation) bool) bool { return slices.ContainsFunc(b.Plan.Operations, is) }
	add(len(b.Plan.Trips) > 0, scene.Swatch{Label: words.T("Work or loaded drive"), Colour: plainColour})
	add(len(b.Plan.Trips) > 0, scene.Swatch{Label: words.T("Empty drive"), Kind: scene.Empty})
	add(len(b.plant.Changeovers) > 0, scene.Swatch{Label: words.T("Changeover"), Kind: scene.Changeover})
	add(len(b.plant.Shifts) > 0, scene.Swatch{Label: words.T("Time off"), TimeOff: true})
	add(len(b.Closures()) > 0, scene.Swatch{Label: words.T("Downtime|a single one"), Down: true})
	add(words.LateJobs(b.Analysis) > 0,
		scene.Swatch{Label: words.T("Late job"), Colour: plainColour, Marks: scene.Late})
	add(anyOp(func(op engine.Operation) bool {
		return op.Pin != ""
	}), scene.Swatch{Label: words.T("Pinned"), Colour: plainColour, Marks: scene.Pinned})
	add(anyOp(func(op engine.Operation) bool { return op.Status == engine.Started }),
		scene.Swatch{Label: words.T("Started"), Colour: plainColour, Marks: scene.Started})
	add(anyOp(func(op engine.Operation) bool { return op.Status == engine.Done }),
		scene.Swatch{Label: words.T("Done"), Colour: plainColour, Marks: scene.Done})
}

func (b *ganttBuilder) chooseColours(colouring Colouring) {
	listed := map[string]color.NRGBA{}
	prefix := sharedPrefix(b.plant.Jobs)
	for j, job := range b.plant.Jobs {
		l := look{short: job.Name[prefix:]}
		label, colour := job.Name, scene.Series(j)
		switch late := b.Analysis.Jobs[j].Late > 0; {
		case colouring == ByFamily:
			label, colour = cmp.Or(job.Family, words.T("No family")), scene.Series(len(listed))
		case colouring == ByJob:
		case late:
			label, colour = words.T("Late"), lateColour
		case job.Due == nil:
			label, colour = words.T("No due date"), plainColour
		default:
			label, colour = words.T("On time"), onTimeColour
		}
		if _, known := listed[label]; !known {
			// Past twelve the colours repeat, and the labels on the bars tell the jobs apart.
			listed[label] = colour
			if colouring != ByJob || len(b.plant.Jobs) <= 12 {
				b.Legend = append(b.Legend, scene.Swatch{Label: label, Colour: colour})
			}
		}
		l.colour = listed[label]
		if b.Analysis.Jobs[j].Late > 0 {
			l.marks = scene.Late
		}
		b.looks[job.Name] = l
	}
}

// sharedPrefix returns the length of what all job names begin with, up to their number, such as "WO-".
func sharedPrefix(jobs []engine.Job) int {
	if len(jobs) == 0 {
		return 0
	}
	prefix := strings.TrimRight(jobs[0].Name, "0123456789")
	if slices.ContainsFunc(jobs, func(j engine.Job) bool {
		return !strings.HasPrefix(j.Name, prefix) || j.Name == prefix
	}) {
		return 0
	}
	return len(prefix)
}

func (b *ganttBuilder) addBands() {
	phrase := engine.Phrase("Lap %v")
	if b.plant.System == engine.Carousel {
		phrase = "Beat %v"
	}
	for i, turn := range b.Model.Turns(b.Plan) {
		b.Bands = append(b.Bands,
			scene.Band{Span: SpanOf(turn), Label: words.T(phrase, i+1), Short: strconv.Itoa(i + 1)})
	}
	batches, changes := b.Model.BatchSpans(b.Plan)
	for i, batch := range batches {
		if i > 0 && changes[i-1].To > changes[i-1].From {
			b.Bands = append(b.Bands, scene.Band{Span: SpanOf(changes[i-1]), Label: words.T("Tool change"),
				Short: words.T("Tools"), Pause: true})
		}
		b.Bands = append(b.Bands,
			scene.Band{Span: SpanOf(batch), Label: words.T("Batch %v", i+1), Short: strconv.Itoa(i + 1)})
	}
}

func (b *ganttBuilder) addDues() {
	for j, job := range b.plant.Jobs {
		if job.Due != nil {
			b.Dues, b.DuesAs = append(b.Dues, scene.Due{At: int64(*job.Due), Late: b.Analysis.Jobs[j].Late > 0}),
				words.T("Due dates")
		}
	}
	slices.SortFunc(b.Dues, func(x, y scene.Due) int { return cmp.Compare(x.At, y.At) })
}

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
	}
	for v, use := range b.Analysis.AGVs {
		b.addResourceRow(b.plant.AGVs[v].Name, use, true)
		b.Rows[len(b.Rows)-1].BeginsGroup = v == 0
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
		row.Bars = append(row.Bars, bar)
	}
	for _, down := range b.Closures() {
		if b.plant.Includes(down.Resource, name) {
			row.Downtime = append(row.Downtime,
				scene.Band{Span: SpanOf(engine.Span{From: down.From, To: down.To}), Label: down.Reason})
		}
	}
	b.Rows, b.Resources = append(b.Rows, row), append(b.Resources, name)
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
				row.Bars = append(row.Bars, bar)
			}
			b.Rows, b.Resources = append(b.Rows, row), append(b.Resources, "")
		}
	}
	b.Legend = slices.DeleteFunc(b.Legend, func(s scene.Swatch) bool { return s.Down || s.Kind != scene.Work })
	if words.HasDueDates(b.plant) {
		b.Legend = slices.Insert(b.Legend, 0, scene.Swatch{Label: words.T("Due date"), Due: true})
	}
}
