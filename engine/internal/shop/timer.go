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

// AfterGap returns when a changeover, which may pause, or an empty drive, which may not, is over.
func (r *Resource) AfterGap(free, gap int64) int64 {
	switch {
	case gap == 0:
		return free
	case r.Loaded != nil:
		return r.Calendar.Fit(free, gap) + gap
	}
	_, end := r.Calendar.Run(free, gap)
	return end
}
