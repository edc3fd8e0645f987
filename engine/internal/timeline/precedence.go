package timeline

// JobEnd returns when a job ends, as far as its pallets are placed to their ends.
func (t *Timeline) JobEnd(job int32) int64 {
	end := t.Jobs[job].PastEnd
	for _, route := range t.RoutesOf(job) {
		end = max(end, t.Done(route.Last))
	}
	return end
}

// Begins returns when a pallet's first operation starts, which must be placed.
func (t *Timeline) Begins(pallet int32) int64 {
	route := &t.Routes[pallet]
	if first := &t.Bookings[route.First]; route.FromStore && first.Transfer.IsBooked {
		return first.Transfer.Leave
	}
	return t.Bookings[route.First].Start
}

// Released returns when a pallet may begin, or go on from where the past has left it.
func (t *Timeline) Released(pallet int32) int64 {
	p := &t.Pallets[pallet]
	time := max(p.Ready, t.Now)
	for _, job := range t.Jobs[p.Job].After {
		if !p.Begun {
			time = max(time, t.JobEnd(job))
		}
	}
	return time
}

// BatchOpens returns when the batches before a job's are over and the tools are changed.
func (t *Timeline) BatchOpens(job int32) int64 {
	if t.ToolsChanged == nil || t.Jobs[job].Batch == 0 {
		return 0
	}
	var end int64
	for _, other := range t.Orders[job].Awaited[len(t.Jobs[job].After):] {
		end = max(end, t.JobEnd(other))
	}
	return t.ToolsChanged(end)
}

// Source returns where and from when a pallet is ready for an operation. The step before must be placed.
func (t *Timeline) Source(op int32) (machine int32, ready int64) {
	o := &t.Ops[op]
	route := &t.Routes[o.Pallet]
	switch {
	case op > route.First:
		return t.Bookings[op-1].Machine, t.Done(op - 1)
	case route.FromStore:
		return route.Origin, max(t.Released(o.Pallet), t.BatchOpens(o.Job))
	}
	return route.Origin, t.Released(o.Pallet)
}

// NotBefore returns a moment before which an operation must not start, wherever its pallet is.
func (t *Timeline) NotBefore(op int32) int64 {
	o := &t.Ops[op]
	if t.ToolsChanged != nil && op == t.Routes[o.Pallet].First {
		return max(o.NotBefore, t.BatchOpens(o.Job))
	}
	return o.NotBefore
}

// IsEarly reports whether a pallet is placed before the end of something that it must wait for.
func (t *Timeline) IsEarly(pallet int32) bool {
	first := t.Routes[pallet].First
	if !t.Bookings[first].IsPlaced() {
		return false
	}
	_, ready := t.Source(first)
	return t.Begins(pallet) < ready || t.Bookings[first].Start < t.NotBefore(first)
}

// AwaitedUntil returns by when a job must end, for the placed work of those that wait for it.
func (t *Timeline) AwaitedUntil(job int32) int64 {
	limit := Forever
	for _, follower := range t.Orders[job].Followers {
		order := &t.Orders[follower]
		if t.Jobs[follower].Batch != t.Jobs[job].Batch {
			return t.JobEnd(job)
		}
		for p := order.FirstPallet; p < order.PalletsEnd; p++ {
			if !t.Pallets[p].Begun && t.Bookings[t.Routes[p].First].IsPlaced() {
				limit = min(limit, t.Begins(p))
			}
		}
	}
	return limit
}
