package picture

import (
	"cmp"
	"image/color"
	"maps"
	"math"
	"slices"
	"sort"
	"strconv"

	"flexplan/app/internal/traffic"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/widgets/scene"
)

// Routes draws the hall with its vehicles, at any moment of a plan.
type Routes struct {
	Shown
	*traffic.Traffic
	Meetings []traffic.Meeting // with free traffic
	Losses   []traffic.Loss    // with reserved traffic

	passes           map[traffic.Segment]int
	machines, jobs   map[string]int
	arrivals, starts [][]engine.Time // by machine, in order
	turns            []engine.Span
}

// Routes prepares to draw the plan's routes.
func (s Shown) Routes() *Routes {
	p := s.Model.Plant()
	r := &Routes{Shown: s, Traffic: traffic.Of(s.Model, s.Plan, s.Analysis), machines: map[string]int{},
		jobs: map[string]int{}, turns: s.Model.Turns(s.Plan),
		arrivals: make([][]engine.Time, len(p.Machines)), starts: make([][]engine.Time, len(p.Machines))}
	r.passes = r.Passes()
	if r.IsReserved() {
		r.Losses = traffic.Losses(s.Analysis)
	} else {
		r.Meetings = r.Traffic.Meetings()
	}
	for i, m := range p.Machines {
		r.machines[m.Name] = i
	}
	for j, job := range p.Jobs {
		r.jobs[job.Name] = j
	}
	for _, wait := range s.Waits() {
		if m, known := r.machines[wait.Machine]; known && !wait.ForVehicle {
			r.arrivals[m], r.starts[m] = append(r.arrivals[m], wait.From), append(r.starts[m], wait.To)
		}
	}
	for m := range r.arrivals {
		slices.Sort(r.arrivals[m])
		slices.Sort(r.starts[m])
	}
	return r
}

// Wait is a pallet standing at a machine between two of its items.
type Wait struct {
	engine.Span
	Machine    string
	ForVehicle bool
}

// Waits returns every wait of a pallet that has begun its way.
func (s Shown) Waits() (waits []Wait) {
	for _, job := range s.Model.Plant().Jobs {
		for pallet := 1; pallet <= job.Pallets(); pallet++ {
			way := s.Analysis.Way(job.Name, pallet)
			for i := 1; i < len(way); i++ {
				wait := Wait{engine.Span{From: s.TimesOf(way[i-1]).To, To: s.TimesOf(way[i]).From},
					s.ResourceOf(way[i]), way[i].IsTrip}
				if wait.ForVehicle {
					wait.Machine = s.ResourceOf(way[i-1])
				}
				if wait.To > wait.From {
					waits = append(waits, wait)
				}
			}
		}
	}
	return waits
}

// dock returns where a vehicle stands at a place when it comes from or goes to another: at a machine's edge, not on its
// name.
func (r *Routes) dock(place, other string) scene.Point {
	if m, isMachine := r.machines[place]; isMachine && place != other {
		return r.Bodies[m].EdgeTowards(r.Spots[other])
	} else if isMachine {
		return scene.Point{X: r.Spots[place].X, Y: r.Bodies[m].Y}
	}
	return r.Spots[place]
}

func (r *Routes) ends(from, to string) (a, b scene.Point) { return r.dock(from, to), r.dock(to, from) }

