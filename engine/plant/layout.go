package plant

// Layout says where every machine stands.
type Layout struct {
	Places []Place // beside the plant's machines
	Cost   float64 // the sum over flows of cost times distance; in pallet-metres when the flows come from the jobs
}

// Place is a machine's centre and its row, counted from 1.
type Place struct {
	Position
	Row int
}
