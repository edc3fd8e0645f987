package planner

import (
	"slices"

	"flexplan/engine/internal/check"
	"flexplan/engine/internal/compile"
	"flexplan/engine/internal/flowline"
	"flexplan/engine/internal/say"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
	"flexplan/engine/plant"
)

// line is a loop or carousel ready for its search.
type line struct {
	*flowline.Line
	*replan
	loads []plant.Load // beside Pallets
	saved []int        // the saved sequence brought up to date, or nil
}

func (r *replan) lineOf() *line {
	p := r.Plant
	l := &line{replan: r, Line: &flowline.Line{Machines: r.Idle.Resources[:len(p.Machines)], Jobs: r.Idle.Jobs,
		Now: int64(p.Now), Lateness: r.Idle.Lateness, Margin: r.Idle.Margin, Rotation: int64(p.RotationTime)}}
	if p.System == plant.Loop {
		l.Rotation, l.Vehicle = 0, r.Idle.Resources[len(p.Machines)]
		for m := range p.Machines {
			l.Legs = append(l.Legs, r.Leg(m))
		}
	}
	past := r.IndexTasks(&r.Past)
	for j := range p.Jobs {
		for pallet := 1; pallet <= p.Jobs[j].Pallets(); pallet++ {
			l.loads, l.Pallets = append(l.loads, plant.Load{Job: p.Jobs[j].Name, Pallet: pallet}), append(l.Pallets,
				l.palletOf(j, pallet, &past))
		}
	}
	l.recallSequence()
	return l
}

func (l *line) palletOf(job, number int, past *compile.TaskIndex) flowline.Pallet {
	pallet := flowline.Pallet{Job: int32(job), Ready: int64(l.Plant.Jobs[job].Release),
		Visits: slices.Repeat([]flowline.Visit{{Skipped: true}}, len(l.Machines))}
	for s, step := range l.Routings[job] {
		a, at := step.Alternatives[0], past.At(job, number, s)
		v := &pallet.Visits[a.Index]
		v.Skipped, v.Time = false, int64(a.LengthFor(&l.Plant.Jobs[job], number))
		if row := past.Ops[at]; row >= 0 {
			v.Work = flowline.Interval{Start: int64(l.Past.Operations[row].Start),
				End: int64(l.Past.Operations[row].End), Past: true}
		} else if row := l.Saved.Ops[at]; row >= 0 && l.From.Operations[row].Pin == plant.PinTime {
			v.Pinned, v.Work.Start = true, int64(l.From.Operations[row].Start)
		}
		if s == 0 || l.Legs == nil {
			continue
		}
		before := &pallet.Visits[s-1]
		before.Carry = l.Idle.Carry(int32(job), int32(len(l.Machines)), a.Index-1, a.Index)
		if past.Trips[at] >= 0 {
			trip := l.Past.Trips[past.Trips[at]]
			before.Trip = flowline.Interval{Start: int64(trip.Start), End: int64(trip.End), Past: true}
			before.SetsOff = int64(trip.EmptyStart)
		}
	}
	return pallet
}

// recallSequence reads the saved loading order. What has been loaded is frozen, with holes for the laps or beats
// in which the line has run on without loading.
func (l *line) recallSequence() {
	index := map[plant.Load]int{}
	for p, load := range l.loads {
		index[load] = p
	}
	var sequence []int
	for _, load := range l.savedLoads() {
		p, exists := index[load]
		delete(index, load)
		if !exists {
			p = flowline.Hole
		}
		sequence = append(sequence, p)
	}
	frozen := 0
	for position, p := range sequence {
		for m := 0; p != flowline.Hole && m < len(l.Machines); m++ {
			if v := l.Pallets[p].Visits[m]; v.Trip.Past || v.Work.Past && l.Legs == nil {
				frozen = max(frozen, position+m+1)
			} else if v.Work.Past {
				frozen = max(frozen, position+max(m, 1))
			}
		}
	}
	for len(sequence) < frozen {
		sequence = append(sequence, flowline.Hole)
	}
	l.Frozen = slices.Clone(sequence[:frozen])
	if len(sequence) > 0 {
		l.saved = append(slices.Clone(l.Frozen), slices.DeleteFunc(sequence[frozen:], func(p int) bool {
			return p == flowline.Hole
		})...)
		for p, load := range l.loads {
			if _, isNew := index[load]; isNew {
				l.saved = append(l.saved, p)
			}
		}
	}
}

// savedLoads returns the saved sequence, with pallets that it lacks added in the order of their first operations.
func (l *line) savedLoads() []plant.Load {
	loads, listed := slices.Clone(l.From.Sequence), map[plant.Load]bool{}
	for _, load := range loads {
		listed[load] = true
	}
	for _, op := range slices.SortedStableFunc(slices.Values(l.From.Operations), compile.ByStart) {
		if load := (plant.Load{Job: op.Job, Pallet: op.Pallet}); !listed[load] && !op.Untimed {
			loads, listed[load] = append(loads, load), true
		}
	}
	return loads
}

