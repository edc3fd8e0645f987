package batching

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
)

// The integer programs of Korcyl and Sawik, section 2, in the LP file format. Variables are named by index only:
// z for a part in the batch, x for a mode's pieces, e for a tool in a magazine, and C for the greatest load.

// Solver returns the values of a program's variables in the best solution that it finds in the time, or nil if it finds
// none.
type Solver func(ctx context.Context, name, program string, limit time.Duration) (map[string]float64, error)

// ByPrograms fills batch after batch with the joint program (PTS&ML), or with part selection and then machine
// loading (PTS, ML). It reports whether the solver placed every part; first fit places any that it had no time for.
func (o *Order) ByPrograms(ctx context.Context, deadline time.Time, joint bool,
	solver Solver) (split *Split, finished bool, err error) {
	l := o.newLoading(o.NewSplit())
	solve := func(name string, batch int, text string) (values map[string]float64) {
		limit := 24 * time.Hour
		if !deadline.IsZero() {
			limit = time.Until(deadline) / 3
		}
		if err == nil && ctx.Err() == nil && limit > 0 {
			values, err = solver(ctx, fmt.Sprintf("batch-%d-%s", batch+1, name), text, limit)
		}
		return values
	}
	for batch := 0; len(l.partsIn(Unplaced)) > 0; batch++ {
		parts := o.heaviestFirst(l.partsIn(Unplaced))
		var values map[string]float64
		if joint {
			values = solve("pts-ml", batch, o.loadingProgram(parts, true))
			parts = selected(parts, values)
		} else if values = solve("pts", batch, o.selectionProgram(parts)); values != nil {
			// Selection wants a step's tools on all of its machines, which may leave room for no part at all.
			if chosen := selected(parts, values); len(chosen) > 0 {
				parts = chosen
			} else {
				parts = parts[:1]
			}
			values = solve("ml", batch, o.loadingProgram(parts, false))
		}
		if values == nil || len(parts) == 0 || !l.adopt(parts, batch, values) {
			break
		}
	}
	finished = len(l.partsIn(Unplaced)) == 0
	l.firstFit(l.Count)
	return l.split(), finished, err
}

func selected(parts []int, values map[string]float64) []int {
	return slices.DeleteFunc(slices.Clone(parts), func(part int) bool { return values[fmt.Sprintf("z%d", part)] < 0.5 })
}

// adopt enters a solver's loading, unless it breaks a rule, as one cut off by its time limit can.
func (l *loading) adopt(parts []int, batch int, values map[string]float64) bool {
	l.commit()
	whole := true
	for _, part := range parts {
		l.enter(part, batch)
		for _, step := range l.Steps[l.Parts[part].Steps.First:l.Parts[part].Steps.End] {
			for w := step.Modes.First; w < step.Modes.End; w++ {
				l.add(w, max(0, int(math.Round(values[fmt.Sprintf("x%d", w)]))))
				step.Pieces -= l.Pieces[w]
			}
			whole = whole && step.Pieces == 0
		}
	}
	if !whole || l.Overflow > 0 {
		l.undo(0)
	}
	return whole && l.Batch[parts[0]] == batch
}

// program collects an LP file's parts.
type program struct {
	*Order
	objective, rules, integers, binaries strings.Builder
	cells                                map[int32]bool
	magazines                            []string
}

func (o *Order) newProgram() *program {
	return &program{Order: o, cells: map[int32]bool{}, magazines: make([]string, len(o.Magazines))}
}

func write(to *strings.Builder, format string, values ...any) {
	_, _ = fmt.Fprintf(to, format, values...)
}

// needTools says that a variable above 0 puts a mode's tools into its magazine.
func (p *program) needTools(w int, variable string, most int) {
	mode := &p.Modes[w]
	for _, cell := range mode.cells {
		write(&p.rules, " %s - %d e%d <= 0\n", variable, most, cell)
		if !p.cells[cell] {
			p.cells[cell] = true
			p.magazines[mode.Machine] += fmt.Sprintf(" + %d e%d\n", p.cellSlots[cell], cell)
			write(&p.binaries, " e%d\n", cell)
		}
	}
}

func (p *program) text() string {
	for m, sum := range p.magazines {
		if sum != "" {
			write(&p.rules, "%s <= %d\n", sum, p.Magazines[m])
		}
	}
	return fmt.Sprintf("Minimize\n cost:\n%sSubject To\n%s C >= 0\nGenerals\n%sBinaries\n%sEnd\n", &p.objective,
		&p.rules, &p.integers, &p.binaries)
}

// selectionProgram is PTS: the heaviest set of parts whose tools fit on every machine that could use them.
func (o *Order) selectionProgram(parts []int) string {
	p := o.newProgram()
	for _, part := range parts {
		write(&p.objective, " - %d z%d\n", 1+o.weightOf(part), part)
		write(&p.binaries, " z%d\n", part)
		for modes, w := o.modesOf(part), 0; modes.First+w < modes.End; w++ {
			p.needTools(modes.First+w, fmt.Sprintf("z%d", part), 1)
		}
	}
	write(&p.objective, " + C\n")
	return p.text()
}

// loadingProgram is ML or, when the parts are only candidates, PTS&ML. The paper's joint objective leaves the
// greatest load free, though its text wants the machines balanced, so here that load breaks ties.
func (o *Order) loadingProgram(parts []int, candidates bool) string {
	p, loads := o.newProgram(), make([]string, len(o.Magazines))
	piece, _ := o.scales()
	unit, total := math.Pow(10, math.Floor(math.Log10(piece))), 1.0
	for _, mode := range o.Modes {
		total += float64(mode.Time) / unit * float64(o.Steps[mode.Step].Pieces)
	}
	for _, part := range parts {
		if candidates {
			write(&p.objective, " - %.0f z%d\n", math.Ceil(total)*float64(1+o.weightOf(part)), part)
			write(&p.binaries, " z%d\n", part)
		}
		for _, step := range o.Steps[o.Parts[part].Steps.First:o.Parts[part].Steps.End] {
			for w := step.Modes.First; w < step.Modes.End; w++ {
				write(&p.rules, " + x%d", w)
				write(&p.integers, " x%d\n", w)
				loads[o.Modes[w].Machine] += fmt.Sprintf(" + %g x%d\n", float64(o.Modes[w].Time)/unit, w)
			}
			if candidates {
				write(&p.rules, " - %d z%d = 0\n", step.Pieces, part)
			} else {
				write(&p.rules, " = %d\n", step.Pieces)
			}
			for w := step.Modes.First; w < step.Modes.End; w++ {
				p.needTools(w, fmt.Sprintf("x%d", w), step.Pieces)
			}
		}
	}
	for _, sum := range loads {
		if sum != "" {
			write(&p.rules, "%s - C <= 0\n", sum)
		}
	}
	write(&p.objective, " + C\n")
	return p.text()
}
