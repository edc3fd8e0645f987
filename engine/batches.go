package engine

import (
	"cmp"
	"context"
	"slices"
	"time"

	"flexplan/engine/internal/batching"
)

// BatchOptions says how to split the jobs into batches.
type BatchOptions struct {
	Search
	Progress func([]Batch) // called with ever better splits, one call at a time

	// Solver solves an integer program in the LP file format within a time limit. It returns the variables' values,
	// or nil when it has found no solution. The methods pts-ml and pts-then-ml need it.
	Solver func(ctx context.Context, name, program string, limit time.Duration) (map[string]float64, error)
}

// BatchResult is a split that CheckBatches accepts.
type BatchResult struct {
	Batches []Batch // in the order in which they should run, with due dates in mind
	Stop    Stop
	Notices []Text
}

// order is the plant's jobs as a batching problem.
type order struct {
	*Model
	batching.Order
	alternatives []alternative // beside Ways
	tools        []string
}

func (m *Model) orderOf() (*order, error) {
	p := m.plant
	if len(p.Jobs) == 0 {
		return nil, nothingToPlan()
	}
	o, tools := &order{Model: m}, names{}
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
	for j, steps := range m.routings {
		job := &p.Jobs[j]
		o.Parts = append(o.Parts, batching.Part{Steps: batching.Range{First: len(o.Steps), End: len(o.Steps) + len(steps)}})
		for _, step := range steps {
			ways := batching.Range{First: len(o.Ways), End: len(o.Ways) + len(step.alternatives)}
			for _, a := range step.alternatives {
				way := batching.Way{Step: len(o.Steps), Machine: int(a.machine), Time: int64(a.perPiece(job))}
				for _, name := range a.Tools {
					if tool := toolOf(name, 1); !slices.Contains(way.Tools, tool) {
						way.Tools = append(way.Tools, tool)
					}
				}
				o.Ways, o.alternatives = append(o.Ways, way), append(o.alternatives, a)
			}
			o.Steps = append(o.Steps, batching.Step{Part: j, Pieces: job.quantity(), Ways: ways})
		}
	}
	o.Prepare()
	return o, o.unfitParts().orNil()
}

func (o *order) unfitParts() (problems Problems) {
	seen := map[string]bool{}
	for j := range o.plant.Jobs {
		job := &o.plant.Jobs[j]
		if seen[job.part()] {
			continue
		}
		seen[job.part()] = true
		if slots, machine := o.Lacking(j); slots > 0 {
			problems.at("Jobs", o.jobRows[j]).fail("Job", "The tools of %v fit no choice of machines, even with nothing else loaded. Slots lacking: %v, on %v. Enlarge its Magazine, or add an alternative machine.",
				job.Name, slots, o.plant.Machines[machine].Name)
		}
	}
	return problems
}

func (o *order) batchesOf(s *batching.Split) []Batch {
	batches := make([]Batch, s.Count)
	for j, b := range s.Batch {
		batches[b].Jobs = append(batches[b].Jobs, o.plant.Jobs[j].Name)
	}
	for w, pieces := range s.Pieces {
		if pieces == 0 {
			continue
		}
		j, a := o.Steps[o.Ways[w].Step].Part, o.alternatives[w]
		b := &batches[s.Batch[j]]
		if b.Shares = append(b.Shares, Share{o.plant.Jobs[j].Name, a.Number, a.Machine, pieces}); b.Tools == nil {
			b.Tools = map[string][]string{}
		}
		if len(a.Tools) > 0 {
			b.Tools[a.Machine] = slices.Compact(slices.Sorted(slices.Values(slices.Concat(b.Tools[a.Machine], a.Tools))))
		}
	}
	for b := range batches {
		batches[b].Length = slices.Max(o.Loads(&batches[b]))
	}
	return batches
}

// Loads returns each machine's work in a batch, beside the plant's machines.
func (m *Model) Loads(batch *Batch) []Time {
	loads := make([]Time, len(m.plant.Machines))
	for _, share := range batch.Shares {
		if job, step, known := m.stepIndex(Task{share.Job, 1, share.Step}); known {
			if a, able := m.routings[job][step].on(share.Machine); able {
				loads[a.machine] += a.perPiece(&m.plant.Jobs[job]) * Time(share.Pieces)
			}
		}
	}
	return loads
}

