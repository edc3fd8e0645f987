package flowline

import (
	"math"
	"slices"
)

// sieve turns away most swaps on a carousel before they are priced. A pallet lengthens the plan by as much as its
// operations outlast the others of their beats. The sieve adds that up on rounded times, four machines to a word.
// It is right to within the rounding for pallets that share no beat, and an estimate for the rest.
type sieve struct {
	words  int      // for each pallet or position
	unit   float64  // of the rounded times
	times  []uint64 // by pallet
	others []uint64 // by position: the longest operation beside each of its own
	adds   []int64  // by position: what the pallet that is there now adds to the plan
}

const (
	lanes, laneBits = 4, 16
	laneOnes        = 0x0001_0001_0001_0001
	laneTops        = laneOnes << (laneBits - 1)
)

func newSieve(times [][]int64) *sieve {
	machines, longest := len(times[0]), int64(1)
	for _, row := range times {
		longest = max(longest, slices.Max(row))
	}
	// A whole pallet's rounded times fit into one lane, so no sum spills over.
	s := &sieve{words: (machines + lanes - 1) / lanes,
		unit: math.Ceil(float64(longest) * float64(machines) / math.MaxInt16)}
	s.times, s.others, s.adds = make([]uint64, len(times)*s.words), make([]uint64, len(times)*s.words),
		make([]int64, len(times))
	for pallet, row := range times {
		for m, time := range row {
			s.set(s.times, pallet, m, s.round(time))
		}
	}
	return s
}

func (s *sieve) round(time int64) uint64 { return uint64(float64(time) / s.unit) }

func (s *sieve) set(table []uint64, row, machine int, rounded uint64) {
	word, shift := &table[row*s.words+int(uint(machine)/lanes)], uint(machine)%lanes*laneBits
	*word = *word&^(math.MaxUint16<<shift) | rounded<<shift
}

// update follows a change of one beat, in which the machines from first to last have a pallet.
func (s *sieve) update(b, first, last int, old, now *beat) {
	if old.machine >= 0 {
		s.adds[b-old.machine] -= old.longest - old.second
	}
	if old.longest != now.longest || old.machine != now.machine {
		longest := s.round(now.longest)
		for m := first; m <= last; m++ {
			s.set(s.others, b-m, m, longest)
		}
	}
	if now.machine >= 0 {
		s.adds[b-now.machine] += now.longest - now.second
		s.set(s.others, b-now.machine, now.machine, s.round(now.second))
	}
}

// outlast returns, lane by lane, how much longer a time is than another, or 0.
func outlast(times, others uint64) uint64 {
	difference := (times | laneTops) - others
	longer := difference & laneTops
	return difference & (longer - longer>>(laneBits-1))
}

// estimate returns how much longer the plan gets when the pallets at two positions are swapped.
func (s *sieve) estimate(sequence []int, one, other int) float64 {
	n := s.words
	here, there := s.others[one*n:][:n], s.others[other*n:][:n]
	leaving, coming := s.times[sequence[one]*n:][:n], s.times[sequence[other]*n:][:n]
	var sums uint64
	for i := range here {
		sums += outlast(coming[i], here[i]) + outlast(leaving[i], there[i])
	}
	added := int64(sums * laneOnes >> (64 - laneBits))
	return float64(added)*s.unit - float64(s.adds[one]+s.adds[other])
}
