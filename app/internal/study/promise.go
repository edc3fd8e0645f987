package study

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"flexplan/app/internal/document"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/importers"
)

// Order is a new job that is asked about.
type Order struct {
	Name, Part string
	Quantity   int
	Due        string // as typed; may be empty
}

// Offer is one answer to when an order can be ready.
type Offer struct {
	State  *document.State // with the order in the data and in the plan
	Ready  engine.Time
	Delays []words.Delay // the other orders that would end later
}

// Promise is when an order can be ready: with no other ending later, and as a rush.
type Promise struct{ Gentle, Rush Offer }

// Parts returns what can be ordered, each once.
func Parts(p *engine.Plant) (parts []string) {
	products, listed := map[string]string{}, map[string]bool{}
	for _, job := range p.Jobs {
		products[job.Name] = job.Product
	}
	for _, step := range p.Steps {
		if part := cmp.Or(products[step.Part], step.Part); !listed[part] {
			parts, listed[part] = append(parts, part), true
		}
	}
	return parts
}

// lastMaking returns the last job that makes a part by steps of its own, or "".
func lastMaking(p *engine.Plant, part string) string {
	for _, job := range slices.Backward(p.Jobs) {
		if part != "" && strings.EqualFold(job.Product, part) {
			return job.Name
		}
	}
	return ""
}

// withStepsOf gives an order a copy of a job's steps, so that it keeps them when that job is gone.
func withStepsOf(book *importers.Book, job string, o Order) *importers.Book {
	t := book.Table("Operations")
	var entries []importers.Entry
	added := t.Len()
	for row := range t.Len() {
		if !strings.EqualFold(t.Text(row, t.Sheet.Column("Job")), job) {
			continue
		}
		for c, column := range t.Sheet.Columns {
			text := t.Text(row, c)
			if column.Name == "Job" {
				text = o.Name
			}
			entries = append(entries, importers.Entry{Row: added, Column: c, Text: text})
		}
		added++
	}
	return book.With(t.Set(entries...))
}

// NextJobName returns a free name that goes on from the last job's.
func NextJobName(p *engine.Plant) string {
	last, taken := words.T("Order"), map[string]bool{}
	for _, job := range p.Jobs {
		last, taken[strings.ToLower(job.Name)] = job.Name, true
	}
	stem := strings.TrimRight(last, "0123456789")
	number, _ := strconv.Atoi(last[len(stem):])
	digits := len(last) - len(stem)
	if digits == 0 {
		stem = words.T("Order") + " "
	}
	for {
		number++
		if name := fmt.Sprintf("%s%0*d", stem, digits, number); !taken[strings.ToLower(name)] {
			return name
		}
	}
}

// Verify says what is wrong with an order for a plant.
func (o Order) Verify(p *engine.Plant) error {
	hasSteps := slices.ContainsFunc(p.Steps, func(s engine.Step) bool { return strings.EqualFold(s.Part, o.Part) })
	switch {
	case !hasSteps && lastMaking(p, o.Part) == "":
		return words.Fail("“%v” has no steps in Operations. Choose a part that has.", o.Part)
	case o.Name == "":
		return words.Fail("Type a name.")
	case slices.ContainsFunc(p.Jobs, func(j engine.Job) bool { return strings.EqualFold(j.Name, o.Name) }):
		return words.Fail("There is a job “%v” already. Type another name.", o.Name)
	case o.Due != "":
		_, err := importers.ParseMoment(p, o.Due)
		return err
	}
	return nil
}

