package importers_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"flexplan/engine"
	"flexplan/importers"
)

// makespanOf returns the minutes in which a book's plant is done.
func makespanOf(t *testing.T, book *importers.Book) float64 {
	t.Helper()
	return float64(planned(t, book).Interpret().Plan.End()) / float64(engine.Minute)
}

func wantMakespan(t *testing.T, book *importers.Book, want float64) {
	t.Helper()
	if got := makespanOf(t, book); got != want {
		t.Errorf("it ends after %v minutes, want %v; the steps are %s", got, want, stepsOf(sound(t, book)))
	}
}

const (
	tenPieces = "Jobs\nJob|Quantity\nJ1|10"
	oneStep   = "Operations\nJob|Step|Machine|Time\nJ1|1|Saw|4"
	redBlue   = "Operations\nJob|Step|Machine|Time\nJ1|1|Saw|10\nJ2|1|Saw|10"
	families  = "Jobs\nJob|Family\nJ1|Red\nJ2|Blue"
	dayShift  = "Shifts\nShift|Days|From|To\nDay|Mon-Fri|06:00|14:00"
)

func TestUnitsAreReadWhereverTheyStand(t *testing.T) {
	for heading, c := range map[string]struct {
		cell    string
		minutes float64 // for ten pieces
	}{
		"Time [min/lot]":         {"30", 30},
		"Total run hours":        {"1.5", 90},
		"Time per 100 pcs (h)":   {"5", 30},
		"Czas [s/szt.]":          {"30", 5},
		"Seconds each":           {"90", 15},
		"Pieces per hour":        {"40", 15},
		"Wydajność (szt/h)":      {"20", 30},
		"Output [pcs/min]":       {"4", 2.5},
		"Cycle time (mm:ss)":     {"01:30", 15},
		"Time [min]":             {"1:30", 15},
		"Time (hh:mm)":           {"1:30", 900},
		"run_time_sec":           {"6", 1},
		"Routing/Duration (hrs)": {"0.1", 60},
		"Time|Unit":              {"30|sec", 5},
		"Time|Time basis":        {"120|pcs/h", 5},
		"Time|Per":               {"30|pallet", 30},
		"Time|Base qty":          {"30|20", 15},
	} {
		t.Run(heading, func(t *testing.T) {
			wantMakespan(t, open(t, machines, tenPieces, "Operations\nJob|Step|Machine|"+heading+"\nJ1|1|Saw|"+c.cell),
				c.minutes)
		})
	}
	for name, sheet := range map[string]string{
		"a title":          "Operations\nAll times are in hours\nJob|Step|Machine|Time\nJ1|1|Saw|2",
		"a row of units":   "Operations\nJob|Step|Machine|Time\n|||[h]\nJ1|1|Saw|2",
		"a remark below":   "Operations\nJob|Step|Machine|Time\nJ1|1|Saw|2\n\nNote: times are given in hours",
		"the sheet's name": "Routings (h)\nJob|Step|Machine|Time\nJ1|1|Saw|2",
	} {
		t.Run(name, func(t *testing.T) { wantMakespan(t, open(t, machines, sheet), 120) })
	}
	file := spreadsheet(t, machines, "Operations\nJob|Step|Machine|Time\nJ1|1|Saw|1.25\nJ1|2|Saw|0.00138888888888889")
	format(t, file, "Operations", "D2", `0.00\ "hrs"`)
	format(t, file, "Operations", "D3", "mm:ss")
	wantSteps(t, read(t, bytesOf(t, file)), "J1 1 Saw 75; J1 2 Saw 2")
}

