package importers_test

import (
	"fmt"
	"strings"
	"testing"

	"flexplan/importers"
)

const operationsPart = "xl/worksheets/sheet2.xml"

func TestFilesThatCannotBeReadSayWhatTheyAre(t *testing.T) {
	whole := bytesOf(t, spreadsheet(t, machines, operations))
	for says, data := range map[string][]byte{
		"empty":         nil,
		"Excel 97-2003": []byte("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\x00\x00"),
		"password": []byte(
			"\xd0\xcf\x11\xe0" + strings.Join(strings.Split("EncryptedPackage ", ""), "\x00")),
		"OpenDocument":          zipOf(t, map[string]string{"mimetype": "", "content.xml": ""}),
		"text or CSV":           []byte("Job,Step\nJ1,1\n"),
		"not an Excel workbook": []byte("\x89PNG\r\n\x1a\n\x00\x00\x00"),
		"workbook is damaged":   whole[:len(whole)/2],
		"sheet “Operations” is damaged": rezipped(t, whole, operationsPart, func(xml string) string {
			return xml[:strings.Index(xml, `<row r="4"`)]
		}),
		"newer Flexplan": bytesOf(t, spreadsheet(t, "Settings\nSetting|Value\nFormat|3", machines)),
		"256 MB": rezipped(t, whole, "xl/media/scan.bmp", func(string) string {
			return strings.Repeat(" ", 257<<20)
		}),
	} {
		if _, err := importers.Read(data, "plant.xlsx", importers.Vocabulary{}); err == nil ||
			!strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want it to say %q", err, says)
		}
	}
}

func numbered(heading, prefix string, count int) string {
	var sheet strings.Builder
	sheet.WriteString(heading)
	for i := range count {
		fmt.Fprint(&sheet, "\n", prefix, i)
	}
	return sheet.String()
}

func TestPlantsPastTheLimitsAreRefused(t *testing.T) {
	for says, sheets := range map[string][]string{
		"Jobs…100000":   {machines, operations, "Jobs\nJob|Quantity|Per pallet\nJ1|1000000000|1"},
		"Machines…1000": {numbered(machines, "M", 999), operations},
		"AGVs…200":      {machines, operations, numbered("AGVs\nAGV", "V", 201)},
		"Jobs B2…years": {machines, operations, "Jobs\nJob|Release\nJ1|6000000"},
	} {
		mistakes := open(t, sheets...).Interpret().Problems.Mistakes()
		wantProblems(t, mistakes[max(0, len(mistakes)-1):], says)
	}
}

func withOperations(t testing.TB, count int) []byte {
	return rezipped(t, bytesOf(t, spreadsheet(t, machines, "Operations\nJob|Step|Machine|Time")), operationsPart,
		func(xml string) string {
			var rows strings.Builder
			for job := range count {
				fmt.Fprintf(&rows, `<row><c><v>%d</v></c><c><v>1</v></c><c t="str"><v>Saw</v></c><c><v>1</v></c></row>`,
					job)
			}
			return strings.Replace(xml, "</sheetData>", rows.String()+"</sheetData>", 1)
		})
}

func TestTooManyRowsAreRefused(t *testing.T) {
	wantProblems(t, read(t, withOperations(t, 100_001)).Interpret().Problems.Mistakes(),
		"Operations A100002…100001 operations, and")
	if _, err := importers.Read(withOperations(t, 300_001), "plant.xlsx", importers.Vocabulary{}); err == nil ||
		!strings.Contains(err.Error(), "300000 rows") {
		t.Errorf("got %v, want a refusal that gives the limit", err)
	}
}

func formattedToTheLastRow(t testing.TB) []byte {
	return rezipped(t, bytesOf(t, spreadsheet(t, machines, operations)), operationsPart, func(xml string) string {
		var rows strings.Builder
		for r := 6; r <= 1<<20; r++ {
			fmt.Fprintf(&rows, `<row r="%d"><c r="A%d" s="0"/><c r="D%d" s="0"/></row>`, r, r, r)
		}
		return strings.Replace(xml, "</sheetData>", rows.String()+"</sheetData>", 1)
	})
}

func TestASheetFormattedToTheLastRowOpens(t *testing.T) {
	wantSteps(t, read(t, formattedToTheLastRow(t)), cleanSteps)
}

func BenchmarkReadFormattedToTheLastRow(b *testing.B) {
	data := formattedToTheLastRow(b)
	b.ReportAllocs()
	for b.Loop() {
		sound(b, read(b, data))
	}
}

func BenchmarkRead(b *testing.B) {
	for _, rows := range []int{5000, 50_000} {
		var sheet strings.Builder
		sheet.WriteString("Operations\nJob|Step|Machine|Time|Setup")
		for i := range rows {
			fmt.Fprintf(&sheet, "\nJ%d|%d|M%d|%d.5|5", i/10, i%10, i%97, i%30)
		}
		data := bytesOf(b, spreadsheet(b, numbered("Machines\nMachine", "M", 97), sheet.String()))
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				sound(b, read(b, data))
			}
		})
	}
}
