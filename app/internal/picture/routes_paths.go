package picture

import (
	"slices"

	"flexplan/app/internal/traffic"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/widgets/scene"
)

// More points than this would be lost among their names.
const mostNamedPoints = 40

// IsReserved reports whether the plan keeps its vehicles apart.
func (r *Routes) IsReserved() bool { return r.Model.Plant().Traffic == engine.ReservedTraffic }

func (r *Routes) showLoss(s *scene.Segment, segment traffic.Segment) {
	if i := slices.IndexFunc(r.Losses, func(l traffic.Loss) bool { return l.Segment == segment }); i >= 0 {
		s.Traffic = float64(r.Losses[i].Time) / float64(r.Losses[0].Time)
		s.Label = words.Duration(r.Model.Plant(), r.Losses[i].Time)
	}
}

// addStops marks the chargers, and names the points that lanes are told by.
func (r *Routes) addStops(f *scene.Floor) {
	p := r.Model.Plant()
	if !p.HasPaths() {
		return
	}
	for m, machine := range p.Machines {
		if machine.Chargers > 0 && p.HasBatteries() {
			f.Stops = append(f.Stops, scene.Stop{At: scene.Point{X: r.Bodies[m].X, Y: r.Bodies[m].Y}, Charger: true})
		}
	}
	for _, point := range p.Points {
		stop := scene.Stop{At: r.Spots[point.Name], Charger: point.Chargers > 0 && p.HasBatteries()}
		if stop.Charger || len(p.Points) <= mostNamedPoints {
			stop.Name = point.Name
		}
		f.Stops = append(f.Stops, stop)
	}
}

func (r *Routes) holdsSeveral(place string) bool {
	p := r.Model.Plant()
	if m, isMachine := r.machines[place]; isMachine {
		return p.Machines[m].Holds != 1
	}
	return slices.ContainsFunc(p.Points, func(point engine.Point) bool {
		return point.Name == place &&
			point.Holds > 1
	})
}

// alongside returns how many vehicles are near a spot. A place for several is a point here and a yard in the hall.
func alongside(others []scene.Vehicle, at scene.Point, near float64) (count float64) {
	for _, other := range others {
		if other.At.Distance(at) < near {
			count = max(count, other.Beside+1)
		}
	}
	return count
}

// dress shows what a vehicle carries, its battery, and why it stands.
func (r *Routes) dress(vehicle *scene.Vehicle, v int, now engine.Time) {
	if item, found := r.Analysis.At(r.Analysis.AGVs[v], true, now); found && r.TimesOf(item).To > now {
		vehicle.Load = r.ColourOf(r.TaskOf(item).Job)
	}
	if r.Model.Plant().AGVs[v].Battery > 0 {
		vehicle.Battery = new(r.Analysis.Level(v, now))
	}
	for _, s := range r.Analysis.StintsIn(v, engine.Span{From: now, To: now + 1}) {
		vehicle.Charging = s.Doing == engine.Charging
		vehicle.HeldUp = s.Doing == engine.HeldUp || s.Doing == engine.AwaitingPlace
	}
}

// Key says what the signs on a moment's picture mean.
func (r *Routes) Key() string {
	switch p := r.Model.Plant(); {
	case p.HasBuffers() && len(p.AGVs) > 0:
		return words.T(
			"A filled vehicle carries a pallet; one in an orange ring is held up. " +
				"2/3 is two of a machine's three places taken.")
	case p.HasBuffers():
		return words.T("2/3 is two of a machine's three places taken.")
	case r.IsReserved():
		return words.T(
			"A filled vehicle carries a pallet; one in an orange ring is held up. A number counts the pallets waiting.")
	case len(p.AGVs) > 0:
		return words.T("A filled vehicle carries a pallet. A number counts the pallets waiting at a machine.")
	}
	return ""
}
