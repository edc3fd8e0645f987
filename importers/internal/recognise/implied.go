package recognise

import (
	"cmp"
	"slices"
	"strconv"
	"time"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/heading"
	"flexplan/importers/internal/schema"
)

// readJobColumns makes a table of jobs from a sheet of operations that has their quantities, dates and the like.
func (s *reading) readJobColumns(rows []book.Row) {
	if !slices.ContainsFunc(heading.JobColumns, s.has) {
		return
	}
	t := &book.Table{Sheet: schema.Named("Jobs")}
	s.jobs, s.foreign = t, true
	s.placeColumns(t)
	t.Place.Reshaped = true
	// The description is the step's, and the part goes with the job's name.
	t.Place.Columns[t.Sheet.Column("Description")] = book.Placed{At: -1}
	index, mixed := map[string]int{}, map[int]bool{}
	for _, step := range rows {
		i, known := index[s.ownerOf(step)]
		if !known {
			i, index[s.ownerOf(step)] = t.Len(), t.Len()
			t.Rows = append(t.Rows, s.newJob(step))
		}
		s.addToJob(&t.Rows[i], step.Line, mixed)
	}
	s.readUnits(t)
}

func (s *reading) newJob(step book.Row) book.Row {
	job := s.jobs.NewRow()
	job.ID, job.Line = s.jobs.Len()+1, step.Line
	job.Cells[0] = derived(cmp.Or(step.Cells[0].Text, step.Cells[1].Text))
	if step.Cells[0].Text != "" {
		job.Cells[s.jobs.Sheet.Column("Part")] = derived(step.Cells[1].Text)
	}
	return job
}

// addToJob takes what a line says of its job. Lines that disagree get one notice for each column.
func (s *reading) addToJob(job *book.Row, line int, mixed map[int]bool) {
	if line != job.Line && !slices.Contains(job.Echoes, line) {
		job.Echoes = append(job.Echoes, line)
	}
	for _, name := range heading.JobColumns {
		c := s.jobs.Sheet.Column(name)
		at := s.jobs.Place.Columns[c].At
		switch value, held := s.grid.At(line, at), &job.Cells[c]; {
		case value.Text == "" || value.Text == held.Text:
		case held.Text == "":
			*held = value
		default:
			// Such cells are the steps' own: the job is open while any is, and due with its last.
			if name == "Status" && heading.Choice(value.Text, "open") == 0 || name == "Due" {
				*held, held.Derived = value, true
			}
			if !mixed[c] {
				mixed[c] = true
				s.note(line, at, "The rows of %v differ in %v, which Flexplan has once for each job. It takes “%v”.",
					job.Cells[0].Text, engine.Phrase(name), held.Text)
			}
		}
	}
}

// jobsBeside returns the jobs of a sheet of operations together with those of a sheet of their own, which wins.
func (s *reading) jobsBeside(listed *book.Table) *book.Table {
	if listed.Place == nil {
		return s.jobs
	}
	index := map[string]int{}
	for row := range listed.Rows {
		index[cell.Fold(listed.Text(row, 0))] = row
	}
	byPart, noted := !s.has("Job") && listed.Placed(listed.Sheet.Column("Part")).At >= 0, false
	for _, job := range s.jobs.Rows {
		row, known := index[cell.Fold(job.Cells[0].Text)]
		if !known && byPart {
			continue
		} else if !known {
			row = listed.Len()
			listed.Rows = append(listed.Rows, book.Row{Cells: listed.NewRow().Cells, ID: row + 1, Line: -1})
		}
		for c, value := range job.Cells {
			own := &listed.Rows[row].Cells[c]
			if value.Number && s.jobs.Placed(c).Scale > 0 {
				value = grid.Cell{Text: value.Text + " " + s.jobs.Placed(c).Unit, Shown: true}
			}
			if own.Text == "" && value.Text != "" {
				*own, own.Derived = value, true
			} else if value.Text != "" && cell.Fold(value.Text) != cell.Fold(own.Text) && !noted {
				noted = true
				s.note(job.Line, s.jobs.Placed(c).At,
					"%v has another %v on the sheet “%v”, which is the one that counts.",
					job.Cells[0].Text, engine.Phrase(listed.Sheet.Columns[c].Name), listed.Place.Title)
			}
		}
	}
	if byPart {
		s.note(s.line, s.columnFor(heading.JobColumns[slices.IndexFunc(heading.JobColumns, s.has)]).at,
			"This column is read only for the parts that have a job of their own name. "+
				"The others follow the sheet “%v”.", listed.Place.Title)
	}
	return listed
}