// withOrder adds a job that is made like the last one for its part.
func withOrder(book *importers.Book, p *engine.Plant, o Order) *importers.Book {
	t := book.Table("Jobs")
	var entries []importers.Entry
	set := func(row int, column, text string) {
		entries = append(entries, importers.Entry{Row: row, Column: t.Sheet.Column(column), Text: text})
	}
	listed, row := map[string]int{}, t.Len()
	for r := range t.Len() {
		listed[t.Text(r, 0)] = r
	}
	// Once Jobs lists anything, it must list the jobs that only Operations has named so far.
	for _, job := range p.Jobs {
		if _, is := listed[job.Name]; !is {
			set(row, "Job", job.Name)
			row++
		}
	}
	for _, job := range p.Jobs {
		if like, is := listed[job.Name]; is && strings.EqualFold(cmp.Or(words.Part(&job), job.Name), o.Part) {
			for _, column := range []string{"Per pallet", "Family", "AGVs", "Fixture"} {
				set(row, column, t.Text(like, t.Sheet.Column(column)))
			}
		}
	}
	set(row, "Job", o.Name)
	set(row, "Part", o.Part)
	set(row, "Quantity", strconv.Itoa(o.Quantity))
	set(row, "Due", o.Due)
	if like := lastMaking(p, o.Part); like != "" {
		book = withStepsOf(book, like, o)
	}
	return book.With(t.Set(entries...))
}

// Ask works out when an order can be ready, given a plan that is up to date.
func Ask(state *document.State, o Order) (promise Promise, err error) {
	if err := o.Verify(state.Plant); err != nil {
		return promise, err
	}
	with := state.WithBook(withOrder(state.Book(), state.Plant, o))
	if mistakes := with.Problems.Mistakes(); len(mistakes) > 0 {
		return promise, mistakes
	}
	editor, err := with.Model.Edit(state.Plan)
	if err != nil {
		return promise, with.Locate(err)
	}
	offer := func(place func(job string) (*engine.Plan, error)) (Offer, error) {
		plan, err := place(o.Name)
		if err != nil {
			return Offer{}, with.Locate(err)
		}
		after := with.Edited(plan)
		return Offer{after, after.Shown.OutcomeOf(o.Name).End, words.Delays(after.Model, state.Plan, plan)}, nil
	}
	promise.Gentle, err = offer(editor.FitIn)
	if err != nil {
		return promise, err
	}
	promise.Rush, err = offer(editor.Expedite)
	if err != nil || promise.Rush.Ready >= promise.Gentle.Ready {
		promise.Rush = promise.Gentle
	} else {
		promise.Rush.pin(o.Name)
	}
	if o.Due == "" && words.HasDueDates(state.Plant) {
		promise.Gentle.makeDue(o.Name)
		promise.Rush.makeDue(o.Name)
	}
	return promise, nil
}

// pin keeps planning from undoing a rush.
func (o *Offer) pin(job string) {
	o.State = o.State.Pinned(engine.PinTime, func(op *engine.Operation) bool { return op.Job == job })
}

// makeDue lets an order that has no date be due when it is promised, or planning would put it last.
func (o *Offer) makeDue(job string) {
	p, book := o.State.Plant, o.State.Book()
	t := book.Table("Jobs")
	due, column := (o.Ready/engine.Minute+1)*engine.Minute, t.Sheet.Column("Due")
	entry := importers.Entry{Row: document.RowNamed(t, job), Column: column, Text: t.MomentText(p, column, due)}
	o.State = o.State.WithBook(book.With(t.Set(entry)))
}

// IsLate reports whether the offer misses the date that was asked for.
func (o Offer) IsLate(job string) bool { return o.State.Shown.OutcomeOf(job).Late > 0 }

// Gains reports whether a rush is any sooner.
func (p Promise) Gains() bool { return p.Rush.Ready < p.Gentle.Ready }

// Lines says when the order would be ready, and who would pay for it.
func (o Offer) Lines(job string) []string {
	shown := o.State.Shown
	lines := []string{words.Outcome(shown.Model.Plant(), shown.Analysis, shown.IndexOf(job))}
	if part := shown.Model.Job(job).Part; slices.ContainsFunc(o.State.Plant.Jobs, func(j engine.Job) bool {
		return j.Part == part && len(j.After) > 0
	}) {
		lines = append(lines, words.T(
			"Its components are taken to be in stock. Other orders for %v come After jobs that make them.", part))
	}
	if len(o.Delays) == 0 {
		return append(lines, words.T("No other order ends later."))
	}
	lines = append(lines, words.DelaySummary(o.Delays))
	for _, delay := range o.Delays {
		lines = append(lines, delay.Line(o.State.Plant))
	}
	return lines
}
