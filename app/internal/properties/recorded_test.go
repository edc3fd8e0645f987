package properties

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"flexplan/engine"
)

var update = flag.Bool("update", false, "record the plans anew")

// fingerprint identifies a plan by what is done where and when, or else the refusal.
func fingerprint(plan *engine.Plan, err error) string {
	if err != nil {
		return "refused"
	}
	hash := sha256.New()
	for _, op := range plan.Operations {
		_, _ = fmt.Fprintln(hash, op.Task, op.Machine, op.Start, op.End)
	}
	for _, trip := range plan.Trips {
		_, _ = fmt.Fprintln(hash, trip.Task, trip.AGV, trip.EmptyStart, trip.Start, trip.End)
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:3])
}

// fingerprints plans a plant by every method, moves an operation, and plans again from halfway.
func fingerprints(t *testing.T, plant *engine.Plant) (all []string) {
	schedule := func(options engine.Options) *engine.Plan {
		options.Iterations, options.Seed, options.Threads = 3000, 1, 2
		result, err := engine.Schedule(t.Context(), plant, options)
		if err != nil {
			return nil
		}
		all = append(all, fingerprint(result.Plan, nil))
		return result.Plan
	}
	for _, method := range engine.Methods(plant.Scheduling())[1:] {
		schedule(engine.Options{Search: engine.Search{Method: method.Name}})
	}
	plan := schedule(engine.Options{})
	model, _ := engine.Compile(plant)
	editor, err := model.Edit(plan)
	if err != nil {
		t.Fatal(err)
	}
	first := plan.Operations[0]
	all = append(all, fingerprint(editor.Move(engine.Item{}, first.Machine, first.Start+engine.Hour, engine.Day)))
	plant.Now = plan.End() / 2
	schedule(engine.Options{From: plan, Steady: true})
	return all
}

// A change that is meant to change no plan must pass this test. One that is meant to runs it with -update.
func TestPlansAreAsRecorded(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("other processors round products differently")
	}
	const file = "testdata/plans.txt"
	var lines []string
	for seed := range 120 {
		drawn := []rules{everything, everything, {}}[seed%3]
		plant := rapid.Custom(func(t *rapid.T) *engine.Plant { return anyPlant(t, drawn) }).Example(seed)
		lines = append(lines, fmt.Sprint(seed, " ", strings.Join(fingerprints(t, plant), " ")))
	}
	if *update {
		if err := os.WriteFile(file, []byte(strings.Join(lines, "\n")), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	recorded, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range strings.Split(string(recorded), "\n") {
		if lines[i] != want {
			t.Errorf("got  %s\nwant %s", lines[i], want)
		}
	}
}
