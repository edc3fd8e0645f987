package solve

import (
	"slices"

	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
)

// savedDraft returns the saved plan. A step that it lacks follows at once on the one before.
func savedDraft(m *timeline.Model) []timeline.Booking {
	draft := m.Saved()
	for _, route := range m.Routes {
		time := m.Now
		for op := route.First; op <= route.Last; op++ {
			if b := &draft[op]; !m.Ops[op].Saved.Known {
				b.Start = max(time, m.Ops[op].NotBefore)
				b.End, b.Transfer.IsBooked = b.Start, false
			}
			time = draft[op].End
		}
	}
	return draft
}

// longestFirst returns a draft that puts first the steps with the most work ahead of them, on any machine.
// Noise, from 0 up, varies that order.
func longestFirst(m *timeline.Model, noise float64, random *search.Random) []timeline.Booking {
	draft, aheads := make([]timeline.Booking, len(m.Ops)), make([]int64, len(m.Jobs))
	meanWeight := m.MeanWeight()
	var aheadOf func(job int32) int64
	aheadOf = func(job int32) int64 {
		if aheads[job] > 0 {
			return aheads[job]
		}
		var after int64
		for _, follower := range m.Orders[job].Followers {
			after = max(after, aheadOf(follower))
		}
		if j := &m.Jobs[job]; m.Lateness && j.Weight > 0 {
			putOff := noise * tuning.PutOff * float64(m.Typical) * random.Exponential() * meanWeight / j.Weight
			after = max(after, 2*shop.Horizon-j.Due-int64(min(putOff, float64(shop.Horizon))))
		}
		aheads[job] = after + 1
		for _, route := range m.RoutesOf(job) {
			ahead := after
			for op := route.Last; op >= route.First; op-- {
				ahead += 1 + m.Ops[op].Choices[0].Time + int64(noise*float64(m.Typical)*random.Exponential())
				draft[op].Start, draft[op].End = -ahead, -ahead
			}
			aheads[job] = max(aheads[job], ahead)
		}
		return aheads[job]
	}
	for job := range int32(len(m.Jobs)) {
		aheadOf(job)
	}
	return draft
}

// oneByOne returns a draft in which each pallet goes all its way before the next, in random order and on any machine.
func oneByOne(m *timeline.Model, random *search.Random) []timeline.Booking {
	draft, pallets := make([]timeline.Booking, len(m.Ops)), allPallets(m)
	search.Shuffle(random, pallets)
	for turn, p := range pallets {
		for op := m.Routes[p].First; op <= m.Routes[p].Last; op++ {
			draft[op].Start, draft[op].End = int64(turn), int64(turn)
		}
	}
	return draft
}

// towardsPins returns a draft that puts first what leads to the soonest pin. Noise varies the order and frees machines.
func towardsPins(m *timeline.Model, saved []timeline.Booking, noise float64, random *search.Random) []timeline.Booking {
	draft := slices.Clone(saved)
	for _, route := range m.Routes {
		latest := timeline.Forever
		for op := route.Last; op >= route.First; op-- {
			b, o := &draft[op], &m.Ops[op]
			if o.Pinned {
				latest = b.Start
			} else {
				latest -= o.Choices[0].Time + int64(noise*float64(m.Typical)*random.Exponential())
				b.Start = min(b.Start+int64(noise*float64(m.Typical)*random.Normal()), latest)
				b.End = b.Start
			}
			if b.Transfer.IsBooked = false; random.Float() < noise/2 && !o.Pinned {
				b.Mode = 0
			}
			if op < route.Last && latest < timeline.Forever/2 {
				next := &draft[op+1].Transfer
				*next = timeline.Transfer{IsBooked: true, Vehicle: timeline.Nowhere, Leave: b.Start, Arrive: b.Start}
			}
		}
	}
	return draft
}

// draftOf returns a timetable as a draft. Its pallets are those given, or else all.
func draftOf(m *timeline.Model, timetable []shop.Work, pallets []int32, draft []timeline.Booking) []timeline.Booking {
	if draft == nil {
		draft = make([]timeline.Booking, len(m.Ops))
	}
	for rank, w := range timetable {
		if pallets != nil {
			w.Pallet = pallets[w.Pallet]
		}
		op := m.OpOf(w.Pallet, w.Step)
		if b := &draft[op]; w.IsTrip {
			b.Transfer = timeline.Transfer{IsBooked: true, Vehicle: w.Resource, Rank: int32(rank), Leave: w.Start,
				Arrive: w.End}
		} else {
			b.Work = timeline.Work{Mode: m.ModeOn(op, w.Resource), Machine: w.Resource, Rank: int32(rank),
				Start: w.Start, End: w.End}
		}
	}
	return draft
}

// timetableOf is the inverse of draftOf, but in no order.
func timetableOf(m *timeline.Model, plan []timeline.Booking) (timetable []shop.Work) {
	for p := range int32(len(m.Pallets)) {
		for step := range int32(len(m.Pallets[p].Steps)) {
			b := &plan[m.OpOf(p, step)]
			if x := &b.Transfer; x.IsBooked {
				timetable = append(timetable, shop.Work{Pallet: p, Step: step, IsTrip: true, Resource: x.Vehicle,
					Start: x.Leave, End: x.Arrive})
			}
			timetable = append(timetable, shop.Work{Pallet: p, Step: step, Resource: b.Machine, Start: b.Start,
				End: b.End})
		}
	}
	return timetable
}
