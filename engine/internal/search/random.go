package search

import (
	"math"
	"math/bits"
)

// Random is a small generator (Wang Yi's wyrand) that inlines into a search's inner loop,
// where the interface call of math/rand would cost as much as the move it picks.
type Random struct {
	state uint64
	_     [56]byte // keeps the threads' generators on cache lines of their own
}

// NewRandom returns the generator for one of a seed's streams.
func NewRandom(seed uint64, stream int) Random {
	r := Random{state: seed}
	r.state = r.Bits() + uint64(stream)*0x9e3779b97f4a7c15
	return r
}

// Bits returns 64 random bits.
func (r *Random) Bits() uint64 {
	r.state += 0xa0761d6478bd642f
	hi, lo := bits.Mul64(r.state, r.state^0xe7037ed1a0b428db)
	return hi ^ lo
}

// Below returns a number from 0 to n-1.
func (r *Random) Below(n int) int { return int(r.Bits() >> 32 * uint64(n) >> 32) }

// Float returns a number in [0, 1).
func (r *Random) Float() float64 { return float64(r.Bits()>>11) / (1 << 53) }

// Normal returns a number with mean 0 and deviation 1, near enough to normal for a mutation.
func (r *Random) Normal() float64 { return 2 * (r.Float() + r.Float() + r.Float() - 1.5) }

// Exponential returns a number with mean 1. Times the temperature, it is how much worse annealing lets a move be.
func (r *Random) Exponential() float64 { return exponentials[r.Bits()%uint64(len(exponentials))] }

var exponentials = func() (table [1024]float64) {
	for i := range table {
		table[i] = -math.Log((float64(i) + 0.5) / float64(len(table)))
	}
	return table
}()

// Exp is within 6 % of math.Exp, rises steadily, and is far quicker (Schraudolph, "A fast, compact approximation
// of the exponential function").
func Exp(x float64) float64 {
	const one, perUnit = 1023 << 52, 1 << 52 / math.Ln2
	return math.Float64frombits(uint64(one + int64(min(max(x, -300), 300)*perUnit)))
}
