package serial

import "flexplan/engine/internal/jobshop/graph"

// Waiting appends the work of the window that waits for a resource on the chain that decides when v starts.
// Only a change there can bring v forward.
func (l *List) Waiting(chain []int32, v int32) []int32 {
	for l.Inside(v) {
		n := &l.Nodes[v]
		if l.Tasks[v].IsTrip || len(l.Tasks[v].Step.Choices) > 1 || n.Start > l.Ready(n) {
			chain = append(chain, v)
		}
		if n.Start > l.Ready(n) && l.waitsForResource(n) {
			v = n.Prev
		} else if l.Nodes[n.Before].End >= n.Earliest {
			v = n.Before
		} else {
			break
		}
	}
	return chain
}

func (l *List) waitsForResource(n *graph.Node) bool {
	r, p := &l.Resources[n.Resource], &l.Nodes[n.Prev]
	return r.AfterGap(p.End, r.Gaps.At(p.To, n.From)) > l.Ready(n)
}
