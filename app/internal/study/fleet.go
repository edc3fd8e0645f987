// Package study answers questions that take several searches: what more of something would gain, and which method.
package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"flexplan/app/internal/traffic"
	"flexplan/app/internal/words"
	"flexplan/engine"
)

// FleetSize is the best plan found with so many vehicles.
type FleetSize struct {
	AGVs     int
	Makespan engine.Time
	Lateness float64
	LateJobs int
	Use      float64     // the share of their working time in which the vehicles drive
	Lost     engine.Time // waiting for each other
	Model    *engine.Model
	Plan     *engine.Plan
}

// Fleet is how the plan changes with the number of vehicles.
type Fleet struct {
	Sizes   []FleetSize
	Enough  int // the number after which one more stops paying; 0 when the largest tried still pays
	Notices []engine.Text
}

// A further vehicle pays if it brings the finish forward by this share, or cuts lateness by as much of what the
// smallest fleet has.
const worthwhile = 0.02

// LargestFleet is the most vehicles that can be planned.
const LargestFleet = 200

// SizesAround returns six fleet sizes round a plant's own.
func SizesAround(p *engine.Plant) (counts []int) {
	first := min(max(1, len(p.AGVs)-2), LargestFleet-5)
	for count := first; count < first+6; count++ {
		counts = append(counts, count)
	}
	return counts
}

// WithAGVs returns the plant with its first so many vehicles, or with copies of its last added, fully charged.
// A job that none of the remaining vehicles may carry is opened to all, which the second result reports.
func WithAGVs(plant *engine.Plant, count int) (changed *engine.Plant, opened bool) {
	p, last := *plant, plant.AGVs[len(plant.AGVs)-1]
	p.AGVs = slices.Clone(p.AGVs[:min(count, len(p.AGVs))])
	var added, gone []string
	for _, agv := range plant.AGVs[len(p.AGVs):] {
		gone = append(gone, agv.Name)
	}
	for number := len(p.AGVs) + 1; len(p.AGVs) < count; number++ {
		if name := nameLike(last.Name, number); !isTaken(&p, name) {
			twin := last
			twin.Name, twin.Start, twin.Charged = name, roomNear(&p, last.Start), nil
			p.AGVs = append(p.AGVs, twin)
			added = append(added, name)
		}
	}
	adjusted := func(names []string) []string {
		if slices.Contains(names, last.Name) {
			names = slices.Concat(names, added)
		}
		return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(gone, name) })
	}
	p.Jobs, p.Shifts = slices.Clone(p.Jobs), nil
	for j := range p.Jobs {
		p.Jobs[j].AGVs = adjusted(p.Jobs[j].AGVs)
		opened = opened || len(p.Jobs[j].AGVs) == 0 && len(plant.Jobs[j].AGVs) > 0
	}
	for _, shift := range plant.Shifts {
		if appliesTo := adjusted(shift.AppliesTo); len(appliesTo) > 0 || len(shift.AppliesTo) == 0 {
			shift.AppliesTo = appliesTo
			p.Shifts = append(p.Shifts, shift)
		}
	}
	p.Downtime = slices.DeleteFunc(slices.Clone(p.Downtime), func(d engine.Downtime) bool {
		return slices.Contains(gone, d.Resource)
	})
	return &p, opened
}

// roomNear returns the place, the fewest routes from a given one, at which one more vehicle can start.
// With none, it returns the given one.
func roomNear(p *engine.Plant, place string) string {
	room := map[string]int{}
	for _, m := range p.Machines {
		room[m.Name] = cmp.Or(m.Holds, LargestFleet)
	}
	for _, point := range p.Points {
		room[point.Name] = max(point.Holds, 1)
	}
	for _, agv := range p.AGVs {
		room[agv.Start]--
	}
	near := []string{place}
	for i := 0; i < len(near) && p.Traffic == engine.ReservedTraffic; i++ {
		if room[near[i]] > 0 {
			return near[i]
		}
		for _, r := range p.Routes {
			if r.From == near[i] && !slices.Contains(near, r.To) {
				near = append(near, r.To)
			} else if r.To == near[i] && !slices.Contains(near, r.From) {
				near = append(near, r.From)
			}
		}
	}
	return place
}

func nameLike(name string, number int) string {
	stem := strings.TrimRight(name, "0123456789")
	if stem == name {
		stem += " "
	}
	return fmt.Sprint(stem, number)
}

func isTaken(p *engine.Plant, name string) bool {
	return slices.ContainsFunc(p.AGVs, func(a engine.AGV) bool { return strings.EqualFold(a.Name, name) }) ||
		slices.ContainsFunc(p.Machines, func(m engine.Machine) bool { return strings.EqualFold(m.Name, name) }) ||
		slices.ContainsFunc(p.Points, func(q engine.Point) bool { return strings.EqualFold(q.Name, name) })
}

