package importers_test

import (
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
		{unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "Вал", "Job\tStep\tMachine\tTime\r\nВал\t1\tSaw\t2.5\r\n"},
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
	other := spreadsheet(t, "Settings\nSetting|Value\nTime unit|hours", "Operations\nJob|Step|Machine|Time\nJ3|1|Saw|0.5")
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
	for _, text := range []string{"2 2\n0 4 1 6\n1 3 0 5\n", "2 2\n2 1 1 4 2 1 7 2 6\n1 1 2 3\n0 1 2 1 0 1 2 1 0", "3 2\n1 2 3\n4 5 6\n"} {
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
	for _, text := range []string{"Job,Step,Machine,Time\nJ1,1,Saw,2.5\n", "sep=;\nJob;Due\nJ1;03/04/2027", ",Saw,Mill\nSaw,,1\nMill,2,", "\xff\xfeJ\x00o\x00b\x00", "Job,Machine 1,Time 1,Machine 2,Time 2\nJ,Saw,1,Saw,2"} {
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
		if book.Interpret(); len(problems.Mistakes()) > 0 && book != into {
			t.Error("a failed import changed the book")
		}
	})
}
