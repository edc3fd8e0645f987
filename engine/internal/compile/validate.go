package compile

import (
	"flexplan/engine/plant"
)

// The largest plant that Compile accepts.
const (
	maxOperations = 100_000
	maxMachines   = 1000
	maxAGVs       = 200
	maxFamilies   = 2000
)

// validator finds everything wrong with a plant's tables, and indexes their names on the way.
type validator struct {
	*plant.Plant
	problems  plant.Problems
	suggested int

	machines, agvs, jobs, points, parts Names
	places, resources                   Names
	crews, fixtures                     Names
	groups                              Names
}

// Mistakes lists everything wrong with a plant's tables.
func Mistakes(p *plant.Plant) plant.Problems { return validate(p).problems }

func validate(p *plant.Plant) *validator {
	v := &validator{Plant: p}
	v.settings()
	v.machineRows()
	v.pointRows()
	v.agvRows()
	v.crewRows()
	v.fixtureRows()
	v.stepRows()
	v.jobRows()
	v.afterCells()
	v.routeRows()
	v.calendarRows()
	v.holidayRows()
	v.changeoverRows()
	v.toolRows()
	v.layoutRows()
	return v
}
