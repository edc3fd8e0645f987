package jobshop

// piles holds any number of priority queues over items numbered from 1, each item in one queue at a time.
// A queue is known by its top, the item with the least key; none is the empty queue. They are skew heaps,
// which need no room of their own.
type piles []pileItem

type pileItem struct {
	key         float64
	left, right int32
}

func newPiles(items int) piles { return make(piles, items) }

func (p piles) push(top, item int32, key float64) int32 {
	p[item] = pileItem{key: key}
	return p.merge(top, item)
}

func (p piles) pop(top int32) int32 { return p.merge(p[top].left, p[top].right) }

func (p piles) merge(a, b int32) (top int32) {
	link := &top
	for a != none && b != none {
		if p[b].key < p[a].key {
			a, b = b, a
		}
		item := &p[a]
		*link, link = a, &item.left
		a, item.right = item.right, item.left
	}
	*link = a + b
	return top
}
