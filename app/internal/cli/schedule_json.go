package cli

import (
	"slices"

	"flexplan/engine"
)

// The JSON's keys are a promise to other programs: add to them, and never rename or remove one.
type scheduleJSON struct {
	Makespan   float64         `json:"makespan"`
	Lateness   float64         `json:"lateness"`
	LowerBound float64         `json:"lower_bound"`
	Stop       engine.Stop     `json:"stop,omitempty"`
	Bottleneck string          `json:"bottleneck,omitempty"`
	Sequence   []string        `json:"sequence,omitempty"`
	Jobs       []jobJSON       `json:"jobs"`
	Operations []operationJSON `json:"operations"`
	Trips      []tripJSON      `json:"trips"`
	Moved      []moveJSON      `json:"moved,omitempty"`

	Paths   map[string][]stayJSON `json:"paths,omitempty"`
	Charges []chargeJSON          `json:"charges,omitzero"`
}

type jobJSON struct {
	Job  string      `json:"job"`
	End  float64     `json:"end"`
	Late float64     `json:"late"`
	Why  []spellJSON `json:"why,omitempty"`

	EarliestEnd *float64 `json:"earliest_end,omitempty"` // of a job that cannot be on time
}

type spellJSON struct {
	Step     float64      `json:"step"`
	Cause    engine.Cause `json:"cause"`
	Resource string       `json:"resource,omitempty"`
	Time     float64      `json:"time"`
}

type taskJSON struct {
	Job    string  `json:"job"`
	Pallet int     `json:"pallet"`
	Step   float64 `json:"step"`
}

type operationJSON struct {
	taskJSON
	Machine string        `json:"machine"`
	Start   float64       `json:"start"`
	End     float64       `json:"end"`
	Pinned  engine.Pin    `json:"pinned,omitempty"`
	Status  engine.Status `json:"status,omitempty"`

	ChangeoverStart float64 `json:"changeover_start,omitempty"`
	RunStart        float64 `json:"run_start,omitempty"`
	Leave           float64 `json:"leave,omitempty"`
	Pieces          int     `json:"pieces,omitempty"`
	PiecesDone      *int    `json:"pieces_done,omitempty"`
}

type tripJSON struct {
	taskJSON
	AGV        string  `json:"agv"`
	From       string  `json:"from"`
	To         string  `json:"to"`
	EmptyStart float64 `json:"empty_start"`
	Start      float64 `json:"start"`
	End        float64 `json:"end"`
	Pinned     bool    `json:"pinned,omitempty"`
}

type stayJSON struct {
	Place  string   `json:"place"`
	Arrive float64  `json:"arrive"`
	Leave  *float64 `json:"leave,omitempty"`
}

type chargeJSON struct {
	AGV   string  `json:"agv"`
	Place string  `json:"place"`
	Start float64 `json:"start"`
	End   float64 `json:"end"`
}

type moveJSON struct {
	taskJSON
	OldMachine string  `json:"old_machine"`
	OldStart   float64 `json:"old_start"`
}

func scheduleJSONOf(w *workbook, result *engine.Result, why []string) scheduleJSON {
	p, plan, a := w.Model.Plant(), result.Plan, w.Model.Analyse(result.Plan)
	out := scheduleJSON{Makespan: p.InUnits(a.Makespan), Lateness: a.Lateness / float64(p.TimeUnit()),
		LowerBound: p.InUnits(result.LowerBound),
		Stop:       result.Stop, Trips: []tripJSON{}}
	out.Bottleneck, _ = a.Bottleneck()
	out.Sequence = jobsOf(plan.Sequence)
	for j, outcome := range a.Jobs {
		job := jobJSON{Job: p.Jobs[j].Name, End: p.InUnits(outcome.End), Late: p.InUnits(outcome.Late)}
		if earliest, is := a.Hopeless(job.Job); is {
			job.EarliestEnd = new(p.InUnits(earliest))
		}
		if slices.Contains(why, job.Job) {
			_, spells := a.Why(job.Job)
			for _, s := range spells {
				job.Why = append(job.Why, spellJSON{s.Step, s.Cause, s.Resource, p.InUnits(s.Length)})
			}
		}
		out.Jobs = append(out.Jobs, job)
	}
	for _, op := range plan.Operations {
		out.Operations = append(out.Operations, operationJSONOf(w.Model, op))
	}
	for _, t := range plan.Trips {
		out.Trips = append(out.Trips, tripJSON{taskJSON(t.Task), t.AGV, t.From, t.To, p.InUnits(t.EmptyStart),
			p.InUnits(t.Start), p.InUnits(t.End), t.Pinned})
	}
	if len(plan.Paths) > 0 {
		out.addPaths(p, plan)
	}
	if w.Plan != nil {
		moved, _, _ := engine.Changes(w.Plan, plan)
		for _, move := range moved {
			out.Moved = append(out.Moved,
				moveJSON{taskJSON(move.After.Task), move.Before.Machine, p.InUnits(move.Before.Start)})
		}
	}
	return out
}

func (out *scheduleJSON) addPaths(p *engine.Plant, plan *engine.Plan) {
	out.Paths, out.Charges = map[string][]stayJSON{}, []chargeJSON{}
	for _, stay := range plan.Paths {
		out.Paths[stay.AGV] = append(out.Paths[stay.AGV],
			stayJSON{stay.Place, p.InUnits(stay.Arrive), new(p.InUnits(stay.Leave))})
	}
	for _, path := range out.Paths {
		path[len(path)-1].Leave = nil
	}
	for _, c := range plan.Charges {
		out.Charges = append(out.Charges, chargeJSON{c.AGV, c.Place, p.InUnits(c.Start), p.InUnits(c.End)})
	}
}

func jobsOf(sequence []engine.Load) (jobs []string) {
	for _, load := range sequence {
		if load.Job != "" {
			jobs = append(jobs, load.Job)
		}
	}
	return jobs
}

func operationJSONOf(m *engine.Model, op engine.Operation) operationJSON {
	p := m.Plant()
	out := operationJSON{taskJSON: taskJSON(op.Task), Machine: op.Machine, Pinned: op.Pin, Status: op.Status}
	out.Start, out.End = p.InUnits(op.Start), p.InUnits(op.End)
	out.ChangeoverStart, out.RunStart = p.InUnits(op.ChangeoverStart), p.InUnits(op.RunStart)
	if op.Leave > op.End {
		out.Leave = p.InUnits(op.Leave)
	}
	if job := m.Job(op.Job); job != nil {
		out.Pieces = job.Pieces(op.Pallet)
	}
	if op.Counted {
		out.PiecesDone = &op.PiecesDone
	}
	return out
}
