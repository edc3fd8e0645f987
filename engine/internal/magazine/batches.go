// Package magazine puts a plant's jobs to the search for batches, and reads its answers.
package magazine

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"flexplan/engine/internal/batching"
	"flexplan/engine/internal/check"
	"flexplan/engine/internal/compile"
	"flexplan/engine/internal/say"
	"flexplan/engine/internal/search"
	"flexplan/engine/plant"
)

// Order is the plant's jobs as a batching problem.
type Order struct {
	*compile.Model
	problem
	alternatives []compile.Alternative // beside Modes
	tools        []string
}

func NewOrder(m *compile.Model) (*Order, error) {
	p := m.Plant
	if len(p.Jobs) == 0 {
		return nil, say.NothingToPlan()
	}
	o, tools := &Order{Model: m}, compile.Names{}
	o.Change = (*int64)(p.ToolChangeTime)
	toolOf := func(name string, slots int) int {
		if _, known := tools[name]; !known {
			tools[name], o.tools, o.Slots = len(o.tools), append(o.tools, name), append(o.Slots, max(slots, 1))
		}
		return tools[name]
	}
	for _, tool := range p.Tools {
		toolOf(tool.Name, tool.Slots)
	}
	for _, machine := range p.Machines {
		o.Magazines = append(o.Magazines, *cmp.Or(machine.Magazine, new(batching.Unlimited)))
	}
	for j, steps := range m.Routings {
		job := &p.Jobs[j]
		o.Parts = append(o.Parts,
			batching.Part{Steps: batching.Range{First: len(o.Steps), End: len(o.Steps) + len(steps)}})
		for _, step := range steps {
			modes := batching.Range{First: len(o.Modes), End: len(o.Modes) + len(step.Alternatives)}
			for _, a := range step.Alternatives {
				mode := batching.Mode{Step: len(o.Steps), Machine: int(a.Index), Time: int64(a.PerPiece(job))}
				for _, name := range a.Tools {
					if tool := toolOf(name, 1); !slices.Contains(mode.Tools, tool) {
						mode.Tools = append(mode.Tools, tool)
					}
				}
				o.Modes, o.alternatives = append(o.Modes, mode), append(o.alternatives, a)
			}
			o.Steps = append(o.Steps, batching.Step{Part: j, Pieces: compile.QuantityOf(job), Modes: modes})
		}
	}
	o.Prepare()
	return o, say.OrNil(o.unfitParts())
}

func (o *Order) unfitParts() (problems plant.Problems) {
	seen := map[string]bool{}
	for j := range o.Plant.Jobs {
		job := &o.Plant.Jobs[j]
		if seen[compile.PartOf(job)] {
			continue
		}
		seen[compile.PartOf(job)] = true
		if slots, machine := o.Lacking(j); slots > 0 {
			say.At(&problems, "Jobs", o.JobRows[j]).Fail("tools-never-fit", "Job",
				"The tools of %v fit no choice of machines, even with nothing else loaded. Slots lacking: "+
					"%v, on %v. Enlarge its Magazine, or add an alternative machine.",
				job.Name, slots, o.Plant.Machines[machine].Name)
		}
	}
	return problems
}

func (o *Order) BatchesOf(s *batching.Split) []plant.Batch {
	batches := make([]plant.Batch, s.Count)
	for j, b := range s.Batch {
		batches[b].Jobs = append(batches[b].Jobs, o.Plant.Jobs[j].Name)
	}
	for w, pieces := range s.Pieces {
		if pieces == 0 {
			continue
		}
		j, a := o.Steps[o.Modes[w].Step].Part, o.alternatives[w]
		b := &batches[s.Batch[j]]
		b.Shares = append(b.Shares,
			plant.Share{Job: o.Plant.Jobs[j].Name, Step: a.Number, Machine: a.Machine, Pieces: pieces})
		if b.Tools == nil {
			b.Tools = map[string][]string{}
		}
		if len(a.Tools) > 0 {
			b.Tools[a.Machine] = slices.Compact(
				slices.Sorted(slices.Values(slices.Concat(b.Tools[a.Machine], a.Tools))))
		}
	}
	for b := range batches {
		batches[b].Length = slices.Max(Loads(o.Model, &batches[b]))
	}
	return batches
}

// Loads returns each machine's work in a batch, beside the plant's machines.
func Loads(m *compile.Model, batch *plant.Batch) []plant.Time {
	loads := make([]plant.Time, len(m.Plant.Machines))
	for _, share := range batch.Shares {
		if job, step, known := m.StepIndex(plant.Task{Job: share.Job, Pallet: 1, Step: share.Step}); known {
			if a, able := m.Routings[job][step].On(share.Machine); able {
				loads[a.Index] += a.PerPiece(&m.Plant.Jobs[job]) * plant.Time(share.Pieces)
			}
		}
	}
	return loads
}

