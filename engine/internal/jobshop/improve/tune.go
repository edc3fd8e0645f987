package improve

import (
	"flexplan/engine/internal/jobshop/build"
	"flexplan/engine/internal/search"
)

// tune changes the policy a little at a time. Any change reshuffles a large plant, so a policy can be good by luck
// alone and hold up all that follow; a trial may therefore be later by about the share called heat.
func (w *searcher) tune(quota *search.Quota, weightShare, heat float64) {
	t := w.tuner
	t.Try(&t.Current)
	t.NoteEnds()
	for quota.Spend(int64(w.Size()) + 1) {
		t.Trial.CopyFrom(&t.Current)
		if w.Random.Float() < weightShare {
			t.VaryWeights(&w.Random)
		} else if w.Random.Float() < 0.7 && t.Lateness {
			t.VaryAllJobs(&w.Random)
		} else {
			t.VaryJobs(&w.Random)
		}
		allowed := t.Current.Cost
		allowed.Lateness *= 1 + heat*w.Random.Exponential()
		t.Try(&t.Trial)
		if !allowed.Less(t.Trial.Cost) {
			t.Current, t.Trial = t.Trial, t.Current
			t.NoteEnds()
			w.Note(quota)
		}
		w.Tell()
	}
}

// tryGuides lets the dispatcher follow rough-cut plans, and goes on with one that does better than its present policy.
// How much of the capacity can be put to use is not known beforehand, so the threads try several shares.
func (w *searcher) tryGuides(quota *search.Quota, threads int) {
	t, end := w.tuner, w.Best.Cost.Makespan
	for i := w.Thread; i < len(tuning.Uses) && quota.Spend(40*int64(w.Size())); i += threads {
		guide := build.NewGuide(w.Model, end, tuning.Uses[i], tuning.RoughCut, quota)
		if guide == nil {
			return
		}
		t.Follow(guide)
		t.Try(&t.Trial)
		if t.Trial.Cost.Less(t.Current.Cost) {
			t.Current, t.Trial = t.Trial, t.Current
			w.Note(quota)
			w.Tell()
		}
	}
}

// tunePolicy searches among the dispatcher's policies. In a large plant, which job goes before which matters more
// than any move on one resource.
func (s *solver) tunePolicy(share float64) {
	const rounds, roundsOnWeights = 10, 2
	for i := 0; i < rounds && s.Going(); i++ {
		s.round(share/rounds, func(w *searcher, quota *search.Quota) {
			if w.tuner == nil {
				w.tuner = build.NewTuner(w.Graph)
			}
			w.Load(s.Best)
			w.StartHere()
			if i == 0 && s.Best.Cost.Lateness > s.Target.Lateness {
				w.tryGuides(quota, len(s.searchers))
			}
			weightShare := 0.4
			if i < roundsOnWeights {
				weightShare = 0.9
			}
			w.tune(quota, weightShare, tuning.TuningHeat*(1-float64(i)/rounds))
		})
		s.shareBestPolicy()
	}
}

func (s *solver) shareBestPolicy() {
	leader := &s.searchers[0].tuner.Current
	for _, w := range s.searchers {
		if w.tuner.Current.Cost.Less(leader.Cost) {
			leader = &w.tuner.Current
		}
	}
	for _, w := range s.searchers {
		w.tuner.Current.CopyFrom(leader)
	}
}

// seedByPolicy makes the graph hold the plan of a policy that is tuned afresh.
func (w *searcher) seedByPolicy(quota *search.Quota) {
	w.tuner = build.NewTuner(w.Graph)
	w.StartHere()
	w.tune(quota, 0.3, tuning.TuningHeat)
	w.Load(w.Best)
}