// splitOf reads batches that may be out of date. A job with a step that none of its shares can serve is left unplaced;
// a changed quantity goes to or from the step's first shares.
func (o *order) splitOf(batches []Batch) *batching.Split {
	s := o.NewSplit()
	for b, batch := range batches {
		for _, share := range batch.Shares {
			job, step, known := o.stepIndex(Task{share.Job, 1, share.Step})
			if !known || s.Batch[job] != batching.Unplaced && s.Batch[job] != b {
				continue
			}
			s.Batch[job] = b
			ways := o.Steps[o.Parts[job].Steps.First+step].Ways
			if i := slices.IndexFunc(o.alternatives[ways.First:ways.End], func(a alternative) bool { return a.Machine == share.Machine }); i >= 0 {
				s.Pieces[ways.First+i] += max(share.Pieces, 0)
			}
		}
	}
	for _, step := range o.Steps {
		pieces, missing := s.Pieces[step.Ways.First:step.Ways.End], step.Pieces
		for i := range pieces {
			pieces[i] = min(pieces[i], missing)
			missing -= pieces[i]
		}
		pieces[max(0, slices.IndexFunc(pieces, func(n int) bool { return n > 0 }))] += missing
	}
	return s
}

// inRunningOrder sorts batches so that those with the most urgent work for their length go first.
func (m *Model) inRunningOrder(batches []Batch) []Batch {
	urgency := func(b Batch) float64 {
		var weights, dues float64
		var release Time
		for _, name := range b.Jobs {
			job, weight := m.Job(name), m.weights[m.jobs[name]]
			if release = max(release, job.Release); weight > 0 {
				weights, dues = weights+weight, dues+weight*float64(*job.Due)
			}
		}
		if weights == 0 || !m.minimisesLateness() {
			return float64(2*Horizon + release)
		}
		return max(dues/weights, float64(release+b.Length))
	}
	slices.SortStableFunc(batches, func(a, b Batch) int { return cmp.Compare(urgency(a), urgency(b)) })
	return batches
}

// Batch splits the jobs into batches whose tools fit the magazines, and spreads their pieces over the machines.
func (m *Model) Batch(ctx context.Context, options BatchOptions) (*BatchResult, error) {
	budget := options.budget()
	method, parameters, err := options.resolve(Batching)
	if err != nil {
		return nil, err
	}
	o, err := m.orderOf()
	if err != nil {
		return nil, err
	}
	var watch func(*batching.Split)
	if options.Progress != nil {
		watch = func(s *batching.Split) { options.Progress(m.inRunningOrder(o.batchesOf(s))) }
	}
	var best *batching.Split
	proven, finished := false, false
	switch {
	case method == "auto":
		best, proven = o.Solve(ctx, budget, watch)
	case m.plant.ToolChangeTime != nil:
		return nil, cannotHonour(method, "a Tool change time")
	case method == "ect-tabu":
		best, finished = o.EarliestCompletionTabu(ctx, budget, parameters)
	case options.Solver == nil:
		return nil, refusal("The method %v needs a solver for integer programs.", method)
	default:
		if best, finished, err = o.ByPrograms(ctx, budget.Deadline, method == "pts-ml", options.Solver); err != nil {
			return nil, err
		}
	}
	result := &BatchResult{Batches: m.inRunningOrder(o.batchesOf(best)), Stop: stopOf(ctx, proven, finished)}
	if method != "auto" && !finished {
		result.Notices = []Text{Say("The method %v did not finish. The jobs that it had not placed went into the first batch that holds them.", method)}
	}
	if broken := CheckBatches(m.plant, result.Batches); len(broken) > 0 {
		return nil, ownFault(broken)
	}
	return result, nil
}

// MendBatches brings batches up to date with the plant, moving as few jobs as it can.
func (m *Model) MendBatches(batches []Batch) ([]Batch, error) {
	o, err := m.orderOf()
	if err != nil {
		return nil, err
	}
	return o.batchesOf(o.Mend(o.splitOf(batches), 0, func(int) bool { return false })), nil
}

// MoveToBatch returns the batches with a job in another one, counted from 0, or in a new one just past the end.
// It loads the machines of both afresh. The error says how many slots are lacking when the tools do not fit.
func (m *Model) MoveToBatch(batches []Batch, job string, to int) ([]Batch, error) {
	o, err := m.orderOf()
	if err != nil {
		return nil, err
	}
	j, known := m.jobs[job]
	if broken := CheckBatches(m.plant, batches); len(broken) > 0 {
		return nil, broken
	} else if !known || to < 0 || to > len(batches) {
		return nil, refusal("There is no such job or batch.")
	}
	moved, machine := o.Move(o.splitOf(batches), j, to)
	if moved.Overflow > 0 {
		return nil, refusal("The tools of %v do not fit into batch %v. Slots lacking: %v, on %v.", job, to+1, moved.Overflow, m.plant.Machines[machine].Name)
	}
	return o.batchesOf(moved), nil
}
