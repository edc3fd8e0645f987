package cli

import (
	"bytes"
	"encoding/json"
	"io"
	"os"
	"strings"
	"testing"

	"flexplan/app/internal/document"
	"flexplan/app/internal/files"
	"flexplan/app/internal/samples"
	"flexplan/engine"
	"flexplan/importers"
)

const quickly = " --iterations 3000 --threads 1"

func inFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("FLEXPLAN_HOME", "home")
}

// run runs a command line, expects an exit status, and returns standard output and standard error.
func run(t *testing.T, status int, line string) (out, errs string) {
	t.Helper()
	var stdout, stderr strings.Builder
	if got := Run(strings.Fields(line), Terminal{&stdout, &stderr}, nil); got != status {
		t.Fatalf("%s: exit status %d, want %d\n%s%s", line, got, status, &stdout, &stderr)
	}
	return stdout.String(), stderr.String()
}

func write(t *testing.T, name, text string) {
	t.Helper()
	if err := files.Write(name, []byte(text)); err != nil {
		t.Fatal(err)
	}
}

func wantAll(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%.2000s", part, text)
		}
	}
}

func TestEverySamplePlansSavesChecksPrintsAndExports(t *testing.T) {
	for _, sample := range samples.All {
		t.Run(sample.Name, func(t *testing.T) {
			inFolder(t)
			run(t, done, "template a.xlsx --sample "+sample.Name)
			before, _ := os.ReadFile("a.xlsx")
			run(t, done, "schedule --out b.xlsx a.xlsx"+quickly)
			if after, _ := os.ReadFile("a.xlsx"); !bytes.Equal(before, after) {
				t.Error("the input has changed")
			}
			out, _ := run(t, done, "check b.xlsx")
			wantAll(t, out, "keeps every rule")
			for line, begins := range map[string]string{"print b.xlsx --out c.pdf": "%PDF",
				"export b.xlsx --out c.xlsx": "PK", "export b.xlsx --out c.csv": "\ufeffJob,Pallet",
				"plot b.xlsx --chart routes --out c.png": "\x89PNG"} {
				run(t, done, line)
				if data, _ := os.ReadFile(line[strings.LastIndex(line, " ")+1:]); !bytes.HasPrefix(data,
					[]byte(begins)) {
					t.Errorf("%s wrote %.20q", line, data)
				}
			}
		})
	}
}

// Programs depend on these keys, so they may be added to but never changed.
func TestTheJSONKeepsItsKeys(t *testing.T) {
	inFolder(t)
	for line, keys := range map[string]string{
		"schedule loop": "makespan lateness lower_bound sequence operations job pallet step machine start end " +
			"trips agv from to empty_start",
		"layout hall":     "cost machines machine row x y",
		"batches tools":   "length batches jobs tools loads job step machine pieces",
		"fleet small":     "fleets agvs makespan lateness late_jobs agv_use",
		"compare small":   "question methods method seconds result value progress",
		"schedule small":  "stop",
		"batches small":   "stop",
		"layout job-shop": "present_cost",
	} {
		command, sample, _ := strings.Cut(line, " ")
		run(t, done, "template a.xlsx --force --sample "+sample)
		out, _ := run(t, done, command+" a.xlsx --json"+quickly)
		if !json.Valid([]byte(out)) {
			t.Errorf("%s writes more than JSON: %.200s", line, out)
		}
		for key := range strings.FieldsSeq(keys) {
			wantAll(t, out, `"`+key+`":`)
		}
	}
}

func TestEveryChartIsDrawnWithItsTitle(t *testing.T) {
	inFolder(t)
	run(t, done, "template a.xlsx --sample tools")
	for _, chart := range chartNames {
		switch chart {
		case "landscape", "layout":
			run(t, done, "template a.xlsx --force --sample job-shop")
		case "loading":
			run(t, done, "template a.xlsx --force --sample tools")
		}
		run(t, done, "plot a.xlsx --out a.svg --chart "+chart+quickly)
		book, _, _ := document.ReadBook("a.xlsx")
		picture, _ := os.ReadFile("a.svg")
		wantAll(t, string(picture), "<svg", book.Setting("Name")+": ")
	}
}

func TestACaseInTextIsPlannedToItsOptimum(t *testing.T) {
	inFolder(t)
	write(t, "case.txt", "2 2\n0 4 1 6\n1 3 0 5\n")
	out, _ := run(t, done, "schedule case.txt --json --iterations 1000000000")
	wantAll(t, out, `"makespan":10,`, `"lower_bound":10,`, `"stop":"optimal"`)
}

func TestWrongDataGivesEveryProblemAndStatus1(t *testing.T) {
	inFolder(t)
	book := importers.Template()
	data, _ := book.With(book.Table("Operations").Set(importers.Entry{Column: 3, Text: "Lathee"},
		importers.Entry{Column: 4, Text: "soon"})).Bytes()
	write(t, "a.xlsx", string(data))
	out, errs := run(t, badData, "schedule a.xlsx --json")
	wantAll(t, errs, "Operations D2", "Did you mean “Lathe”?", "Operations E2")
	if out != "" {
		t.Errorf("standard output has %q", out)
	}
	out, _ = run(t, badData, "check a.xlsx --json")
	wantAll(t, out, `"ok":false`, `"sheet":"Operations","cell":"E2"`)
	_, errs = run(t, badData, "schedule missing.xlsx")
	wantAll(t, errs, "There is no file missing.xlsx")
}