// SplitOf reads batches that may be out of date. A job with a step that none of its shares can serve is left unplaced;
// a changed quantity goes to or from the step's first shares.
func (o *Order) SplitOf(batches []plant.Batch) *batching.Split {
	s := o.NewSplit()
	for b, batch := range batches {
		for _, share := range batch.Shares {
			job, step, known := o.StepIndex(plant.Task{Job: share.Job, Pallet: 1, Step: share.Step})
			if !known || s.Batch[job] != batching.Unplaced && s.Batch[job] != b {
				continue
			}
			s.Batch[job] = b
			modes := o.Steps[o.Parts[job].Steps.First+step].Modes
			if i := slices.IndexFunc(o.alternatives[modes.First:modes.End], func(a compile.Alternative) bool {
				return a.Machine == share.Machine
			}); i >= 0 {
				s.Pieces[modes.First+i] += max(share.Pieces, 0)
			}
		}
	}
	for _, step := range o.Steps {
		pieces, missing := s.Pieces[step.Modes.First:step.Modes.End], step.Pieces
		for i := range pieces {
			pieces[i] = min(pieces[i], missing)
			missing -= pieces[i]
		}
		pieces[max(0, slices.IndexFunc(pieces, func(n int) bool { return n > 0 }))] += missing
	}
	return s
}

// InRunningOrder sorts batches so that those with the most urgent work for their length go first.
func InRunningOrder(m *compile.Model, batches []plant.Batch) []plant.Batch {
	urgency := func(b plant.Batch) float64 {
		var weights, dues float64
		var release plant.Time
		for _, name := range b.Jobs {
			job, weight := m.Job(name), m.Weights[m.Jobs[name]]
			release = max(release, job.Release)
			if weight > 0 {
				weights, dues = weights+weight, dues+weight*float64(*job.Due)
			}
		}
		if weights == 0 || !m.MinimisesLateness() {
			return float64(2*plant.Horizon + release)
		}
		return max(dues/weights, float64(release+b.Length))
	}
	slices.SortStableFunc(batches, func(a, b plant.Batch) int { return cmp.Compare(urgency(a), urgency(b)) })
	return batches
}

// Request says how to split the jobs.
type Request struct {
	search.Request
	Watch  func([]plant.Batch) // may be nil
	Solver func(ctx context.Context, name, program string, limit time.Duration) (map[string]float64, error)
}

// Grouping is the split that a search ends with.
type Grouping struct {
	search.Ending
	Batches []plant.Batch
	Notices []plant.Text
}

// Solve splits the jobs into batches whose tools fit the magazines, and spreads their pieces over the machines.
func Solve(ctx context.Context, m *compile.Model, request Request) (*Grouping, error) {
	budget, method, parameters := request.Budget, request.Method, request.Parameters
	o, err := NewOrder(m)
	if err != nil {
		return nil, err
	}
	var watch func(*batching.Split)
	if request.Watch != nil {
		watch = func(s *batching.Split) { request.Watch(InRunningOrder(m, o.BatchesOf(s))) }
	}
	var best *batching.Split
	proven, finished := false, false
	switch {
	case method == search.Auto:
		best, proven = o.Solve(ctx, budget, watch)
	case m.Plant.ToolChangeTime != nil:
		return nil, say.CannotHonour(method, "a Tool change time")
	case method == "ect-tabu":
		best, finished = o.EarliestCompletionTabu(ctx, budget, parameters)
	case request.Solver == nil:
		return nil, say.Refusal("no-solver", "The method %v needs a solver for integer programs.", method)
	default:
		best, finished, err = o.ByPrograms(ctx, budget.Deadline, method == "pts-ml", request.Solver)
		if err != nil {
			return nil, err
		}
	}
	result := &Grouping{Batches: InRunningOrder(m, o.BatchesOf(best))}
	result.Proven, result.Finished = proven, finished
	if method != search.Auto && !finished {
		result.Notices = []plant.Text{
			plant.Say("The method %v did not finish. "+
				"The jobs that it had not placed went into the first batch that holds them.", method),
		}
	}
	if broken := check.New(m.Plant).Batches(result.Batches); len(broken) > 0 {
		return nil, say.OwnFault(broken)
	}
	return result, nil
}

// Mend brings batches up to date with the plant, moving as few jobs as it can.
func Mend(m *compile.Model, batches []plant.Batch) ([]plant.Batch, error) {
	o, err := NewOrder(m)
	if err != nil {
		return nil, err
	}
	return o.BatchesOf(o.Mend(o.SplitOf(batches), 0, func(int) bool { return false })), nil
}

// Move returns the batches with a job in another one, counted from 0, or in a new one just past the end.
// It loads the machines of both afresh. The error says how many slots are lacking when the tools do not fit.
func Move(m *compile.Model, batches []plant.Batch, job string, to int) ([]plant.Batch, error) {
	o, err := NewOrder(m)
	if err != nil {
		return nil, err
	}
	j, known := m.Jobs[job]
	if broken := check.New(m.Plant).Batches(batches); len(broken) > 0 {
		return nil, broken
	} else if !known || to < 0 || to > len(batches) {
		return nil, say.Refusal("unknown-batch", "There is no such job or batch.")
	}
	moved, machine := o.Move(o.SplitOf(batches), j, to)
	if moved.Overflow > 0 {
		return nil, say.Refusal("magazine-full", "The tools of %v do not fit into batch %v. Slots lacking: %v, on %v.",
			job, to+1, moved.Overflow, m.Plant.Machines[machine].Name)
	}
	return o.BatchesOf(moved), nil
}

// Obstacles returns what keeps a plant whose data is sound from being scheduled, such as a missing route.
func Obstacles(m *compile.Model) plant.Problems {
	if obstacles := m.Logistics().Obstacles; len(obstacles) > 0 || !m.LimitedByMagazines() {
		return slices.Clone(obstacles)
	}
	_, err := NewOrder(m)
	problems, _ := errors.AsType[plant.Problems](err)
	return problems
}

type problem = batching.Order
