package cbc

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"
	"time"

	"flexplan/engine"
)

const parts = 4

// randomOrder returns the order for some of the parts, which are the bits of a set.
func randomOrder(seed uint64, set int) *engine.Model {
	random, p := rand.New(rand.NewPCG(seed, 1)), &engine.Plant{}
	for m := range 2 {
		p.Machines = append(p.Machines, engine.Machine{Name: fmt.Sprint("M", m), Magazine: new(4)})
	}
	for j := range parts {
		job := engine.Job{Name: fmt.Sprint("P", j), Quantity: 1 + random.IntN(5)}
		if set>>j&1 == 1 {
			p.Jobs = append(p.Jobs, job)
		}
		for s := range 2 {
			tools := random.Perm(9)
			for _, m := range random.Perm(2)[:1+random.IntN(2)] {
				p.Steps = append(p.Steps, engine.Step{Part: job.Name, Number: float64(s), Machine: p.Machines[m].Name,
					Time:  engine.Time(1+random.IntN(6)) * engine.Minute,
					Tools: []string{fmt.Sprint("T", tools[0]), fmt.Sprint("T", tools[1])}})
			}
		}
	}
	model, err := engine.Compile(p)
	if err != nil {
		panic(err)
	}
	return model
}

// worth counts the batches, and then their lengths.
func worth(t *testing.T, model *engine.Model, options engine.BatchOptions) (total engine.Time) {
	result, err := model.Batch(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	for _, batch := range result.Batches {
		total += engine.Day + batch.Length
	}
	return total
}

func TestAutoFindsTheProvenOptimum(t *testing.T) {
	if _, err := exec.LookPath("cbc"); err != nil {
		t.Skip("CBC is not installed")
	}
	proving := func(ctx context.Context, name, program string, limit time.Duration) (map[string]float64, error) {
		values, optimal, err := solveAndProve(ctx, program, limit)
		if !optimal {
			t.Errorf("%s is not solved to the end", name)
		}
		return values, err
	}
	for seed := range uint64(6) {
		// The joint program is exact for a set that fits one batch, and greedy beyond. So the optimum is the best over
		// all partitions.
		best := make([]engine.Time, 1<<parts)
		for set := 1; set < len(best); set++ {
			best[set] = worth(t, randomOrder(seed, set),
				engine.BatchOptions{Search: engine.Search{Method: "pts-ml", Time: 5 * time.Minute}, Solver: proving})
			for some := set & (set - 1); some > 0; some = set & (some - 1) {
				best[set] = min(best[set], best[some]+best[set^some])
			}
		}
		model, optimum := randomOrder(seed, len(best)-1), best[len(best)-1]
		auto := worth(t, model, engine.BatchOptions{Search: engine.Search{Iterations: 200_000, Seed: 1, Threads: 1}})
		staged := worth(t, model,
			engine.BatchOptions{Search: engine.Search{Method: "pts-then-ml", Time: 5 * time.Minute}, Solver: proving})
		if auto != optimum || staged < optimum {
			t.Errorf("seed %d: auto %v, the optimum %v, in two stages %v", seed, auto, optimum, staged)
		}
	}
}

func TestWithoutCBCItSaysHowToGetIt(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	_, err := randomOrder(0, 1).Batch(t.Context(),
		engine.BatchOptions{Search: engine.Search{Method: "pts-ml"}, Solver: Solve})
	if err == nil || !strings.Contains(err.Error(), "coinor-cbc") {
		t.Errorf("got %v", err)
	}
}
