package dated

import "sort"

// propose lets an operation pass work before it on its machine, or that work fall behind it. It gives some of one
// job's operations new keys, and reports whether there was a move.
func (a *Annealer) propose() bool {
	if len(a.chain) == 0 || a.random.Bits()&3 == 0 {
		a.drawChain()
	}
	v := a.list[a.random.Below(len(a.list))]
	if len(a.chain) > 0 && a.random.Float() < a.Focus {
		v = a.chain[a.random.Below(len(a.chain))]
	}
	passed := a.before[v]
	if passed == 0 {
		return false
	}
	for a.before[passed] != 0 && a.random.Float() < a.Farther {
		passed = a.before[passed]
	}
	by := a.keys[passed] - a.keys[v] - 1
	if a.random.Bits()&1 == 0 {
		v, by = passed, -by
	}
	a.moved = a.moved[:0]
	if a.random.Float() < a.WholeJob {
		by = int32(float64(by) * (1 + a.Overshoot*a.random.Exponential()))
		for u := a.ops[v].first; u <= a.ops[v].last; u++ {
			a.moved, a.newKeys[u] = append(a.moved, u), a.keys[u]+by
		}
	} else {
		a.carry(v, a.keys[v]+by, a.random.Float() < a.Following)
	}
	return true
}

// drawChain lists the work that waits for its machine, on the chain that decides when one of the late jobs ends.
func (a *Annealer) drawChain() {
	var v int32
	var weights float64
	for _, last := range a.lasts {
		if op := &a.ops[last]; a.ends[last] > op.due {
			if weights += float64(op.weight); a.random.Float()*weights < float64(op.weight) {
				v = last
			}
		}
	}
	for a.chain = a.chain[:0]; v != 0; {
		op := &a.ops[v]
		switch start := a.ends[v] - op.length; {
		case v != op.first && a.ends[v-1] == start:
			v--
		case a.before[v] != 0:
			a.chain, v = append(a.chain, v), a.before[v]
		default:
			return
		}
	}
}

// carry gives an operation a new key, and its job's other work as far as that asks. Later work may follow closely.
func (a *Annealer) carry(v, key int32, closely bool) {
	first, last := v, v
	a.newKeys[v] = key
	for ; first > a.ops[v].first; first-- {
		latest := a.newKeys[first] - a.ops[first].length - a.ops[first-1].length
		if a.keys[first-1] <= latest {
			break
		}
		a.newKeys[first-1] = latest
	}
	for ; last < a.ops[v].last; last++ {
		soonest := a.newKeys[last] + a.ops[last].length + a.ops[last+1].length
		if a.keys[last+1] >= soonest && !closely {
			break
		}
		a.newKeys[last+1] = soonest
	}
	for u := first; u <= last; u++ {
		a.moved = append(a.moved, u)
	}
}

// merge writes the stretch of the list that the new keys change into the trial, and returns its ends.
func (a *Annealer) merge() (first, end int) {
	moved := a.moved
	head, tail := moved[0], moved[len(moved)-1]
	least, most := min(a.keys[head], a.newKeys[head]), max(a.keys[tail], a.newKeys[tail])
	first = sort.Search(len(a.list), func(i int) bool { return a.keys[a.list[i]] >= least })
	at := first
	for end = first; end < len(a.list) && a.keys[a.list[end]] <= most; end++ {
		v := a.list[end]
		if uint32(v-head) <= uint32(tail-head) {
			continue
		}
		for ; len(moved) > 0 && a.newKeys[moved[0]] < a.keys[v]; moved = moved[1:] {
			a.trial[at] = moved[0]
			at++
		}
		a.trial[at] = v
		at++
	}
	copy(a.trial[at:], moved)
	return first, end
}
