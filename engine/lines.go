package engine

import (
	"slices"

	"flexplan/engine/internal/flowline"
	"flexplan/engine/internal/network"
	"flexplan/engine/internal/shop"
)

// checkLine names the rules that make no sense on a loop or a carousel.
func (l *logistics) checkLine() {
	p := l.plant
	switch {
	case p.System == Carousel && len(p.AGVs) > 0:
		l.obstacles.at("AGVs", 0).fail("AGV", "A carousel moves its pallets itself and has no AGVs. Delete them, or change System in Settings.")
	case p.System == Carousel && len(p.Routes) > 0:
		l.obstacles.at("Routes", 0).fail("From", "A carousel has no routes; its Rotation time is in Settings. Delete them, or change System.")
	case p.System == Loop && len(p.AGVs) != 1:
		l.obstacles.at("AGVs", min(len(p.AGVs), 2)-1).fail("AGV", "A loop has exactly one AGV. List one, or change System in Settings.")
	case p.System == Loop && len(p.Machines) < 2:
		l.obstacles.at("Machines", -1).fail("", "A loop needs at least two machines: one to load and one to unload.")
	case p.System == Loop && p.AGVs[0].Start != "" && p.AGVs[0].Start != p.Machines[0].Name:
		l.obstacles.at("AGVs", 0).fail("Start", "On a loop the AGV starts at the first machine. Type %v, or leave it blank.", p.Machines[0].Name)
	}
	if l.limitedByMagazines() {
		l.obstacles.at("Machines", -1).fail("", "All pallets of a loop or carousel share one sequence, so the magazines must hold all tools at once. Enlarge Magazine, or plan fewer jobs.")
	}
	seen := map[string]bool{}
	for j, steps := range l.routings {
		if part := p.Jobs[j].part(); !seen[part] {
			seen[part] = true
			l.checkLineRouting(part, steps)
		}
	}
}

func (l *logistics) checkLineRouting(part string, steps []routing) {
	for s, step := range steps {
		a := step.alternatives[len(step.alternatives)-1]
		e := l.obstacles.at("Operations", a.row)
		switch {
		case len(step.alternatives) > 1:
			e.fail("Machine", "On a loop or carousel each step has one machine. Delete this alternative.")
		case s > 0 && a.machine <= steps[s-1].alternatives[0].machine:
			e.fail("Machine", "On a loop or carousel a pallet meets each machine once, in the order of Machines. Renumber the steps of %v, or reorder Machines.", part)
		case l.plant.System == Loop && (int(a.machine) != s || s == len(steps)-1 && len(steps) < len(l.plant.Machines)):
			skipped := s
			if int(a.machine) == s {
				skipped++
			}
			e.fail("Machine", "On a loop every pallet visits every machine. Give %v a step on %v, with Time 0 if nothing is done there.", part, l.plant.Machines[skipped].Name)
		default:
			continue
		}
		return
	}
}

// checkLoopRoutes sees that the vehicle can get round.
func (l *logistics) checkLoopRoutes() {
	p := l.plant
	for m := 0; p.System == Loop && m < len(p.Machines); m++ {
		if leg := l.leg(m); max(leg.Loaded, leg.Empty) >= network.NoWay {
			l.obstacles = append(l.obstacles, Problem{Table: "Routes", Row: -1, Message: l.noRoute(p.Machines[m].Name, p.Machines[(m+1)%len(p.Machines)].Name)})
		}
	}
}

func (l *logistics) leg(machine int) flowline.Leg {
	from, to := int32(machine), int32((machine+1)%len(l.plant.Machines))
	return flowline.Leg{Loaded: l.paces[0].loaded.At(from, to), Empty: l.paces[0].empty.At(from, to)}
}

// line is a loop or carousel ready for its search.
type line struct {
	*flowline.Line
	*remaining
	loads []Load // beside Pallets
	saved []int  // the saved sequence brought up to date, or nil
}

