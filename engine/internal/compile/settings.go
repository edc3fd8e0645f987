package compile

import (
	"flexplan/engine/internal/say"
	"flexplan/engine/plant"
)

func (v *validator) settings() {
	e := say.At(&v.problems, "Settings", -1)
	say.OneOf(e, "System", v.System, plant.JobShop, plant.Loop, plant.Carousel)
	say.OneOf(e, "Objective", v.Objective, plant.Makespan, plant.Lateness)
	say.OneOf(e, "Distance", v.Hall.Metric, plant.Rectilinear, plant.Straight, plant.Aisles)
	say.OneOf(e, "Priority", v.Priority, plant.ByWeight, plant.ByRank)
	e.Moment("Now", v.Now)
	if v.Now < 0 {
		e.Fail("now-before-start", "Now", "Now is before Start. Move Start back, or Now forward.")
	}
	say.OneOf(e, "Setup", v.Setup, plant.PerPallet, plant.PerRun)
	say.OneOf(e, "Traffic", v.Traffic, plant.FreeTraffic, plant.ReservedTraffic)
	e.Duration("Headway", v.Headway)
	e.Duration("Freeze", v.Freeze)
	e.Duration("Margin", v.Margin)
	e.Duration("Rotation time", v.RotationTime)
	if v.ToolChangeTime != nil {
		e.Duration("Tool change time", *v.ToolChangeTime)
	}
	e.Amount("Hall length", v.Hall.Length)
	e.Amount("Hall width", v.Hall.Width)
	e.Amount("Row gap", v.Hall.RowGap)
	e.Amount("Clearance", v.Hall.Clearance)
}
