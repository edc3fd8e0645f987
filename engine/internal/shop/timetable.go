package shop

// Work is an operation or a trip that a fast path has timed.
type Work struct {
	Pallet, Step int32
	IsTrip       bool
	Resource     int32
	Start, End   int64
}
