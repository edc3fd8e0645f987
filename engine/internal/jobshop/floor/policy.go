package floor

import (
	"math"
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// The weights of a policy. Most say how many milliseconds of urgency one millisecond of their kind is worth.
const (
	aheadWeight      = iota // work that the pallet still has ahead makes it urgent
	guideWeight             // so does work that the guide starts long before its job ends
	changeoverWeight        // a machine prefers what it is set up for
	followWeight            // and is brought what suits the last pallet that it was brought
	backlogWeight           // a pallet goes where there is little to do
	lengthWeight            // and to the quicker machine
	driveWeight             // a vehicle prefers a short drive
	reliefWeight            // and a pallet that stands where places are scarce, for each typical operation
	strayWeight             // the guide's machine is preferred, likewise
	lowWeight               // the share of its battery at which a vehicle goes to charge
	fullWeight              // and the share that it then charges to
	weightCount
)

var firstWeights = [weightCount]float64{aheadWeight: 1, guideWeight: 0.5, changeoverWeight: 20, followWeight: 10,
	backlogWeight: 3, lengthWeight: 10, driveWeight: 30, reliefWeight: 20, strayWeight: 1, lowWeight: 0.15,
	fullWeight: 0.6}

// A plan is cut into so many epochs. Any change to a policy reshuffles all that follows, so one that holds only from
// some time on keeps the luck that the plan has had until then.
const epochs = 24

// Policy tells Dispatch what to prefer.
type Policy struct {
	Manner
	Guide   *Guide
	loyal   bool // pallets wait for the guide's machines
	weights [weightCount]float64
	tilts   [epochs][weightCount]float32 // by epoch: the logarithms of factors on the weights
	epoch   float64                      // its length
	ends    []float64                    // by job: when it is meant to end
	planned []float64                    // by job: when the guide has it end
}

// NewPolicy returns a policy that aims at the ends of jobs which a guide has.
func NewPolicy(m *graph.Model, guide *Guide) *Policy {
	p := &Policy{Manner: Manner{Cautious: m.HasVehicles(), Fill: 0.2}, Guide: guide, weights: firstWeights}
	p.planned = make([]float64, len(m.Jobs))
	for i, last := range m.Lasts {
		job := m.Pallets[i].Job
		p.planned[job] = max(p.planned[job], guide.Keys[last])
	}
	p.ends, p.epoch = append(p.ends, p.planned...), max(1, (slices.Max(p.planned)-float64(m.Now))/epochs)
	return p
}

// LoyalPolicy returns one that keeps to a guide's machines and order wherever that leaves nothing idle.
func LoyalPolicy(m *graph.Model, guide *Guide, manner Manner) *Policy {
	p := NewPolicy(m, guide)
	p.Manner = manner
	p.weights = [weightCount]float64{aheadWeight: 0.01, guideWeight: 1, changeoverWeight: 0.3, followWeight: 0.1,
		backlogWeight: 0.02,
		lengthWeight:  1, driveWeight: 0.5, reliefWeight: 0.1, strayWeight: 1, lowWeight: 0.15, fullWeight: 0.6}
	if manner.Saved {
		p.weights[lowWeight] = 0
	}
	p.loyal = true
	return p
}

// CopyFrom makes the policy the same as another.
func (p *Policy) CopyFrom(q *Policy) {
	ends := append(p.ends[:0], q.ends...)
	*p = *q
	p.ends = ends
}

// VaryWeights changes a few weights.
func (p *Policy) VaryWeights(random *search.Random) {
	for range 1 + random.Below(3) {
		p.weights[random.Below(weightCount)] *= math.Exp(0.7 * random.Normal())
	}
	if random.Below(8) == 0 {
		p.Cautious = !p.Cautious
	} else if random.Below(16) == 0 {
		p.loyal = !p.loyal
	}
}

// VaryEpoch changes the weights in one epoch, at about a share of the way through the plan.
func (p *Policy) VaryEpoch(share float64, random *search.Random) {
	tilts := &p.tilts[min(epochs-1, max(0, int(share*epochs+random.Normal())))]
	for range 3 {
		tilts[changeoverWeight+random.Below(lowWeight-changeoverWeight)] += float32(0.7 * random.Normal())
	}
}

// enterEpoch brings the weights up to date with the time.
func (f *Floor) enterEpoch() {
	epoch := min(epochs-1, max(0, int(float64(f.now-f.Now)/f.policy.epoch)))
	for i := 0; i < weightCount && epoch != f.epoch; i++ {
		f.weights[i] = f.policy.weights[i] * math.Exp(float64(f.policy.tilts[epoch][i]))
	}
	f.epoch = epoch
}

// VaryJobs brings late jobs forward, lets those with time to spare give way, and gives up some that are far too late.
func (p *Policy) VaryJobs(m *graph.Model, ends []int64, random *search.Random) {
	var span float64
	for _, end := range ends {
		span = max(span, float64(end-m.Now))
	}
	yield, hurry, giveUp := random.Float()*0.4, random.Float()*0.6, span*random.Float()*random.Float()*0.4
	share := random.Float() * random.Float()
	for j, job := range m.Jobs {
		switch late := float64(ends[j] - job.Due); {
		case random.Float() > share:
		case !m.Lateness || job.Weight == 0:
			p.ends[j] += random.Normal() * span * 0.1 * yield
		case late < 0:
			p.ends[j] -= late * yield
		case late < giveUp*job.Weight:
			p.ends[j] -= late * hurry
		default:
			p.ends[j] += late * yield
		}
	}
}

// JobEnds returns when each job has ended in the last run.
func (f *Floor) JobEnds(ends []int64) []int64 {
	ends = append(ends[:0], make([]int64, len(f.Jobs))...)
	for p, last := range f.Lasts {
		job := f.Pallets[p].Job
		ends[job] = max(ends[job], f.Leaves(last))
	}
	return ends
}

// rate works out how urgent each node is. The least goes first.
func (f *Floor) rate() {
	p := f.policy
	f.aims = append(f.aims[:0], p.ends...)
	for i := len(f.JobOrder) - 1; i >= 0; i-- {
		job := f.JobOrder[i]
		for _, other := range f.Jobs[job].After {
			f.aims[other] = min(f.aims[other], f.aims[job]-(p.planned[job]-p.planned[other])/2)
		}
	}
	for i, pallet := range f.Pallets {
		ahead, pinned := 0.0, math.Inf(1)
		for v := f.Lasts[i]; v >= f.Firsts[i]; v-- {
			if t := &f.Tasks[v]; !t.IsTrip {
				ahead += float64(t.Step.Choices[0].Time + t.Step.Choices[0].Wait())
				if t.Step.Pinned {
					pinned = float64(t.Booking.Start - 10*shop.Horizon)
				}
			}
			lead := p.planned[pallet.Job] - p.Guide.Keys[f.operationOf(v)]
			f.urgency[v] = min(pinned, f.aims[pallet.Job]-p.weights[aheadWeight]*ahead-p.weights[guideWeight]*lead)
		}
	}
}
