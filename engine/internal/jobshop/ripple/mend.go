package ripple

import (
	"slices"

	"flexplan/engine/internal/shop"
)

// CanMend reports whether every pallet has a place for all of its work in the saved plan, or for none.
func CanMend(s *shop.Shop) bool {
	return !slices.ContainsFunc(s.Pallets, func(p shop.Pallet) bool {
		return slices.ContainsFunc(p.Steps, func(step shop.Step) bool {
			return step.Saved.Known != p.Steps[0].Saved.Known || step.Saved.Known && step.Saved.Resource == shop.Nowhere
		})
	})
}

// Mend displaces the work that can no longer run as saved, after a report from the floor or a change of calendar.
func (b *Board) Mend() *Edit {
	return b.best(func(e *Edit) {
		for r, lane := range b.lanes {
			for _, s := range lane {
				w := e.workOn(s.piece, int32(r), s.to)
				again := e.spotAt(w, e.find(s.piece), max(s.start, e.Shop.Now), e.bare)
				if !e.isFixed(&s) && (again.start > s.start || again.end > s.end) {
					e.displace(s)
				}
			}
		}
		for p := range int32(len(e.Shop.Pallets)) {
			e.unsettle(At{p, 0}, e.ready(At{p, 0}))
		}
	})
}
