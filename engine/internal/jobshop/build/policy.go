package build

import (
	"math"
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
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
	leadWeight              // work that the guide starts long before its job ends is urgent
	backlogWeight           // this and the rest choose among alternative machines
	rivalWeight
	lengthWeight
	carryWeight
	newFamilyWeight
	guideWeight // the machine that the guide names, for each typical operation
	weightCount
)

var firstWeights = [weightCount]float64{
	aheadWeight: 1, changeoverWeight: 20, emptyWeight: 300, sizeWeight: 0.3, starvingWeight: 0.3,
	nextQueueWeight: 0.15, briefWeight: 1,
	backlogWeight: 0.2, rivalWeight: 4, lengthWeight: 5, carryWeight: 15, newFamilyWeight: 2,
}

// guidedWeights leave to a guide what it sees better.
var guidedWeights = [weightCount]float64{
	aheadWeight: 0.1, changeoverWeight: 20, emptyWeight: 400, sizeWeight: 0.01, starvingWeight: 0.002,
	nextQueueWeight: 0.03, briefWeight: 1, leadWeight: 1,
	backlogWeight: 0.2, rivalWeight: 4, lengthWeight: 5, carryWeight: 15, newFamilyWeight: 2, guideWeight: 50,
}

// policy tells the dispatcher what to prefer. In a large plant with due dates, which job goes before which
// matters far more than any single swap on a machine, and one change to a policy moves a whole job.
type policy struct {
	weights [weightCount]float64
	offsets []float64 // by job
	keys    []float64 // by job: the least goes first
	guide   *Guide    // may be nil
	Cost    shop.Cost
}

func (p *policy) CopyFrom(q *policy) {
	p.weights, p.guide, p.Cost = q.weights, q.guide, q.Cost
	p.offsets, p.keys = append(p.offsets[:0], q.offsets...), append(p.keys[:0], q.keys...)
}

// Tuner searches among policies.
type Tuner struct {
	*dispatcher
	Current, Trial policy
	dues, sizes    []float64 // by job
	ends           []int64   // by job, under the current policy
}

func NewTuner(g *graph.Graph) *Tuner {
	jobs := len(g.Jobs)
	t := &Tuner{dispatcher: newDispatcher(g), dues: make([]float64, jobs), sizes: make([]float64, jobs),
		ends: make([]int64, jobs)}
	t.Current = policy{weights: firstWeights, offsets: make([]float64, jobs), keys: make([]float64, jobs)}
	if g.Lateness {
		var weights, dated float64
		for _, job := range g.Jobs {
			if job.Weight > 0 {
				weights, dated = weights+job.Weight, dated+1
			}
		}
		for p, first := range g.Firsts {
			if j := g.Pallets[p].Job; g.Jobs[j].Weight > 0 {
				t.sizes[j] += t.ahead[first] * weights / dated / g.Jobs[j].Weight
			}
		}
		for j, job := range g.Jobs {
			t.dues[j] = float64(job.Due)
			if job.Weight == 0 {
				t.dues[j] = float64(shop.Horizon)
			}
		}
	}
	t.inheritDues()
	t.Try(&t.Current)
	t.NoteEnds()
	return t
}

// inheritDues makes a job due no later than those that wait for it.
func (t *Tuner) inheritDues() {
	for _, job := range slices.Backward(t.JobOrder) {
		for _, other := range t.Jobs[job].After {
			t.dues[other] = min(t.dues[other], t.dues[job])
		}
	}
}

func (t *Tuner) Try(p *policy) {
	dues := t.dues
	if p.guide != nil {
		dues = p.guide.ends
	}
	for j := range p.keys {
		p.keys[j] = dues[j] + p.weights[sizeWeight]*t.sizes[j] + p.offsets[j]
	}
	t.run(p)
	p.Cost = t.Cost
}

func (t *Tuner) NoteEnds() {
	clear(t.ends)
	for p, last := range t.Lasts {
		j := t.Pallets[p].Job
		t.ends[j] = max(t.ends[j], t.Leaves(last))
	}
}

// Follow makes the trial a fresh policy under a guide.
func (t *Tuner) Follow(guide *Guide) {
	t.Trial.CopyFrom(&t.Current)
	t.Trial.weights, t.Trial.guide = guidedWeights, guide
	clear(t.Trial.offsets)
}

func (t *Tuner) VaryWeights(random *search.Random) {
	for range 1 + random.Below(3) {
		t.Trial.weights[random.Below(weightCount)] *= math.Exp(0.7 * random.Normal())
	}
}

// VaryJobs brings late jobs forward and lets those with time to spare give way; now and then it gives a late one up.
func (t *Tuner) VaryJobs(random *search.Random) {
	span := float64(slices.Max(t.ends) - t.Now)
	for range 1 + random.Below(1+len(t.Jobs)/30) {
		j := random.Below(len(t.Jobs))
		late := float64(t.ends[j] - t.Jobs[j].Due)
		switch {
		case !t.Lateness || t.Jobs[j].Weight == 0 || random.Below(3) == 0:
			t.Trial.offsets[j] += random.Normal() * span * 0.1 * random.Float()
		default:
			t.Trial.offsets[j] -= late * random.Float()
		}
	}
}

// VaryAllJobs shifts every job at once, which a plant with thousands of them needs: those with time to spare give way,
// those that are a little late come forward, and those too late to be saved give way too.
func (t *Tuner) VaryAllJobs(random *search.Random) {
	span := float64(slices.Max(t.ends) - t.Now)
	yield, hurry, giveUp := random.Float()*0.3, random.Float()*0.5, span*random.Float()*random.Float()*0.3
	share := random.Float()
	for j, job := range t.Jobs {
		switch late := float64(t.ends[j] - job.Due); {
		case !t.Lateness || job.Weight == 0 || random.Float() > share:
		case late < 0:
			t.Trial.offsets[j] -= late * yield
		case late < giveUp*job.Weight:
			t.Trial.offsets[j] -= late * hurry
		default:
			t.Trial.offsets[j] += late * yield
		}
	}
}
