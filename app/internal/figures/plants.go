package main

import (
	"time"

	"flexplan/app/internal/testplant"
	"flexplan/engine"
)

var kinds = []struct {
	name string
	of   func(*engine.Plant) *engine.Plant
}{
	{"Shifts and due dates", func(p *engine.Plant) *engine.Plant { return p }},
	{"With people", testplant.WithPeople},
	{"With traffic", testplant.WithTraffic},
	{"With people, traffic, buffers and batteries", func(p *engine.Plant) *engine.Plant {
		return testplant.WithBuffersAndBatteries(testplant.WithTraffic(testplant.WithPeople(p)))
	}},
}

// sizes are operations, machines and vehicles.
var sizes = [][3]int{{400, 12, 3}, {4000, 50, 10}, {15_000, 100, 20}}

func (r runner) runPlants() error {
	printf(r.out, "| Plant | Operations | First plan after | Its lateness | After %v |\n|---|---|---|---|---|\n",
		r.search.Time)
	for _, kind := range kinds {
		for i := 0; i < len(sizes) && r.only.MatchString(kind.name); i++ {
			p, began := kind.of(testplant.Large(sizes[i][0], sizes[i][1], sizes[i][2])), time.Now()
			first, err := r.plan(p, engine.Search{Time: time.Nanosecond, Seed: r.search.Seed})
			if err != nil {
				return err
			}
			took := time.Since(began)
			best, err := r.plan(p, r.search)
			if err != nil {
				return err
			}
			printf(r.out, "| %s | %d | %.2f s | %.0f h | %.0f h |\n", kind.name, sizes[i][0], took.Seconds(),
				first.Lateness/float64(engine.Hour), best.Lateness/float64(engine.Hour))
		}
	}
	return nil
}
