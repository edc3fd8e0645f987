package report

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"flexplan/app/internal/picture"
	"flexplan/app/internal/words"
	"flexplan/engine"
)

// Workbook returns the report: a summary, the jobs, the use of resources, and a sheet for each shift.
func Workbook(ctx context.Context, s picture.Shown, lowerBound engine.Time) ([]byte, error) {
	e := exporter{s, s.Model.Plant()}
	tables := []table{e.summary(lowerBound), e.jobs(), e.resources()}
	if len(s.Analysis.Pools) > 0 {
		tables = append(tables, e.holds())
	}
	for _, period := range Periods(s) {
		tables = append(tables, e.shift(period))
	}
	return workbookOf(ctx, e.plant.Name, tables...)
}

// TableFile returns rows of text under their headings as a workbook or, if the file's name asks for that, as CSV.
func TableFile(path, title string, rows [][]string) ([]byte, error) {
	t := table{name: title, headings: rows[0]}
	for _, row := range rows[1:] {
		var cells []value
		for _, cell := range row {
			cells = append(cells, text(cell))
		}
		t.rows = append(t.rows, cells)
	}
	return t.file(path)
}

// TableFormats are the endings of the files that a table can be written as.
var TableFormats = []string{".xlsx", ".csv"}

func (t table) file(path string) ([]byte, error) {
	if strings.EqualFold(filepath.Ext(path), ".csv") {
		return t.csv()
	}
	return workbookOf(context.Background(), t.name, t)
}

func workbookOf(ctx context.Context, title string, tables ...table) ([]byte, error) {
	w := &reportWriter{file: excelize.NewFile()}
	defer func() { _ = w.file.Close() }()
	w.heading = w.style(&excelize.Style{Font: &excelize.Font{Family: "Calibri", Size: 11, Bold: true, Color: "FFFFFF"},
		Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"1F3A5F"}}})
	w.plain = w.style(&excelize.Style{})
	w.date, w.share, w.text = w.style(&excelize.Style{CustomNumFmt: new("yyyy-mm-dd hh:mm")}),
		w.style(&excelize.Style{NumFmt: 9}), w.style(&excelize.Style{NumFmt: 49})
	for _, t := range tables {
		if ctx.Err() != nil {
			return nil, words.Fail("Stopped. Nothing was written.")
		}
		w.addSheet(t, title+t.subtitle)
	}
	w.check(w.file.DeleteSheet("Sheet1"))
	out, err := w.file.WriteToBuffer()
	err = cmp.Or(w.err, err)
	if err != nil {
		return nil, words.Fail("The workbook could not be put together: %v", err)
	}
	return out.Bytes(), nil
}

func (e exporter) summary(lowerBound engine.Time) table {
	a := e.Analysis
	bottleneck, _ := a.Bottleneck()
	t := table{name: words.T("Summary"), headings: []string{words.T("Figure"), words.T("Value")}}
	add := func(label string, v value) { t.rows = append(t.rows, []value{text(label), v}) }
	add(words.T("Plant"), text(e.plant.Name))
	add(e.timed(words.T("Finish")), e.moment(a.Makespan))
	add(e.timed(words.T("Lower bound")), e.moment(lowerBound))
	add(words.T("Jobs"), number(len(a.Jobs)))
	add(words.T("Late jobs"), number(words.LateJobs(a)))
	add(e.withUnit(words.T("Weighted lateness")), e.duration(engine.Time(a.Lateness)))
	add(words.T("Operations"), number(len(e.Plan.Operations)))
	add(words.T("Machine use"), value{number: new(words.MachineUse(a)), isShare: true})
	if len(a.AGVs) > 0 {
		add(words.T("Trips"), number(len(e.Plan.Trips)))
		add(words.T("AGV use"), value{number: new(words.MeanUse(a.AGVs)), isShare: true})
	}
	add(words.T("Bottleneck"), text(bottleneck))
	return t
}

