package importers_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"flexplan/engine"
	"flexplan/importers"
)

func imported(t *testing.T, into *importers.Book, data []byte, replace bool) *importers.Book {
	t.Helper()
	sources, err := importers.ReadSources(data, "export.csv")
	must(t, err)
	source, table := importers.BestSource(sources, "", importers.Vocabulary{})
	book, _, problems := into.Import(source, table, replace, importers.Vocabulary{})
	wantProblems(t, problems.Mistakes())
	return book
}

func TestCSVInAnySeparatorAndEncoding(t *testing.T) {
	for _, c := range []struct {
		encoding  encoding.Encoding
		job, text string
	}{
		{unicode.UTF8, "Wał, długi", "Job,Step,Machine,Time\n\"Wał, długi\",1,Saw,2.5\n"},
		{unicode.UTF8BOM, "Wał", "sep=;\r\nJob;Step;Machine;Time\r\nWał;1;Saw;2,5\r\n"},
		{unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "Вал",
			"Job\tStep\tMachine\tTime\r\nВал\t1\tSaw\t2.5\r\n"},
		{unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "Wał", "Job|Step|Machine|Time [s]\nWał|1|Saw|150"},
		{charmap.Windows1250, "Łożysko śruby", "Zlecenie;Krok;Maszyna;Czas\nŁożysko śruby;1;Saw;2,5\n"},
		{charmap.Windows1251, "Корпус", "Job;Step;Machine;Time\nКорпус;1;Saw;2,5\n"},
		{charmap.Windows1252, "Gehäuse à vis", "Job;Step;Machine;Time\nGehäuse à vis;1;Saw;2,5\n"},
	} {
		data, err := c.encoding.NewEncoder().Bytes([]byte(c.text))
		must(t, err)
		wantSteps(t, imported(t, open(t, machines, operations), data, true), c.job+" 1 Saw 2.5")
	}
}

func TestAddingOrdersUpdatesThoseThatAreThere(t *testing.T) {
	book := open(t, machines, operations, "Jobs\nJob|Quantity|Family\nJ1|5|Steel")
	jobs := sound(t, read(t, saved(t, imported(t, book, []byte("Order,Qty\nJ1,8\nJ2,3\n"), false)))).Jobs
	if len(jobs) != 2 || jobs[0].Quantity != 8 || jobs[0].Family != "Steel" || jobs[1].Quantity != 3 {
		t.Errorf("the jobs are %+v", jobs)
	}
}

func TestATableFromAWorkbookInAnotherUnitIsConverted(t *testing.T) {
	other := spreadsheet(t, "Settings\nSetting|Value\nTime unit|hours",
		"Operations\nJob|Step|Machine|Time\nJ3|1|Saw|0.5")
	sources, err := importers.ReadSources(bytesOf(t, other), "other.xlsx")
	must(t, err)
	book, _, _ := open(t, machines, operations).Import(sources[1], "Operations", false, importers.Vocabulary{})
	wantSteps(t, book, cleanSteps+"; J3 1 Saw 30")
}

func TestBenchmarkCasesInText(t *testing.T) {
	const crossed = "J1 1 M1 4; J1 2 M2 6; J2 1 M2 3; J2 2 M1 5"
	for text, want := range map[string]string{
		"# two jobs\n2 2\n0 4 1 6\n1 3 0 5\n":                crossed,
		"2 2 840 397\nTimes\n4 6\n3 5\nMachines\n1 2\n2 1\n": crossed,
		"2 2 1.25\n2 1 1 4 2 1 7 2 6\n1 1 2 3\n":             "J1 1 M1 4; J1 2 M1 7; J1 2 M2 6; J2 1 M2 3",
		"jobs, machines\n3 2 873\ntimes:\n1 2 3\n4 5 6\n":    "J1 1 M1 1; J1 2 M2 4; J2 1 M1 2; J2 2 M2 5; J3 1 M1 3; J3 2 M2 6",
	} {
		book, err := importers.ReadCase([]byte(text), "case.txt", "")
		must(t, err)
		wantSteps(t, book, want)
	}
	if _, err := importers.ReadCase([]byte("2 2\n0 4 1 6\n1 3 9 5\n"), "case.txt", ""); err == nil {
		t.Error("a case with an unknown machine is accepted")
	}
}

func FuzzCase(f *testing.F) {
	for _, text := range []string{"2 2\n0 4 1 6\n1 3 0 5\n", "2 2\n2 1 1 4 2 1 7 2 6\n1 1 2 3\n0 1 2 1 0 1 2 1 0",
		"3 2\n1 2 3\n4 5 6\n"} {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if book, err := importers.ReadCase(data, "case.txt", ""); err == nil {
			if contents := book.Interpret(); (contents.Model == nil) != (len(contents.Problems.Mistakes()) > 0) {
				t.Errorf("the case is refused with no reason, or accepted with one: %v", contents.Problems)
			}
		}
	})
}

func FuzzCSV(f *testing.F) {
	for _, text := range []string{"Job,Step,Machine,Time\nJ1,1,Saw,2.5\n", "sep=;\nJob;Due\nJ1;03/04/2027",
		",Saw,Mill\nSaw,,1\nMill,2,", "\xff\xfeJ\x00o\x00b\x00",
		"Job,Machine 1,Time 1,Machine 2,Time 2\nJ,Saw,1,Saw,2"} {
		f.Add([]byte(text), uint8(3))
	}
	into := importers.FromPlant(&engine.Plant{Machines: []engine.Machine{{Name: "Saw"}, {Name: "Mill"}}})
	f.Fuzz(func(t *testing.T, data []byte, table uint8) {
		sources, err := importers.ReadSources(data, "export.csv")
		if err != nil {
			return
		}
		sheets := importers.Sheets()
		book, _, problems := into.Import(sources[0], sheets[int(table)%len(sheets)].Name, false, importers.Vocabulary{})
		book.Interpret()
		if len(problems.Mistakes()) > 0 && book != into {
			t.Error("a failed import changed the book")
		}
	})
}