func TestDueDatesAsPeopleWriteThem(t *testing.T) {
	const endOfThe4th = 4*engine.Day - 6*engine.Hour
	for text, want := range map[string]engine.Time{
		"04.03.2027": endOfThe4th, "4.3.27": endOfThe4th, "20270304": endOfThe4th, "'04.03": endOfThe4th,
		"4 Mar":          endOfThe4th,
		"Thu 2027-03-04": endOfThe4th, "04.03.2027 r.": endOfThe4th, "2027-03-04 00:00": endOfThe4th - engine.Day,
		"202703040600": 3 * engine.Day, "'20.02": -8*engine.Day - 6*engine.Hour, "90": 90 * engine.Minute,
	} {
		if got := *sound(t, open(t, dated, machines, oneStep, "Jobs\nJob|Due\nJ1|"+text)).Jobs[0].Due; got != want {
			t.Errorf("%s is due after %v hours, want %v", text, float64(got)/float64(engine.Hour),
				float64(want)/float64(engine.Hour))
		}
	}
	file := spreadsheet(t, dated, machines, oneStep, "Jobs\nJob|Release|Due\nJ1|46450|46450")
	format(t, file, "Jobs", "B2", "d mmm yyyy")
	format(t, file, "Jobs", "C2", "d mmm yyyy")
	if job := sound(t, read(t, bytesOf(t, file))).Jobs[0]; *job.Due != endOfThe4th ||
		job.Release != endOfThe4th-engine.Day {
		t.Errorf("a day with no time gives the release %v and the due %v", job.Release, *job.Due)
	}
}

func TestRoutingsInOtherShapes(t *testing.T) {
	const inTens = "J1 10 Saw 4; J1 20 Mill 6"
	for name, c := range map[string]struct {
		sheets []string
		steps  string
	}{
		"no steps, machines or title": {[]string{"Arkusz1\nZlecenie|Maszyna|Czas\nJ1|Saw|4\n|Mill|6"}, inTens},
		"a job above its steps":       {[]string{"Data\nJob|Machine|Time\nJ1\n|Saw|4\n|Mill|6"}, inTens},
		"named steps":                 {[]string{"Ops\nJob|Op|Machine|Time\nJ1|Op 10|Saw|4\nJ1|OP020|Mill|6"}, inTens},
		"steps in words": {
			[]string{"Ops\nJob|Operation|Machine|Time\nJ1|Cut|Saw|4\nJ1|Cut|Mill|5\nJ1|Face|Mill|6"},
			"J1 10 Saw 4; J1 10 Mill 5; J1 20 Mill 6",
		},
		"predecessors": {[]string{
			"Tasks\nJob|Task|Predecessor|Machine|Time\nJ1|b|a|Mill|6\nJ1|a||Saw|4",
		}, "J1 20 Mill 6; J1 10 Saw 4"},
		"numbers against their chain": {[]string{"Tasks\nJob|Task ID|Next|Machine|Time\nJ1|1||Mill|6\nJ1|2|1|Saw|4"},
			"J1 20 Mill 6; J1 10 Saw 4"},
		"machines in a cell": {[]string{"Ops\nJob|Step|Machine|Time\nJ1|1|CNC1/CNC2 or I/O|4"},
			"J1 1 CNC1 4; J1 1 CNC2 4; J1 1 I/O 4"},
		"another machine": {[]string{machines, "Ops\nJob|Step|Machine|Alt. machine|Time\nJ1|1|Saw|Mill|4"},
			"J1 1 Saw 4; J1 1 Mill 4"},
		"a matrix of choices": {[]string{machines, "Ops\nJob|Step|Saw|Mill\nJ1|1|4|5\n|2|0|6"},
			"J1 1 Saw 4; J1 1 Mill 5; J1 2 Mill 6"},
		"jobs by machines": {[]string{"Sheet1\n|Saw|Drill|Mill\nJ1|4|0|6\nJ2||2|1"},
			"J1 1 Saw 4; J1 3 Mill 6; J2 2 Drill 2; J2 3 Mill 1"},
		"machines by jobs": {[]string{"Sheet1\nMachine|J1|J2\nSaw|4|5\nMill|6|"},
			"J1 1 Saw 4; J1 2 Mill 6; J2 1 Saw 5"},
		"two matrices on a sheet": {
			[]string{machines, "Data\nTimes\n|O1|O2\nJ1|4|6\nJ2|3|5\n\nMachines\n|O1|O2\nJ1|0|1\nJ2|1|0"}, cleanSteps,
		},
		"times by machine": {[]string{"Times\nJob|Saw|Mill\nJ1|4|6\nJ2|5|3",
			"Sequence\nJob|Op 1|Op 2\nJ1|Saw|Mill\nJ2|Mill|Saw"}, cleanSteps},
		"routings called Routes": {[]string{"Routes\nJob|Step|Machine|Time\nJ1|10|Saw|4\nJ1|20|Mill|6"}, inTens},
		"routings called Orders": {[]string{"Orders\nOrder|Qty|Step|Machine|Time\nJ1|2|10|Saw|4\nJ1|2|20|Mill|6"},
			inTens},
	} {
		t.Run(name, func(t *testing.T) { wantSteps(t, open(t, c.sheets...), c.steps) })
	}
}

