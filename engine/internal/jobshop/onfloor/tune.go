package onfloor

import "flexplan/engine/internal/search"

// tunePolicy searches among the dispatcher's policies, for what is left of the budget.
func (s *solver) tunePolicy() {
	share, rounds := s.budget.Left(), float64(tuning.Rounds)
	for i := 0.0; i < rounds && s.going(); i++ {
		s.round(share/rounds*1.001, func(w *worker, quota *search.Quota) {
			w.best, w.policyCost = s.best, s.dispatched
			w.policy.CopyFrom(s.policy)
			w.tune(quota, 0.8-0.6*i/rounds, tuning.PolicyHeat*(1-i/rounds))
		})
		for _, w := range s.workers {
			if w.policyCost.Less(s.dispatched) {
				s.policy.CopyFrom(&w.policy)
				s.dispatched = w.policyCost
			}
		}
	}
}

// tune changes the policy a little at a time. A policy can be good by luck alone and hold up all that follow,
// so a trial may be later by about the share called heat.
func (w *worker) tune(quota *search.Quota, weightShare, heat float64) {
	for quota.Spend(w.effort()) {
		w.trialPolicy.CopyFrom(&w.policy)
		if w.ends == nil || w.random.Float() < weightShare {
			w.trialPolicy.VaryWeights(&w.random)
		} else {
			w.trialPolicy.VaryJobs(w.Model, w.ends, &w.random)
		}
		allowed := w.policyCost
		allowed.Lateness *= 1 + heat*w.random.Exponential()
		cost := w.Dispatch(&w.trialPolicy)
		w.note(nil)
		if !allowed.Less(cost) {
			w.policy, w.trialPolicy, w.policyCost = w.trialPolicy, w.policy, cost
		}
		if w.policyCost == cost || w.ends == nil && cost.Missed == 0 {
			w.ends = w.JobEnds(w.ends)
		}
		w.tell()
	}
}
