package compile

import (
	"slices"

	"flexplan/engine/internal/say"
	"flexplan/engine/plant"
)

func QuantityOf(j *plant.Job) int { return max(j.Quantity, 1) }

func PartOf(j *plant.Job) string {
	if j.Part == "" {
		return j.Name
	}
	return j.Part
}

func (v *validator) jobRows() {
	v.jobs = Names{}
	for i := range v.Jobs {
		j, e := &v.Jobs[i], say.At(&v.problems, "Jobs", i)
		define(e, v.jobs, "Job", j.Name)
		say.OneOf(e, "Status", j.Status, plant.JobOpen, plant.JobOnHold, plant.JobCancelled, plant.JobDone)
		switch {
		case !isOpen(j): // it needs no steps
		case j.Part != "":
			v.refer(e, "Part", j.Part, v.parts, "Operations")
		case j.Name != "":
			v.refer(e, "Job", j.Name, v.parts, "Operations")
		}
		e.Amount("Quantity", float64(j.Quantity))
		e.Amount("Per pallet", float64(j.PerPallet))
		if j.Split != nil && (len(j.Split) == 0 || slices.Min(j.Split) < 1) {
			e.Fail("number-out-of-range", "Quantity", "Each pallet needs at least one piece.")
		}
		e.Moment("Release", j.Release)
		if j.Due != nil {
			e.Moment("Due", *j.Due)
		}
		if j.Priority != nil {
			e.Amount("Priority", *j.Priority)
		}
		v.referToFixture(e, j.Fixture)
		for _, agv := range j.AGVs {
			if agv != plant.Any {
				v.refer(e, "AGVs", agv, v.agvs, "AGVs")
			}
		}
	}
}
