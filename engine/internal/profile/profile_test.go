package profile

import (
	"math/rand/v2"
	"testing"
)

// ticks is the same step function, one moment at a time.
type ticks []int32

func (t ticks) after(from, to int, amount int32) int {
	for last := to - 1; last >= from; last-- {
		if t[last] < amount {
			for t[last] < amount {
				last++
			}
			return last
		}
	}
	return from
}

func (t ticks) before(from, to int, amount int32) int {
	for first := from; first < to; first++ {
		if t[first] < amount {
			for t[first-1] < amount {
				first--
			}
			return first
		}
	}
	return to
}

func TestAProfileAgreesWithCountingEveryMoment(t *testing.T) {
	const length = 2000
	random, p, plain := rand.New(rand.NewPCG(1, 2)), New([]Level{{}}), make(ticks, length+100)
	span := func() (from, to int) {
		from = 1 + random.IntN(length)
		return from, from + random.IntN(90)
	}
	for range 20_000 {
		from, to := span()
		change := int32(1 - 2*random.IntN(2))
		p.Add(int64(from), int64(to), change)
		for i := from; i < to; i++ {
			plain[i] += change
		}
		from, to = span()
		amount := min(0, plain[from]+int32(random.IntN(5))-3)
		if got, want := p.After(int64(from), int64(to), amount), plain.after(from, to, amount); got != int64(want) {
			t.Fatalf("After(%d, %d, %d) is %d, not %d", from, to, amount, got, want)
		}
		if got, want := p.Before(int64(from), int64(to), amount), plain.before(from, to, amount); got != int64(want) {
			t.Fatalf("Before(%d, %d, %d) is %d, not %d", from, to, amount, got, want)
		}
	}
}

func TestRoomPassesOverGapsThatAreTooShort(t *testing.T) {
	p := New([]Level{{Amount: 1}})
	p.Add(5, 10, -1)
	p.Add(14, 20, -1)
	p.Add(40, Forever, -1)
	for length, want := range map[int64]int64{3: 2, 4: 10, 5: 20, 21: Forever} {
		if got := p.Room(2, length, 1); got != want {
			t.Errorf("room for %d is at %d, not %d", length, got, want)
		}
	}
}