// completeJobs names the jobs of a list that has only parts, or several lines for an order.
func (s *reading) completeJobs() {
	lines, times := s.columnFor(heading.OrderLine), map[string]int{}
	if c := s.columnFor("Job"); lines != nil && c != nil && c.distinct == c.filled &&
		lines.match.Sureness < heading.Usual {
		lines.match = heading.Match{}
		lines.matches = []heading.Match{{Meaning: heading.Remark, Sureness: heading.Usual}}
		lines.doubtful = false
		s.problems = slices.DeleteFunc(s.problems, func(p book.Problem) bool {
			return p.Cell == grid.Address(s.line, lines.at)
		})
		lines = nil
	}
	for _, row := range s.table.Rows {
		switch part := s.textOf(row, "Part"); {
		case !s.has("Job"):
			times[part]++
			if times[part] > 1 {
				part += " (" + strconv.Itoa(times[part]) + ")"
			}
			row.Cells[0] = derived(part)
			s.remark("Each job is named after its part.")
		case lines != nil && s.grid.At(row.Line, lines.at).Text != "":
			row.Cells[0] = derived(row.Cells[0].Text + "/" + s.grid.At(row.Line, lines.at).Text)
		}
	}
}

// implyMachines lists the machines that the operations name, where no sheet does. Its error is a grid.Refusal.
func (r *reader) implyMachines() error {
	operations := r.readingOf("Operations")
	if operations == nil || r.readingOf("Machines") != nil {
		return nil
	}
	t := MachinesOf(operations.table)
	r.learn(t)
	for _, s := range r.sheets {
		if s.reading != nil || !operations.guessed || r.claim(s.title).Sureness >= heading.Usual {
			continue
		}
		trial := r.try(t.Sheet, s.preview())
		if trial.convincing(false) && trial.columnFor("Machine").machines >= t.Len() {
			found, err := r.readAs(t.Sheet, s)
			if err == nil {
				found.byContents(heading.Match{})
				r.take(found.table)
			}
			return err
		}
	}
	r.take(t)
	if t.Len() > 0 {
		operations.remark("No sheet lists the machines, so they are those that this one names: %v.", t.Len())
	}
	return nil
}

// MachinesOf returns a table of the machines that some operations name.
func MachinesOf(operations *book.Table) *book.Table {
	t, alone, listed := &book.Table{Sheet: schema.Named("Machines")}, map[string]bool{}, map[string]bool{}
	var texts []string
	for row, c := 0, operations.Sheet.Column("Machine"); row < operations.Len(); row++ {
		if text := operations.Text(row, c); !alone[cell.Fold(text)] && text != "" && !cell.IsError(text) {
			alone[cell.Fold(text)], texts = true, append(texts, text)
		}
	}
	for _, text := range texts {
		for _, name := range cell.Alternatives(text, func(name string) bool {
			return name != text && alone[cell.Fold(name)]
		}) {
			if !listed[cell.Fold(name)] {
				listed[cell.Fold(name)] = true
				row := t.NewRow()
				row.Cells[0], row.ID, row.Line = derived(name), t.Len()+1, -1
				t.Rows = append(t.Rows, row)
			}
		}
	}
	return t
}

// implySettings adds the settings that another system's file needs and cannot have. They are saved with it.
func (r *reader) implySettings() {
	for _, s := range r.sheets {
		if s.reading != nil && s.reading.ranks && r.book.Setting("Priority") == "" {
			r.book = r.book.WithSetting("Priority", "rank")
		}
	}
	if r.book.Source.Format > 0 || r.book.SettingRow("Start") >= 0 {
		return
	}
	if start, needed := r.likelyStart(); needed {
		r.book = r.book.WithSetting("Start", cell.FormatDate(start))
		message := engine.Say("The file has dates and does not say when the plan begins, so it begins on %v. "+
			"Change Start in Settings if it should not.",
			cell.FormatDay(start))
		note := r.book.Table("Settings").Note(r.book.SettingRow("Start"), 1, message)
		r.book.Source.Problems = append(r.book.Source.Problems, note)
	}
}

// likelyStart returns today, unless the work is all released later, or all its dates are past.
func (r *reader) likelyStart() (start time.Time, needed bool) {
	today := time.Date(r.Today.Year(), r.Today.Month(), r.Today.Day(), 0, 0, 0, 0, time.UTC)
	var all, releases []time.Time
	for _, t := range r.book.Tables {
		for c, column := range t.Sheet.Columns {
			for row := 0; row < t.Len() && t.Place != nil &&
				(column.Kind == schema.Moment || column.Kind == schema.Date); row++ {
				text := t.Text(row, c)
				if !t.Rows[row].Cells[c].Number {
					text, _ = cell.WithYear(text, today.Year())
				}
				date, _, err := cell.Date(text, cmp.Or(t.Place.Order, cell.DayFirst))
				needed = needed || err == nil
				if err != nil || text != t.Text(row, c) {
					continue
				}
				all = append(all, date)
				if column.Name == "Release" {
					releases = append(releases, date)
				}
			}
		}
	}
	start = today
	if len(all) > 0 && slices.MaxFunc(all, time.Time.Compare).Before(today) {
		start = slices.MinFunc(all, time.Time.Compare)
	} else if len(releases) > 0 && len(releases) == r.book.Table("Jobs").Len() {
		start = slices.MaxFunc([]time.Time{today, slices.MinFunc(releases, time.Time.Compare)}, time.Time.Compare)
	}
	return start.Truncate(24 * time.Hour), needed || r.book.Table("Shifts").Len() > 0
}