func TestWrongUsageGivesStatus2(t *testing.T) {
	inFolder(t)
	run(t, done, "template a.xlsx")
	for line, says := range map[string]string{"schedule": "Name the workbook", "shedule a.xlsx": "not a command",
		"schedule a.xlsx --tiem 1s":   "no flag --tiem",
		"schedule a.xlsx --time soon": "“soon”", "schedule a.xlsx --method neh": "tsab",
		"schedule a.xlsx --out b.csv": ".xlsx", "fleet a.xlsx --agvs 3-1": "1-6",
		"plot a.xlsx --chart pie --out a.svg": "gantt", "template b.xlsx --sample bakery": "job-shop",
		"export a.xlsx --out a.xlsx": "own workbook"} {
		_, errs := run(t, badUsage, line)
		wantAll(t, errs, says, "--help")
	}
}

func TestReplanningSaysWhatMovedAndWhyAJobEndsWhenItDoes(t *testing.T) {
	inFolder(t)
	run(t, done, "template a.xlsx")
	run(t, done, "schedule a.xlsx --out a.xlsx"+quickly)
	write(t, "down.csv", "Resource,From,To\nLathe,30,45\n")
	run(t, done, "import down.csv --into a.xlsx --out a.xlsx")
	run(t, badData, "print a.xlsx --out a.pdf")
	var out strings.Builder
	Run([]string{"schedule", "a.xlsx", "--steady", "--iterations", "100", "--why", "Order 1"},
		Terminal{&out, &out}, nil)
	wantAll(t, out.String(), "75 min", "Operations moved: 1", "downtime of Lathe")
}

func TestAnAppliedLayoutStillPlans(t *testing.T) {
	inFolder(t)
	run(t, done, "template a.xlsx --sample job-shop")
	out, _ := run(t, done, "layout a.xlsx --guide-path --out a.xlsx --iterations 100000")
	wantAll(t, out, "less than today")
	run(t, done, "schedule a.xlsx"+quickly)
	run(t, done, "plot a.xlsx --chart layout --out a.dxf")
	drawing, _ := os.ReadFile("a.dxf")
	wantAll(t, string(drawing), "ENTITIES", "Lathe 1", "EOF")
}

func TestHelpAndVersion(t *testing.T) {
	out, _ := run(t, done, "--help")
	for _, c := range commands() {
		own, _ := run(t, done, c.name+" --help")
		wantAll(t, out, "flexplan "+c.name)
		wantAll(t, own, string(c.about))
	}
	packaging, _ := os.ReadFile("../../../FyneApp.toml")
	out, _ = run(t, done, "--version")
	wantAll(t, string(packaging), `Version = "`+strings.Fields(out)[1]+`"`)
}

func TestTheAccountIsPrintedAndMapAnswersIt(t *testing.T) {
	inFolder(t)
	write(t, "orders.csv", "Order,Stk,Machine,Hours each\nA,3,Saw,0.5\n")
	out, errs := run(t, done, "schedule orders.csv --json"+quickly)
	wantAll(t, out, `"makespan":30,`)
	wantAll(t, errs, "is read as Operations", "Time, in hours, for each piece", "“Stk”", "--map")
	out, _ = run(t, done, "schedule orders.csv --map orders.Stk=Quantity --json --out a.xlsx"+quickly)
	wantAll(t, out, `"makespan":90,`)
	out, _ = run(t, done, "check a.xlsx --json")
	wantAll(t, out, `"ok":true,"has_plan":true,"problems":[]`, `{"sheet":"Jobs","table":"Jobs","rows":1`)
	out, _ = run(t, badData, "check orders.csv --map orders.Menge=Quantity")
	wantAll(t, out, "no column “Menge”")
	run(t, badUsage, "check orders.csv --map Stk")
}

func TestAnImportListsItsChangesAndSavesNoUnreadableCell(t *testing.T) {
	inFolder(t)
	run(t, done, "template a.xlsx")
	write(t, "today.csv", "Job,Quantity\nOrder 1,30\n")
	out, _ := run(t, done, "import today.csv --into a.xlsx --dry-run")
	wantAll(t, out, "Changed", "Quantity from 20 to 30")
	write(t, "bad.csv", "Job,Due\nOrder 1,soon\n")
	if _, errs := run(t, badData, "import bad.csv --into a.xlsx --out b.xlsx"); files.Exists("b.xlsx") {
		t.Errorf("it is saved, and says %s", errs)
	}
}

func TestWhatAColleagueSavesMeanwhileIsKept(t *testing.T) {
	// Her change to the description leaves the plan valid; a greater quantity does not.
	for column, resultIn := range map[string]string{"Description": "a.xlsx", "Quantity": "a.result.xlsx"} {
		inFolder(t)
		run(t, done, "template a.xlsx")
		c := &call{Terminal: Terminal{io.Discard, io.Discard}, ctx: t.Context(), path: "a.xlsx",
			out: targetAt("a.xlsx")}
		w, err := c.open()
		if err != nil {
			t.Fatal(err)
		}
		result, _ := c.plan(w, engine.Options{Search: engine.Search{Iterations: 1}})
		write(t, "hers.csv", "Job,"+column+"\nOrder 1,77\n")
		run(t, done, "import hers.csv --table Jobs --into a.xlsx --out a.xlsx")
		if err := c.save(w.book.WithPlan(w.Plant, result.Plan), "a.xlsx"); err != nil {
			t.Fatal(err)
		}
		book, _, _ := document.ReadBook("a.xlsx")
		if jobs := book.Table("Jobs"); jobs.Text(0, jobs.Sheet.Column(column)) != "77" {
			t.Errorf("her %s is lost", column)
		}
		out, _ := run(t, done, "check "+resultIn)
		wantAll(t, out, "keeps every rule")
	}
}
