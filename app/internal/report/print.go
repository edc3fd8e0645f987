package report

import (
	"math"
	"slices"
	"time"

	"flexplan/app/internal/picture"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/widgets/scene"
)

// Sheet is a kind of printed sheet.
type Sheet string

// The kinds of sheet.
const (
	Overview   Sheet = "overview" // a Gantt chart of each shift, and on a line its loading order
	Machines   Sheet = "machines"
	Vehicles   Sheet = "vehicles"
	Crews      Sheet = "crews"
	Tools      Sheet = "tools" // set-up sheets, for each batch and machine
	RouteCards Sheet = "cards"
	WholeGantt Sheet = "gantt"
	LoadMap    Sheet = "load" // by day
)

// AllSheets lists the kinds of sheet. UsualSheets are those printed unless others are chosen.
var (
	AllSheets   = []Sheet{Overview, Machines, Vehicles, Crews, Tools, RouteCards, WholeGantt, LoadMap}
	UsualSheets = AllSheets[:5]
)

// Selection is what to print. Empty lists choose everything.
type Selection struct {
	Sheets    []Sheet
	Period    *engine.Span // only shifts that overlap it
	Shifts    []string
	Resources []string
	Letter    bool // in place of A4
}

type printer struct {
	*Printout
	picture.Shown
	Selection
	plant *engine.Plant
	names []string
	chart *picture.Gantt
}

// Print lays out the chosen sheets of a plan. With no operations in the plan, only its batches' tool sheets can be
// printed.
func Print(s picture.Shown, selection Selection, now time.Time) (*Printout, error) {
	plant := s.Model.Plant()
	o := newPrintout(plant.Name, selection.Letter, now)
	p := &printer{o, s, selection, plant, ResourceNames(plant), s.Gantt(picture.GanttOptions{})}
	periods := slices.DeleteFunc(Periods(s), func(period *Period) bool {
		return !chosen(p.Shifts, period.Name) ||
			p.Period != nil && (period.To <= p.Period.From || period.From >= p.Period.To)
	})
	for _, period := range periods {
		p.addPeriod(period)
	}
	if p.wants(Tools) {
		p.addToolSheets(periods)
	}
	if p.wants(RouteCards) {
		p.addRouteCards(periods)
	}
	if p.wants(WholeGantt) && len(periods) > 0 {
		span := engine.Span{From: max(0, periods[0].From), To: min(periods[len(periods)-1].To, s.Analysis.Makespan)}
		p.addGantt(page{title: words.T("Gantt chart"), period: words.Period(plant, span)}, span, func(int) bool {
			return true
		})
	}
	if slices.Contains(p.Sheets, LoadMap) && len(periods) > 0 {
		o.addLoad(s.Load(picture.ByDay, words.HasDueDates(plant)), words.HasDueDates(plant))
	}
	if len(o.pages) == 0 {
		return nil, words.Fail("Nothing is planned for this choice of dates, shifts, resources and sheets.")
	}
	return o, nil
}

func chosen[T comparable](choice []T, value T) bool {
	return len(choice) == 0 || slices.Contains(choice, value)
}

func (p *printer) wants(sheet Sheet) bool { return chosen(p.Sheets, sheet) }

func (p *printer) addPeriod(period *Period) {
	title := period.Title(p.plant)
	if p.wants(Overview) {
		span := period.Span
		if period.shift == nil || len(p.plant.Shifts) == 0 {
			span = p.workedPartOf(period)
		}
		p.addGantt(page{title: words.T("Overview"), period: title}, span, func(r int) bool {
			if r >= len(period.Items) {
				return len(holdsIn(&p.Analysis.Pools[r-len(period.Items)], period)) > 0
			}
			return len(period.Items[r]) > 0
		})
		p.addLoadingOrder(period)
	}
	for r, items := range period.Items {
		switch isMachine := r < len(p.plant.Machines); {
		case !chosen(p.Resources, p.names[r]):
		case isMachine && p.wants(Machines) && len(items) > 0:
			p.addMachineSheet(period, r)
		case !isMachine && p.wants(Vehicles):
			p.addVehicleSheet(period, r)
		}
	}
	for i := range p.Analysis.Pools {
		if pool := &p.Analysis.Pools[i]; !pool.IsFixture && p.wants(Crews) && chosen(p.Resources, pool.Name) {
			p.addCrewSheet(period, pool)
		}
	}
}

func (p *printer) workedPartOf(period *Period) engine.Span {
	span := engine.Span{From: period.To, To: period.From}
	for _, item := range slices.Concat(period.Items...) {
		times := withPreparation(p.Shown, item)
		span = engine.Span{From: min(span.From, times.From), To: max(span.To, times.To)}
	}
	span = engine.Span{From: max(span.From, period.From), To: min(span.To, period.To)}
	if span.To <= span.From {
		return period.Span
	}
	return span
}

// addGantt tiles a stretch of the chart over as many pages as it needs to be read, across and down. Empty tiles are
// left out.
func (p *printer) addGantt(like page, span engine.Span, isBusy func(row int) bool) {
	const size, lowestRow, tallestRow, mostAcross = 8.5, 17.0, 34.0, 400
	g := p.chart.Gantt
	g.Rows, g.Now = nil, nil
	for r, row := range p.chart.Rows {
		row.Detail = ""
		if isBusy(r) && chosen(p.Resources, row.Name) {
			g.Rows = append(g.Rows, row)
		}
	}
	if len(g.Rows) == 0 {
		return
	}
	v := g.FitLegend(p.measure, scene.View{Frame: p.body(), Size: size, Names: g.NamesWidth(p.measure, size, 150)})
	body, length := g.Body(v), float64(max(span.To-span.From, 1))
	across := min(math.Ceil(length/(readableScale(g.Rows)*body.W)-0.15), mostAcross)
	across = max(across, 1)
	down := math.Ceil(float64(len(g.Rows)) / math.Floor(body.H/lowestRow))
	perPage := int(math.Ceil(float64(len(g.Rows)) / down))
	v.RowHeight = min(tallestRow, body.H/float64(perPage))
	for i := range int(across) {
		shown := scene.Span{From: int64(span.From) + int64(float64(i)*length/across),
			To: int64(span.From) + int64(float64(i+1)*length/across)}
		for rows := range slices.Chunk(g.Rows, perPage) {
			tile, view, pg := g, v.Show(shown), like
			tile.Rows = rows
			if !hasBars(rows, shown) {
				continue
			}
			view.Frame.H -= body.H - float64(len(rows))*v.RowHeight
			if across*down > 1 {
				pg.detail = words.Period(p.plant, engine.Span{From: engine.Time(shown.From), To: engine.Time(shown.To)})
			}
			pg.draw = func(painter scene.Painter, _ scene.Rect) {
				tile.Draw(painter, view, paper, scene.Emphasis{})
				scene.Outline(painter, view.Frame, 0.5, paper.Rule)
			}
			p.pages = append(p.pages, pg)
		}
	}
}

func hasBars(rows []scene.Row, shown scene.Span) bool {
	return slices.ContainsFunc(rows, func(row scene.Row) bool {
		inView := func(bar scene.Bar) bool { return bar.From <= shown.To && bar.To >= shown.From }
		if row.TimeOff != nil && slices.Equal(row.TimeOff(shown), []scene.Span{shown}) {
			return slices.ContainsFunc(row.Bars, func(bar scene.Bar) bool { return bar.From == bar.To && inView(bar) })
		}
		return slices.ContainsFunc(row.Bars, inView)
	})
}
