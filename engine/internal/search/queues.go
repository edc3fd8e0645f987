package search

// Queues holds any number of priority queues over items numbered from 1, each item in one queue at a time.
// A queue is known by its top, the item with the least key; 0 is the empty queue. They are skew heaps,
// which need no room of their own.
type Queues []queueItem

type queueItem struct {
	Key         float64
	left, right int32
}

func NewQueues(items int) Queues { return make(Queues, items) }

func (p Queues) Push(top, item int32, key float64) int32 {
	p[item] = queueItem{Key: key}
	return p.merge(top, item)
}

func (p Queues) Pop(top int32) int32 { return p.merge(p[top].left, p[top].right) }

func (p Queues) merge(a, b int32) (top int32) {
	link := &top
	for a != 0 && b != 0 {
		if p[b].Key < p[a].Key {
			a, b = b, a
		}
		item := &p[a]
		*link, link = a, &item.left
		a, item.right = item.right, item.left
	}
	*link = a + b
	return top
}