// Ground returns the hall and its guide path. With traffic, each segment shows how often it is driven, and where
// vehicles meet; or, where traffic is reserved, the time lost on it.
func (r *Routes) Ground(withTraffic bool) *scene.Floor {
	p := r.Model.Plant()
	f := &scene.Floor{Table: r.Table}
	for m, machine := range p.Machines {
		f.Machines = append(f.Machines, scene.Block{Rect: r.Bodies[m], Name: machine.Name})
	}
	lanes := map[traffic.Segment]*engine.Route{}
	for i, route := range p.Routes {
		// Of a full table of travel times, only what is driven is worth a line.
		if segment := traffic.SegmentOf(route.From, route.To); r.passes[segment] > 0 ||
			len(p.Routes) <= 3*len(r.Spots) {
			if _, bothWays := lanes[segment]; bothWays {
				lanes[segment] = nil
			} else {
				lanes[segment] = &p.Routes[i]
			}
		}
	}
	busiest := 1
	for segment, passes := range r.passes {
		if _, listed := lanes[segment]; !listed {
			lanes[segment] = nil
		}
		busiest = max(busiest, passes)
	}
	for _, segment := range slices.SortedFunc(maps.Keys(lanes), func(a, b traffic.Segment) int {
		return cmp.Or(r.passes[a]-r.passes[b], cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1]))
	}) {
		var s scene.Segment
		s.From, s.To = r.ends(segment[0], segment[1])
		if lanes[segment] != nil && lanes[segment].OneWay {
			s.From, s.To = r.ends(lanes[segment].From, lanes[segment].To)
			s.OneWay = true
		}
		if passes := r.passes[segment]; withTraffic && r.IsReserved() {
			r.showLoss(&s, segment)
		} else if withTraffic && passes > 0 {
			s.Traffic, s.Label = float64(passes)/float64(busiest), strconv.Itoa(passes)
			s.Warning = slices.ContainsFunc(r.Meetings, func(m traffic.Meeting) bool { return m.Segment == segment })
		}
		f.Segments = append(f.Segments, s)
	}
	r.frame(f)
	r.addStops(f)
	if withTraffic && r.IsReserved() {
		f.Note = words.T("Colours and labels show the time that vehicles lose waiting for each lane.")
	} else if withTraffic {
		f.Note = words.T("Numbers count the drives over each segment.")
		if len(r.Meetings) > 0 {
			f.Note += " " + words.T("“!” marks one on which vehicles meet head-on.")
		}
	}
	return f
}

func (r *Routes) frame(f *scene.Floor) {
	switch p := r.Model.Plant(); {
	case r.ToScale:
		hall := f.Bounds().Inset(-0.5).Union(scene.Rect{W: p.Hall.Length, H: p.Hall.Width})
		if p.Hall.Length == 0 {
			hall = f.Bounds().Inset(-1)
		}
		f.Hall = &hall
	case p.System == engine.Carousel:
	case len(p.Routes) > 0:
		f.Note = words.T("Not to scale: worked out from the travel times. Give the machines X and Y for the real hall.")
	default:
		f.Note = words.T("Not to scale. Give the machines X and Y for the real hall.")
	}
}

// Trail returns the lines along some drives, each segment once.
func (r *Routes) Trail(drives ...traffic.Drive) (lines [][]scene.Point) {
	ways, drawn := map[*traffic.Way]bool{}, map[traffic.Segment]bool{}
	for _, d := range drives {
		for i := 1; i < len(d.Places) && !ways[d.Way]; i++ {
			if segment := traffic.SegmentOf(d.Places[i-1], d.Places[i]); !drawn[segment] {
				from, to := r.ends(segment[0], segment[1])
				drawn[segment], lines = true, append(lines, []scene.Point{from, to})
			}
		}
		ways[d.Way] = true
	}
	return lines
}

// ColourOf returns the colour of a job.
func (r *Routes) ColourOf(job string) *color.NRGBA { return new(scene.Series(r.jobs[job])) }

