package importers_test

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"flexplan/engine"
	"flexplan/importers"
)

const (
	threeJobs    = "Job|Part|Quantity\nA|Pin|1\nB|Pin|2\nC|Pin|3"
	planHeadings = "Job|Pallet|Step|Machine|Start|End|Pinned|Status"
	jobsPart     = "xl/worksheets/Jobs.xml"
	planPart     = "xl/worksheets/Plan.xml"
	costsPart    = "xl/worksheets/Costs.xml"
	tablePart    = "xl/tableJobs.xml"
	bookPart     = "xl/workbook.xml"
	thisRow      = "Orders[[#This Row],[Quantity]]*100"
)

var pinSteps = tab{title: "Operations", rows: "Part|Step|Machine|Time\nPin|10|Saw|10\nPin|20|Mill|5"}

type edit func(*testing.T, *importers.Book) *importers.Book

func importing(text string, replace bool) edit {
	return func(t *testing.T, b *importers.Book) *importers.Book { return imported(t, b, []byte(text), replace) }
}

func deleting(rows ...int) edit {
	return func(_ *testing.T, b *importers.Book) *importers.Book { return deleteFrom(b, "Jobs", rows...) }
}

func typing(table string, row int, column, text string) edit {
	return func(_ *testing.T, b *importers.Book) *importers.Book { return typeInto(b, table, row, column, text) }
}

var (
	addJob      = importing("Job,Part,Quantity\nD,Pin,100", false)
	replaceJobs = importing("Job,Part,Quantity\nW,Pin,6\nX,Pin,7\nY,Pin,8\nZ,Pin,9", true)
)

