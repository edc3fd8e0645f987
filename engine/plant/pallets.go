package plant

import "cmp"

// Pallets returns the number of pallets that the job is split into.
func (j *Job) Pallets() int {
	if j.Split != nil {
		return len(j.Split)
	}
	if j.PerPallet <= 0 {
		return 1
	}
	return (max(j.Quantity, 1)-1)/j.PerPallet + 1
}

// Pieces returns the pieces on a pallet, counted from 1. The last takes the rest.
func (j *Job) Pieces(pallet int) int {
	if pallet >= 1 && pallet <= len(j.Split) {
		return j.Split[pallet-1]
	}
	if j.PerPallet <= 0 {
		return max(j.Quantity, 1)
	}
	return min(j.PerPallet, max(j.Quantity, 1)-(pallet-1)*j.PerPallet)
}

// mostPallets is more than a plant can have, and bounds what a mistyped quantity costs.
const mostPallets = 100_001

// Keep sets Split so that the pallets which have begun keep their pieces, which are given by pallet number.
// The rest of the Quantity goes on the other pallets. Where that leaves a number with no pieces, the later pallets
// move up, and the result gives each kept pallet's new number.
func (j *Job) Keep(begun map[int]int) (numbers map[int]int) {
	j.Split, numbers = nil, map[int]int{}
	rest, last := max(j.Quantity, 1), 0
	for pallet, pieces := range begun {
		rest, last = rest-pieces, max(last, pallet)
	}
	var split []int
	usual := true
	for pallet := 1; (rest > 0 || pallet <= last) && pallet <= mostPallets; pallet++ {
		pieces, kept := begun[pallet]
		if kept {
			numbers[pallet] = len(split) + 1
		} else {
			pieces = min(rest, cmp.Or(j.PerPallet, rest))
			rest -= max(pieces, 0)
		}
		if pieces > 0 {
			split = append(split, pieces)
			usual = usual && pieces == j.Pieces(len(split))
		}
	}
	if !usual || len(split) != j.Pallets() {
		j.Split = split
	}
	return numbers
}
