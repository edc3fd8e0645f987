package compile

import (
	"flexplan/engine/internal/say"
)

func (v *validator) layoutRows() {
	for i, f := range v.Flows {
		e := say.At(&v.problems, "Flows", i)
		v.refer(e, "From", f.From, v.machines, "Machines")
		v.refer(e, "To", f.To, v.machines, "Machines")
		e.Amount("Cost", f.Cost)
	}
	gaps := map[[2]string]float64{}
	for i, c := range v.Clearances {
		e := say.At(&v.problems, "Clearances", i)
		v.refer(e, "Machine", c.Machine, v.machines, "Machines")
		v.refer(e, "Neighbour", c.Neighbour, v.machines, "Machines")
		e.Amount("Gap", c.Gap)
		pair := [2]string{min(c.Machine, c.Neighbour), max(c.Machine, c.Neighbour)}
		if gap, twice := gaps[pair]; twice && gap != c.Gap {
			e.Fail("listed-twice", "Gap", "%v and %v have two different gaps. Delete one of the two rows.", c.Machine,
				c.Neighbour)
		}
		gaps[pair] = c.Gap
	}
}
