package cli

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"flexplan/engine"
)

// planTwoHours leaves a.xlsx planned, with J1 before J2.
func planTwoHours(t *testing.T) {
	savePlant(t, twoHours(func(p *engine.Plant) { p.Jobs[1].Due = new(90 * engine.Minute) }))
	run(t, done, "schedule a.xlsx --out a.xlsx"+quickly)
}

func startOf(t *testing.T, line, job string) float64 {
	var plan scheduleJSON
	out, _ := run(t, done, line+" --json"+quickly)
	if err := json.Unmarshal([]byte(out), &plan); err != nil {
		t.Fatal(err)
	}
	for _, op := range plan.Operations {
		if op.Job == job {
			return op.Start
		}
	}
	t.Fatalf("%s is not in %s", job, out)
	return 0
}

func TestPromiseGivesBothDatesAndWhoPays(t *testing.T) {
	planTwoHours(t)
	var got promiseJSON
	out, _ := run(t, done, "promise a.xlsx --part J1 --job New --json --rush --out b.xlsx")
	if err := json.Unmarshal([]byte(out), &got); err != nil || got.Earliest.End != 180 ||
		len(got.Earliest.Delays) > 0 || got.Rush.End != 60 || len(got.Rush.Delays) == 0 {
		t.Errorf("got %s", out)
	}
	if start := startOf(t, "schedule b.xlsx --freeze 1h", "New"); start != 0 {
		t.Errorf("the rush starts at %v", start)
	}
}

func TestProgressIsImportedAndPlannedFrom(t *testing.T) {
	planTwoHours(t)
	write(t, "shift.csv", "Zlecenie;Operacja;Początek;Koniec\nJ2;1;5;75\n")
	run(t, done, "import shift.csv --progress --into a.xlsx --out b.xlsx")
	if start := startOf(t, "schedule b.xlsx", "J1"); start != 75 {
		t.Errorf("J1 starts at %v", start)
	}
	write(t, "shift.csv", "Job,Step,Start\nJ9,1,5\n")
	_, errs := run(t, badData, "import shift.csv --progress --into a.xlsx --out b.xlsx")
	wantAll(t, errs, "J9", "A2")
}

func TestLoadShowsMoreWorkThanTimeBeforeTheDueDates(t *testing.T) {
	planTwoHours(t)
	run(t, done, "load a.xlsx --out load.csv")
	table, _ := os.ReadFile("load.csv")
	wantAll(t, string(table), "Saw,30,40,20,10,2")
	out, _ := run(t, done, "load a.xlsx")
	wantAll(t, out, "200")
}

func TestAPartThatOnlyOrdersNameCanBePromisedAndIsExported(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "erp.csv",
		"WO No,Item,Qty,Due,Machine,Time (h)\nW1,Shaft,1,2020-03-05,Saw,1\nW1,Shaft,1,2020-03-05,Mill,2\n")
	run(t, done, "schedule erp.csv --out a.xlsx")
	run(t, done, "promise a.xlsx --part Shaft --quantity 2 --job W2 --out b.xlsx")
	run(t, done, "export b.xlsx --table operations --out steps.csv")
	steps, _ := os.ReadFile("steps.csv")
	if got := strings.Count(string(steps), "W2,"); got != 2 {
		t.Errorf("the new order has %d operations in %s", got, steps)
	}
	run(t, done, "export b.xlsx --table jobs --out jobs.csv")
	jobs, _ := os.ReadFile("jobs.csv")
	wantAll(t, string(jobs), "W1,Shaft,1,", "W2,Shaft,2,", "2020-03-06 00:00:00")
}
