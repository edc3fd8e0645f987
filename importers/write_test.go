package importers_test

import (
	"bytes"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"flexplan/engine"
	"flexplan/importers"
)

func inExcel(t *testing.T, book *importers.Book) *excelize.File {
	t.Helper()
	file, err := excelize.OpenReader(bytes.NewReader(saved(t, book)))
	must(t, err)
	return file
}

func wantRows(t *testing.T, file *excelize.File, want string) {
	t.Helper()
	title, _, _ := strings.Cut(want, "\n")
	rows, err := file.GetRows(title)
	must(t, err)
	got := title
	for _, row := range rows {
		got += "\n" + strings.Join(row, "|")
	}
	if got != want {
		t.Errorf("the sheet is\n%s\nwant\n%s", got, want)
	}
}

func planned(t *testing.T, book *importers.Book) *importers.Book {
	t.Helper()
	plant := sound(t, book)
	result, err := engine.Schedule(t.Context(), plant,
		engine.Options{Search: engine.Search{Iterations: 1000, Threads: 1}})
	must(t, err)
	return book.WithPlan(plant, result.Plan)
}

func TestSavingChangesOnlyTheEditedCells(t *testing.T) {
	file := spreadsheet(t, machines,
		"Routings\nWeek 9\nOrder|Note|Op|Machine|Time [s]\nJ1|rush|1|Saw|=4*60\nJ1||2|Mill|360",
		"Costs\nRate|=Routings!E4*2")
	format(t, file, "Routings", "E4", "0.0")
	book := read(t, bytesOf(t, file))
	table := book.Table("Operations")
	after := inExcel(t,
		planned(t, book.With(table.Set(importers.Entry{Row: 1, Column: table.Sheet.Column("Time"), Text: "420"}))))
	wantRows(t, after, "Routings\nWeek 9\nOrder|Note|Op|Machine|Time [s]\nJ1|rush|1|Saw|\nJ1||2|Mill|420.0")
	for _, want := range [][3]string{{"Routings", "E3", "4*60"}, {"Costs", "B1", "Routings!E4*2"}} {
		if formula, _ := after.GetCellFormula(want[0], want[1]); formula != want[2] {
			t.Errorf("%s %s has the formula %q", want[0], want[1], formula)
		}
	}
	wantRows(t, after,
		"Plan\nJob|Pallet|Step|Machine|Start|End|Pinned|Status|Pieces\nJ1|1|1|Saw|0|4|||1\nJ1|1|2|Mill|4|11|||1")
}

func TestRowsAndColumnsAreAddedAndRemovedInPlace(t *testing.T) {
	book := open(t, machines, operations+"\n\nTotal|||18")
	table := book.Table("Operations").Delete(0)
	var entries []importers.Entry
	for column, text := range map[string]string{"Job": "J3", "Step": "1", "Machine": "Saw", "Time": "2", "Setup": "1"} {
		entries = append(entries, importers.Entry{Row: 3, Column: table.Sheet.Column(column), Text: text})
	}
	wantRows(t, inExcel(t, book.With(table.Set(entries...))),
		"Operations\nJob|Step|Machine|Time|Setup\nJ1|2|Mill|6\nJ2|1|Mill|3\nJ2|2|Saw|5\nJ3|1|Saw|2|1\n\nTotal|||18")
}

func TestAnEditedMatrixStaysAMatrixWhileItCan(t *testing.T) {
	book := open(t, machines, operations, "Routes\n|Saw|Mill\nSaw||2\nMill|3")
	routes := book.Table("Routes")
	wantRows(t, inExcel(t, book.With(routes.Set(importers.Entry{Column: 2, Text: "9"}))),
		"Routes\n|Saw|Mill\nSaw||9\nMill|3")
	shortened := book.With(routes.Delete(0))
	wantRows(t, inExcel(t, shortened), "Routes\n|Saw|Mill\nSaw||2\nMill|3")
	if got := sound(t, read(t, saved(t, shortened))).Routes; len(got) != 1 || got[0].From != "Mill" {
		t.Errorf("the routes read back as %+v", got)
	}
}

func TestTheUsersOwnPlanSheetIsLeftAlone(t *testing.T) {
	book := planned(t, open(t, machines, operations, "Plan\nHolidays|August"))
	wantRows(t, inExcel(t, book), "Plan\nHolidays|August")
	if plan := read(t, saved(t, book)).Interpret().Plan; plan == nil || plan.End() != 10*engine.Minute {
		t.Errorf("the plan reads back as %+v", plan)
	}
}

func TestNamesThatLookLikeCodeStayText(t *testing.T) {
	for _, name := range []string{"=1+1", "007", "1-2", "1e3", "@Press <A> & (B)"} {
		plant := &engine.Plant{Machines: []engine.Machine{{Name: name}}, Jobs: []engine.Job{{Name: name}},
			Steps: []engine.Step{{Part: name, Machine: name, Time: engine.Minute}}}
		file := inExcel(t, planned(t, importers.FromPlant(plant)))
		for _, sheet := range []string{"Machines", "Jobs", "Plan"} {
			text, _ := file.GetCellValue(sheet, "A2")
			formula, _ := file.GetCellFormula(sheet, "A2")
			if kind, _ := file.GetCellType(sheet, "A2"); text != name || formula != "" ||
				kind != excelize.CellTypeSharedString && kind != excelize.CellTypeInlineString {
				t.Errorf("%s holds %q as %q, formula %q, type %v", sheet, name, text, formula, kind)
			}
		}
	}
}

