// Package samples holds made-up plants that show what Flexplan does.
package samples

import (
	"slices"
	"time"

	"flexplan/engine"
	"flexplan/importers"
)

// Sample is a plant to try.
type Sample struct {
	Name         string // as typed after --sample
	Title, About engine.Phrase
	build        func(monday time.Time) *engine.Plant
}

// All lists the samples. The first is the default.
var All = []Sample{
	{"job-shop", "Pump works", "Two shifts, due dates, changeovers and three AGVs on a guide path.", pumpWorks},
	{"people", "Valve works", "Too few people, one mould for three presses, and parts that join.", valveWorks},
	{"traffic", "Gear works", "One narrow aisle, small buffers, and three AGVs that share a charger.", gearWorks},
	{"small", "Small cell", "Five jobs, four machines and two AGVs, with plain numbers for times.", smallCell},
	{"hall", "New hall", "Fourteen machines of unequal size, to be arranged in rows.", newHall},
	{"tools", "Machining centres", "Twelve parts that need more tools than the magazines hold.", machiningCentres},
	{"loop", "Loop line", "One AGV circles five stations; the loading order decides.", loopLine},
	{"carousel", "Carousel", "A rotary table with six stations, on which all pallets move at once.", carousel},
}

// Named returns the sample of that name.
func Named(name string) (Sample, bool) {
	i := slices.IndexFunc(All, func(s Sample) bool { return s.Name == name })
	return All[max(i, 0)], i >= 0
}

// Plant returns the sample. If it has a calendar, it begins on the first Monday after the given day.
func (s Sample) Plant(today time.Time) *engine.Plant {
	year, month, day := today.Date()
	return s.build(time.Date(year, month, day+7-(int(today.Weekday())+6)%7, 6, 0, 0, 0, today.Location()))
}

// Book returns the sample as a workbook.
func (s Sample) Book(today time.Time) *importers.Book { return importers.FromPlant(s.Plant(today)) }

func minutes(x float64) engine.Time { return engine.Time(x * float64(engine.Minute)) }

func at(x, y float64) *engine.Position { return &engine.Position{X: x, Y: y} }

// stage is a step of a sample's routing: what is done, and the minutes a piece takes on each able machine.
type stage struct {
	what     string
	setup    float64
	each     float64
	machines []string
	tools    []string
}

func do(what string, setup, each float64, machines ...string) stage {
	return stage{what: what, setup: setup, each: each, machines: machines}
}

func (s stage) using(tools ...string) stage {
	s.tools = tools
	return s
}

// route adds a part's steps. Each further alternative machine is a tenth slower.
func route(p *engine.Plant, part string, stages ...stage) {
	for i, s := range stages {
		for slower, machine := range s.machines {
			p.Steps = append(p.Steps,
				engine.Step{Part: part, Number: float64(10 * (i + 1)), Machine: machine, Description: s.what,
					Setup: minutes(s.setup), Time: minutes(s.each) * engine.Time(10+slower) / 10, Tools: s.tools})
		}
	}
}

func weekdayShifts() []engine.Shift {
	days := []time.Weekday{time.Monday, time.Tuesday, time.Wednesday, time.Thursday, time.Friday}
	return []engine.Shift{{Name: "Early", Days: days, From: 6 * engine.Hour, To: 14 * engine.Hour},
		{Name: "Late", Days: days, From: 14 * engine.Hour, To: 22 * engine.Hour}}
}
