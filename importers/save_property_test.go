package importers_test

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"flexplan/importers"
)

// dressedWorkbook returns a workbook whose jobs stand among a random choice of the things that planners add.
func dressedWorkbook(random *rand.Rand) map[string]string {
	maybe := func() bool { return random.IntN(2) == 0 }
	count, isTable, hasTotals := 2+random.IntN(5), maybe(), maybe()
	last, due := count+1, []string{"", "<f>C%d*100</f>", `<f t="shared" si="0"/>`}[random.IntN(3)]
	jobs := tab{title: "Jobs", rows: "Job|Part|Quantity|Due|Customer", parts: map[string]string{}}
	for row := 2; row <= last; row++ {
		cell := strings.Replace(due, "%d", strconv.Itoa(row), 1)
		if row == 2 && strings.Contains(due, "shared") {
			cell = fmt.Sprintf(`<f t="shared" ref="D2:D%d" si="0">C2*100</f>`, last)
		}
		jobs.rows += fmt.Sprintf("\nJ%d|Pin|%[1]d|%s%[1]d00|for J%[1]d", row, cell)
	}
	if hasTotals {
		jobs.rows += fmt.Sprintf("\nTotal||<f>SUM(C2:C%d)</f>1", last)
	}
	if isTable && hasTotals {
		jobs.parts = excelTable(fmt.Sprint("A1:E", last+1), ` totalsRowCount="1"`, "Job", "Part", "Quantity",
			"Due", "Customer")
	} else if isTable {
		jobs.parts = excelTable(fmt.Sprint("A1:E", last), "", "Job", "Part", "Quantity", "Due", "Customer")
	}
	if maybe() {
		maps.Copy(jobs.parts, noteOn(2+random.IntN(count)))
	}
	jobs.after = fmt.Sprintf(
		`<dataValidations count="1"><dataValidation type="whole" sqref="C2:C%d"><formula1>1</formula1></dataValidation></dataValidations>`, last)
	return byHand(fmt.Sprintf(`<definedName name="Pieces">Jobs!$C$2:$C$%d</definedName>`, last), jobs, pinSteps,
		tab{title: "Board", rows: "<f>SUM(Pieces)</f>1|<f>COUNTA(Jobs!A:A)</f>1|<f>MAX(Operations!D:D)</f>1"},
		tab{title: "Letters", rows: "Dear|customer", parts: noteOn(1)})
}

func anyEdit(t *testing.T, random *rand.Rand, b *importers.Book) *importers.Book {
	jobs := b.Table("Jobs").Len()
	row, name := random.IntN(jobs), fmt.Sprint("N", random.IntN(1000))
	switch random.IntN(7) {
	case 0:
		return typeInto(b, "Jobs", row, "Quantity", strconv.Itoa(1+random.IntN(9)))
	case 1:
		return typeInto(b, "Jobs", row, []string{"Due", "Priority", "Release"}[random.IntN(3)], "12.5")
	case 2:
		return typeInto(b, "Jobs", row, "Description", []string{"=1+1", "007", "<a> & _x0041_"}[random.IntN(3)])
	case 3:
		return imported(t, b, []byte("Job,Part,Quantity\n"+name+",Pin,2\n"+name+"b,Pin,3"), random.IntN(3) == 0)
	case 4:
		return inOrderOfNames(t, b)
	}
	if jobs == 1 {
		return b
	}
	return deleteFrom(b, "Jobs", row)
}

func TestAnyEditsLeaveTheRestOfAWorkbookAsItWas(t *testing.T) {
	for seed := range uint64(120) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 1))
			before := dressedWorkbook(random)
			data := zipOf(t, before)
			// Each round starts from the file that the last one saved.
			for range 2 {
				book := read(t, data)
				for range 1 + random.IntN(3) {
					book = anyEdit(t, random, book)
				}
				data = saved(t, book)
				meant, got := book.Interpret(), read(t, data).Interpret()
				if !reflect.DeepEqual(meant.Plant, got.Plant) || !reflect.DeepEqual(meant.Plan, got.Plan) ||
					got.Model == nil {
					t.Fatalf("saved  %+v\nopened %+v\n%v", meant.Plant, got.Plant, got.Problems)
				}
			}
			after := partsOf(t, data)
			wantWellFormed(t, after)
			for part, content := range before {
				ours := strings.Contains(part, "Jobs.") || strings.Contains(part, "workbook.xml") ||
					strings.Contains(part, "Content_Types") ||
					part == "xl/styles.xml" || part == "xl/calcChain.xml" || part == "xl/worksheets/Settings.xml"
				if !ours && after[part] != content {
					t.Errorf("%s is now\n%s", part, after[part])
				}
			}
			wantHerOwnKept(t, data, after)
		})
	}
}

// wantHerOwnKept checks that each customer is still beside its job, and that the name and the rule cover all jobs.
func wantHerOwnKept(t *testing.T, data []byte, parts map[string]string) {
	file, err := excelize.OpenReader(bytes.NewReader(data))
	must(t, err)
	rows, err := file.GetRows("Jobs")
	must(t, err)
	last := 0
	for r, row := range rows[1:] {
		row = append(row, "", "", "", "", "")
		if row[0] != "" && row[0] != "Total" {
			last = r + 2
		}
		if strings.HasPrefix(row[0], "J") != (row[4] == "for "+row[0]) || !strings.HasPrefix(row[0], "J") &&
			row[4] != "" {
			t.Errorf("row %d is %q", r+2, row)
		}
	}
	for part, pattern := range map[string]string{bookPart: `Jobs!\$C\$2(?::\$C\$(\d+))?`,
		jobsPart: `sqref="C2(?::C(\d+))?"`} {
		found := regexp.MustCompile(pattern).FindStringSubmatch(parts[part])
		if found == nil || strings.Contains(parts[part], "#REF!") ||
			slices.ContainsFunc(file.GetSheetList(), func(s string) bool { return strings.Contains(s, "Flexplan") }) {
			t.Fatalf("%s has lost a range, or a table has left its sheet:\n%s", part, parts[part])
		}
		if end, _ := strconv.Atoi(cmp.Or(found[1], "2")); end < last {
			t.Errorf("%s ends before row %d", found[0], last)
		}
	}
}
