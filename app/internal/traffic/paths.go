package traffic

import (
	"cmp"
	"slices"

	"flexplan/engine"
)

// drivesAlong joins the stints that follow each other without a stop.
func (t *Traffic) drivesAlong(stints []engine.Stint) (drives []Drive) {
	for _, s := range stints {
		loaded := s.Doing == engine.DrivingLoaded
		if !loaded && s.Doing != engine.DrivingEmpty {
			continue
		}
		last := len(drives) - 1
		if last < 0 || drives[last].To != s.From || drives[last].Trip != s.Trip || drives[last].Loaded != loaded {
			way := &Way{Places: []string{s.Place}, Shares: []float64{0}}
			drives, last = append(drives, Drive{s.Span, way, s.Trip, loaded}), last+1
		}
		d := &drives[last]
		d.To, d.Places, d.Metres = s.To, append(d.Places, s.Next), d.Metres+t.metres(s.Place, s.Next)
		d.Shares = append(d.Shares, float64(s.To-d.From)+1e-6*float64(len(d.Shares)))
	}
	for _, d := range drives {
		for i := range d.Shares {
			d.Shares[i] /= d.Shares[len(d.Shares)-1]
		}
	}
	return drives
}

// Loss is the time that vehicles are held up before a segment.
type Loss struct {
	Segment
	Time    engine.Time
	Count   int
	Longest engine.Span
}

// Losses returns the segments on which time is lost, the worst first.
func Losses(a *engine.Analysis) (losses []Loss) {
	index := map[Segment]int{}
	for _, s := range slices.Concat(a.Stints...) {
		if s.Doing != engine.HeldUp {
			continue
		}
		segment := SegmentOf(s.Place, s.Next)
		if _, known := index[segment]; !known {
			index[segment], losses = len(losses), append(losses, Loss{Segment: segment})
		}
		l := &losses[index[segment]]
		l.Time, l.Count = l.Time+s.To-s.From, l.Count+1
		if s.To-s.From > l.Longest.To-l.Longest.From {
			l.Longest = s.Span
		}
	}
	slices.SortStableFunc(losses, func(x, y Loss) int { return cmp.Compare(y.Time, x.Time) })
	return losses
}

// TimeLost returns for how long vehicles are held up by each other in all.
func TimeLost(a *engine.Analysis) (total engine.Time) {
	for _, loss := range Losses(a) {
		total += loss.Time
	}
	return total
}
