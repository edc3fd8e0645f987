package report

import (
	"bytes"
	"encoding/csv"
	"math"
	"slices"
	"strings"
	"time"

	"flexplan/app/internal/picture"
	"flexplan/app/internal/words"
	"flexplan/engine"
)

// value is a cell of an exported table: text, a number, a share or a date.
type value struct {
	text    string
	number  *float64
	isShare bool
	date    time.Time
	endsDay bool // the date is midnight, and means the day before
}

// forPeople returns the date as it is shown in a spreadsheet.
func (v value) forPeople() time.Time {
	if v.endsDay {
		return v.date.Add(-time.Second)
	}
	return v.date
}

type table struct {
	name     string
	subtitle string // for the head of its printed pages
	headings []string
	rows     [][]value
}

func text(s string) value { return value{text: s} }

func number[T int | float64](x T) value { return value{number: new(float64(x))} }

// exporter builds tables of a plan.
type exporter struct {
	picture.Shown
	plant *engine.Plant
}

func (e exporter) duration(t engine.Time) value {
	return number(math.Round(e.plant.InUnits(t)*1e4) / 1e4)
}

func (e exporter) moment(t engine.Time) value {
	if e.plant.Start.IsZero() {
		return e.duration(t)
	}
	return value{date: e.plant.Date(t)}
}

func (e exporter) due(t engine.Time) value {
	v := e.moment(t)
	v.endsDay = !v.date.IsZero() && words.IsMidnight(v.date)
	return v
}

func (e exporter) withUnit(heading string) string {
	return heading + " [" + words.UnitOf(e.plant.TimeUnit()) + "]"
}

func (e exporter) timed(heading string) string {
	if e.plant.Start.IsZero() {
		return e.withUnit(heading)
	}
	return heading
}

func (e exporter) pieces(t engine.Task) value {
	if job := e.Model.Job(t.Job); job != nil {
		return number(job.Pieces(t.Pallet))
	}
	return value{}
}

func (e exporter) operations() table {
	t := table{name: words.T("Operations"),
		headings: []string{words.T("Job"), words.T("Pallet"), words.T("Step"), words.T("Machine"),
			e.timed(words.T("Start")), e.timed(words.T("End")), words.T("Pieces"), words.T("Description"),
			words.T("Status")}}
	for i := range e.Plan.Operations {
		op := &e.Plan.Operations[i]
		t.rows = append(t.rows, []value{text(op.Job), number(op.Pallet), number(op.Step), text(op.Machine),
			e.moment(op.Start), e.moment(op.End),
			e.pieces(op.Task), text(e.StepOf(op).Description), text(words.Term(string(op.Status)))})
	}
	return t
}

func (e exporter) trips() table {
	t := table{name: words.T("Trips"), headings: []string{words.T("Job"), words.T("Pallet"), words.T("Step"),
		words.T("AGV"), words.T("From"), words.T("To"),
		e.timed(words.T("Empty start")), e.timed(words.T("Start")), e.timed(words.T("End"))}}
	for _, trip := range e.Plan.Trips {
		t.rows = append(t.rows, []value{text(trip.Job), number(trip.Pallet), number(trip.Step), text(trip.AGV),
			text(trip.From), text(trip.To),
			e.moment(trip.EmptyStart), e.moment(trip.Start), e.moment(trip.End)})
	}
	return t
}

func (e exporter) jobs() table {
	t := table{name: words.T("Jobs"), headings: []string{words.T("Job"), words.T("Part"), words.T("Quantity"),
		words.T("Pallets"), e.timed(words.T("Start")),
		e.timed(words.T("Finish")), e.timed(words.T("Due")), e.withUnit(words.T("Lateness")), words.T("Longest wait")}}
	for j, job := range e.plant.Jobs {
		outcome := e.Analysis.Jobs[j]
		row := []value{text(job.Name), text(words.Part(&job)), number(max(job.Quantity, 1)), number(job.Pallets()),
			e.moment(outcome.Start), e.moment(outcome.End), {}, {}, {}}
		if job.Due != nil {
			row[6], row[7] = e.due(*job.Due), e.duration(outcome.Late)
		}
		row[8] = text(words.MainCause(e.Analysis, job.Name))
		t.rows = append(t.rows, row)
	}
	return t
}

func (e exporter) resources() table {
	t := table{name: words.T("Resources"), headings: []string{words.T("Resource"), e.withUnit(words.T("Working time")),
		e.withUnit(words.T("Work or loaded drive")),
		e.withUnit(words.T("Changeover or empty drive")), e.withUnit(words.T("Idle")), words.T("Use")}}
	names := ResourceNames(e.plant)
	for r, use := range slices.Concat(e.Analysis.Machines, e.Analysis.AGVs) {
		t.rows = append(t.rows,
			[]value{text(names[r]), e.duration(use.Available), e.duration(use.Work), e.duration(use.Between),
				e.duration(max(0, use.Available-use.Work-use.Between)), {number: new(use.Share()), isShare: true}})
	}
	for _, pool := range e.Analysis.Pools {
		there, used := engine.Time(pool.Available), engine.Time(pool.Used)
		t.rows = append(t.rows, []value{text(pool.Name), e.duration(there), e.duration(used), {},
			e.duration(max(0, there-used)), {number: new(pool.Share()), isShare: true}})
	}
	return t
}

// CSVTables are the tables that can be exported as CSV.
var CSVTables = []string{"operations", "trips", "jobs", "resources", "crews"}

// CSV returns one of CSVTables as Excel expects it: UTF-8 with its mark, and in the formats that are in use.
// Text that a spreadsheet would run as a formula gets an apostrophe.
func CSV(s picture.Shown, which string) ([]byte, error) {
	e := exporter{s, s.Model.Plant()}
	return []func() table{e.operations, e.trips, e.jobs, e.resources, e.holds}[slices.Index(CSVTables, which)]().csv()
}

func (t table) csv() ([]byte, error) {
	out := bytes.NewBufferString("\ufeff")
	w, formats := csv.NewWriter(out), words.Formats()
	w.UseCRLF, w.Comma = true, formats.List
	var records [][]string
	headings := make([]value, len(t.headings))
	for i, heading := range t.headings {
		headings[i] = text(heading)
	}
	for _, row := range slices.Concat([][]value{headings}, t.rows) {
		var record []string
		for _, v := range row {
			switch {
			case v.number != nil:
				v.text = strings.Replace(words.Plain(math.Round(*v.number*1e4)/1e4), ".", formats.Decimal, 1)
			case !v.date.IsZero():
				if words.IsRegional() {
					v.date = v.forPeople()
				}
				v.text = v.date.Format(formats.Date + " " + formats.Clock(true))
			case v.text != "" && strings.ContainsRune("=+-@\t\r", rune(v.text[0])):
				v.text = "'" + v.text
			}
			record = append(record, v.text)
		}
		records = append(records, record)
	}
	err := w.WriteAll(records)
	return out.Bytes(), err
}