func TestAWorkbookWithTheBarestStylesIsSaved(t *testing.T) {
	for _, styles := range []string{`<fonts count="1"><font/></fonts>`, `<fonts count="0"/>`, ""} {
		data := rezipped(t, bytesOf(t, spreadsheet(t, machines, operations)), "xl/styles.xml", func(xml string) string {
			return regexp.MustCompile(`<fonts.*</cellXfs>`).ReplaceAllString(xml, styles)
		})
		wantSteps(t, read(t, saved(t, planned(t, read(t, data)))), cleanSteps)
	}
}

func TestAPlanEditedInExcelIsReadBackAndChecked(t *testing.T) {
	file := inExcel(t, planned(t, open(t, machines, "Operations\nJob|Step|Machine|Time\nJ1|1|Saw|4\nJ1|2|Mill|6")))
	must(t, file.SetSheetRow("Plan", "E3", &[]int{3, 9}))
	contents := read(t, bytesOf(t, file)).Interpret()
	wantProblems(t, contents.Locate(engine.Check(contents.Plant, contents.Plan)), "Plan E3")
}

func TestRenamingAMachineRenamesItEverywhere(t *testing.T) {
	book := open(t, dated, machines, operations,
		"Shifts\nShift|Days|From|To|Applies to\nDay|Mon-Fri|06:00|14:00|Mill; saw")
	p := sound(t,
		book.With(book.Table("Machines").Set(importers.Entry{Text: "Laser"})).Rename("Machines", "Saw", "Laser"))
	if p.Steps[0].Machine != "Laser" || !slices.Equal(p.Shifts[0].AppliesTo, []string{"Mill", "Laser"}) {
		t.Errorf("steps %+v, shifts %+v", p.Steps, p.Shifts)
	}
}

func TestTheTemplateExplainsItselfAndPlans(t *testing.T) {
	if name := sound(t, importers.Template()).Name; name != "" {
		t.Errorf("a new plant is named %q", name)
	}
	file := inExcel(t, importers.Template())
	notes, _ := file.GetComments("Operations")
	if lists, _ := file.GetDataValidations("Operations"); len(notes) != len(
		importers.NewBook().Table("Operations").Sheet.Columns) || len(lists) == 0 {
		t.Errorf("Operations has %d notes and %d lists", len(notes), len(lists))
	}
	// Two pallets, each of 5 minutes' setup and ten pieces of 2.5.
	if end := planned(t, read(t, bytesOf(t, file))).Interpret().Plan.End(); end != 60*engine.Minute {
		t.Errorf("the example ends after %v ms", end)
	}
}

// opensWhole returns what a file holds. It must have no problem, a valid plan, and so many rows on its sheets.
func opensWhole(t *testing.T, path string, rowsBySheet map[string]int) *importers.Contents {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	book := read(t, data)
	contents := book.Interpret()
	if broken := engine.Check(contents.Plant, contents.Plan); len(contents.Problems)+len(broken) > 0 {
		t.Fatalf("%v %v", contents.Problems, broken)
	}
	for sheet, rows := range rowsBySheet {
		if got := book.Table(sheet).Len(); got != rows {
			t.Errorf("%s has %d rows, want %d", sheet, got, rows)
		}
	}
	return contents
}

// Each format's file was saved by the release that introduced it, and must never be made again.
func TestFormat1OpensWhole(t *testing.T) {
	contents := opensWhole(t, "testdata/format-1.xlsx",
		map[string]int{"Settings": 13, "Machines": 2, "Jobs": 2, "Operations": 3, "AGVs": 1, "Routes": 3,
			"Points": 1, "Shifts": 1, "Downtime": 1, "Changeovers": 1, "Tools": 1, "Flows": 1, "Clearances": 1,
			"Scenarios": 1, "Plan": 5, "Trips": 2, "Batches": 3})
	p, plan := contents.Plant, contents.Plan
	if p.Date(plan.End()).Format("2006-01-02 15:04 MST") != "2027-03-29 14:50 CEST" || p.Now != 10*engine.Minute ||
		*p.ToolChangeTime != 15*engine.Minute ||
		plan.Operations[0].Status != engine.Done || plan.Operations[len(plan.Operations)-1].Pin != engine.PinTime ||
		len(plan.Batches) != 2 {
		t.Errorf("it ends %v; the plan is %+v", p.Date(plan.End()), plan)
	}
}

func TestFormat2OpensWhole(t *testing.T) {
	contents := opensWhole(t, "testdata/format-2.xlsx",
		map[string]int{"Settings": 12, "Machines": 3, "Jobs": 4, "Operations": 5, "AGVs": 2, "Routes": 4,
			"Points": 2, "Shifts": 2, "Downtime": 1, "Crews": 3, "Fixtures": 2, "Holidays": 1, "Changeovers": 1,
			"Plan": 9, "Trips": 4, "Paths": 18, "Charges": 4})
	p, plan := contents.Plant, contents.Plan
	if p.Date(plan.End()).Format("2006-01-02 15:04 MST") != "2027-03-30 16:20 CEST" || p.Freeze != 20*engine.Minute ||
		p.Headway != 6*engine.Second || *p.Machines[1].Buffer != 0 || *p.AGVs[0].Charged != 50 ||
		p.Jobs[3].Status != engine.JobOnHold || plan.Operations[0].PiecesDone != 3 {
		t.Errorf("it ends %v; the plant is %+v", p.Date(plan.End()), p)
	}
}