// TryFleets plans all the jobs from Start with each number of vehicles, in rising order, sharing the search's time
// among them.
// Each starts from the plan of the one before, so a larger fleet comes out worse only where vehicles are in each
// other's way. When stopped, it returns the sizes done.
func TryFleets(ctx context.Context, plant *engine.Plant, counts []int, search engine.Search,
	progress func(Fleet)) (Fleet, error) {
	var fleet Fleet
	switch {
	case plant.System == engine.Loop || plant.System == engine.Carousel:
		return fleet, words.Fail("A loop has exactly one AGV and a carousel none, so there is no fleet to size.")
	case len(plant.AGVs) == 0:
		return fleet, words.Fail("List at least one AGV. Further ones are copies of the last.")
	}
	deadline := time.Now().Add(search.Time)
	var from *engine.Plan
	for i, count := range counts {
		p, opened := WithAGVs(plant, count)
		p.Now, p.Freeze = 0, 0 // or each fleet would have to keep the plan of the one before
		if opened {
			fleet.Notices = append(fleet.Notices,
				engine.Say("With a fleet of %v, jobs whose own AGVs are gone may use any.", count))
		}
		options := engine.Options{Search: search, From: from}
		if search.Time > 0 {
			options.Time = max(time.Until(deadline)/time.Duration(len(counts)-i), time.Millisecond)
		}
		model, err := engine.Compile(p)
		if err != nil {
			return fleet, err
		}
		result, err := model.Schedule(ctx, options)
		if isJam(err) && i > 0 {
			fleet.Notices = append(fleet.Notices, engine.Say("A fleet of %v has no room to drive on this guide path.",
				count))
			return fleet, nil
		}
		if ctx.Err() != nil && i > 0 {
			return fleet, nil
		}
		if err != nil {
			return fleet, err
		}
		from = result.Plan
		fleet.add(model, from)
		if progress != nil {
			progress(Fleet{slices.Clone(fleet.Sizes), fleet.Enough, slices.Clone(fleet.Notices)})
		}
	}
	return fleet, nil
}

func isJam(err error) bool {
	problems, _ := errors.AsType[engine.Problems](err)
	return slices.ContainsFunc(problems, func(p engine.Problem) bool {
		return p.Code == "needs-siding" || p.Code == "start-overfull"
	})
}

func (f *Fleet) add(model *engine.Model, plan *engine.Plan) {
	a := model.Analyse(plan)
	size := FleetSize{AGVs: len(a.AGVs), Makespan: a.Makespan, Lateness: a.Lateness, LateJobs: words.LateJobs(a),
		Lost: traffic.TimeLost(a), Model: model, Plan: plan}
	for _, use := range a.AGVs {
		size.Use += use.Share() / float64(len(a.AGVs))
	}
	f.Sizes, f.Enough = append(f.Sizes, size), 0
	// The smallest fleet that no larger one betters by enough for each vehicle added.
	for i, s := range f.Sizes[:len(f.Sizes)-1] {
		if !slices.ContainsFunc(f.Sizes[i+1:], func(larger FleetSize) bool {
			needed := worthwhile * float64(larger.AGVs-s.AGVs)
			return float64(s.Makespan-larger.Makespan) > needed*float64(s.Makespan) ||
				s.Lateness-larger.Lateness > needed*f.Sizes[0].Lateness
		}) {
			f.Enough = s.AGVs
			return
		}
	}
}

// Verdict says where one more vehicle stops paying.
func (f Fleet) Verdict() string {
	if f.Enough == 0 {
		return words.T("The largest fleet tried still pays. Try larger ones.")
	}
	verdict := words.T("A fleet of %v is enough: further AGVs gain less than %v each, on average.", f.Enough,
		words.Percent(worthwhile))
	for i, s := range f.Sizes[1:] {
		if before := f.Sizes[i]; s.Lost > before.Lost && s.isWorseThan(before) {
			return verdict + " " + words.T("With %v the plan is worse than with %v: they are in each other's way.",
				s.AGVs, before.AGVs)
		}
	}
	return verdict
}

// isWorseThan leaves out differences so small that they may be the search's luck.
func (s FleetSize) isWorseThan(other FleetSize) bool {
	const luck = 1 + worthwhile/2
	if s.Lateness+other.Lateness > 0 {
		return s.Lateness > luck*other.Lateness
	}
	return float64(s.Makespan) > luck*float64(other.Makespan)
}

// Table returns the figures, under a row of headings.
func (f Fleet) Table(p *engine.Plant) [][]string {
	rows := [][]string{{words.T("AGVs"), words.T("Finish"), words.T("Late jobs"), words.T("Lateness"),
		words.T("AGV use"), words.T("Time lost")}}
	for _, s := range f.Sizes {
		rows = append(rows, []string{words.Count(s.AGVs), words.Moment(p, s.Makespan), words.Count(s.LateJobs),
			words.Duration(p, engine.Time(s.Lateness)), words.Percent(s.Use), words.Duration(p, s.Lost)})
	}
	for i := range rows {
		if p.Traffic != engine.ReservedTraffic {
			rows[i] = rows[i][:5]
		}
		if !words.HasDueDates(p) {
			rows[i] = slices.Delete(rows[i], 2, 4)
		}
	}
	return rows
}

// ParseSizes reads a list of numbers and ranges, such as 1-3, 6.
func ParseSizes(text string) ([]int, error) {
	var counts []int
	for part := range strings.SplitSeq(text, ",") {
		from, to, isRange := strings.Cut(strings.TrimSpace(part), "-")
		if !isRange {
			to = from
		}
		first, errFirst := strconv.Atoi(from)
		last, errLast := strconv.Atoi(to)
		if errFirst != nil || errLast != nil || first < 1 || last < first || last > LargestFleet {
			return nil, words.Fail("“%v” is not a range of fleet sizes. Type one such as 1-6, within 1 to %v.", text,
				LargestFleet)
		}
		for count := first; count <= last; count++ {
			counts = append(counts, count)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(counts))), nil
}
