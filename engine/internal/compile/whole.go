package compile

import "flexplan/engine/plant"

// AsUnbegun returns all of a plan as work that remains, its past too, and none of it pinned.
func (m *Model) AsUnbegun(plan *plant.Plan) (*Remaining, error) {
	if m.Plant.Now > 0 {
		earlier := *m.Whole
		earlier.Now = 0
		var err error
		if m, err = New(&earlier); err != nil {
			return nil, err
		}
	}
	plan = plan.Clone()
	for i := range plan.Operations {
		plan.Operations[i].Status, plan.Operations[i].Pin = "", ""
	}
	return m.RemainingOf(plan)
}