func TestSavingKeepsWhatIsThePlanners(t *testing.T) {
	calculated := fmt.Sprintf(
		"Job|Part|Quantity|Due\nA|Pin|1|<f>%s</f>100\nB|Pin|2|<f>%[1]s</f>200\nC|Pin|3|<f>%[1]s</f>300", thisRow)
	shared := `Job|Part|Quantity|Due` + "\n" + `A|Pin|1|<f t="shared" ref="D2:D4" si="0">C2*100</f>100` + "\n" +
		`B|Pin|2|<f t="shared" si="0"/>200` + "\n" + `C|Pin|3|<f t="shared" si="0"/>300`
	costs := `<f>SUM(COUNTIF(Jobs!A:A,{"A","C2:C4"}))</f>1|<f>'2028'!B6*1.5E+3</f>1|<f>_xlfn.LET(_xlpm.n,Jobs!$C$6,_xlpm.n)</f>1|` +
		`<f>SUM(Jobs!C2:INDEX(Jobs!C:C,4),'[1]Jobs'!C6,Settings:Jobs!C6)</f>1`
	oldPlan := planHeadings +
		"|Slack|Remark\nC|1|10|Saw|0|30|||<f>F2+60</f>90|watch\nC|1|20|Mill|30|45|||<f>F3+60</f>105"
	jobs := tab{title: "Jobs", rows: threeJobs}
	for name, c := range map[string]struct {
		names string
		tabs  []tab
		edit  edit
		want  map[string][]string // by part: what it holds, or after ! does not; every other part is as it was
	}{
		"a total takes a new row in, and only moved references change": {"",
			[]tab{{title: "Jobs", rows: threeJobs + "\n\nTotal||<f>SUM(C2:C4)</f>6"},
				{title: "Costs", rows: costs}, {title: "2028"}}, addJob, map[string][]string{
				jobsPart: {`<c r="C7"><f>SUM(C2:C5)</f>`, `<row r="5" ht="18"`, `<c r="C5" s="1"><v>100</v>`},
				costsPart: {`{"A","C2:C4"}`, `'2028'!B6*1.5E+3`, `_xlpm.n,Jobs!$C$7,`,
					`SUM(Jobs!C2:INDEX(Jobs!C:C,4),'[1]Jobs'!C6,Settings:Jobs!C6)`},
				bookPart: {`fullCalcOnLoad="1"`, `reservationPassword="CC1A"`}, "xl/calcChain.xml": nil}},
		"a row is added without moving any": {"",
			[]tab{{title: "Jobs", rows: threeJobs + "\n\n\n\nSigned"}, {title: "Costs", rows: "<f>Jobs!A8</f>1"}},
			addJob, map[string][]string{jobsPart: {`<c r="A8" t="inlineStr"><is><t>Signed`}}},
		"a filled-down formula outlives an edit of its first cell": {"", []tab{{title: "Jobs", rows: shared}},
			typing("Jobs", 0, "Due", "7"),
			map[string][]string{jobsPart: {`<v>7</v>`, `<f>C3*100</f><v>200</v>`, `<f>C4*100</f>`},
				"xl/calcChain.xml": nil}},
		"and the deletion of its first row": {"", []tab{{title: "Jobs", rows: shared}}, deleting(0),
			map[string][]string{jobsPart: {`<c r="D2"><f>C2*100</f><v>200</v>`, `<f>C3*100</f><v>300</v>`, "!D4"},
				"xl/calcChain.xml": nil}},
		"a table grows, with its calculated column": {"", []tab{{title: "Jobs", rows: calculated,
			parts: excelTable("A1:D4", "", "Job", "Part", "Quantity", "Due="+thisRow)}},
			addJob, map[string][]string{jobsPart: {`<c r="D5"><f>` + thisRow},
				tablePart: {`ref="A1:D5"><autoFilter ref="A1:D5"`}, "xl/calcChain.xml": nil}},
		"and takes a new column in": {"",
			[]tab{{title: "Jobs", rows: threeJobs, parts: excelTable("A1:C4", "", "Job", "Part", "Quantity")}},
			typing("Jobs", 1, "Priority", "3"), map[string][]string{jobsPart: {`<t>Priority</t>`},
				tablePart: {`ref="A1:D4"`, `count="4"`, `<tableColumn id="4" name="Priority"/>`}}},
		"its totals stay last": {"",
			[]tab{{title: "Jobs", rows: threeJobs + "\nTotal||<f>SUBTOTAL(109,[Quantity])</f>6",
				parts: excelTable("A1:C5", ` totalsRowCount="1"`, "Job", "Part", "Quantity")}},
			addJob, map[string][]string{jobsPart: {`<c r="C6"><f>SUBTOTAL(109,[Quantity])`},
				tablePart: {`ref="A1:C6" totalsRowCount="1"><autoFilter ref="A1:C5"`}, "xl/calcChain.xml": nil}},
		"replacing keeps the table, the validation and the name": {`<definedName name="JobList">Jobs!$A$2:$A$4</definedName>`, []tab{{title: "Jobs", rows: threeJobs,
			after: `<dataValidations count="1"><dataValidation type="whole" sqref="C2:C4"><formula1>1</formula1></dataValidation></dataValidations>`,
			parts: excelTable("A1:C4", "", "Job", "Part", "Quantity")}}, replaceJobs,
			map[string][]string{jobsPart: {`sqref="C2:C5"`, `<t>Z</t>`, `!<t>A</t>`}, tablePart: {`ref="A1:C5"`},
				bookPart: {`Jobs!$A$2:$A$5`}}},
		"a query table keeps its attributes": {"", []tab{{title: "Jobs", rows: threeJobs,
			parts: excelTable("A1:C4", ` tableType="queryTable"`, "Job", "Part", "Quantity")}},
			deleting(1),
			map[string][]string{jobsPart: {"!<t>B</t>"}, tablePart: {`ref="A1:C3" tableType="queryTable"`}}},
		"notes and highlights stay with their jobs": {"", []tab{{title: "Jobs", rows: threeJobs, parts: noteOn(3),
			after: `<conditionalFormatting sqref="A4"><cfRule type="expression" dxfId="0" priority="1"><formula>$C4&gt;2</formula></cfRule></conditionalFormatting>` +
				`<conditionalFormatting sqref="C2:C4"><cfRule type="expression" dxfId="0" priority="2"><formula>$C2&gt;1</formula></cfRule></conditionalFormatting>` +
				`<hyperlinks><hyperlink ref="A2" location="Machines!A1"/></hyperlinks>`}}, deleting(0),
			map[string][]string{jobsPart: {`sqref="A3"`, `$C3&gt;2`, `sqref="C2:C3"`, `$C2&gt;1`, "!hyperlink"},
				"xl/commentsJobs.xml": {`ref="A2"`}, "xl/vmlDrawingJobs.vml": {`<x:Row>1</x:Row>`}}},
		"a row that a formula needs, or with other cells beside it, is emptied": {"",
			[]tab{{title: "Jobs", rows: threeJobs + "||Rate"}, {title: "Costs", rows: "<f>Jobs!C2</f>1"}},
			deleting(0, 2), map[string][]string{jobsPart: {`<c r="A3" t="inlineStr"><is><t>B`, `<c r="E4"`,
				"!<t>A</t>", "!<t>C</t>"}}},
		"her columns beside the plan stay with their operations": {"",
			[]tab{jobs, {title: "Plan", rows: oldPlan, parts: noteOn(2),
				before: `<sheetPr><tabColor rgb="FF00B050"/></sheetPr><dimension ref="A1:J3"/>`,
				after:  `<sortState ref="A2:J3"><sortCondition ref="E2:E3"/></sortState><headerFooter><oddHeader>&amp;G</oddHeader></headerFooter>`},
				{title: "Costs", rows: "<f>MAX(Plan!F:F)</f>45"}}, inOrderOfNames,
			map[string][]string{planPart: {`<f>F2+60</f>`, `<f>F7+60</f>`, `<c r="J6" t="inlineStr"><is><t>watch`,
				`!<c r="J2" t=`, `tabColor`, `<dimension ref="A1:K7"/>`,
				`<sortState ref="A2:J7">`, `&amp;G`}, "xl/commentsPlan.xml": {`ref="A6"`},
				"xl/vmlDrawingPlan.vml": {`<x:Row>5</x:Row>`}, "xl/calcChain.xml": nil, "xl/styles.xml": {"<xf"}}},
		"a table over the plan covers the new one": {"",
			[]tab{jobs, {title: "Plan", rows: planHeadings + "\nC|1|10|Saw|0|30",
				parts: excelTable("A1:H2", "", strings.Split(planHeadings, "|")...)}},
			inOrderOfNames, map[string][]string{planPart: {"!autoFilter"},
				"xl/tablePlan.xml": {`ref="A1:I7"><autoFilter ref="A1:I7"`}, "xl/styles.xml": {"<xf"}}},
		"a new sheet leaves other drawings alone": {"", []tab{{title: "Jobs", rows: threeJobs, parts: noteOn(2)}},
			importing("Resource,From,To\nSaw,10,20", false),
			map[string][]string{"xl/worksheets/sheet1.xml": {"<t>Saw</t>", "!legacyDrawing"},
				bookPart: {`name="Downtime"`}, "xl/styles.xml": {"<xf"}}},
	} {
		t.Run(name, func(t *testing.T) {
			before := byHand(c.names, append(c.tabs, pinSteps)...)
			after := partsOf(t, saved(t, c.edit(t, read(t, zipOf(t, before)))))
			wantWellFormed(t, after)
			for part, texts := range c.want {
				for _, text := range texts {
					if lacked, lacks := strings.CutPrefix(text, "!"); strings.Contains(after[part], lacked) == lacks {
						t.Errorf("%s: %s is wrong about\n%s", part, text, after[part])
					}
				}
			}
			for part, content := range before {
				texts, changes := c.want[part]
				isList := part == bookPart || part == "[Content_Types].xml" || part == "xl/_rels/workbook.xml.rels"
				if _, stays := after[part]; !changes && !isList && after[part] != content ||
					changes && texts == nil && stays {
					t.Errorf("%s is now\n%s", part, after[part])
				}
			}
		})
	}
}

