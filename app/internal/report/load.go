package report

import (
	"path/filepath"
	"slices"
	"strings"
	"time"

	"flexplan/app/internal/picture"
	"flexplan/app/internal/words"
	"flexplan/widgets/scene"
)

// LoadTitle says which of the two loads is meant.
func LoadTitle(onTime bool) string {
	if onTime {
		return words.T("Load if every order were on time")
	}
	return words.T("Load as planned")
}

// LoadChart shows a load as one picture, as wide as its periods need.
func LoadChart(l *picture.Load, onTime bool) *Chart {
	const size = 10
	width := min(max(chartWidth, 220+7*size*float64(len(l.Periods))), 14_000)
	return sceneChart(titled(l.Plant, LoadTitle(onTime)), width, 80+2.1*size*float64(len(l.Rows)),
		func(p scene.Painter, frame scene.Rect, palette scene.Palette) {
			l.Heat(p, frame, size, 0).Draw(p, frame.Y, palette)
		})
}

// PrintLoad lays a load out over pages.
func PrintLoad(l *picture.Load, onTime, letter bool, now time.Time) *Printout {
	o := newPrintout(l.Plant.Name, letter, now)
	o.addLoad(l, onTime)
	return o
}

func (o *Printout) addLoad(l *picture.Load, onTime bool) {
	const size, rowsOnPage = 8.5, 24
	for first := 0; first < len(l.Periods); {
		whole := l.Heat(o.measure, o.body(), size, first)
		first += whole.Count
		for rows := range slices.Chunk(l.Rows, rowsOnPage) {
			heat := whole
			heat.Load = &picture.Load{Plant: l.Plant, Periods: l.Periods, Rows: rows}
			o.pages = append(o.pages, page{title: LoadTitle(onTime),
				period: l.Periods[whole.First].Title + " – " + l.Periods[first-1].Title,
				draw:   func(p scene.Painter, body scene.Rect) { heat.Draw(p, body.Y, paper) }})
		}
	}
}

func loadTable(l *picture.Load) table {
	e := exporter{plant: l.Plant}
	t := table{name: words.T("Load|of work"), headings: []string{words.T("Resource"), e.timed(words.T("From")),
		e.timed(words.T("To")), e.withUnit(words.T("Work")), e.withUnit(words.T("Capacity")), words.T("Use")}}
	for _, row := range l.Rows {
		for i, period := range l.Periods {
			t.rows = append(t.rows,
				[]value{text(strings.TrimSpace(row.Name)), e.moment(period.From), e.moment(period.To),
					e.duration(row.Work[i]), e.duration(row.Capacity[i]), {number: new(row.Share(i)), isShare: true}})
		}
	}
	return t
}

// LoadFormats are the endings of the files that a load can be written as.
var LoadFormats = slices.Concat(TableFormats, ChartFormats)

// LoadFile returns a load as the table or the picture that a file's name asks for.
func LoadFile(l *picture.Load, onTime bool, path string) ([]byte, error) {
	if slices.Contains(TableFormats, strings.ToLower(filepath.Ext(path))) {
		return loadTable(l).file(path)
	}
	return LoadChart(l, onTime).File(path)
}
