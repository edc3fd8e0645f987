package schedule

import (
	"cmp"
	"slices"
	"strings"

	"flexplan/app/internal/picture"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/widgets/scene"
)

// facts says what an item is.
func facts(s *picture.Shown, item engine.Item) (title string, lines []string) {
	p, task, times := s.Model.Plant(), s.TaskOf(item), s.TimesOf(item)
	job := s.Model.Job(task.Job)
	if item.IsTrip {
		trip := &s.Plan.Trips[item.Index]
		title, lines = words.Pallet(s.Model, task.Job, task.Pallet),
			[]string{words.T("%v carries it from %v to %v.", trip.AGV, trip.From, trip.To), words.Period(p, times)}
		if empty := s.Analysis.EmptyDriveBefore[item.Index]; empty.To > empty.From {
			lines = append(lines, words.T("It first drives empty for %v.", words.Duration(p, empty.To-empty.From)))
		}
		if trip.Pinned {
			lines = append(lines, words.T("Pinned to %v.", trip.AGV))
		}
		return title, lines
	}
	op := &s.Plan.Operations[item.Index]
	step := s.StepOf(op)
	lines = []string{words.Joined(step.Description, op.Machine,
		words.Duration(p, workOf(s, item.Index, times))), words.Period(p, times)}
	if job != nil && (job.Quantity > 1 || job.Product != "") {
		lines = append(lines, words.Joined(words.Part(job), job.Family, words.T("pieces: %v", job.Pieces(task.Pallet))))
	}
	if changeover := s.Analysis.ChangeoverBefore[item.Index]; changeover.To > changeover.From {
		lines = append(lines,
			words.T("Changeover before it: %v.", words.Duration(p, s.Model.WorkingTime(op.Machine, changeover))))
	}
	lines = append(lines, needs(s, item.Index)...)
	if len(step.Tools) > 0 {
		lines = append(lines, words.T("Tools: %v.", strings.Join(step.Tools, ", ")))
	}
	switch {
	case op.Status == engine.Done:
		lines = append(lines, words.T("Done"))
	case op.Counted && job != nil:
		lines = append(lines, words.T("Started. Pieces done: %v of %v.", op.PiecesDone, job.Pieces(op.Pallet)))
	case op.Status == engine.Started:
		lines = append(lines, words.T("Started"))
	case op.Pin == engine.PinTime:
		lines = append(lines, words.T("Pinned to this machine and time."))
	case op.Pin == engine.PinMachine:
		lines = append(lines, words.T("Pinned to %v.", op.Machine))
	}
	return words.Task(s.Model, task), lines
}

// workOf returns how much of a span an operation works.
func workOf(s *picture.Shown, operation int, span engine.Span) engine.Time {
	machine := s.Plan.Operations[operation].Machine
	work := s.Model.WorkingTime(machine, span)
	for _, stall := range s.Analysis.Stalls(operation) {
		stall.From, stall.To = max(stall.From, span.From), min(stall.To, span.To)
		work -= s.Model.WorkingTime(machine, stall)
	}
	return work
}

// needs says what an operation takes beside its machine.
func needs(s *picture.Shown, operation int) (lines []string) {
	p, op := s.Model.Plant(), &s.Plan.Operations[operation]
	step, phases, job := s.StepOf(op), s.Analysis.PhasesOf(operation), cmp.Or(s.Model.Job(op.Job), &engine.Job{})
	add := func(needed bool, line string) {
		if needed {
			lines = append(lines, line)
		}
	}
	setup := workOf(s, operation, phases.Setup)
	add(setup > 0, words.T("Setup: %v.", words.Joined(words.Duration(p, setup), step.SetupCrew)))
	add(step.Crew != "", words.T("Run by %v of %v.", cmp.Or(step.People, 1), step.Crew))
	add(step.Fixture+job.Fixture != "", words.T("Fixture: %v.", words.Joined(step.Fixture, job.Fixture)))
	add(step.Wait > 0, words.T("It then rests until %v.", words.Moment(p, phases.Wait.To)))
	add(len(job.After) > 0, words.T("Comes after %v.", strings.Join(job.After, ", ")))
	return lines
}

func outcomeOf(s *picture.Shown, job string, say func(*engine.Plant, *engine.Analysis, int) string) string {
	p := s.Model.Plant()
	if j := slices.IndexFunc(p.Jobs, func(j engine.Job) bool { return j.Name == job }); j >= 0 {
		return words.Joined(job, say(p, s.Analysis, j))
	}
	return words.T("%v is no longer among the jobs.", job)
}

func (t *Tab) describe(bar *scene.Bar) (string, []string) {
	item := picture.ItemOf(bar.ID)
	title, lines := facts(t.shown, item)
	return title, append(lines, outcomeOf(t.shown, t.shown.TaskOf(item).Job, words.Ending))
}

// details is the side panel's account of the selection. It is painted, since a label for each line would be slow to lay
// out.
type details struct {
	plant         *engine.Plant
	title         string
	lines         []string
	waits, totals []engine.Spell
	outcome       string
}

func detailsOf(s *picture.Shown, item engine.Item) *details {
	d := &details{plant: s.Model.Plant(), outcome: outcomeOf(s, s.TaskOf(item).Job, words.Outcome)}
	d.title, d.lines = facts(s, item)
	d.waits = slices.DeleteFunc(s.Analysis.Spells(item), func(s engine.Spell) bool {
		return s.Cause == engine.Working || s.Cause == engine.Travelling
	})
	_, spells := s.Analysis.Why(s.TaskOf(item).Job)
	d.totals = engine.Totals(spells)
	return d
}

// paint draws the details from a height down, and returns where they end.
func (d *details) paint(p scene.Painter, frame scene.Rect, y float64, palette scene.Palette) float64 {
	const margin = 10.0
	plain, bold, width := scene.Font{Size: 12.5}, scene.Font{Size: 12.5, Bold: true}, frame.W-2*margin-4
	write := func(text string, font scene.Font, before float64) {
		y = scene.Paragraph(p, scene.Rect{X: margin, Y: y + before, W: width}, text, font, palette.Ink)
	}
	list := func(spells []engine.Spell) {
		var longest engine.Time
		for _, s := range spells {
			longest = max(longest, s.Length)
		}
		for _, s := range spells {
			length, colour := words.Duration(d.plant, s.Length), scene.Series(1)
			if s.Cause == engine.Working || s.Cause == engine.Travelling {
				colour = scene.Series(0)
			}
			p.Fill(scene.Rect{X: margin, Y: y + 1, W: width * float64(s.Length) / float64(longest), H: 19},
				scene.Mix(palette.Background, colour, 0.3))
			p.Text(scene.Point{X: margin + 3, Y: y + 10},
				scene.ShortenName(p, words.Cause(s), plain, width-p.Width(length, plain)-14), plain, palette.Ink)
			p.Text(scene.Point{X: margin + width - 3 - p.Width(length, plain), Y: y + 10}, length, plain, palette.Ink)
			y += 21
		}
	}
	write(d.title, scene.Font{Size: 13.5, Bold: true}, 6)
	for _, line := range d.lines {
		write(line, plain, 1)
	}
	write(words.T("Why it waits"), bold, 8)
	if len(d.waits) == 0 {
		write(words.T("It does not wait."), plain, 0)
	}
	list(d.waits)
	write(d.outcome, bold, 8)
	write(words.T("Where its last pallet's time goes:"), plain, 0)
	list(d.totals)
	return y + margin
}
