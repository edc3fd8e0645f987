package document

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"flexplan/app/internal/files"
	"flexplan/app/internal/samples"
	"flexplan/engine"
	"flexplan/importers"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func opened(t *testing.T, path string) *Document {
	t.Helper()
	d, err := Open(path)
	must(t, err)
	return d
}

func save(d *Document, path string) error {
	saving := d.BeginSave(path, false)
	err := saving.Write()
	if err == nil {
		d.EndSave(saving)
	}
	return err
}

// plannedFile returns a sample that has been saved, opened and then planned.
func plannedFile(t *testing.T) *Document {
	t.Setenv("FLEXPLAN_HOME", t.TempDir())
	sample, _ := samples.Named("small")
	path := filepath.Join(t.TempDir(), "cell.xlsx")
	must(t, save(New(sample.Book(time.Now())), path))
	d := opened(t, path)
	result, err := d.State().Model.Schedule(t.Context(),
		engine.Options{Search: engine.Search{Iterations: 1000, Threads: 1}})
	must(t, err)
	d.Apply("plan", d.State().WithValidPlan(result.Plan, 0))
	return d
}

func rename(d *Document, name string) {
	d.Apply("rename", d.State().WithBook(d.State().Book().WithSetting("Name", name)))
}

func TestOnlyTheFirstOverwriteLeavesABackup(t *testing.T) {
	d := plannedFile(t)
	original, _ := os.ReadFile(d.Path)
	must(t, save(d, d.Path))
	rename(d, "Second")
	must(t, save(d, d.Path))
	if backup, _ := os.ReadFile(files.BackupOf(d.Path)); !bytes.Equal(backup, original) || d.Unsaved() {
		t.Errorf("the backup is not the original, or the document counts as unsaved (%v)", d.Unsaved())
	}
	d.Undo()
	if !d.Unsaved() {
		t.Error("undoing past the save leaves the document saved")
	}
}

func TestAFileChangedOnDiskIsNotOverwrittenAndReloadsWithThePins(t *testing.T) {
	d := plannedFile(t)
	d.Apply("pin", d.State().Pinned(engine.PinTime, func(op *engine.Operation) bool {
		return op.Task == d.State().Plan.Operations[3].Task
	}))
	pinned, other := d.State().Plan.Operations[3], opened(t, d.Path)
	rename(other, "Theirs")
	must(t, save(other, other.Path))
	if err := save(d, d.Path); !errors.Is(err, ErrChangedOnDisk) {
		t.Fatalf("saving gives %v", err)
	}
	reloaded, err := d.BeginReload()()
	must(t, err)
	d.EndReload("reload", reloaded)
	if d.State().Plant.Name != "Theirs" || d.State().Plan.Operations[3] != pinned {
		t.Errorf("after reloading: %s, %+v", d.State().Plant.Name, d.State().Plan.Operations[3])
	}
	must(t, save(d, d.Path))
}

func TestUnsavedWorkIsRecoveredOnlyAfterACrash(t *testing.T) {
	d, lifeline := plannedFile(t), NewLifeline()
	must(t, lifeline.Copy(d)())
	if len(FindRemains()) > 0 {
		t.Fatal("a running window's work is offered for recovery")
	}
	must(t, lifeline.lock.Close()) // as the system does when a program dies
	remains := FindRemains()
	if len(remains) != 1 {
		t.Fatalf("found %v", remains)
	}
	recovered, err := remains[0].Recover()
	must(t, err)
	if recovered.Path != d.Path || !recovered.Unsaved() || recovered.State().Plan.End() != d.State().Plan.End() {
		t.Errorf("recovered %+v", recovered)
	}
	remains[0].Discard()
	if len(FindRemains()) > 0 {
		t.Error("discarded work is still offered")
	}
}

func TestChangedDataPutsThePlanOutOfDateUntilRepaired(t *testing.T) {
	state := plannedFile(t).State()
	table := state.Book().Table("Operations")
	state = state.WithBook(
		state.Book().With(table.Set(importers.Entry{Row: 1, Column: table.Sheet.Column("Time"), Text: "500"})))
	repaired, _, err := state.Repair(t.Context())
	must(t, err)
	if state.IsCurrent() || !repaired.IsCurrent() || repaired.Plan.End() < 500*engine.Minute {
		t.Errorf("current before: %v, after: %v, ending %v", state.IsCurrent(), repaired.IsCurrent(),
			repaired.Plan.End())
	}
}

func TestWhatIsTaughtIsRemembered(t *testing.T) {
	t.Setenv("FLEXPLAN_HOME", t.TempDir())
	must(t, Teach("AFKO", "Jobs", map[string]string{"GAMNG": "Quantity"}))
	if got := Vocabulary().Guess("Jobs", []string{"gamng"}); got[0] != "Quantity" ||
		Vocabulary().Sheets["AFKO"] != "Jobs" {
		t.Errorf("the vocabulary is %+v", Vocabulary())
	}
}

// Allocations stand in for time, since a repair makes far more of them than a report does.
func TestManyReportsCostLittleMoreThanOne(t *testing.T) {
	state := plannedFile(t).State()
	var facts []importers.Fact
	for _, op := range state.Plan.Operations[:len(state.Plan.Operations)/2] {
		facts = append(facts, importers.Fact{Task: op.Task, Machine: op.Machine, Start: &op.Start, End: &op.End})
	}
	costOf := func(facts []importers.Fact) float64 {
		return testing.AllocsPerRun(1, func() {
			_, _, err := state.Record(t.Context(), facts, false)
			must(t, err)
		})
	}
	if one, all := costOf(facts[:1]), costOf(facts); len(facts) < 5 || all > 1.5*one {
		t.Errorf("%d reports take %v allocations, and one takes %v", len(facts), all, one)
	}
}
