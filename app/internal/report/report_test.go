package report

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"flexplan/app/internal/picture"
	"flexplan/app/internal/samples"
	"flexplan/app/internal/testplant"
	"flexplan/engine"
)

var today = time.Date(2027, 2, 26, 15, 4, 0, 0, time.UTC)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func planned(t testing.TB, p *engine.Plant) picture.Shown {
	model := must(engine.Compile(p))
	return picture.Show(model,
		must(model.Schedule(t.Context(), engine.Options{Search: engine.Search{Iterations: 2000, Threads: 1}})).Plan)
}

func sample(t *testing.T, name string) picture.Shown {
	s, _ := samples.Named(name)
	return planned(t, s.Plant(today))
}

// pagesOf reads a PDF back, with single spaces between its words.
func pagesOf(t *testing.T, pdf []byte) []string {
	if _, err := exec.LookPath("pdftotext"); err != nil {
		t.Skip("pdftotext is not installed")
	}
	reader := exec.Command("pdftotext", "-layout", "-", "-")
	reader.Stdin = bytes.NewReader(pdf)
	text := regexp.MustCompile(`[ \x{a0}]+`).ReplaceAllString(string(must(reader.Output())), " ")
	return strings.Split(strings.TrimSuffix(text, "\f"), "\f")
}

func printed(t *testing.T, s picture.Shown, selection Selection) []string {
	return pagesOf(t, must(must(Print(s, selection, today)).PDF(t.Context(), nil)))
}

// sheetOf returns the pages whose first line names a resource and a shift.
func sheetOf(pages []string, resource, shift string) (text string) {
	for _, page := range pages {
		if head, _, _ := strings.Cut(strings.TrimSpace(page), "\n"); strings.HasPrefix(head, resource+" ") &&
			strings.Contains(head, shift) {
			text += page
		}
	}
	return text
}

func TestEveryOperationAndTripIsOnItsShiftsSheet(t *testing.T) {
	s := sample(t, "job-shop")
	p, pages := s.Model.Plant(), printed(t, s, Selection{Sheets: []Sheet{Machines, Vehicles}})
	expect := func(resource string, task engine.Task, span engine.Span) {
		row := regexp.MustCompile(fmt.Sprintf(`%s.*%s.* %s .*%d of `, p.Date(span.From).Format("15:04"),
			p.Date(span.To).Format("15:04"), task.Job, task.Pallet))
		for from := engine.Time(0); from < s.Plan.End(); from += 8 * engine.Hour {
			name := []string{"Early", "Late", ""}[from/(8*engine.Hour)%3]
			shift := engine.Span{From: max(from, span.From), To: min(from+8*engine.Hour, span.To)}
			title := name + p.Date(from).Format(", Mon 2 Jan")
			if name != "" && s.Model.WorkingTime(resource, shift) > 0 &&
				!row.MatchString(sheetOf(pages, resource, title)) {
				t.Errorf("%+v is not on the sheet of %s, %s", task, resource, title)
			}
		}
	}
	for _, op := range s.Plan.Operations {
		expect(op.Machine, op.Task, engine.Span{From: op.Start, To: op.End})
	}
	for _, trip := range s.Plan.Trips {
		expect(trip.AGV, trip.Task, engine.Span{From: trip.Start, To: trip.End})
	}
	for i, page := range pages {
		for _, part := range []string{"Pump works", "Printed Fri 26 Feb 2027 15:04",
			fmt.Sprintf("Page %d of %d", i+1, len(pages)), "Job Pa"} {
			if !strings.Contains(page, part) {
				t.Errorf("page %d lacks %q", i+1, part)
			}
		}
	}
}

// oneLongJob works from 06:00 to 16:00 on the first of two machines.
func oneLongJob(name string) *engine.Plant {
	p := samples.All[0].Plant(today)
	return &engine.Plant{Name: name, Start: p.Start, Shifts: p.Shifts,
		Machines: []engine.Machine{{Name: name}, {Name: "Idle"}},
		Jobs:     []engine.Job{{Name: name}},
		Steps:    []engine.Step{{Part: name, Number: 1, Machine: name, Time: 10 * engine.Hour}}}
}

func TestWorkOverAShiftsEdgeIsOnBothSheetsAndIdleMachinesOnNone(t *testing.T) {
	s := planned(t, oneLongJob("Kiln"))
	pages := printed(t, s, Selection{Sheets: []Sheet{Machines}})
	if len(pages) != 2 || !strings.Contains(sheetOf(pages, "Kiln", "Early"), "continues later") ||
		!strings.Contains(sheetOf(pages, "Kiln", "Late"), "begun earlier") {
		t.Errorf("the pages are %q", pages)
	}
	pages = printed(t, s, Selection{Sheets: []Sheet{Machines}, Shifts: []string{"Late"}})
	if len(pages) != 1 || sheetOf(pages, "Kiln", "Late") == "" {
		t.Errorf("the late shift's pages are %q", pages)
	}
	if _, err := Print(s, Selection{Sheets: []Sheet{Machines}, Resources: []string{"Idle"}}, today); err == nil {
		t.Error("an idle machine gets a page")
	}
}

