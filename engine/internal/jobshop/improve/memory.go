package improve

// memory is what a tabu search may not undo yet: for a pair of nodes, or a node and a resource,
// the iteration until which the first must not go before, or onto, the second.
// Pairs share entries by a hash, which keeps the table small; a clash only bars a move for a few iterations.
type memory struct {
	until [1 << 14]int32
	now   int32
}

func (m *memory) entry(a, b int32) *int32 {
	return &m.until[(uint32(a)*0x9e3779b1+uint32(b)*0x85ebca77)*0xc2b2ae3d>>18]
}

func (m *memory) bar(a, b, tenure int32) { *m.entry(a, b) = m.now + tenure }

func (m *memory) barred(a, b int32) bool { return *m.entry(a, b) > m.now }

func (m *memory) forget() {
	clear(m.until[:])
	m.now = 0
}
