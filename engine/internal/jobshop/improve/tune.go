package improve

import (
	"flexplan/engine/internal/search"
)

// tune changes the policy a little at a time. Any change reshuffles a large plant, so a policy can be good by luck
// alone and hold up all that follow; a trial may therefore be later by about the share called heat.
func (w *searcher) tune(quota *search.Quota, weightShare, heat float64) {
	t := w.tuner
	t.Try(&t.Current)
	t.NoteEnds()
	for quota.Spend(int64(w.Size())/8 + 1) {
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