func TestEachKindOfPlantPrintsWhatItNeeds(t *testing.T) {
	for name, titles := range map[string][]string{"small": {"Whole plan", "Route card"}, "loop": {"Loading order"},
		"carousel": {"Loading order"}, "tools": {"Tool set-up, Centre A", "Put in"}} {
		text := strings.Join(printed(t, sample(t, name), Selection{Letter: true}), "")
		for _, title := range titles {
			if !strings.Contains(text, title) {
				t.Errorf("%s prints no %q", name, title)
			}
		}
	}
}

func TestNamesStayTheirOwnTextInEveryExport(t *testing.T) {
	for _, name := range []string{"Żółć Größe Пресс", "=1+1", "007", `A<b> & (c) \ "d"`} {
		s := planned(t, oneLongJob(name))
		chart := UtilisationChart(s)
		if !strings.Contains(printed(t, s, Selection{})[0], name) ||
			!strings.Contains(pagesOf(t, must(chart.File("a.pdf")))[0], name) {
			t.Errorf("%q is not in the PDF", name)
		}
		var texts []string
		for decoder := xml.NewDecoder(bytes.NewReader(must(chart.File("a.svg")))); !slices.Contains(texts, name); {
			if text, isText := must(decoder.Token()).(xml.CharData); isText {
				texts = append(texts, string(text))
			}
		}
		book := must(excelize.OpenReader(bytes.NewReader(must(Workbook(t.Context(), s, 0)))))
		if must(book.GetCellValue("Jobs", "A2")) != name || must(book.GetCellFormula("Jobs", "A2")) != "" {
			t.Errorf("%q is not text in the workbook", name)
		}
	}
	if table := string(must(CSV(planned(t, oneLongJob("=1+1")), "operations"))); !strings.Contains(table,
		"\n'=1+1,1,1,'=1+1,2027-03-01 06:00:00,") {
		t.Errorf("the CSV is %q", table)
	}
}

func TestTheReportHasRealDatesAndASheetForEachShift(t *testing.T) {
	book := must(excelize.OpenReader(bytes.NewReader(must(Workbook(t.Context(), planned(t, oneLongJob("Kiln")), 0)))))
	if got := book.GetSheetList(); !slices.Equal(got,
		[]string{"Summary", "Jobs", "Resources", "2027-03-01 Early", "2027-03-01 Late"}) {
		t.Errorf("the sheets are %q", got)
	}
	if start := must(book.GetCellValue("Jobs", "E2", excelize.Options{RawCellValue: true})); start != "46447.25" ||
		!must(book.GetPanes("Jobs")).Freeze {
		t.Errorf("the start is %s, or the headings scroll away", start)
	}
}

func TestALongChartIsTiled(t *testing.T) {
	p := oneLongJob("Kiln")
	p.Jobs[0].Quantity, p.Jobs[0].PerPallet, p.Steps[0].Time = 300, 1, 10*engine.Minute
	if pages := must(Print(planned(t, p), Selection{Sheets: []Sheet{WholeGantt}}, today)).Pages(); pages < 5 {
		t.Errorf("300 bars in a row take %d pages", pages)
	}
}

func BenchmarkPrintAWeek(b *testing.B) {
	s := planned(b, testplant.Large(4000, 36, 10))
	for b.Loop() {
		printout := must(Print(s, Selection{Sheets: UsualSheets}, today))
		must(printout.PDF(b.Context(), nil))
		b.ReportMetric(float64(printout.Pages()), "pages")
		b.ReportMetric(float64(s.Plan.End())/float64(engine.Day), "days")
	}
}

func TestAChargeIsOnTheSheetOfItsOwnShift(t *testing.T) {
	s := sample(t, "traffic")
	p, pages := s.Model.Plant(), printed(t, s, Selection{Sheets: []Sheet{Vehicles}})
	if len(s.Plan.Charges) == 0 {
		t.Fatal("the sample has no charge")
	}
	for _, c := range s.Plan.Charges {
		times := regexp.MustCompile(`Charging .*` + p.Date(c.Start).Format("15:04") + ` – `)
		for _, period := range Periods(s) {
			listed := times.MatchString(sheetOf(pages, c.AGV, period.Name+p.Date(period.From).Format(", Mon 2 Jan")))
			if within := c.Start < period.To && c.End > period.From; within && !listed || listed &&
				c.End < period.reach.From {
				t.Errorf("%+v is listed under %s: %v", c, period.Title(p), listed)
			}
		}
	}
}

func TestADueDateStaysOnItsDayInASpreadsheet(t *testing.T) {
	p := oneLongJob("Kiln")
	p.Jobs[0].Due = new(18 * engine.Hour)
	due := exporter{planned(t, p), p}.jobs().rows[0][6].forPeople()
	if due.Day() != p.Start.Day() || due.Hour() != 23 {
		t.Errorf("it is due on %v", due)
	}
}
