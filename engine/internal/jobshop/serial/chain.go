package serial

// Waiting appends the work of the window that could start sooner, or elsewhere, on the chain that decides when
// v starts. Only a change there can bring v forward.
func (l *List) Waiting(chain []int32, v int32) []int32 {
	for ; l.Inside(v); v = l.Cause(v) {
		n, t := &l.Nodes[v], &l.Tasks[v]
		l.OpenGate(n)
		if t.IsTrip || len(t.Step.Choices) > 1 || n.Start > l.Ready(n) {
			chain = append(chain, v)
		}
	}
	return chain
}
