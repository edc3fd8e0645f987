package document

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/importers"
)

// recording is a plan on its way to taking in what the shop floor reports.
type recording struct {
	*State
	plan     *engine.Plan
	rows     map[engine.Task]int
	reported map[engine.Task]bool
	now      engine.Time
	problems importers.Problems
	implied  int // earlier steps that must have been done, though nobody has said when
	notices  []engine.Text
}

// Record returns the state with reports taken in, whatever the plan had, and the rest of the plan repaired.
// Now moves up to the latest of them. Other work until then is planned again, unless it is said to have run as planned.
func (s *State) Record(ctx context.Context, facts []importers.Fact,
	restAsPlanned bool) (*State, []engine.Text, error) {
	r, err := s.recordingOf(facts)
	if err != nil {
		return nil, nil, err
	}
	if restAsPlanned {
		r.markRest()
	}
	r.completePallets()
	r.dropContradictedTrips()
	replanUnmarked(r.plan, r.now)
	book := s.Book().WithPlan(s.Plant, r.plan)
	if r.now != s.Plant.Now {
		book = book.WithSetting("Now", importers.MomentText(s.Plant, r.now))
	}
	reported := s.WithBook(book)
	after, notices, err := reported.Repair(ctx)
	if problems, _ := errors.AsType[engine.Problems](err); len(problems) == 1 && problems[0].Code == "deadlock" {
		// What happened stands, even if nothing can follow it until someone frees a place or a fixture.
		after, notices, err = reported, []engine.Text{problems[0].Message}, nil
	}
	if r.implied > 0 {
		notices = append(notices, engine.Say("Earlier steps that are taken as done, with no times: %v.", r.implied))
	}
	return after, append(notices, r.notices...), err
}

// VerifyFacts returns what is wrong with reports, without the cost of a repair.
func (s *State) VerifyFacts(facts []importers.Fact) error {
	_, err := s.recordingOf(facts)
	return err
}

func (s *State) recordingOf(facts []importers.Fact) (*recording, error) {
	if !s.HasPlan() || s.Model == nil {
		return nil, words.Fail("There is no plan yet. Press Plan.")
	}
	r := &recording{State: s, plan: s.Plan.Clone(), rows: map[engine.Task]int{}, reported: map[engine.Task]bool{},
		now: s.Plant.Now}
	if !hasMarks(r.plan) {
		markAsPlanned(r.plan, -engine.Horizon, s.Plant.Now)
	}
	for i, op := range r.plan.Operations {
		r.rows[op.Task] = i
	}
	for _, fact := range facts {
		r.take(fact)
	}
	if len(r.problems) > 0 {
		return nil, r.problems
	}
	return r, nil
}

func (r *recording) refuse(fact importers.Fact, phrase engine.Phrase, values ...any) {
	fact.Where.Message, fact.Where.Table, fact.Where.Row = engine.Say(phrase, values...), "", -1
	r.problems = append(r.problems, fact.Where)
}

func (r *recording) operation(task engine.Task) *engine.Operation {
	if _, planned := r.rows[task]; !planned {
		r.rows[task] = len(r.plan.Operations)
		r.plan.Operations = append(r.plan.Operations,
			engine.Operation{Task: task, Machine: r.Model.Alternatives(task)[0].Machine})
	}
	return &r.plan.Operations[r.rows[task]]
}

