package compile

import (
	"flexplan/engine/plant"
)

// weightsOf returns, job by job, what a millisecond past the due date costs.
func weightsOf(p *plant.Plant) []float64 {
	lastRank := 1.0
	for _, job := range p.Jobs {
		if job.Priority != nil {
			lastRank = max(lastRank, *job.Priority)
		}
	}
	weights := make([]float64, len(p.Jobs))
	for j, job := range p.Jobs {
		switch {
		case job.Due == nil:
		case job.Priority == nil:
			weights[j] = 1
		case p.Priority == plant.ByRank:
			weights[j] = lastRank + 1 - *job.Priority
		default:
			weights[j] = *job.Priority
		}
	}
	return weights
}