// Moment returns the ground with everything as it is at a moment. Meetings within the margin of it are marked.
func (r *Routes) Moment(ground *scene.Floor, now, margin engine.Time) *scene.Floor {
	p, f := r.Model.Plant(), *ground
	f.Machines = slices.Clone(f.Machines)
	passed := func(times []engine.Time) int {
		return sort.Search(len(times), func(i int) bool { return times[i] > now })
	}
	for m := range f.Machines {
		block := &f.Machines[m]
		block.Off = r.Model.WorkingTime(block.Name, engine.Span{From: now, To: now + 1}) == 0
		block.Waiting = passed(r.arrivals[m]) - passed(r.starts[m])
		if buffer := p.Machines[m].Buffer; buffer != nil {
			block.Waiting, block.Places = r.Analysis.Buffers[m].Pallets(now), *buffer+1
		}
		if item, found := r.Analysis.At(r.Analysis.Machines[m], false, now); found && r.TimesOf(item).To > now {
			if job := r.TaskOf(item).Job; !block.Off {
				block.Colour, block.Detail = r.ColourOf(job), job
			}
		}
	}
	parked := map[string]float64{}
	for v, agv := range p.AGVs {
		where := r.At(v, now)
		from, to := r.ends(where.From, where.To)
		vehicle := scene.Vehicle{At: from.Towards(to, where.Share), Name: agv.Name}
		if where.Drive == nil {
			vehicle.At, vehicle.Beside = r.parking(v, where.From, now), parked[where.From]
			parked[where.From]++
		}
		if r.IsReserved() && (r.holdsSeveral(where.From) || r.holdsSeveral(where.To)) {
			vehicle.Beside = alongside(f.Vehicles, vehicle.At, ground.Bounds().W/40)
		}
		r.dress(&vehicle, v, now)
		f.Vehicles = append(f.Vehicles, vehicle)
	}
	first := sort.Search(len(r.Meetings), func(i int) bool { return r.Meetings[i].At >= now-margin })
	for _, m := range r.Meetings[first:] {
		if m.At > now+margin {
			break
		}
		from, to := r.ends(m.Segment[0], m.Segment[1])
		f.Warnings = append(f.Warnings, from.Towards(to, m.Share))
	}
	if p.System == engine.Carousel {
		r.turnTable(&f, now)
	}
	return &f
}

// parking returns the side of a place at which a standing vehicle arrived, or will leave.
func (r *Routes) parking(vehicle int, place string, now engine.Time) scene.Point {
	drives := r.Drives[vehicle]
	if i := sort.Search(len(drives), func(i int) bool { return drives[i].To > now }); i > 0 {
		return r.dock(place, drives[i-1].Places[len(drives[i-1].Places)-2])
	} else if len(drives) > 0 {
		return r.dock(place, drives[0].Places[1])
	}
	return r.dock(place, place)
}

// turnTable puts the pallets on a carousel's table, part of the way round while it turns.
func (r *Routes) turnTable(f *scene.Floor, now engine.Time) {
	p := r.Model.Plant()
	beat := sort.Search(len(r.turns), func(i int) bool { return r.turns[i].From > now }) - 1
	if beat < 0 || now >= r.Analysis.Makespan {
		return
	}
	behind := math.Max(0, 1-float64(now-r.turns[beat].From+1)/float64(p.RotationTime+1))
	for m := range p.Machines {
		seat := scene.Vehicle{At: traffic.OnRing(float64(m)-behind, len(p.Machines), 0.56)}
		if position := beat - m; position >= 0 && (m > 0 || behind == 0) && position < len(r.Plan.Sequence) &&
			r.Plan.Sequence[position].Job != "" {
			seat.Name = r.Plan.Sequence[position].Job
			seat.Load = r.ColourOf(seat.Name)
		}
		f.Vehicles, f.Machines[m].Waiting = append(f.Vehicles, seat), 0
	}
	f.Caption = words.T("Beat %v", beat+1)
}

// Summary says how much a vehicle drives, and how much of that empty.
func (r *Routes) Summary(vehicle int) string {
	use := r.Analysis.AGVs[vehicle]
	if all, empty := r.Metres(vehicle); all > 0 {
		return words.T("Trips: %v. Driving: %v, %v of it empty.", len(use.Order), words.Metres(all),
			words.Percent(empty/all))
	}
	return words.T("Trips: %v. Driving: %v, %v of it empty.", len(use.Order),
		words.Duration(r.Model.Plant(), use.Work+use.Between), words.Percent(words.EmptyShare(use)))
}