func (r *recording) take(fact importers.Fact) {
	job, task := r.Model.Job(fact.Job), fact.Task
	task.Pallet = max(task.Pallet, 1)
	isMachine := func(m engine.Machine) bool { return m.Name == fact.Machine }
	switch {
	case job == nil && slices.ContainsFunc(r.Plant.Jobs, func(j engine.Job) bool { return j.Name == fact.Job }):
		// It is no longer planned.
	case job == nil:
		r.refuse(fact, "“%v” is not among the jobs. Correct the name, or add the job first.", fact.Job)
	case len(r.Model.Alternatives(task)) == 0:
		r.refuse(fact, "%v has no pallet %v with a step %v. Correct the row.", fact.Job, task.Pallet, task.Step)
	case fact.Machine != "" && !slices.ContainsFunc(r.Plant.Machines, isMachine):
		r.refuse(fact, "“%v” is not in %v. Correct the name, or add it there.", fact.Machine, engine.Phrase("Machines"))
	case fact.Start == nil && fact.End == nil && fact.Pieces == nil:
	case fact.Pallet == 0 && job.Pallets() > 1:
		r.spread(fact, job)
	default:
		r.record(task, fact)
	}
}

// spread takes a report that names no pallet for those of the job that are next at its step, as far as its pieces go.
// They share its time by their pieces.
func (r *recording) spread(fact importers.Fact, job *engine.Job) {
	task, whole := fact.Task, fact
	task.Pallet = r.palletMeant(fact, job)
	if fact.Pieces == nil && fact.End == nil {
		r.record(task, fact)
		return
	}
	total := 0
	for pallet := task.Pallet; pallet <= job.Pallets(); pallet++ {
		total += job.Pieces(pallet)
	}
	total = *cmp.Or(fact.Pieces, &total)
	for left := total; task.Pallet <= job.Pallets(); task.Pallet++ {
		fact.Pieces = new(min(left, job.Pieces(task.Pallet)))
		left -= *fact.Pieces
		if whole.Start != nil && whole.End != nil && total > 0 {
			fact.End = new(*whole.End - (*whole.End-*whole.Start)*engine.Time(left)/engine.Time(total))
		}
		r.record(task, fact)
		if left == 0 {
			return
		}
		fact.Start = new(r.operation(task).End)
	}
}

// palletMeant returns the pallet that has been reported with the same start, or else the first that is not done.
// Pieces alone count from the first pallet.
func (r *recording) palletMeant(fact importers.Fact, job *engine.Job) int {
	open := 0
	for task := (engine.Task{Job: job.Name, Pallet: job.Pallets(), Step: fact.Step}); task.Pallet > 0; task.Pallet-- {
		op := r.operation(task)
		if op.Status != "" && fact.Start != nil && op.Start == *fact.Start {
			return task.Pallet
		}
		if op.Status != engine.Done {
			open = task.Pallet
		}
	}
	if fact.Start == nil && fact.End == nil {
		return 1
	}
	return max(open, 1)
}

func (r *recording) record(task engine.Task, fact importers.Fact) {
	op, pieces := r.operation(task), r.Model.Job(task.Job).Pieces(task.Pallet)
	was, seen := *op, *cmp.Or(fact.End, fact.Start, &r.Plant.Now)
	switch {
	case fact.Start != nil:
		op.Start = *fact.Start
	case op.Status == "" || op.Start > seen:
		op.Start = seen
	}
	if op.Start != was.Start || op.Machine != cmp.Or(fact.Machine, op.Machine) {
		op.ChangeoverStart, op.RunStart = 0, 0
	}
	op.Machine, op.Pin, op.Untimed = cmp.Or(fact.Machine, op.Machine), "", false
	op.Status, op.End, op.Counted, op.PiecesDone = engine.Started, max(seen, op.Start), false, 0
	switch {
	case fact.Pieces != nil && *fact.Pieces < pieces:
		op.Counted, op.PiecesDone = true, *fact.Pieces
	case was.Status == engine.Done && fact.End == nil && fact.Start == nil:
		*op = was
	case fact.End != nil || fact.Pieces != nil:
		op.Status = engine.Done
	}
	if fact.Pieces != nil && *fact.Pieces > pieces {
		r.notices = append(r.notices, engine.Say("%v has only %v pieces, and %v are reported. It is taken as done.",
			words.Pallet(r.Model, task.Job, task.Pallet), pieces, *fact.Pieces))
	}
	r.reported[task], r.now = true, max(r.now, op.End)
}

