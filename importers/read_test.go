package importers_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/xuri/excelize/v2"

	"flexplan/engine"
	"flexplan/importers"
)

func TestOperationsAsPeopleTypeThemReadLikeCleanOnes(t *testing.T) {
	for name, sheet := range map[string]string{
		"clean": operations,
		"title, offset, blanks": "Operations\nWeek 9\n\n||Job|Step|Machine|Time\n||J1|1|Saw|4\n||J1|2|Mill|6\n\n" +
			"||J2|1|Mill|3\n||J2|2|Saw|5",
		"totals row": operations + "\nTotal|||=SUM(D2:D5)",
		"repeated headings": "Operations\nJob|Step|Machine|Time\nJ1|1|Saw|4\nJ1|2|Mill|6\n" +
			"Job|Step|Machine|Time\nJ2|1|Mill|3\nJ2|2|Saw|5",
		"order, unknown column": "Operations\nTime|Colour|Machine|Step|Job\n4|red|Saw|1|J1\n6||Mill|2|J1\n" +
			"3||Mill|1|J2\n5||Saw|2|J2",
		"case and spaces": " OPERATION\n job |STEPS|machines\u00a0|TIME\nJ1|1|saw |4\nj1|2|\u00a0MILL|6\n" +
			"J2|1|Mill|3\nJ2|2|Saw|5",
		"synonyms": "Routings\nWork order|Op no.|Work centre|Cycle time\nJ1|1|Saw|4\nJ1|2|Mill|6\n" +
			"J2|1|Mill|3\nJ2|2|Saw|5",
		"Polish": "Marszruty\nZlecenie|Nr operacji|Stanowisko|Czas\nJ1|1|Saw|4\nJ1|2|Mill|6\n" +
			"J2|1|Mill|3\nJ2|2|Saw|5",
		"any title": "Export\nJob|Step|Machine|Time\nJ1|1|Saw|4\nJ1|2|Mill|6\nJ2|1|Mill|3\nJ2|2|Saw|5",
		"text and formulas": "Operations\nJob|Step|Machine|Time\nJ1|'1|Saw|'4\nJ1|=B2+1|Mill|6,0\n" +
			"J2|1|Mill|=9/3\nJ2|2|Saw|'5.00",
		"durations": "Operations\nJob|Step|Machine|Time\nJ1|1|Saw|0:04\nJ1|2|Mill|6 min\n" +
			"J2|1|Mill|2m 60s\nJ2|2|Saw|0:05:00",
		"unit in the heading": "Operations\nJob|Step|Machine|Time [s]\nJ1|1|Saw|240\nJ1|2|Mill|360\n" +
			"J2|1|Mill|3 min\nJ2|2|Saw|300",
		"pairs": "Operations\nJob|Machine 1|Time 1|Machine 2|Time 2|Machine 3|Time 3\n" +
			"J1|Saw|4|Mill|6\nJ2|Mill|3|Saw|5|-|-",
	} {
		t.Run(name, func(t *testing.T) {
			wantSteps(t, open(t, machines, sheet, "Notes\nCall the supplier"), cleanSteps)
		})
	}
}

func TestJobsByMachinesVisitFromLeftToRight(t *testing.T) {
	wantSteps(t, open(t, machines, "Operations\nJob|Saw|Mill|Total\nJ1|4|6|10\nJ2||3|3"),
		"J1 1 Saw 4; J1 2 Mill 6; J2 2 Mill 3")
}

func TestMergedCellsHoldForEachOfTheirRows(t *testing.T) {
	file := spreadsheet(t, machines,
		"Operations\nRouting sheet\nJob|Step|Machine|Time\nJ1|1|Saw|4\n|2|Mill|6\nJ2|1|Mill|3\n|2|Saw|5")
	for _, block := range [][2]string{{"A1", "D1"}, {"A3", "A4"}, {"A5", "A6"}} {
		must(t, file.MergeCell("Operations", block[0], block[1]))
	}
	wantSteps(t, read(t, bytesOf(t, file)), cleanSteps)
}

func TestNumberFormatsNeverChangeAValue(t *testing.T) {
	file := spreadsheet(t, machines, "Operations\nJob|Step|Machine|Time\n7|1|Saw|12.6\n'007|2|Mill|1.25")
	format(t, file, "Operations", "A2", "000")
	format(t, file, "Operations", "D2", "0")
	format(t, file, "Operations", "D3", "h:mm") // shows 6:00, and is 30 hours
	wantSteps(t, read(t, bytesOf(t, file)), "007 1 Saw 12.6; 007 2 Mill 1800")
}