func (r *remaining) lineOf() *line {
	p := r.plant
	l := &line{remaining: r, Line: &flowline.Line{Machines: r.idle.Resources[:len(p.Machines)], Jobs: r.idle.Jobs,
		Now: int64(p.Now), Lateness: r.idle.Lateness, Rotation: int64(p.RotationTime)}}
	if p.System == Loop {
		l.Rotation, l.Vehicle = 0, r.calendars[len(p.Machines)]
		for m := range p.Machines {
			l.Legs = append(l.Legs, r.leg(m))
		}
	}
	past := r.indexTasks(&r.past)
	for j := range p.Jobs {
		for pallet := 1; pallet <= p.Jobs[j].Pallets(); pallet++ {
			l.loads, l.Pallets = append(l.loads, Load{p.Jobs[j].Name, pallet}), append(l.Pallets, l.palletOf(j, pallet, &past))
		}
	}
	l.recallSequence()
	return l
}

func (l *line) palletOf(job, number int, past *taskIndex) flowline.Pallet {
	pallet := flowline.Pallet{Job: int32(job), Ready: int64(l.plant.Jobs[job].Release), Visits: slices.Repeat([]flowline.Visit{{Skipped: true}}, len(l.Machines))}
	for s, step := range l.routings[job] {
		a, at := step.alternatives[0], past.at(job, number, s)
		v := &pallet.Visits[a.machine]
		v.Skipped, v.Time = false, int64(a.lengthFor(&l.plant.Jobs[job], number))
		if row := past.ops[at]; row >= 0 {
			v.Work = flowline.Interval{Start: int64(l.past.Operations[row].Start), End: int64(l.past.Operations[row].End), Past: true}
		} else if row := l.remaining.saved.ops[at]; row >= 0 && l.from.Operations[row].Pin == PinTime {
			v.Pinned, v.Work.Start = true, int64(l.from.Operations[row].Start)
		}
		if s == 0 || l.Legs == nil {
			continue
		}
		before := &pallet.Visits[s-1]
		if before.Carry = l.idle.Carry(int32(job), int32(len(l.Machines)), a.machine-1, a.machine); past.trips[at] >= 0 {
			trip := l.past.Trips[past.trips[at]]
			before.Trip, before.SetsOff = flowline.Interval{Start: int64(trip.Start), End: int64(trip.End), Past: true}, int64(trip.EmptyStart)
		}
	}
	return pallet
}

