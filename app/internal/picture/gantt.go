// Package picture turns plants and plans into scenes, for the window and the page alike.
package picture

import (
	"cmp"
	"image/color"
	"slices"
	"strconv"
	"strings"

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
		Number: func(x float64) string { return words.Number(x, 4) }, Month: words.MonthOf, Clock: words.TimeOfDay}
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

	hasSetups, hasWaits, hasBlocks bool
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
	b.Frozen = SpanOf(engine.Span{From: p.Now, To: p.Now + p.Freeze})
	b.chooseColours(options.Colouring)
	b.addBands()
	if options.RowsByJob {
		b.addPalletRows()
	} else {
		b.addResourceRows()
		b.addPoolRows()
		b.addDues()
	}
	colours := b.Legend
	b.Legend = nil
	b.addSigns(options)
	b.Legend = append(b.Legend, colours...)
	return b.Gantt
}

// addSigns explains the kinds of bar that the plan has. They come before the colours, of which there may be too many to
// list.
func (b *ganttBuilder) addSigns(options GanttOptions) {
	add := func(needed bool, s scene.Swatch) {
		if needed {
			b.Legend = append(b.Legend, s)
		}
	}
	anyOp := func(is func(engine.Operation) bool) bool { return slices.ContainsFunc(b.Plan.Operations, is) }
	byResource := !options.RowsByJob
	add(options.RowsByJob && words.HasDueDates(b.plant), scene.Swatch{Label: words.T("Due date"), Due: true})
	add(byResource && len(b.plant.Changeovers) > 0, scene.Swatch{Label: words.T("Changeover"), Kind: scene.Changeover})
	add(b.hasSetups, scene.Swatch{Label: words.T("Setup"), Colour: plainColour, Sign: scene.SetupSign})
	if len(b.Plan.Trips) > 0 {
		add(true, scene.Swatch{Label: words.T("Work or loaded drive"), Colour: plainColour})
		add(byResource, scene.Swatch{Label: words.T("Empty drive"), Kind: scene.Empty})
	} else {
		add(b.hasSetups, scene.Swatch{Label: words.T("Work"), Colour: plainColour})
	}
	add(b.hasWaits, scene.Swatch{Label: words.T("Wait"), Colour: plainColour, Sign: scene.WaitSign})
	add(b.hasBlocks, scene.Swatch{Label: words.T("Blocked or held up"), Sign: scene.BlockSign})
	add(byResource && len(b.Plan.Charges) > 0, scene.Swatch{Label: words.T("Charging"), Sign: scene.ChargeSign})
	add(byResource && len(b.Analysis.Pools) > 0, scene.Swatch{Label: words.T("Some in use"), Sign: scene.LevelSign})
	add(byResource && len(b.Analysis.Pools) > 0, scene.Swatch{Label: words.T("All in use"), Sign: scene.FullSign})
	add(len(b.plant.Shifts) > 0, scene.Swatch{Label: words.T("Time off"), TimeOff: true})
	add(byResource && len(b.Closures()) > 0, scene.Swatch{Label: words.T("Downtime|a single one"), Down: true})
	add(b.plant.Freeze > 0, scene.Swatch{Label: words.T("Frozen"), Sign: scene.FrozenSign})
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
	prefix := commonestPrefix(b.plant.Jobs)
	for j, job := range b.plant.Jobs {
		l := look{short: shortName(job.Name, prefix)}
		label, colour := job.Name, scene.Series(j)
		switch late := b.Analysis.Jobs[j].Late > 0; {
		case colouring == ByFamily:
			label, colour = cmp.Or(job.Family, words.T("No family")), scene.Series(len(listed))
		case colouring == ByJob:
		case late:
			label, colour = words.T("Late"), lateColour
		case words.IsNearlyLate(b.plant, &job, b.Analysis.Jobs[j]):
			label, colour = words.T("Nearly late"), scene.Series(2)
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

// prefixOf returns what a job's name has before its number, such as "WO-", and nothing for one with no number.
func prefixOf(name string) string {
	if prefix := strings.TrimRight(name, "0123456789"); prefix != name {
		return prefix
	}
	return ""
}

// shortName leaves of a job's name its number, after its initial unless it has the usual prefix.
func shortName(name, usual string) string {
	prefix := prefixOf(name)
	if prefix == usual || prefix == "" {
		return name[len(prefix):]
	}
	return string([]rune(prefix)[0]) + name[len(prefix):]
}

// commonestPrefix returns the prefix that the bars' short labels leave out: that of most jobs, if there is one.
func commonestPrefix(jobs []engine.Job) string {
	counts := map[string]int{}
	for _, job := range jobs {
		prefix := prefixOf(job.Name)
		counts[prefix]++
		if 2*counts[prefix] > len(jobs) {
			return prefix
		}
	}
	return ""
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
