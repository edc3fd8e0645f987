package shop

// Earliest returns when work starts and ends on the resource: after the gap, which may pass before the work is ready.
// This is the one timing rule; the plain loops below are its special case for an endless clock.
func (r *Resource) Earliest(free, gap, ready, length int64) (start, end int64) {
	if r.Calendar == nil {
		start = max(free+gap, ready)
		return start, start + length
	}
	start = max(r.AfterGap(free, gap), ready)
	if r.Pauses {
		return r.Calendar.Run(start, length)
	}
	start = r.Calendar.Fit(start, length)
	return start, start + length
}

// drivesInOneGo tells a vehicle with no path, whose empty drives cannot pause as a changeover can.
func (r *Resource) drivesInOneGo() bool { return r.Loaded != nil && !r.Pauses }

// AfterGap returns when a changeover or an empty drive is over.
func (r *Resource) AfterGap(free, gap int64) int64 {
	switch {
	case gap == 0:
		return free
	case r.drivesInOneGo():
		return r.Calendar.Fit(free, gap) + gap
	}
	_, end := r.Calendar.Run(free, gap)
	return end
}

// NextWorking returns the first moment from a time on at which the resource works.
func (r *Resource) NextWorking(time int64) int64 {
	start, _ := r.Calendar.Run(time, 0)
	return start
}

// Done returns when work that has begun is over, pausing over any time off.
func (r *Resource) Done(start, work int64) int64 {
	_, end := r.Calendar.Run(start, work)
	return end
}

// Working returns the resource's working time between two moments.
func (r *Resource) Working(from, to int64) int64 { return r.Calendar.Working(from, to) }

// GapBefore places a changeover or an empty drive as late as it can be before the work that it serves.
// A drive that would then fall into time off is made as soon as the vehicle is free.
func (r *Resource) GapBefore(start, gap, free int64) (from, to int64) {
	switch {
	case gap == 0:
		return start, start
	case !r.drivesInOneGo():
		from = min(max(r.Calendar.Back(start, gap), free), start)
		return from, min(r.Done(from, gap), start)
	case r.Calendar.Fit(start-gap, gap) == start-gap:
		return start - gap, start
	}
	from = r.Calendar.Fit(free, gap)
	return from, from + gap
}

// WorksUntil returns when the resource next stops working, from a moment on.
func (r *Resource) WorksUntil(time int64) int64 { return r.Calendar.Until(time) }

// Latest is the inverse of Earliest: the last moment at which work can be ready and still end by a deadline.
func (r *Resource) Latest(deadline, length int64) int64 {
	if r.Pauses {
		return r.Calendar.Back(deadline, length)
	}
	return r.Calendar.FitBack(deadline, length)
}

// BeforeGap is the inverse of AfterGap: the last moment from which a gap is over by a deadline.
func (r *Resource) BeforeGap(deadline, gap int64) int64 {
	switch {
	case gap == 0:
		return deadline
	case r.drivesInOneGo():
		return r.Calendar.FitBack(deadline, gap)
	}
	return r.Calendar.Back(deadline, gap)
}