// inOrderOfNames plans the three jobs one after another.
func inOrderOfNames(t *testing.T, b *importers.Book) *importers.Book {
	plant, plan, clock := sound(t, b), &engine.Plan{}, engine.Time(0)
	for _, job := range plant.Jobs {
		for _, step := range plant.Steps {
			end := clock + step.Time*engine.Time(job.Quantity)
			plan.Operations = append(plan.Operations,
				engine.Operation{Task: engine.Task{Job: job.Name, Pallet: 1, Step: step.Number},
					Machine: step.Machine, Start: clock, End: end})
			clock = end
		}
	}
	return b.WithPlan(plant, plan)
}

func TestAFormulaIsNotReadFromAStaleValue(t *testing.T) {
	book := read(t,
		zipOf(t, byHand("", tab{title: "Operations",
			rows: "Job|Step|Machine|Time\nA|1|Saw|10\nA|2|Mill|<f>Costs!A1+1</f>6\nA|3|Saw|<f>NOSUCH(Rate)</f>2"},
			tab{title: "Costs", rows: "<f>Operations!D2/2</f>5"})))
	edited := typeInto(book, "Operations", 0, "Time", "100")
	wantSteps(t, edited, "A 1 Saw 100; A 2 Mill 51; A 3 Saw 2")
	wantSteps(t, read(t, saved(t, edited)), "A 1 Saw 100; A 2 Mill 51; A 3 Saw 2")
	wantSteps(t, typeInto(edited, "Operations", 0, "Time", "10"), "A 1 Saw 10; A 2 Mill 6; A 3 Saw 2")
	calculated := tab{title: "Jobs", rows: "Job|Part|Quantity|Due\nA|Pin|1|<f>" + thisRow + "</f>100",
		parts: excelTable("A1:D2", "", "Job", "Part", "Quantity", "Due="+thisRow)}
	if due := sound(t, addJob(t, read(t, zipOf(t, byHand("", calculated, pinSteps))))).Jobs[1].Due; due == nil ||
		*due != 10_000*engine.Minute {
		t.Errorf("the new row is due at %v", due)
	}
}

