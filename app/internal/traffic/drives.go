package traffic

import (
	"cmp"
	"math"
	"sort"

	"flexplan/engine"
)

// Way is the places passed on a drive.
type Way struct {
	Places []string
	Shares []float64 // by place: how much of the drive's time has passed there
	Metres float64   // NaN when some length is not known
}

// Drive is a loaded trip or an empty run. On a path, it goes as far as the next stop.
type Drive struct {
	engine.Span
	*Way
	Trip   int // its index in the plan; -1 when the vehicle parks, charges or makes way
	Loaded bool
}

// Traffic is all drives of a plan.
type Traffic struct {
	*Site
	Drives [][]Drive // by vehicle, in order

	model  *engine.Model
	routes map[[2]string]*engine.Route
	ways   map[wayKey]*Way
}

type wayKey struct {
	from, to, job string
	speed         float64
	loaded        bool
}

// Of follows every vehicle through a plan.
func Of(model *engine.Model, plan *engine.Plan, analysis *engine.Analysis) *Traffic {
	p := model.Plant()
	t := &Traffic{Site: SiteOf(p), model: model, routes: map[[2]string]*engine.Route{}, ways: map[wayKey]*Way{}}
	ownRoutes := map[string]bool{}
	for i := range p.Routes {
		r := &p.Routes[i]
		ownRoutes[r.Job] = true
		if _, claimed := t.routes[[2]string{r.To, r.From}]; !claimed && !r.OneWay {
			t.routes[[2]string{r.To, r.From}] = r
		}
		t.routes[[2]string{r.From, r.To}] = r
	}
	for v, use := range analysis.AGVs {
		if p.HasPaths() && len(plan.Paths) > 0 {
			t.Drives = append(t.Drives, t.drivesAlong(analysis.Stints[v]))
			continue
		}
		var drives []Drive
		agv, place := &p.AGVs[v], p.AGVs[v].Start
		for _, i := range use.Order {
			trip := &plan.Trips[i]
			if empty := analysis.EmptyDriveBefore[i]; empty.To > empty.From && place != "" {
				drives = append(drives, Drive{empty, t.way(agv, wayKey{from: place, to: trip.From}, ""), i, false})
			}
			key := wayKey{from: trip.From, to: trip.To, loaded: true}
			if ownRoutes[trip.Job] {
				key.job = trip.Job
			}
			handling := min(agv.Handling, (trip.End-trip.Start)/2)
			moving := engine.Span{From: trip.Start + handling, To: trip.End - handling}
			for _, wait := range analysis.StintsIn(v, moving) {
				moving.To = wait.From
			}
			drives = append(drives, Drive{moving, t.way(agv, key, trip.Job), i, true})
			place = trip.To
		}
		t.Drives = append(t.Drives, drives)
	}
	return t
}

func (t *Traffic) way(agv *engine.AGV, key wayKey, job string) *Way {
	key.speed = agv.Speed
	if t.ways[key] != nil {
		return t.ways[key]
	}
	w := &Way{Places: t.model.Path(agv.Name, job, key.from, key.to), Shares: []float64{0}}
	total := 0.0
	for i := 1; i < len(w.Places); i++ {
		route, metres := t.routes[[2]string{w.Places[i-1], w.Places[i]}], t.metres(w.Places[i-1], w.Places[i])
		w.Metres += metres
		switch {
		case route != nil && !key.loaded && route.EmptyTime != nil:
			total += float64(*route.EmptyTime)
		case route != nil && route.Time != nil:
			total += float64(*route.Time)
		case !math.IsNaN(metres) && agv.Speed > 0:
			total += metres / agv.Speed * float64(engine.Second)
		}
		total += 1e-6 // so that the shares rise even where the times are 0
		w.Shares = append(w.Shares, total)
	}
	for i := range w.Shares {
		w.Shares[i] /= total
	}
	t.ways[key] = w
	return w
}

func (t *Traffic) metres(from, to string) float64 {
	route, a, b := t.routes[[2]string{from, to}], t.Spots[from], t.Spots[to]
	switch {
	case route != nil && route.Distance != nil:
		return *route.Distance
	case !t.ToScale:
		return math.NaN()
	case route == nil && t.model.Plant().Hall.Metric != engine.Straight:
		return math.Abs(a.X-b.X) + math.Abs(a.Y-b.Y)
	}
	return a.Distance(b)
}

// Whereabouts is how far a vehicle is along a segment. One that stands has the same From and To.
type Whereabouts struct {
	From, To string
	Share    float64
	Drive    *Drive // nil while it stands
}

// At returns where a vehicle is at a moment.
func (t *Traffic) At(vehicle int, moment engine.Time) Whereabouts {
	drives := t.Drives[vehicle]
	i := sort.Search(len(drives), func(i int) bool { return drives[i].To > moment })
	if i < len(drives) && drives[i].From <= moment {
		d := &drives[i]
		share := float64(moment-d.From) / float64(d.To-d.From)
		s := max(1, sort.SearchFloat64s(d.Shares, share))
		return Whereabouts{d.Places[s-1], d.Places[s], (share - d.Shares[s-1]) / (d.Shares[s] - d.Shares[s-1]), d}
	}
	place := cmp.Or(t.model.Plant().AGVs[vehicle].Start, t.model.Plant().Machines[0].Name)
	if i > 0 {
		place = drives[i-1].Places[len(drives[i-1].Places)-1]
	} else if len(drives) > 0 {
		place = drives[0].Places[0]
	}
	return Whereabouts{From: place, To: place}
}

// Metres returns how far a vehicle drives in all, and how much of that empty. They are NaN when lengths are not known.
func (t *Traffic) Metres(vehicle int) (all, empty float64) {
	for _, d := range t.Drives[vehicle] {
		all += d.Metres
		if !d.Loaded {
			empty += d.Metres
		}
	}
	return all, empty
}

// Segment is a piece of the guide path, either way round. Its ends are in alphabetical order.
type Segment [2]string

// SegmentOf returns the segment between two places.
func SegmentOf(a, b string) Segment { return Segment{min(a, b), max(a, b)} }

// Passes returns how often each segment is driven.
func (t *Traffic) Passes() map[Segment]int {
	uses, passes := map[*Way]int{}, map[Segment]int{}
	for _, drives := range t.Drives {
		for _, d := range drives {
			uses[d.Way]++
		}
	}
	for way, count := range uses {
		for i := 1; i < len(way.Places); i++ {
			passes[SegmentOf(way.Places[i-1], way.Places[i])] += count
		}
	}
	return passes
}