func TestOtherTablesUnderOtherWords(t *testing.T) {
	long := "Operations\nJob|Step|Machine|Time\nJ1|1|Saw|600"
	for name, c := range map[string]struct {
		sheets  []string
		minutes float64
	}{
		"money beside a quantity": {[]string{machines, oneStep, "Jobs\nJob|Amount|Qty ordered\nJ1|900|3"}, 12},
		"an amount alone":         {[]string{machines, oneStep, "Jobs\nJob|Amount\nJ1|3"}, 12},
		"demand by part": {[]string{machines, "Operations\nPart|Step|Machine|Time\nPin|1|Saw|4",
			"Sheet2\nItem|Qty\nPin|2\nPin|3"}, 20},
		"lines of an order": {[]string{machines, "Operations\nPart|Step|Machine|Time\nPin|1|Saw|4",
			"Order book\nOrder|Line|Item\nS1|10|Pin\nS1|20|Pin"}, 8},
		"quantities on both": {[]string{machines,
			"Operations\nJob|Qty|Step|Machine|Time\nJ1|5|1|Saw|4\nJ2|2|1|Saw|4", "Jobs\nJob|Quantity\nJ1|1"}, 12},
		"a group":               {[]string{"Machines\nMachine|Work centre\nS1|Saw\nS2|Saw", redBlue}, 10},
		"efficiency as a share": {[]string{"Machines\nMachine|OEE\nSaw|0.8", oneStep}, 5},
		"closed orders":         {[]string{machines, redBlue, "Jobs\nJob|State\nJ1|Zamknięte\nJ2|Released"}, 10},
		"a changeover matrix": {[]string{machines, redBlue, families,
			"Changeover matrix\n|Red|Blue\nRed|-|7\nBlue|9|0"}, 27},
		"one for each machine": {[]string{machines, redBlue, families,
			"Changeovers\nMill\n|Red|Blue\nRed||1\nBlue|1\n\nSaw\n|Red|Blue\nRed||7\nBlue|9"}, 27},
		"changeovers by part": {[]string{machines, redBlue, "Changeovers\nFrom|To|Time\nJ1|J2|7\nJ2|J1|9"}, 27},
		"0 is no way": {[]string{"Machines\nMachine\nSaw\nMill\nHub", operations,
			"Travel times\n|Saw|Hub|Mill\nSaw|0|10|0\nHub|10|0|10\nMill|0|10|0"}, 30},
		"a break": {[]string{dated, machines, long,
			"Shifts\nShift|Days|From|To|Lunch start|Lunch end\nDay|Mon-Fri|6:00|14:00|11:00|11:20"}, 1440 + 140},
		"days off": {[]string{dated, machines, long, dayShift, "Dni wolne\nData|Do\n02.03.2027|03.03.2027"},
			3*1440 + 120},
	} {
		t.Run(name, func(t *testing.T) { wantMakespan(t, open(t, c.sheets...), c.minutes) })
	}
}