func TestAFormulasResultIsNotCarriedOntoANewerFile(t *testing.T) {
	with := func(time, half string) *importers.Book {
		rows := "Job|Step|Machine|Time\nA|1|Saw|" + time + "\nA|2|Mill|<f>D2/2</f>" + half
		return read(t, zipOf(t, byHand("", tab{title: "Operations", rows: rows})))
	}
	merged, _ := typeInto(with("10", "5"), "Operations", 0, "Time", "100").Onto(with("12", "6"), nil)
	wantSteps(t, merged, "A 1 Saw 12; A 2 Mill 6")
	merged, clashes := typeInto(with("10", "5"), "Operations", 0, "Time", "100").Onto(with("10", "5"), nil)
	wantSteps(t, typeInto(merged, "Operations", 0, "Time", "8"), "A 1 Saw 8; A 2 Mill 4")
	wantProblems(t, clashes)
}

func TestASpilledCellIsRefusedAndAQueryIsMentioned(t *testing.T) {
	spill := tab{title: "Jobs",
		rows: "Job|Part|Quantity|Due\nA|Pin|1|" + `<f t="array" ref="D2:D3">C2:C3*100</f>100` + "\nB|Pin|2|200"}
	book := read(t, zipOf(t, byHand("", spill, pinSteps)))
	for _, edited := range []*importers.Book{typeInto(book, "Jobs", 1, "Due", "5"), deleteFrom(book, "Jobs", 1)} {
		wantProblems(t, edited.Hazards(), "Jobs D3…in D2, =C2:C3*100")
		if _, err := edited.Bytes(); !errors.Is(err, importers.ErrUnsafe) {
			t.Errorf("saving gives %v", err)
		}
		sound(t, read(t, saved(t, edited.Plain())))
	}
	if due := *sound(t,
		read(t, saved(t, typeInto(book, "Jobs", 1, "Quantity", "7")))).Jobs[1].Due; due != 700*engine.Minute {
		t.Errorf("after its input has changed, the array gives %v", due)
	}
	query := tab{title: "Jobs", rows: threeJobs,
		parts: excelTable("A1:C4", ` tableType="queryTable"`, "Job", "Part", "Quantity")}
	wantProblems(t, deleteFrom(read(t, zipOf(t, byHand("", query, pinSteps))), "Jobs", 0).Hazards(),
		"Jobs: …refreshing")
}

func TestUnusualPackagesAreSaved(t *testing.T) {
	prefixing := regexp.MustCompile(`<(/?)([a-z])`)
	for name, change := range map[string]func(part, content string) (string, string){
		"Strict": func(part, content string) (string, string) {
			return part, strings.NewReplacer(mainSpace, "http://purl.oclc.org/ooxml/spreadsheetml/main",
				relationSpace, "http://purl.oclc.org/ooxml/officeDocument/relationships").Replace(content)
		},
		"another folder": func(part, content string) (string, string) {
			return strings.Replace(part, "xl/", "book/", 1), strings.ReplaceAll(content, "xl/", "book/")
		},
		"prefixes": func(part, content string) (string, string) {
			if !strings.Contains(content, mainSpace) {
				return part, content
			}
			return part, strings.Replace(prefixing.ReplaceAllString(content, "<${1}x:$2"), "xmlns=", "xmlns:x=", 1)
		},
		"no addresses": func(part, content string) (string, string) {
			return part, regexp.MustCompile(` r="\w+"`).ReplaceAllString(content, "")
		},
	} {
		t.Run(name, func(t *testing.T) {
			parts := map[string]string{}
			for part, content := range byHand("", tab{title: "Jobs", rows: threeJobs}, pinSteps) {
				part, content = change(part, content)
				parts[part] = content
			}
			data := saved(t, inOrderOfNames(t, deleteFrom(read(t, zipOf(t, parts)), "Jobs", 0)))
			wantWellFormed(t, partsOf(t, data))
			if end := read(t, data).Interpret().Plan.End(); end != 75*engine.Minute {
				t.Errorf("the plan ends at %v", end)
			}
			if added := partsOf(t, data)["xl/worksheets/sheet1.xml"]; name == "Strict" &&
				!strings.Contains(added, "purl.oclc.org") {
				t.Errorf("the new sheet is not Strict: %s", added)
			}
		})
	}
}

