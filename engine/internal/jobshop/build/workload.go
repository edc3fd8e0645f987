package build

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/shop"
)

const bandCount = 16

// workload is the work that each machine can still expect, by bands of urgency. Work that has no machine yet counts
// in equal parts on all that can do it. A queue shows only what is on its way; the outlook also keeps work
// that has a choice off a machine that equally urgent work is going to need.
type workload struct {
	loads [][bandCount]float64 // by machine
	bands []int32              // by job; 0 is the most urgent
	jobs  []int32              // the most urgent first
}

func newWorkload(s *shop.Shop) workload {
	o := workload{loads: make([][bandCount]float64, s.Machines), bands: make([]int32, len(s.Jobs)),
		jobs: make([]int32, len(s.Jobs))}
	for j := range o.jobs {
		o.jobs[j] = int32(j)
	}
	return o
}

// reset expects all of the shop's work. Jobs with lesser keys are more urgent, and equal keys share a band.
func (o *workload) reset(stage *shop.Shop, keys []float64) {
	slices.SortFunc(o.jobs, func(a, b int32) int { return cmp.Compare(keys[a], keys[b]) })
	for rank, j := range o.jobs {
		o.bands[j] = int32(rank * bandCount / len(o.jobs))
		if rank > 0 && keys[j] == keys[o.jobs[rank-1]] {
			o.bands[j] = o.bands[o.jobs[rank-1]]
		}
	}
	clear(o.loads)
	for p := range stage.Pallets {
		pallet := &stage.Pallets[p]
		for s := range pallet.Steps {
			o.spread(pallet.Job, pallet.Steps[s].Choices, 1)
		}
	}
}

// spread adds a step to the machines that can do it, or with -1 takes it off them.
func (o *workload) spread(job int32, choices []shop.Choice, sign float64) {
	part := sign / float64(len(choices))
	for _, choice := range choices {
		o.add(job, choice.Machine, part*float64(choice.Time))
	}
}

func (o *workload) add(job, machine int32, work float64) { o.loads[machine][o.bands[job]] += work }

// rivals returns the machine's expected work that is at least as urgent as the job.
func (o *workload) rivals(job, machine int32) (work float64) {
	for _, load := range o.loads[machine][:o.bands[job]+1] {
		work += load
	}
	return work
}