func TestWhatCouldChangeThePlanIsNamed(t *testing.T) {
	for want, sheets := range map[string][]string{
		"Jobs B1…If it holds Quantity": {machines, oneStep, "Jobs\nJob|Stück\nJ1|50"},
		"Jobs B1…If it holds Due":      {dated, machines, oneStep, "Jobs\nJob|Liefertermin\nJ1|2027-03-04"},
		"Jobs B1…do not look like Due": {dated, machines, oneStep, "Jobs\nJob|Needed by\nJ1|next week"},
		"Jobs B2…status “Ask Bob”":     {machines, oneStep, "Jobs\nJob|Status\nJ1|Ask Bob"},
		"Jobs B2…due before Start":     {dated, machines, oneStep, "Jobs\nJob|Due\nJ1|2026-03-04"},
		"Operations E1…Other machines": {machines,
			"Operations\nJob|Step|Machine|Time|Reserve\nJ1|1|Saw|4|Mill"},
		"Operations E1…scrap or yield":    {machines, "Operations\nJob|Step|Machine|Time|Scrap %\nJ1|1|Saw|4|3"},
		"Operations E1…If it holds Setup": {machines, "Operations\nJob|Step|Machine|Time\nJ1|1|Saw|4|15"},
		"Machines B1…give them one Group": {"Machines\nMachine|No. of machines\nSaw|3", oneStep},
		"Operations A3…than “Shaft”": {machines,
			"Operations\nPart|Step|Machine|Time\nShaft|1|Saw|4\nShafft|2|Saw|4", "Jobs\nJob|Part\nJ1|Shaft"},
		"Ops C3…than “Lathe”": {
			"Ops\nJob|Step|Machine|Time\nJ1|1|Lathe|4\nJ1|2|Lath|4\nJ2|1|Lathe|4\nJ3|1|Lathe|4",
		},
		"Changeovers B2…matches the jobs": {machines, redBlue,
			"Changeovers\nMachine|From|To|Time\n*|Steel|Brass|5"},
		"Routes C2…has no length":           {machines, operations, "Routes\nFrom|To|Time\nSaw|Mill|0"},
		"Week 10: …“Operations” holds that": {machines, operations, "Week 10\nJob|Step|Machine|Time\nJ9|1|Saw|4"},
		"Grid: …the table Routes":           {machines, operations, "Grid\n|Saw|Mill\nSaw||2\nMill|3"},
		"Misc: …numbers, dates or names":    {machines, operations, "Misc\nWhat|How many\nSaw|2\nMill|1"},
		"Calendar 2: …machines are available": {dated, machines, operations,
			"Calendar 2\nMachine|Available from|Available to\nSaw|2027-03-01 08:00|2027-03-01 12:00"},
		"Availability: …Downtime is when they": {dated, machines, operations,
			"Availability\nMachine|From|To\nSaw|2027-03-01 08:00|2027-03-01 12:00"},
	} {
		t.Run(want, func(t *testing.T) {
			book := open(t, sheets...)
			wantProblems(t, book.Interpret().Problems, want)
			if len(sound(t, book).Downtime) > 0 {
				t.Error("something is taken for downtime")
			}
		})
	}
}

func TestRemarksGetNoNotice(t *testing.T) {
	book := open(t, "Machines\nMachine|Maker|Year\nSaw|Acme|2015\nMill|Acme|2019",
		"Read me\nAsk the planner\nbefore changing this",
		"Operations\nPart|Step|Machine|Time|Checked by\nCover A|1|Saw|4|the foreman\nCover B|1|Mill|4\n"+
			"Cover C|1|Mill|4",
		"Jobs\nJob|Part|Customer|Unit price|Created on|Colour\nJ1|Cover A|Acme|12.5|2027-01-05|red",
		"Figures\nPieces|Jobs\n=1+1|=2+2")
	wantProblems(t, book.Interpret().Problems)
	if !book.Account().Plain {
		t.Errorf("it is not plain: %+v", book.Account())
	}
}

func TestATimeThatMayBeForTheWholeOrderIsAskedAbout(t *testing.T) {
	const headings = "Sheet1\nOrder|Item|Qty|Machine|Run time [min]\n"
	for rows, c := range map[string]struct {
		says    string
		minutes float64
	}{
		"A|Pin|10|Saw|2\nB|Pin|20|Saw|2":   {"for each piece. If", 60},
		"A|Pin|10|Saw|20\nB|Pin|20|Saw|40": {"for the whole job. If", 60},
		"A|Pin|9000|Saw|480":               {"for the whole job. If", 480},
	} {
		book := open(t, headings+rows)
		wantProblems(t, book.Interpret().Problems, "Sheet1 E1…"+c.says)
		wantMakespan(t, book, c.minutes)
	}
}