func importOf(t *testing.T, into *importers.Book, name, text string, replace bool) *importers.Import {
	t.Helper()
	sources, err := importers.ReadSources([]byte(text), name)
	must(t, err)
	source, table := importers.Reading{}.BestSource(into, sources, "")
	if table == "" {
		return nil
	}
	return importers.Reading{}.Import(into, source, table, replace)
}

func TestAnImportSaysWhatItAddsChangesAndRemoves(t *testing.T) {
	book := open(t, machines, operations+"\nJ3|1|Saw|1\nJ4|1|Saw|1", "Jobs\nJob|Quantity\nJ1|5\nJ2|6\nJ3|7")
	result := importOf(t, book, "today.csv", "Order;Order qty\nj1;5,0\nJ3;9\nJ4;1\n", true)
	if got := fmt.Sprint(result.Added, result.Changed,
		result.Removed); got != "[{Jobs J4 []}] [{Jobs J3 [{Quantity 7 9}]}] [{Jobs J2 []}]" {
		t.Errorf("it comes to %s", got)
	}
	for row, want := range []string{"false false", "false true", "true false"} {
		if got := fmt.Sprint(result.Book.Table("Jobs").Imported(row)); got != want {
			t.Errorf("row %d is marked %s, want %s", row, got, want)
		}
	}
}

func TestANewerRoutingReplacesItsSteps(t *testing.T) {
	const others = "; J2 1 Mill 3; J2 2 Saw 5"
	book := open(t, machines,
		"Operations\nJob|Step|Machine|Time\nJ1|1|Saw|4\nJ1|1|Mill|5\nJ1|2|Mill|6\nJ2|1|Mill|3\nJ2|2|Saw|5")
	for text, want := range map[string]string{
		"Job,Step,Machine,Time\nJ1,1,Mill,9":                  "J1 1 Mill 9; J1 2 Mill 6" + others,
		"Part,Op,Machine,Time\nJ1,OP2,Saw,7":                  "J1 1 Saw 4; J1 1 Mill 5; J1 2 Saw 7" + others,
		"Order,Machine,Time\nJ2,Saw,1":                        "J1 1 Saw 4; J1 1 Mill 5; J1 2 Mill 6; J2 10 Saw 1",
		"Job;Step;Machine;Time [s];Setup\nJ1;1;Saw;1.200;0,5": "J1 1 Saw 20; J1 2 Mill 6" + others,
	} {
		wantSteps(t, importOf(t, book, "orders.csv", text, false).Book, want)
	}
}

func TestABreakdownWithANewEndReplacesTheOld(t *testing.T) {
	book := open(t, dated, machines, operations,
		"Downtime\nResource|From|To|Reason\nSaw|1.03.2027 6:00|1.03.2027 12:00|Blade")
	down := sound(t, importOf(t, book, "export.csv", "Machine,Start,End\nSaw,2027-03-01 06:00,2027-03-01 07:00",
		false).Book).Downtime
	if !slices.Equal(down, []engine.Downtime{{Resource: "Saw", To: engine.Hour, Reason: "Blade"}}) {
		t.Errorf("the downtime is %+v", down)
	}
}

func TestACellThatCannotBeReadStopsAnImportAndAMissingNameDoesNot(t *testing.T) {
	book := open(t, dated, machines, operations)
	for text, want := range map[string]string{
		"Job,Due\nJ1,2027-02-30":                "orders B2…not a date",
		"Job,Quantity\nJ1,2\nJ1,3":              "orders A3…listed twice",
		"Job,Step,Machine,Time\nJ1,1,Saw,-4":    "orders D2…negative",
		"Job;Step;Machine;Time\nJ1;1;Saw;1.200": "orders D2…decimal mark",
	} {
		result := importOf(t, book, "orders.csv", text, false)
		wantProblems(t, result.Problems.Mistakes(), want)
		if result.Book != book {
			t.Errorf("%q changed the book", text)
		}
	}
	result := importOf(t, book, "orders.csv", "Job,Part\nJ5,Flange", false)
	wantProblems(t, result.Problems, "orders B2…“Flange” is not in Operations")
	if len(result.Added) != 1 {
		t.Errorf("it added %v", result.Added)
	}
}

func TestPlansAndAvailabilityAreNotImportedAsDowntime(t *testing.T) {
	const times = "2027-03-01 06:00,2027-03-01 07:00"
	for name, text := range map[string]string{
		"operations.csv":   "Job,Pallet,Step,Machine,Start,End,Pieces,Description,Status\nJ1,1,1,Saw," + times + ",1,,",
		"availability.csv": "Machine,From,To\nSaw," + times,
		"machines 2.csv":   "Machine,Available from,Available to\nSaw," + times,
	} {
		if result := importOf(t, open(t, dated, machines, operations), name, text, false); result != nil &&
			result.Account.Table != "Machines" {
			t.Errorf("%s is taken for %s", name, result.Account.Table)
		}
	}
}

func TestAFieldMayBeginWithAQuotedWord(t *testing.T) {
	text := "Job;Description\nJ1;\"Alfa\" pump\nJ2;\"two\nlines; \"\"quoted\"\"\"\n"
	jobs := sound(t,
		imported(t, open(t, machines, operations), []byte("Qty;"+strings.ReplaceAll(text, "\nJ", "\n1;J")), false)).Jobs
	if jobs[0].Description != `"Alfa" pump` || jobs[1].Description != `two lines; "quoted"` {
		t.Errorf("the jobs are %+v", jobs)
	}
}