func (s *scheduling) scheduleLine() (*Planned, error) {
	l := s.lineOf()
	s.bound = shop.Cost{Makespan: l.Bound()}
	request := flowline.Request{Budget: s.request.Budget, Method: s.request.Method, Parameters: s.request.Parameters,
		Saved: l.saved}
	if s.request.Steady {
		if plan, err := l.finish(l.saved); err == nil {
			return &Planned{search.Ending{Finished: true}, plan, plant.Time(s.bound.Makespan), s.Notices}, nil
		}
	}
	if s.request.Watch != nil {
		request.Watch = func(found *flowline.Plan) {
			s.report(found.Cost, func() (*plant.Plan, error) { return l.finish(found.Sequence) })
		}
	}
	best, finished := l.Solve(s.ctx, request)
	plan, err := l.finish(best.Sequence)
	return s.result(plan, err, best.Cost, finished)
}

// finish turns a sequence into a checked plan, or says why it is none.
func (l *line) finish(sequence []int) (*plant.Plan, error) {
	for len(sequence) > 0 && sequence[len(sequence)-1] == flowline.Hole {
		sequence = sequence[:len(sequence)-1]
	}
	timer := flowline.NewTimer(l.Line)
	if cost := timer.Time(sequence); cost.Makespan > shop.Horizon {
		return nil, say.BeyondHorizon()
	}
	plan := &plant.Plan{}
	var problems plant.Problems
	for _, p := range sequence {
		plan.Sequence = append(plan.Sequence, plant.Load{})
		if p != flowline.Hole {
			plan.Sequence[len(plan.Sequence)-1] = l.loads[p]
			problems = append(problems, l.addOperations(plan, p, timer.Visits[p])...)
		}
	}
	if len(problems) > 0 {
		return nil, problems
	}
	slices.SortStableFunc(plan.Operations, compile.ByStart)
	l.addTrips(plan, sequence, timer)
	if broken := check.New(l.Plant).Plan(plan); len(broken) > 0 && len(l.Past.Operations) > 0 {
		return nil, say.Refusal("marks-out-of-order",
			"What is marked started or done does not fit the order in which the line runs: "+
				"%v Mark all work before it too.", broken[0].Message)
	}
	return l.planner.checkedAfter(l.From, plan)
}

func (l *line) addOperations(plan *plant.Plan, p int, visits []flowline.Visit) (problems plant.Problems) {
	job, load := int(l.Pallets[p].Job), l.loads[p]
	for s, step := range l.Routings[job] {
		a, row := step.Alternatives[0], l.Saved.Ops[l.Saved.At(job, load.Pallet, s)]
		slot := visits[a.Index].Work
		op := plant.Operation{Task: plant.Task{Job: load.Job, Pallet: load.Pallet, Step: step.Number},
			Machine: a.Machine, Start: plant.Time(slot.Start), End: plant.Time(slot.End)}
		if row >= 0 {
			saved := &l.From.Operations[row]
			op.Pin, op.Status = saved.Pin, saved.Status
			op.Counted, op.PiecesDone = saved.Counted, saved.PiecesDone
		}
		if wanted := l.Pallets[p].Visits[a.Index]; wanted.Pinned && wanted.Work.Start != slot.Start {
			problems = append(problems,
				missedPin(l.Model, op.Task, int(row), plant.Time(wanted.Work.Start), op.Start, nil))
		}
		plan.Operations = append(plan.Operations, op)
	}
	return problems
}

// addTrips lists a loop's trips in the order in which they are driven.
func (l *line) addTrips(plan *plant.Plan, sequence []int, timer *flowline.Timer) {
	p := l.Plant
	for lap := range len(sequence) + len(l.Legs) - 2 {
		for m := max(0, lap-len(sequence)+1); m < len(l.Legs)-1 && m <= lap; m++ {
			if pallet := sequence[lap-m]; pallet != flowline.Hole {
				v, load := timer.Visits[pallet][m], l.loads[pallet]
				plan.Trips = append(plan.Trips, plant.Trip{Task: plant.Task{Job: load.Job, Pallet: load.Pallet,
					Step: l.Routings[l.Pallets[pallet].Job][m+1].Number}, AGV: p.AGVs[0].Name,
					From: p.Machines[m].Name, To: p.Machines[m+1].Name, EmptyStart: plant.Time(v.SetsOff),
					Start: plant.Time(v.Trip.Start), End: plant.Time(v.Trip.End)})
			}
		}
	}
}
