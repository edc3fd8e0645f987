package jobshop

import (
	"math"
	"slices"

	"flexplan/engine/internal/search"
)

// The weights of a policy. Each says how many milliseconds of urgency one millisecond of its kind is worth.
const (
	aheadWeight      = iota // work that the pallet still has ahead makes it urgent
	changeoverWeight        // a machine prefers its present family
	emptyWeight             // a vehicle prefers a near pallet
	sizeWeight              // a large job of low priority gives way
	starvingWeight          // a vehicle prefers a pallet whose machine has little to do
	nextQueueWeight         // a machine prefers a pallet whose next machine has little to do
	briefWeight             // a machine prefers a short operation
	backlogWeight           // this and the rest choose among alternative machines
	rivalWeight
	lengthWeight
	carryWeight
	newFamilyWeight
	weightCount
)

var firstWeights = [weightCount]float64{
	aheadWeight: 1, changeoverWeight: 20, emptyWeight: 300, sizeWeight: 0.3, starvingWeight: 0.3, nextQueueWeight: 0.15, briefWeight: 1,
	backlogWeight: 0.2, rivalWeight: 4, lengthWeight: 5, carryWeight: 15, newFamilyWeight: 2,
}

// policy tells the dispatcher what to prefer. In a large plant with due dates, which job goes before which
// matters far more than any single swap on a machine, and one change to a policy moves a whole job.
type policy struct {
	weights [weightCount]float64
	offsets []float64 // by job
	keys    []float64 // by job: the least goes first
	cost    Cost
}

func (p *policy) copyFrom(q *policy) {
	p.weights, p.cost = q.weights, q.cost
	p.offsets, p.keys = append(p.offsets[:0], q.offsets...), append(p.keys[:0], q.keys...)
}

// tuner searches among policies.
type tuner struct {
	*dispatcher
	current, trial policy
	dues, sizes    []float64 // by job
	ends           []int64   // by job, under the current policy
}

func newTuner(g *graph) *tuner {
	jobs := len(g.Jobs)
	t := &tuner{dispatcher: newDispatcher(g), dues: make([]float64, jobs), sizes: make([]float64, jobs), ends: make([]int64, jobs)}
	t.current = policy{weights: firstWeights, offsets: make([]float64, jobs), keys: make([]float64, jobs)}
	if g.Lateness {
		var weights, dated float64
		for _, job := range g.Jobs {
			if job.Weight > 0 {
				weights, dated = weights+job.Weight, dated+1
			}
		}
		for p, first := range g.firsts {
			if j := g.Pallets[p].Job; g.Jobs[j].Weight > 0 {
				t.sizes[j] += t.ahead[first] * weights / dated / g.Jobs[j].Weight
			}
		}
		for j, job := range g.Jobs {
			if t.dues[j] = float64(job.Due); job.Weight == 0 {
				t.dues[j] = float64(Horizon)
			}
		}
	}
	t.try(&t.current)
	t.noteEnds()
	return t
}

func (t *tuner) try(p *policy) {
	for j := range p.keys {
		p.keys[j] = t.dues[j] + p.weights[sizeWeight]*t.sizes[j] + p.offsets[j]
	}
	t.run(p)
	p.cost = t.cost
}

func (t *tuner) noteEnds() {
	clear(t.ends)
	for p, last := range t.lasts {
		j := t.Pallets[p].Job
		t.ends[j] = max(t.ends[j], t.nodes[last].end)
	}
}

// tune changes the policy a little at a time. Any change reshuffles a large plant, so a policy can be good by luck
// alone and hold up all that follow; a trial may therefore be later by about the share called heat.
func (w *worker) tune(leg *search.Leg, weightShare, heat float64) {
	t := w.tuner
	t.try(&t.current)
	t.noteEnds()
	for leg.Spend(int64(w.size())/8 + 1) {
		t.trial.copyFrom(&t.current)
		if w.random.Float() < weightShare {
			t.varyWeights(&w.random)
		} else if w.random.Float() < 0.7 && t.Lateness {
			t.varyAllJobs(&w.random)
		} else {
			t.varyJobs(&w.random)
		}
		allowed := t.current.cost
		allowed.Lateness *= 1 + heat*w.random.Exponential()
		if t.try(&t.trial); !allowed.Less(t.trial.cost) {
			t.current, t.trial = t.trial, t.current
			t.noteEnds()
			w.note(leg)
		}
		w.tell()
	}
}

func (t *tuner) varyWeights(random *search.Random) {
	for range 1 + random.Below(3) {
		t.trial.weights[random.Below(weightCount)] *= math.Exp(0.7 * random.Normal())
	}
}

// varyJobs brings late jobs forward and lets those with time to spare give way; now and then it gives a late one up.
func (t *tuner) varyJobs(random *search.Random) {
	span := float64(slices.Max(t.ends) - t.Now)
	for range 1 + random.Below(1+len(t.Jobs)/30) {
		j := random.Below(len(t.Jobs))
		late := float64(t.ends[j] - t.Jobs[j].Due)
		switch {
		case !t.Lateness || t.Jobs[j].Weight == 0 || random.Below(3) == 0:
			t.trial.offsets[j] += random.Normal() * span * 0.1 * random.Float()
		default:
			t.trial.offsets[j] -= late * random.Float()
		}
	}
}

// varyAllJobs shifts every job at once, which a plant with thousands of them needs: those with time to spare give way,
// those that are a little late come forward, and those too late to be saved give way too.
func (t *tuner) varyAllJobs(random *search.Random) {
	span := float64(slices.Max(t.ends) - t.Now)
	yield, hurry, giveUp := random.Float()*0.3, random.Float()*0.5, span*random.Float()*random.Float()*0.3
	share := random.Float()
	for j, job := range t.Jobs {
		switch late := float64(t.ends[j] - job.Due); {
		case !t.Lateness || job.Weight == 0 || random.Float() > share:
		case late < 0:
			t.trial.offsets[j] -= late * yield
		case late < giveUp*job.Weight:
			t.trial.offsets[j] -= late * hurry
		default:
			t.trial.offsets[j] += late * yield
		}
	}
}