// recallSequence reads the saved loading order. What has been loaded is frozen, with holes for the laps or beats
// in which the line has run on without loading.
func (l *line) recallSequence() {
	index := map[Load]int{}
	for p, load := range l.loads {
		index[load] = p
	}
	var sequence []int
	for _, load := range l.savedLoads() {
		p, exists := index[load]
		if delete(index, load); !exists {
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
		l.saved = append(slices.Clone(l.Frozen), slices.DeleteFunc(sequence[frozen:], func(p int) bool { return p == flowline.Hole })...)
		for p, load := range l.loads {
			if _, isNew := index[load]; isNew {
				l.saved = append(l.saved, p)
			}
		}
	}
}

// savedLoads returns the saved sequence, with pallets that it lacks added in the order of their first operations.
func (l *line) savedLoads() []Load {
	loads, listed := slices.Clone(l.from.Sequence), map[Load]bool{}
	for _, load := range loads {
		listed[load] = true
	}
	for _, op := range slices.SortedStableFunc(slices.Values(l.from.Operations), byStart) {
		if load := (Load{op.Job, op.Pallet}); !listed[load] && !op.Untimed {
			loads, listed[load] = append(loads, load), true
		}
	}
	return loads
}

func (s *scheduling) scheduleLine() (*Result, error) {
	l := s.lineOf()
	s.bound = shop.Cost{Makespan: l.Bound()}
	request := flowline.Request{Budget: s.budget, Method: s.method, Parameters: s.parameters, Saved: l.saved}
	if s.options.Steady {
		if plan, err := l.finish(l.saved); err == nil {
			return &Result{plan, Time(s.bound.Makespan), StopFinished, s.notices}, nil
		}
	}
	if s.options.Progress != nil {
		request.Watch = func(found *flowline.Plan) {
			s.report(found.Cost, func() (*Plan, error) { return l.finish(found.Sequence) })
		}
	}
	best, finished := l.Solve(s.ctx, request)
	plan, err := l.finish(best.Sequence)
	return s.result(plan, err, best.Cost, finished)
}

// finish turns a sequence into a checked plan, or says why it is none.
func (l *line) finish(sequence []int) (*Plan, error) {
	for len(sequence) > 0 && sequence[len(sequence)-1] == flowline.Hole {
		sequence = sequence[:len(sequence)-1]
	}
	timer := flowline.NewTimer(l.Line)
	if cost := timer.Time(sequence); cost.Makespan > shop.Horizon {
		return nil, beyondHorizon()
	}
	plan := &Plan{}
	var problems Problems
	for _, p := range sequence {
		if plan.Sequence = append(plan.Sequence, Load{}); p != flowline.Hole {
			plan.Sequence[len(plan.Sequence)-1] = l.loads[p]
			problems = append(problems, l.addOperations(plan, p, timer.Visits[p])...)
		}
	}
	if len(problems) > 0 {
		return nil, problems
	}
	slices.SortStableFunc(plan.Operations, byStart)
	l.addTrips(plan, sequence, timer)
	if broken := Check(l.plant, plan); len(broken) > 0 && len(l.past.Operations) > 0 {
		return nil, refusal("What is marked started or done does not fit the order in which the line runs: %v Mark all work before it too.", broken[0].Message)
	}
	return l.checked(plan)
}

func (l *line) addOperations(plan *Plan, p int, visits []flowline.Visit) (problems Problems) {
	job, load := int(l.Pallets[p].Job), l.loads[p]
	for s, step := range l.routings[job] {
		a, row := step.alternatives[0], l.remaining.saved.ops[l.remaining.saved.at(job, load.Pallet, s)]
		slot := visits[a.machine].Work
		op := Operation{Task: Task{load.Job, load.Pallet, step.number}, Machine: a.Machine, Start: Time(slot.Start), End: Time(slot.End)}
		if row >= 0 {
			op.Pin, op.Status = l.from.Operations[row].Pin, l.from.Operations[row].Status
		}
		if wanted := l.Pallets[p].Visits[a.machine]; wanted.Pinned && wanted.Work.Start != slot.Start {
			problems = append(problems, l.missedPin(op.Task, int(row), Time(wanted.Work.Start), op.Start, nil))
		}
		plan.Operations = append(plan.Operations, op)
	}
	return problems
}

// addTrips lists a loop's trips in the order in which they are driven.
func (l *line) addTrips(plan *Plan, sequence []int, timer *flowline.Timer) {
	p := l.plant
	for lap := range len(sequence) + len(l.Legs) - 2 {
		for m := max(0, lap-len(sequence)+1); m < len(l.Legs)-1 && m <= lap; m++ {
			if pallet := sequence[lap-m]; pallet != flowline.Hole {
				v, load := timer.Visits[pallet][m], l.loads[pallet]
				plan.Trips = append(plan.Trips, Trip{Task: Task{load.Job, load.Pallet, l.routings[l.Pallets[pallet].Job][m+1].number}, AGV: p.AGVs[0].Name,
					From: p.Machines[m].Name, To: p.Machines[m+1].Name, EmptyStart: Time(v.SetsOff), Start: Time(v.Trip.Start), End: Time(v.Trip.End)})
			}
		}
	}
}

// Turns returns the laps of a loop or the beats of a carousel in a valid plan, and nothing for a job shop.
// A beat begins with the table's turn. Pallet n of the sequence is at machine m in turn n + m, all counted from 0.
func (m *Model) Turns(plan *Plan) []Span {
	if !m.plant.isLine() || len(plan.Sequence) == 0 {
		return nil
	}
	positions := map[Load]int{}
	for i, load := range plan.Sequence {
		positions[load] = i
	}
	count := len(plan.Sequence) + len(m.plant.Machines) - 1
	starts := slices.Repeat([]Time{plan.End()}, count+1)
	note := func(t Task, machine string, start Time) {
		turn := positions[Load{t.Job, t.Pallet}] + m.machines[machine]
		starts[turn] = min(starts[turn], start)
	}
	for _, trip := range plan.Trips {
		note(trip.Task, trip.From, trip.Start)
	}
	if m.plant.System == Loop {
		count, starts[0] = count-1, 0
	} else {
		for _, op := range plan.Operations {
			note(op.Task, op.Machine, op.Start-m.plant.RotationTime)
		}
	}
	turns := make([]Span, count)
	for i := count - 1; i >= 0; i-- {
		starts[i] = min(starts[i], starts[i+1])
		turns[i] = Span{starts[i], starts[i+1]}
	}
	return turns
}
