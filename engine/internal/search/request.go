package search

// Auto is Flexplan's own method for every question.
const Auto = "auto"

// Request says how to search.
type Request struct {
	Budget     Budget
	Method     string
	Parameters Parameters
}

// Ending says whether a search stopped before its budget did.
type Ending struct {
	Proven   bool // no result can be better
	Finished bool // the method came to its own end
}

// Parameters are a named method's settings, with every default filled in.
type Parameters map[string]float64

// Int returns a parameter that counts something.
func (p Parameters) Int(name string) int { return int(p[name]) }