func TestAnswersAreSavedWithTheWorkbook(t *testing.T) {
	data := bytesOf(t, spreadsheet(t, "No. 1\nAuftrag|Anz. Stück|Platz|Zeit\nA|10|Saw|2"))
	if book := read(t, data); book.Account().Plain || book.Interpret().Model != nil {
		t.Fatal("strange headings are taken for plain")
	}
	reading := importers.Reading{Answers: []importers.Answer{{Sheet: "No. 1", Meaning: "Operations"}}}
	for heading, meaning := range map[string]string{"Auftrag": "Job", "Anz. Stück": "Quantity", "Platz": "Machine",
		"Zeit": "Time [h/job]"} {
		reading.Answers = append(reading.Answers, importers.Answer{Sheet: "No. 1." + heading, Meaning: meaning})
	}
	book, err := reading.Open(data, "plant.xlsx")
	must(t, err)
	colleagues := read(t, saved(t, book))
	wantMakespan(t, colleagues, 120)
	wantProblems(t, colleagues.Interpret().Problems)
	if !colleagues.Account().Plain || colleagues.Setting("Format") != "2" {
		t.Errorf("it is asked again, or saved as format %s: %+v", colleagues.Setting("Format"), colleagues.Account())
	}
	for _, wrong := range []importers.Answer{{Sheet: "No. 2", Meaning: "Jobs"},
		{Sheet: "No. 1.Dauer", Meaning: "Time"}, {Sheet: "No. 1", Meaning: "Things"}} {
		if _, err := (importers.Reading{Answers: []importers.Answer{wrong}}).Open(data, "plant.xlsx"); err == nil {
			t.Errorf("%v is passed over", wrong)
		}
	}
}

func TestAFileWithDatesAndNoStartBeginsToday(t *testing.T) {
	for due, want := range map[string]string{"2027-03-09": "2027-03-02 00:00", "2019-05-06": "2019-05-06 00:00"} {
		reading := importers.Reading{Today: time.Date(2027, 3, 2, 15, 0, 0, 0, time.UTC)}
		book, err := reading.Open([]byte("Job,Machine,Time [min],Due\nA,Saw,5,"+due), "orders.csv")
		must(t, err)
		wantProblems(t, book.Interpret().Problems, "Settings: …begins on "+want[:10])
		if got := read(t, saved(t, book)).Setting("Start"); got != want {
			t.Errorf("it starts at %s, want %s", got, want)
		}
	}
}

func TestAnExcelTableEndsWhereItsRangeDoes(t *testing.T) {
	file := spreadsheet(t, machines, oneStep, "Jobs\nJob|Quantity\nJ1|2\nChecked\n\nJ7|3")
	must(t, file.AddTable("Jobs", &excelize.Table{Range: "A1:B2", Name: "Orders"}))
	book := read(t, bytesOf(t, file))
	wantMakespan(t, book, 8)
	wantProblems(t, book.Interpret().Problems, "Jobs A5…below the Excel table")
}

func TestCellsAsOtherProgramsStoreThem(t *testing.T) {
	whole := bytesOf(t, spreadsheet(t, machines, "Operations\nJob|Step|Machine|Time|Setup\nJ1|1|Saw|777|888"))
	asksToRecalculate := rezipped(t, whole, "xl/workbook.xml", func(xml string) string {
		return strings.Replace(xml, "<calcPr ", `<calcPr fullCalcOnLoad="1" `, 1)
	})
	for name, c := range map[string]struct {
		data        []byte
		time, setup string
	}{
		"CDATA":                  {whole, `><v><![CDATA[4]]></v>`, `><v>1<!-- one --></v>`},
		"a placeholder":          {asksToRecalculate, `><f>2*2</f><v>0</v>`, `><v>1</v>`},
		"a true 0":               {asksToRecalculate, `><f>5</f><v>5</v>`, `><f>NOSUCH()</f><v>0</v>`},
		"a formula's empty text": {asksToRecalculate, `><v>5</v>`, ` t="str"><f>IF(D2=5,"",1/0)</f><v></v>`},
	} {
		t.Run(name, func(t *testing.T) {
			wantMakespan(t, read(t, rezipped(t, c.data, operationsPart, func(xml string) string {
				return strings.NewReplacer("><v>777</v>", c.time, "><v>888</v>", c.setup).Replace(xml)
			})), 5)
		})
	}
}

func TestAnOlderWorkbooksOwnColumnsAreLeftOut(t *testing.T) {
	sheets := []string{"Machines\nMachine|Efficiency\nSaw|good",
		"Operations\nJob|Step|Machine|Time|Per\nJ1|1|Saw|4|Smith",
		"Holidays\nWho|Weeks\nthe setter|2"}
	const settings = "Settings\nSetting|Value\nPriority|high\nFormat|%d"
	older := open(t, append(sheets, fmt.Sprintf(settings, 1))...)
	wantMakespan(t, older, 4)
	wantProblems(t, older.Interpret().Problems, "Holidays: …not read", "Settings B2…left out", "Machines B2…left out",
		"Operations E2…left out")
	if format := read(t, saved(t, older)).Setting("Format"); format != "1" {
		t.Errorf("it is saved as format %s", format)
	}
	newer := open(t, sheets[0], sheets[1], fmt.Sprintf(settings, 2))
	wantProblems(t, newer.Interpret().Problems.Mistakes(), "Settings B2", "Machines B2", "Operations E2")
}

