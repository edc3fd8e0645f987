package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"flexplan/engine"
)

// apply adds to a classic shop the rule by which the literature makes another case of it.
func apply(rule string, p *engine.Plant) error {
	name, text, _ := strings.Cut(rule, "=")
	x, err := strconv.ParseFloat(text, 64)
	switch {
	case rule == "-":
	case err == nil && name == "due":
		addDueDates(p, x)
	case err == nil && name == "people":
		p.Crews = []engine.Crew{{Name: "Operators", People: x}}
		for s := range p.Steps {
			p.Steps[s].Crew = "Operators"
		}
	case err == nil && name == "buffer":
		for m := range p.Machines {
			p.Machines[m].Buffer = new(int(x))
		}
	default:
		return fmt.Errorf("the rule %q is none of -, due=1.3, people=4 and buffer=0", rule)
	}
	return nil
}

// addDueDates follows Singer and Pinedo: a job is due after its work times a factor, rounded down. The first fifth of
// the jobs weigh 4, the last fifth 1, and the rest 2.
func addDueDates(p *engine.Plant, factor float64) {
	work, fifth := map[string]float64{}, len(p.Jobs)/5
	for _, step := range p.Steps {
		work[step.Part] += p.InUnits(step.Time)
	}
	for j := range p.Jobs {
		job, weight := &p.Jobs[j], 2.0
		if j < fifth {
			weight = 4
		} else if j >= len(p.Jobs)-fifth {
			weight = 1
		}
		job.Due, job.Priority = new(engine.Time(math.Floor(factor*work[job.Name]+1e-6))*p.TimeUnit()), &weight
	}
}
