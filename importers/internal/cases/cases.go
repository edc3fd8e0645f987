// Package cases reads the text formats of public benchmark cases.
package cases

import (
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/convert"
	"flexplan/importers/internal/grid"
)

// Read reads a case in the named format, or with none in the one that fits. Its error is a book.Problems.
func Read(data []byte, name, format string) (*book.Book, error) {
	var lines [][]float64
	if grid.IsText(data) {
		lines = numberLines(string(data))
	}
	refusal := book.FileProblem(engine.Say(
		"This is not a job shop, flexible job shop or Taillard flow shop case in one of the usual text formats."))
	if len(lines) < 2 || len(lines[0]) < 2 || !isCount(lines[0][0], 100_000) || !isCount(lines[0][1], 1000) {
		return nil, refusal
	}
	var body []float64
	for _, line := range lines[1:] {
		body = append(body, line...)
	}
	readers := []struct {
		format string
		read   func(*caseReader) bool
	}{{"jobshop", (*caseReader).timesThenMachines}, {"jobshop", (*caseReader).pairs},
		{"taillard", (*caseReader).flowShop}, {"flexible", (*caseReader).flexible}}
	for _, reader := range readers {
		c := &caseReader{jobs: int(lines[0][0]), machines: int(lines[0][1]), body: body, firstMachine: 1,
			blocks: strings.Contains(strings.ToLower(string(data)), "\nmachines") ||
				len(lines[1]) == int(lines[0][1]) && len(lines) == 1+2*int(lines[0][0])}
		if (format == "" || format == reader.format) && reader.read(c) {
			c.plant.Name = strings.TrimSuffix(filepath.Base(name), filepath.Ext(name))
			return convert.FromPlant(c.finished()), nil
		}
	}
	return nil, refusal
}

// numberLines returns the lines that hold only numbers. A file with several cases ends before the second.
func numberLines(text string) (lines [][]float64) {
	for line := range strings.Lines(text) {
		var numbers []float64
		words := strings.Fields(line)
		for _, word := range words {
			if x, err := strconv.ParseFloat(word, 64); err == nil && x >= 0 && x < 1e12 {
				numbers = append(numbers, x)
			}
		}
		if lower := strings.ToLower(line); len(lines) > 1 &&
			(strings.Contains(lower, "jobs") || strings.Contains(lower, "instance")) {
			break
		}
		if len(numbers) > 0 && len(numbers) == len(words) {
			lines = append(lines, numbers)
		}
	}
	return lines
}

func isCount(x float64, most int) bool { return x >= 1 && x <= float64(most) && x == math.Trunc(x) }

type caseReader struct {
	jobs, machines int
	body           []float64
	blocks         bool // times and machines stand in separate blocks
	firstMachine   float64
	plant          engine.Plant
}

func machineName(index int) string { return fmt.Sprint("M", index+1) }

func minutesOf(x float64) engine.Time { return engine.Time(math.Round(x * float64(engine.Minute))) }

// add adds a step, and reports whether the machine's number is a possible one.
func (c *caseReader) add(job, step int, machine, time float64) bool {
	index := machine - c.firstMachine
	c.plant.Steps = append(c.plant.Steps, engine.Step{Part: fmt.Sprint("J", job+1), Number: float64(step + 1),
		Machine: machineName(int(index)), Time: minutesOf(time)})
	return isCount(index+1, c.machines)
}

// each reads a step for every job and machine.
func (c *caseReader) each(numbers int, step func(job, s int) (machine, time float64)) bool {
	if len(c.body) != numbers*c.jobs*c.machines {
		return false
	}
	for i := range c.jobs * c.machines {
		if machine, _ := step(i/c.machines, i%c.machines); machine == 0 {
			c.firstMachine = 0
		}
	}
	for i := range c.jobs * c.machines {
		if machine, time := step(i/c.machines, i%c.machines); !c.add(i/c.machines, i%c.machines, machine, time) {
			return false
		}
	}
	return true
}

func (c *caseReader) pairs() bool {
	return c.each(2, func(job, s int) (float64, float64) {
		return c.body[2*(job*c.machines+s)], c.body[2*(job*c.machines+s)+1]
	})
}

func (c *caseReader) timesThenMachines() bool {
	return c.blocks && c.each(2, func(job, s int) (float64, float64) {
		return c.body[(c.jobs+job)*c.machines+s], c.body[job*c.machines+s]
	})
}

func (c *caseReader) flowShop() bool {
	return c.each(1, func(job, s int) (float64, float64) { return float64(s + 1), c.body[s*c.jobs+job] })
}

func (c *caseReader) flexible() bool {
	type alternative struct {
		job, step     int
		machine, time float64
	}
	var all []alternative
	sound := true
	count := func(each int) int {
		sound = sound && len(c.body) > 0 && isCount(c.body[0], (len(c.body)-1)/each)
		if !sound {
			return 0
		}
		n := int(c.body[0])
		c.body = c.body[1:]
		return n
	}
	for job := 0; job < c.jobs && sound; job++ {
		for step := range count(3) {
			for range count(2) {
				all = append(all, alternative{job, step, c.body[0], c.body[1]})
				if c.body[0] == 0 {
					c.firstMachine = 0
				}
				c.body = c.body[2:]
			}
		}
	}
	for _, a := range all {
		sound = c.add(a.job, a.step, a.machine, a.time) && sound
	}
	return sound && (len(c.body) == 0 || c.transport())
}

func (c *caseReader) transport() bool {
	const station = "LU"
	places, p := c.machines+1, &c.plant
	if len(c.body) != places*places {
		return false
	}
	name := func(place int) string {
		if place == 0 {
			return station
		}
		return machineName(place - 1)
	}
	for i, time := range c.body {
		if from, to := i/places, i%places; from != to {
			p.Routes = append(p.Routes, engine.Route{From: name(from), To: name(to), Time: new(minutesOf(time))})
		}
	}
	for job := range c.jobs {
		p.Steps = append(p.Steps, engine.Step{Part: fmt.Sprint("J", job+1), Machine: station})
	}
	p.Machines = []engine.Machine{{Name: station}}
	p.AGVs = []engine.AGV{{Name: "AGV1", Start: station}, {Name: "AGV2", Start: station}}
	return true
}

func (c *caseReader) finished() *engine.Plant {
	for m := range c.machines {
		c.plant.Machines = append(c.plant.Machines, engine.Machine{Name: machineName(m)})
	}
	for j := range c.jobs {
		c.plant.Jobs = append(c.plant.Jobs, engine.Job{Name: fmt.Sprint("J", j+1)})
	}
	return &c.plant
}
