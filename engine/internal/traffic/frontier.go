package traffic

// candidate is a label that has yet to be expanded. Its keys count in this order.
type candidate struct {
	bound, effort, left int64
	label               int32
}

func (c *candidate) before(d *candidate) bool {
	if c.bound != d.bound {
		return c.bound < d.bound
	}
	return c.effort < d.effort || c.effort == d.effort && c.left < d.left
}

// frontier is a binary heap. container/heap would box every candidate.
type frontier []candidate

func (f *frontier) push(c candidate) {
	*f = append(*f, c)
	heap, i := *f, len(*f)-1
	for ; i > 0 && c.before(&heap[(i-1)/2]); i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = c
}

func (f *frontier) pop() (label int32) {
	heap, last := *f, len(*f)-1
	label, *f = heap[0].label, heap[:last]
	i := 0
	for child := 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && heap[child+1].before(&heap[child]) {
			child++
		}
		if !heap[child].before(&heap[last]) {
			break
		}
		heap[i] = heap[child]
	}
	heap[i] = heap[last]
	return label
}