func TestOnlyWhatTheFirstReleaseWouldMisreadNeedsFormat2(t *testing.T) {
	for sheet, want := range map[string]string{
		"Jobs\nJob|Due\nJ1|2027-03-04 12:00": "1", "Jobs\nJob|Status\nJ1|open": "1",
		"Machines\nMachine|Group\nSaw|Cutting": "1",
		"Jobs\nJob|Due\nJ1|2027-03-04":         "2", "Jobs\nJob|Order qty\nJ1|4": "2",
		"Machines\nMachine|Efficiency\nSaw|90": "2",
		"Holidays\nDate\n2027-03-04":           "2",
	} {
		if got := read(t,
			saved(t, open(t, dated, oneStep, "Machines\nMachine\nSaw", sheet))).Setting("Format"); got != want {
			t.Errorf("%q is saved as format %s, want %s", sheet, got, want)
		}
	}
}

func TestAJobWithItsOwnStepsKeepsWhatItMakes(t *testing.T) {
	for _, sheet := range []string{"Sheet1\nWO No|Item|Qty|Machine|Time\nJ1|Shaft|2|Saw|4",
		"Sheet1\nWO No|Item|Machine|Time\nJ1|Shaft|Saw|4"} {
		for _, book := range []*importers.Book{open(t, sheet), read(t, saved(t, open(t, sheet)))} {
			if job := sound(t, book).Jobs[0]; job.Part != "" || job.Product != "Shaft" {
				t.Errorf("the job is %+v", job)
			}
		}
	}
}

func TestMachinesGoByTheColumnThatTheStepsUse(t *testing.T) {
	for _, code := range []string{"Work Ctr", "Code"} {
		machines := "Work centres\n" + code + "|Name|Pos X (m)|Pos Y (m)\nSAW1|Band saw|1|2\nQC|Inspection|3|4"
		for _, name := range []string{"SAW1", "Band saw"} {
			p := sound(t, open(t, machines, "Operations\nJob|Step|Machine|Time\nJ1|1|"+name+"|4"))
			if m := p.Machines[0]; m.Name != name || m.Position == nil || m.Position.Y != 2 {
				t.Errorf("under %s, the machine is %+v, want %s", code, m, name)
			}
		}
	}
}

func TestSettingsWithoutAStartLeaveItToBeImplied(t *testing.T) {
	if p := sound(t, open(t, oneStep, dayShift, "Settings\nSetting|Value\nMargin|5")); p.Start.IsZero() {
		t.Error("the plan has no Start")
	}
}

func TestEachTimeTakesTheUnitBesideItOrNone(t *testing.T) {
	const head = "Sheet1\nOrder|Work center|"
	wantMakespan(t, open(t, head+"Setup time|Unit|Machine time|Unit\nJ1|Saw|0.5|H|4|MIN"), 34)
	wantMakespan(t, open(t, head+"Unit|Setup time|Unit|Machine time\nJ1|Saw|H|0.5|MIN|4"), 34)
	book := open(t, head+"Setup time|Unit|Machine time|Unit\nJ1|Saw|0.5|H|4|Takt")
	wantMakespan(t, book, 34)
	if problems := book.Interpret().Problems.Error(); !strings.Contains(problems, "unit of “Machine time”") {
		t.Errorf("the notices are %s", problems)
	}
}

func TestHeadingsAreReadWithTheirWordsRunTogether(t *testing.T) {
	const headings = "JOBNUM|OPRSEQ|WORKCENTER|ESTSETHOURS|ESTPRODHOURS"
	for _, line := range []string{headings, strings.ToLower(headings)} {
		wantMakespan(t, open(t, "Sheet1\n"+line+"\nJ1|10|Saw|0.25|1.5"), 105)
	}
}

func TestARowOfDashesIsNoStep(t *testing.T) {
	wantMakespan(t, open(t, "Sheet1\nOrder|Machine|Minutes\n-----|-------|-\nJ1|Saw|4"), 4)
}
