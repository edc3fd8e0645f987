package importers

import (
	"flexplan/importers/internal/convert"
	"flexplan/importers/internal/recognise"
)

// Fact is what the shop floor reports of a step. What it does not say is nil, 0 or empty.
type Fact = convert.Fact

// Facts reads a source as reports on a book's jobs: each row a job and a step, with any of a pallet, a machine,
// a start, an end and the pieces done.
func (r Reading) Facts(about *Book, s *Source) ([]Fact, Problems) {
	read := recognise.Import(about.inner, s.inner, "Plan", r.options())
	if len(read.Problems.Mistakes()) > 0 {
		return nil, read.Problems
	}
	facts, problems := convert.Facts(about.inner, read.Tables[0])
	return facts, append(read.Problems, problems...)
}
