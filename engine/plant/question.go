package plant

// Question is what a search answers. The three kinds of System are questions too.
type Question string

// The questions beside scheduling.
const (
	Arranging Question = "layout"
	Batching  Question = "batches"
)

// Scheduling returns the question that Schedule answers for this plant.
func (p *Plant) Scheduling() Question {
	if p.System == "" {
		return Question(JobShop)
	}
	return Question(p.System)
}
