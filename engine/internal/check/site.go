package check

// site numbers the places and lanes that the paths name, since a large plan has a quarter of a million stays.
type site struct {
	numbers map[string]int32
	places  []place
	lanes   []lane
}

type place struct {
	name  string
	exits []int32 // lanes
	stays int
}

// lane is one direction between two places, whether or not a route joins them.
type lane struct {
	from, to int32
	drives   int
}

func (s *site) placeNamed(name string) int32 {
	number, known := s.numbers[name]
	if !known {
		number = int32(len(s.places))
		s.numbers[name], s.places = number, append(s.places, place{name: name})
	}
	return number
}

func (s *site) laneTo(from int32, name string) int32 {
	for _, exit := range s.places[from].exits {
		if s.places[s.lanes[exit].to].name == name {
			return exit
		}
	}
	exit := int32(len(s.lanes))
	s.lanes = append(s.lanes, lane{from: from, to: s.placeNamed(name)})
	s.places[from].exits = append(s.places[from].exits, exit)
	return exit
}

// trace numbers a journey's places and lanes, and counts their use.
func (s *site) trace(j *journey) {
	j.places, j.lanes = make([]int32, len(j.stays)), make([]int32, len(j.stays))
	for k := range j.stays {
		if k == 0 {
			j.places[k] = s.placeNamed(j.stays[k].Place)
		} else {
			exit := s.laneTo(j.places[k-1], j.stays[k].Place)
			j.lanes[k-1], j.places[k] = exit, s.lanes[exit].to
			s.lanes[exit].drives++
		}
		s.places[j.places[k]].stays++
	}
}
