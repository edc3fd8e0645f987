package shop

// Overrun is a pinned step that cannot start in time.
type Overrun struct {
	Pallet, Step     int32
	Wanted, Earliest int64
	Blocked          bool // by another pin
	ByPallet, ByStep int32
}

// Work is a timed operation or trip.
type Work struct {
	Pallet          int32
	Step            int32
	IsTrip          bool
	Resource        int32
	From, To        int32 // a trip's ends
	GapFrom         int32 // the family or place that the gap before it begins with
	GapStart        int64 // as late as it can be
	Start, End      int64
	Changeover, Run int64 // where an operation's phases need saying; else 0
	Routine         int32
	Leave           int64 // when an operation's pallet sets off, where buffers and no vehicle decide that
}