// markRest marks other work until Now as having run to plan, where the reports leave that possible.
func (r *recording) markRest() {
	var facts []engine.Operation
	for _, op := range r.plan.Operations {
		if r.reported[op.Task] {
			facts = append(facts, op)
		}
	}
	assumed := r.plan.Clone()
	markAsPlanned(assumed, r.Plant.Now, r.now)
	for _, way := range r.ways() {
		for _, i := range way {
			op, was := &r.plan.Operations[i], assumed.Operations[i]
			if !r.reported[op.Task] && op.Status != engine.Done && !slices.ContainsFunc(facts,
				contradicts(was, r.now)) {
				*op = r.countedOn(was, r.now)
			}
			if op.Status != engine.Done {
				break
			}
		}
	}
}

// contradicts returns whether a reported operation rules out that another ran as planned.
func contradicts(planned engine.Operation, now engine.Time) func(fact engine.Operation) bool {
	return func(fact engine.Operation) bool {
		if fact.Status == engine.Started {
			fact.End = max(now, fact.Start+1)
		}
		if fact.Job == planned.Job && fact.Pallet == planned.Pallet {
			return fact.Step < planned.Step && fact.End > planned.Start || fact.Step > planned.Step &&
				fact.Start < planned.End
		}
		return fact.Machine == planned.Machine && fact.Start < planned.End && planned.Start < fact.End
	}
}

// ways returns each pallet's operations in the order of their steps.
func (r *recording) ways() map[engine.Load][]int {
	ways, ops := map[engine.Load][]int{}, r.plan.Operations
	for i, op := range ops {
		load := engine.Load{Job: op.Job, Pallet: op.Pallet}
		ways[load] = append(ways[load], i)
	}
	for _, way := range ways {
		slices.SortFunc(way, func(a, b int) int { return cmp.Compare(ops[a].Step, ops[b].Step) })
	}
	return ways
}

// completePallets takes the steps before one that has begun as done. One that was never reported gets no length.
func (r *recording) completePallets() {
	for _, way := range r.ways() {
		var next *engine.Operation
		for _, i := range slices.Backward(way) {
			op := &r.plan.Operations[i]
			switch {
			case next == nil || op.Status == engine.Done:
			case op.Status == engine.Started:
				op.Status, op.End, op.Counted, op.PiecesDone = engine.Done, max(op.Start, next.Start), false, 0
			default:
				if op.End > op.Start {
					r.implied++
				}
				*op = engine.Operation{Task: op.Task, Machine: op.Machine, Start: next.Start, End: next.Start,
					Status: engine.Done}
			}
			if op.Status != "" {
				next = op
			}
		}
	}
}

// dropContradictedTrips takes out the trips that cannot have been driven as planned. Nobody has said how they were.
func (r *recording) dropContradictedTrips() {
	r.plan.Trips = slices.DeleteFunc(r.plan.Trips, func(trip engine.Trip) bool {
		i, planned := r.rows[trip.Task]
		if !planned {
			return false
		}
		op := &r.plan.Operations[i]
		return op.Status != "" &&
			(trip.End > op.Start || trip.To != op.Machine || op.Start == op.End && trip.End > r.now)
	})
}

// countedOn returns an operation that has run to plan until a later Now, with its count of pieces brought up to then.
func (s *State) countedOn(op engine.Operation, now engine.Time) engine.Operation {
	job := s.Model.Job(op.Job)
	if !op.Counted || op.Status != engine.Started || job == nil {
		op.Counted, op.PiecesDone = false, 0
		return op
	}
	worked := s.Model.WorkingTime(op.Machine, engine.Span{From: s.Plant.Now, To: now})
	whole := s.Model.WorkingTime(op.Machine, engine.Span{From: s.Plant.Now, To: op.End})
	op.PiecesDone += int(engine.Time(job.Pieces(op.Pallet)-op.PiecesDone) * worked / max(whole, 1))
	return op
}
