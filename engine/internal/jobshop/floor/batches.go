package floor

import "flexplan/engine/internal/shop"

// batches keeps the pallets of each batch waiting until those of the last have ended.
type batches struct {
	batch   int32 // the one that runs
	running int   // its pallets that have not ended
	ended   int64 // when the last of all so far did
}

func (f *Floor) resetBatches() {
	f.batches = batches{batch: -1}
	for p := 0; p < len(f.pallets) && f.ToolsChanged != nil; p++ {
		f.pallets[p].pending++
	}
}

func (f *Floor) endInBatch(last int32, release func(first int32)) {
	f.running, f.ended = f.running-1, max(f.ended, f.Leaves(last))
	if f.running == 0 {
		f.openBatch(release)
	}
}

// openBatch lets the next batch with any work in it go.
func (f *Floor) openBatch(release func(first int32)) {
	if f.ToolsChanged == nil {
		return
	}
	next := int32(shop.Nowhere)
	for _, pallet := range f.Pallets {
		if b := f.Jobs[pallet.Job].Batch; b > f.batch && (next == shop.Nowhere || b < next) {
			next = b
		}
	}
	for _, job := range f.Jobs {
		if job.Batch < next {
			f.ended = max(f.ended, job.PastEnd)
		}
	}
	for p, first := range f.Firsts {
		if f.Jobs[f.Pallets[p].Job].Batch != next {
			continue
		}
		if next > 0 {
			f.delay(first, f.ToolsChanged(f.ended))
		}
		f.batch, f.running = next, f.running+1
		f.countDown(first, release)
	}
}