func TestAMacroWorkbookHasTheContentTypeOfItsName(t *testing.T) {
	parts := byHand("", tab{title: "Jobs", rows: threeJobs}, pinSteps)
	parts["xl/vbaProject.bin"] = "\xd0\xcf"
	parts["xl/_rels/workbook.xml.rels"] = strings.Replace(parts["xl/_rels/workbook.xml.rels"], "<Relationship ",
		relation("vba", "vbaProject", "vbaProject.bin")+"<Relationship ", 1)
	book := read(t, zipOf(t, parts))
	for name, keeps := range map[string]bool{"plant.XLSM": true, "plant.xlsx": false} {
		data, _, err := book.BytesFor(name)
		must(t, err)
		after := partsOf(t, data)
		got := []bool{!book.LosesMacros(name), strings.Contains(after["[Content_Types].xml"], "macroEnabled"),
			after["xl/vbaProject.bin"] != "",
			strings.Contains(after["xl/_rels/workbook.xml.rels"], "vbaProject")}
		if slices.Contains(got, !keeps) {
			t.Errorf("%s: said, typed, held and related: %v", name, got)
		}
	}
}

func TestEditsGoIntoSheetsOfOtherShapes(t *testing.T) {
	const flat = "Export\nOrder|Qty|Machine|Time|Unit\nA|5|Saw|2|h\n||Mill|30|min\nB|6|Saw|1|h"
	for name, c := range map[string]struct {
		edit edit
		want string
	}{
		"a quantity": {typing("Jobs", 0, "Quantity", "8"),
			"Export\nOrder|Qty|Machine|Time|Unit\nA|8|Saw|2|h\n||Mill|30|min\nB|6|Saw|1|h"},
		"a time, in its own unit": {typing("Operations", 0, "Time", "90"),
			"Export\nOrder|Qty|Machine|Time|Unit\nA|5|Saw|1.5|h\n||Mill|30|min\nB|6|Saw|1|h"},
		"a new order": {importing("Order,Qty,Machine,Time\nC,7,Mill,15", false),
			"Export\nOrder|Qty|Machine|Time|Unit\nA|5|Saw|2|h\n||Mill|30|min\nB|6|Saw|1|h\nC|7|Mill|0.25|h"},
		"the row that names the job": {func(_ *testing.T, b *importers.Book) *importers.Book {
			return deleteFrom(b, "Operations", 0)
		},
			"Export\nOrder|Qty|Machine|Time|Unit|Step\nA|5|Mill|30|min|20\nB|6|Saw|1|h|10"},
	} {
		t.Run(name, func(t *testing.T) { wantRows(t, inExcel(t, c.edit(t, open(t, flat))), c.want) })
	}
}

func TestChangesAreCarriedOntoANewerFile(t *testing.T) {
	const jobs = "Jobs\nJob|Part|Quantity|Priority\n"
	steps := "Operations\n" + pinSteps.rows
	mine := open(t, machines, steps, jobs+"A|Pin|1\nB|Pin|2\nC|Pin|3\nD|Pin|4")
	mine = typeInto(typeInto(typeInto(mine, "Jobs", 0, "Quantity", "10"), "Jobs", 1, "Quantity", "20"), "Jobs",
		3, "Job", "Dee")
	mine = imported(t, deleteFrom(mine, "Jobs", 2), []byte("Job,Part\nMine,Pin"), false)
	merged, clashes := mine.Onto(open(t, machines, steps, jobs+"Hers|Pin|9\nA|Pin|1|5\nB|Pin|22\nC|Pin|3\nD|Pin|4"),
		nil)
	wantProblems(t, clashes, "Jobs C4…you typed “20” as Quantity, and the file now has “22”")
	wantRows(t, inExcel(t, merged), jobs+"Hers|Pin|9\nA|Pin|10|5\nB|Pin|22\nDee|Pin|4\nMine|Pin")
}
