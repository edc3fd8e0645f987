package timeline

import "flexplan/engine/internal/shop"

func (t *Timeline) earliestPhase(need *shop.Need, from, length, limit int64) (start, end int64) {
	return need.Earliest(&t.pools[need.Pool], from, length, limit)
}

func (t *Timeline) latestPhase(need *shop.Need, to, length, limit int64) (start, end int64) {
	return need.Latest(&t.pools[need.Pool], to, length, limit)
}

// staff gives a phase's people back to their crew, in its working time only. With a sign of -1 it takes them.
func (t *Timeline) staff(need *shop.Need, start, end int64, sign int32) {
	if need.Pool == shop.NoPool || start >= end {
		return
	}
	pool := &t.pools[need.Pool]
	for start < end {
		pause := min(need.Hours.Until(start), end)
		pool.Add(start, pause, sign*need.Amount)
		if pause == end {
			return
		}
		start, _ = need.Hours.Run(pause, 0)
	}
}

// equip is staff for the setup and the run, and for the operation's own fixture.
func (t *Timeline) equip(mode *Mode, w *Work, sign int32) {
	if mode.Setter == mode.Runner && w.SetUp == w.Run {
		t.staff(&mode.Runner, w.Start, w.End, sign)
	} else {
		t.staff(&mode.Setter, w.Start, w.SetUp, sign)
		t.staff(&mode.Runner, w.Run, w.End, sign)
	}
	t.give(mode.Fixture, w.Start, w.End, sign*shop.One)
}

// task is an operation in one mode and one gap, as its phases are looked for.
type task struct {
	*Mode
	changeover, setup int64 // their lengths after what comes before the gap
	fixtures          int32 // what must be free of its own fixture: twice as much if its pallet takes one too
	palletFixture     int32 // a pool
	places            int32 // the pool in which its pallet needs a place; none if it is there anyway
	like              *Work // an earlier booking, whose phases it keeps if it starts with that; may be nil
}

// earliestWork finds the first setup and run between two moments. The changeover is not its concern.
func (t *Timeline) earliestWork(k *task, from, limit int64, w *Work) bool {
	for from+k.setup+k.Run <= limit {
		if !t.earliestSetupAndRun(k, from, limit, w) {
			return false
		}
		from = w.Start
		if k.Fixture != shop.NoPool {
			from = t.pools[k.Fixture].After(w.Start, w.End, k.fixtures)
		}
		if from == w.Start && k.places != shop.NoPool {
			from = t.FreeFrom(k.places, w.Start, w.End+k.Wait)
		}
		if from == w.Start {
			return true
		}
	}
	return false
}

func (t *Timeline) earliestSetupAndRun(k *task, from, limit int64, w *Work) bool {
	if !k.Pauses && k.Occupies() {
		return t.earliestUnbroken(k, from, limit, w)
	}
	w.Start, w.SetUp = from, from
	if k.setup > 0 {
		w.Start, w.SetUp = t.earliestPhase(&k.Setter, from, k.setup, limit-k.Run)
	}
	keeps := k.like != nil && k.like.Start == w.Start
	w.Run, w.End = w.SetUp, w.SetUp
	if k.Run > 0 && w.SetUp+k.Run <= limit {
		if from = w.SetUp; keeps && k.setup > 0 && k.Setter.Pool != shop.NoPool {
			from = max(from, k.like.Run)
		}
		w.Run, w.End = t.earliestPhase(&k.Runner, from, k.Run, limit)
	}
	switch {
	case w.Run+k.Run > limit || w.End > limit:
		return false
	case k.setup == 0:
		w.Start, w.SetUp = w.Run, w.Run
	case w.SetUp < w.Run && !keeps:
		w.Start, w.SetUp = t.latestPhase(&k.Setter, w.Run, k.setup, w.Start)
	}
	return true
}

// earliestUnbroken is for a machine that cannot pause, even between the setup and the run.
func (t *Timeline) earliestUnbroken(k *task, from, limit int64, w *Work) bool {
	for from+k.setup+k.Run <= limit {
		start := t.unbrokenFrom(&k.Setter, from, k.setup)
		run := t.unbrokenFrom(&k.Runner, start+k.setup, k.Run)
		if run-k.setup == from {
			w.Start, w.SetUp, w.Run, w.End = from, run, run, run+k.Run
			return true
		}
		from = run - k.setup
	}
	return false
}

// unbrokenFrom returns a moment before which a phase cannot begin without a pause: the given one, if it can then.
func (t *Timeline) unbrokenFrom(need *shop.Need, from, length int64) int64 {
	if length == 0 {
		return from
	}
	if from = need.Hours.Fit(from, length); need.Pool == shop.NoPool {
		return from
	}
	return t.pools[need.Pool].After(from, from+length, need.Amount)
}

// latestWork is earliestWork in a mirror.
func (t *Timeline) latestWork(k *task, limit, to int64, w *Work) bool {
	for to-k.setup-k.Run >= limit {
		if !t.latestSetupAndRun(k, limit, to, w) {
			return false
		}
		to = w.End
		if k.Fixture != shop.NoPool {
			to = t.pools[k.Fixture].Before(w.Start, w.End, k.fixtures)
		}
		if to == w.End && k.places != shop.NoPool {
			to = t.FreeUntil(k.places, w.Start, w.End+k.Wait) - k.Wait
		}
		if to == w.End {
			return true
		}
	}
	return false
}

func (t *Timeline) latestSetupAndRun(k *task, limit, to int64, w *Work) bool {
	if !k.Pauses && k.Occupies() {
		return t.latestUnbroken(k, limit, to, w)
	}
	w.Run, w.End = to, to
	if k.Run > 0 {
		w.Run, w.End = t.latestPhase(&k.Runner, to, k.Run, limit+k.setup)
	}
	w.Start, w.SetUp = w.Run, w.Run
	if k.setup > 0 && w.Run >= limit {
		w.Start, w.SetUp = t.latestPhase(&k.Setter, w.Run, k.setup, limit)
	}
	if k.Run == 0 {
		w.Run, w.End = w.SetUp, w.SetUp
	}
	return w.Start >= limit
}

func (t *Timeline) latestUnbroken(k *task, limit, to int64, w *Work) bool {
	for to-k.setup-k.Run >= limit {
		end := t.unbrokenUntil(&k.Runner, to, k.Run)
		run := t.unbrokenUntil(&k.Setter, end-k.Run, k.setup)
		if run+k.Run == to {
			w.Start, w.SetUp, w.Run, w.End = run-k.setup, run, run, to
			return true
		}
		to = run + k.Run
	}
	return false
}

func (t *Timeline) unbrokenUntil(need *shop.Need, to, length int64) int64 {
	if length == 0 || to < 0 {
		return to
	}
	if to = need.Hours.FitBack(to, length) + length; need.Pool == shop.NoPool {
		return to
	}
	return t.pools[need.Pool].Before(to-length, to, need.Amount)
}

// prepare puts a changeover as late as it can be before its work, and reports whether the machine is free by then.
func (t *Timeline) prepare(k *task, free int64, w *Work) bool {
	w.Changeover, w.Changed = 0, 0
	if k.changeover == 0 {
		return true
	}
	if like := k.like; like != nil && like.Start == w.Start && like.Changeover >= max(free, 1) {
		w.Changeover, w.Changed = t.earliestPhase(&k.Setter, like.Changeover, k.changeover, w.Start)
		if w.Changed <= w.Start {
			return true
		}
	}
	w.Changeover, w.Changed = t.latestPhase(&k.Setter, w.Start, k.changeover, free)
	return w.Changeover >= free
}