func (e exporter) shift(period *Period) table {
	t := table{name: period.Name, headings: []string{words.T("Resource"), e.timed(words.T("Start")),
		e.timed(words.T("End")), words.T("Job"), words.T("Pallet"),
		words.T("Step"), words.T("Pieces"), words.T("Comes from"), words.T("Goes to"), words.T("Note")}}
	t.subtitle = ", " + period.Title(e.plant)
	if !e.plant.Start.IsZero() {
		t.name = e.plant.Date(period.From).Format(time.DateOnly) + " " + period.Name
	}
	for _, item := range slices.Concat(period.Items...) {
		task, times := e.TaskOf(item), e.TimesOf(item)
		from, to := neighbours(e.Shown, item)
		t.rows = append(t.rows, []value{text(e.ResourceOf(item)), e.moment(times.From), e.moment(times.To),
			text(task.Job), number(task.Pallet),
			number(task.Step), e.pieces(task), text(from), text(to),
			text(edgeNote(period, withPreparation(e.Shown, item)))})
	}
	return t
}

type reportWriter struct {
	file                              *excelize.File
	heading, plain, date, share, text int
	titles                            []string
	err                               error
}

func (w *reportWriter) check(err error) { w.err = cmp.Or(w.err, err) }

func (w *reportWriter) style(s *excelize.Style) int {
	s.Alignment = &excelize.Alignment{Horizontal: "left"} // numbers too stand under their headings
	id, err := w.file.NewStyle(s)
	w.check(err)
	return id
}

// titleFor returns a name that Excel accepts for a sheet and that is still free.
func (w *reportWriter) titleFor(name string) string {
	runes := []rune(strings.Map(func(r rune) rune {
		if strings.ContainsRune(`:\/?*[]'`, r) || r > 0xffff {
			return ' '
		}
		return r
	}, name))
	stem := strings.TrimSpace(string(runes[:min(len(runes), 26)]))
	title := stem
	for n := 2; slices.Contains(w.titles, strings.ToLower(title)); n++ {
		title = fmt.Sprint(stem, " ", n)
	}
	w.titles = append(w.titles, strings.ToLower(title))
	return title
}

func (w *reportWriter) addSheet(t table, pageHead string) {
	title := w.titleFor(t.name)
	_, err := w.file.NewSheet(title)
	w.check(err)
	last, _ := excelize.CoordinatesToCellName(len(t.headings), len(t.rows)+1)
	head := []rune(pageHead)
	w.check(w.file.AutoFilter(title, "A1:"+last, nil))
	w.check(w.file.SetSheetProps(title, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	w.check(w.file.SetPageLayout(title,
		&excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}))
	// In a page's head, & begins a command.
	w.check(w.file.SetHeaderFooter(title, &excelize.HeaderFooterOptions{
		OddHeader: "&L " + strings.ReplaceAll(string(head[:min(len(head), 100)]), "&", "&&"), OddFooter: "&R&P / &N",
	}))
	w.check(w.file.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", RefersTo: "'" + title + "'!$1:$1",
		Scope: title}))
	stream, err := w.file.NewStreamWriter(title)
	w.check(err)
	if err != nil {
		return
	}
	var headings []any
	for c, heading := range t.headings {
		w.check(stream.SetColWidth(c+1, c+1, t.widthOf(c)))
		headings = append(headings, excelize.Cell{StyleID: w.heading, Value: heading})
	}
	w.check(stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	w.check(stream.SetRow("A1", headings))
	for r, row := range t.rows {
		var cells []any
		for _, v := range row {
			cells = append(cells, w.cellOf(v))
		}
		w.check(stream.SetRow(fmt.Sprint("A", r+2), cells))
	}
	w.check(stream.Flush())
}

func (t table) widthOf(column int) float64 {
	longest := utf8.RuneCountInString(t.headings[column]) + 3
	for _, row := range t.rows {
		longest = max(longest, utf8.RuneCountInString(row[column].text))
		if !row[column].date.IsZero() {
			longest = max(longest, 16)
		}
	}
	return float64(min(longest, 60) + 2)
}

func (w *reportWriter) cellOf(v value) excelize.Cell {
	switch {
	case v.isShare:
		return excelize.Cell{StyleID: w.share, Value: *v.number}
	case v.number != nil:
		return excelize.Cell{StyleID: w.plain, Value: *v.number}
	case !v.date.IsZero():
		return excelize.Cell{StyleID: w.date, Value: v.forPeople()}
	case v.text == "":
		return excelize.Cell{}
	}
	return excelize.Cell{StyleID: w.text, Value: v.text}
}
