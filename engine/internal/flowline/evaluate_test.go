package flowline

import (
	"slices"
	"testing"

	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

func randomLine(random *search.Random, isLoop bool) *Line {
	l, machines := &Line{Jobs: make([]shop.Job, 1), Rotation: int64(random.Below(3))}, 2+random.Below(5)
	for range machines {
		l.Machines = append(l.Machines, shop.Resource{Gaps: shop.NoGaps(1)})
		if isLoop {
			length := int64(random.Below(8))
			l.Legs = append(l.Legs, Leg{length, length})
		}
	}
	for range 2 + random.Below(12) {
		visits := make([]Visit, machines)
		for m := range visits {
			visits[m].Time = int64(random.Below(40))
			if isLoop {
				visits[m].Carry = l.Legs[m].Loaded
			}
		}
		l.Pallets = append(l.Pallets, Pallet{Visits: visits})
	}
	return l
}

func TestFastEvaluationsAgreeWithTimingEverything(t *testing.T) {
	for seed := range uint64(200) {
		random := search.NewRandom(seed, 0)
		l := randomLine(&random, seed%2 == 0)
		w, timer := &walker{Line: l, evaluator: newEvaluator(l), random: &random}, NewTimer(l)
		if _, slow := w.evaluator.(fullEvaluator); slow {
			t.Fatal("a plain line is not given a fast evaluator")
		}
		w.start(l.free())
		for range 100 {
			from, to := w.pair(len(w.sequence))
			w.attempt(from, to, random.Bits()&1 == 0, float64(random.Below(20)))
			if full := timer.Time(w.sequence); full != w.cost || l.Bound() > full.Makespan {
				t.Fatalf("seed %d: fast %v, full %v, bound %v", seed, w.cost, full, l.Bound())
			}
		}
	}
}

func TestReorderingInsideABlockNeverShortensALoop(t *testing.T) {
	for seed := range uint64(300) {
		random := search.NewRandom(seed, 0)
		l := randomLine(&random, true)
		timer, sequence := NewTimer(l), l.free()
		ends, before, shuffled := timer.blockEnds(sequence), timer.Time(sequence).Makespan, slices.Clone(sequence)
		for b := 1; b < len(ends); b++ {
			search.Shuffle(&random, shuffled[ends[b-1]+1:ends[b]])
		}
		if after := timer.Time(shuffled).Makespan; after < before {
			t.Fatalf("seed %d: blocks %v, %d became %d", seed, ends, before, after)
		}
	}
}

func TestSieveIsExactForPalletsThatShareNoBeat(t *testing.T) {
	compared := 0
	for seed := range uint64(200) {
		random := search.NewRandom(seed, 0)
		l := randomLine(&random, false) // its times are too short to be rounded
		carousel := newEvaluator(l).(*carouselEvaluator)
		w := &walker{Line: l, evaluator: carousel, random: &random}
		w.start(l.free())
		for round := range 100 {
			if round == 50 {
				w.start(l.free())
			}
			from, to := w.pair(len(w.sequence))
			estimate, before := carousel.sieve.estimate(w.sequence, from, to), w.cost.Makespan
			swap := random.Below(4) > 0
			if !w.attempt(from, to, swap, 30) || !swap || max(from-to, to-from) < len(l.Machines) {
				continue
			}
			compared++
			if estimate != float64(w.cost.Makespan-before) {
				t.Fatalf("seed %d: estimated %v, and %d became %d", seed, estimate, before, w.cost.Makespan)
			}
		}
	}
	if compared < 1000 {
		t.Errorf("only %d swaps were compared", compared)
	}
}
