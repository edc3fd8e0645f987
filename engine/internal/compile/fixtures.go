package compile

import (
	"flexplan/engine/internal/say"
	"flexplan/engine/internal/shop"
	"flexplan/engine/plant"
)

func (v *validator) fixtureRows() {
	v.fixtures = Names{}
	for i, fixture := range v.Fixtures {
		e := say.At(&v.problems, "Fixtures", i)
		v.definePool(e, v.fixtures, "Fixture", fixture.Name)
		poolAmount(e, "Count", float64(fixture.Count))
	}
}

func (v *validator) referToFixture(e say.Entry, name string) {
	if name != "" {
		v.refer(e, "Fixture", name, v.fixtures, "Fixtures")
	}
}

func (m *Model) fixturePool(fixture plant.Fixture) shop.Pool {
	count := int32(fixture.Count) * shop.One
	return shop.Pool{Levels: levelsOf(m.absences(fixture.Name), count), Count: count, IsFixture: true}
}

// lacksFixture returns why there are too few fixtures for one of a job's operations.
func (l *Logistics) lacksFixture(a *Alternative, job *plant.Job) plant.Text {
	needed := 1
	if job.Fixture == a.Fixture {
		needed++
	}
	if count := int(l.pools[l.Pools[a.Fixture]].Count / shop.One); a.Fixture != "" && count < needed {
		return tooFewFixtures(job.Name, a.Fixture, needed, count)
	}
	return plant.Text{}
}

func tooFewFixtures(job, fixture string, needed, count int) plant.Text {
	return plant.Say("%v needs %v of %v at once, and its Count is %v. Raise that in Fixtures, or clear this cell.",
		job, needed, fixture, count)
}

func (l *Logistics) checkPalletFixtures() {
	for j, job := range l.Plant.Jobs {
		if job.Fixture != "" && l.pools[l.Pools[job.Fixture]].Count == 0 {
			l.Obstacles = append(l.Obstacles, plant.Problem{Code: "too-few-fixtures", Table: "Jobs", Row: l.JobRows[j],
				Column: "Fixture", Message: tooFewFixtures(job.Name, job.Fixture, 1, 0)})
		}
	}
}