func TestDateCellsInBothSystems(t *testing.T) {
	for from1904, serial := range map[bool]float64{false: 46448.5, true: 46448.5 - 1462} {
		file := spreadsheet(t, dated, machines, operations, fmt.Sprint("Jobs\nJob|Due\nJ1|", serial))
		must(t, file.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
		format(t, file, "Jobs", "B2", "dd/mm/yy")
		// 2 March at noon is 30 hours after Start.
		if due := *sound(t, read(t, bytesOf(t, file))).Jobs[0].Due; due != 30*engine.Hour {
			t.Errorf("1904 is %v: due after %v ms", from1904, due)
		}
	}
}

func TestWhatCouldBeReadInTwoWaysIsAskedAndNeverGuessed(t *testing.T) {
	book := open(t, dated, machines, "Operations\nJob|Step|Machine|Time\nJ1|1|Saw|1,250",
		"Jobs\nJob|Due\nJ1|03/04/2027 06:00")
	problems := book.Interpret().Problems
	wantProblems(t, problems, "Jobs B2", "Operations D2")
	if t.Failed() || problems[0].Ask != "Date order" || problems[1].Ask != "Decimal mark" {
		t.Fatalf("asks: %+v", problems)
	}
	p := sound(t, book.WithSetting("Date order", "month first").WithSetting("Decimal mark", "comma"))
	if *p.Jobs[0].Due != 3*engine.Day || p.Steps[0].Time != 75*engine.Second {
		t.Errorf("due %v, time %v", *p.Jobs[0].Due, p.Steps[0].Time)
	}
	// A day above 12 elsewhere in the column settles it.
	p = sound(t, open(t, dated, machines, operations, "Jobs\nJob|Due\nJ1|03/04/2027 06:00\nJ2|25/03/2027"))
	if *p.Jobs[0].Due != 33*engine.Day {
		t.Errorf("3 April is read as %v", p.Date(*p.Jobs[0].Due))
	}
}

func TestMatricesGiveARowForEachPair(t *testing.T) {
	p := sound(t, open(t, machines, operations, "Routes\nTravel [s]\n|Saw|Mill\nSaw|0|90\nMill|30|-",
		"Flows\n|Saw|Mill\nSaw||7\nMill|0|"))
	if len(p.Routes) != 2 || *p.Routes[0].Time != 90*engine.Second || p.Routes[1].From != "Mill" ||
		*p.Routes[1].Time != 30*engine.Second {
		t.Errorf("the routes are %+v", p.Routes)
	}
	if !slices.Equal(p.Flows, []engine.Flow{{From: "Saw", To: "Mill", Cost: 7}}) {
		t.Errorf("the flows are %+v", p.Flows)
	}
}

func TestHiddenRowsCountAndAreMentioned(t *testing.T) {
	file := spreadsheet(t, machines, operations)
	must(t, file.SetRowVisible("Operations", 3, false))
	book := read(t, bytesOf(t, file))
	wantSteps(t, book, cleanSteps)
	wantProblems(t, book.Interpret().Problems, "Operations A3: Hidden rows count")
}

func TestAllMistakesComeAtOnceWithTheirCells(t *testing.T) {
	book := open(t, "Settings\nSetting|Value\nTime unit|fortnights", machines+"\nSaw",
		"Operations\nWeek 9\nJob|Step|Machine|Time\nJ1|1|Saww|4\nJ1|2|Mill|soon\nJ2|1|Mill|-3\nJ2|2|Saw|#REF!\n"+
			"J2|3|Saw", "AGVs\nAGV|Start\nV1|Gate")
	wantProblems(t, book.Interpret().Problems, "Settings B2…seconds, minutes, hours", "Machines A4…listed twice",
		"Operations C3…Did you mean “Saw”?",
		"Operations D4…not a length of time", "Operations D5…negative", "Operations D6…#REF!", "Operations D7…empty",
		"AGVs B2…“Gate”")
}

func TestUnknownHeadingsAreOfferedAndCanBeTaught(t *testing.T) {
	data := bytesOf(t, spreadsheet(t, machines, "AFVC\nAUFNR|VORNR|ARBPL|VGW02\nJ1|1|Saw|4"))
	if unknown := read(t, data).Unrecognised(); len(unknown) != 1 || !unknown[0].Needed ||
		unknown[0].Preview[1][2] != "Saw" {
		t.Fatalf("unrecognised: %+v", unknown)
	}
	book, err := importers.Read(data, "plant.xlsx",
		importers.Vocabulary{Sheets: map[string]string{"AFVC": "Operations"},
			Columns: map[string]map[string]string{"Operations": {"AUFNR": "Job", "VORNR": "Step", "ARBPL": "Machine",
				"VGW02": "Time"}}})
	must(t, err)
	wantSteps(t, book, "J1 1 Saw 4")
}

func TestTwoColumnsForOneMeaningAreAMistake(t *testing.T) {
	problems := open(t, machines, "Operations\nJob|Step|Machine|Run time|Cycle time\nJ1|1|Saw|4|5").Interpret().Problems
	wantProblems(t, problems, "Operations E1: Two columns could hold Time")
}

func TestDatesThatHaveLostTheirFormatAreMentioned(t *testing.T) {
	problems := open(t, dated, machines, operations,
		"Jobs\nJob|Release|Due\nJ1|30|46448.5\nJ2|46450|46450").Interpret().Problems
	wantProblems(t, problems, "Jobs C2…date format")
}
