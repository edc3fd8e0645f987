package recognise

import (
	"cmp"
	"math"

	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/heading"
)

// readBasis works out what a step's time is for: a piece, so many pieces, or the whole job.
func (s *reading) readBasis() {
	times := s.columnFor("Time")
	if times == nil {
		s.readRate(s.columnFor(heading.Rate))
		return
	}
	if rate := s.columnFor(heading.Rate); rate != nil {
		rate.match = heading.Match{}
	}
	if times.Per == "" && times.match.Detail != "" {
		times.Per = map[string]string{"piece": "1", "job": "job"}[times.match.Detail]
	}
	if times.Per == "" && !s.has("Per") && !times.answered {
		s.guessBasis(times)
	}
	if times.Per != "" && times.Per != "1" {
		s.table.Place.Columns[s.schema.Column("Per")].Default, s.foreign = times.Per, true
	}
}

func (s *reading) readRate(rate *column) {
	if rate.Unit == "" {
		rate.Unit = "h"
		s.doubt(rate, "“%v” is read as pieces an hour. If it is something else, say so.", rate.Text)
	}
	if per := s.columnFor("Per"); per != nil {
		per.match = heading.Match{}
	}
	s.imply("Time", "1 "+rate.Unit)
}

// No step of one order is likely to run longer; a time that would is for the whole order.
const longestLikelyRun = 14 * cell.Day

// guessBasis decides whether the times of orders that stand with their quantities are for a piece or for all.
// Where the heading does not say, the user is asked.
func (s *reading) guessBasis(times *column) {
	quantities := s.columnFor("Quantity")
	if quantities == nil && (times.match.Sureness >= heading.Own || !s.has("Job")) {
		return
	}
	if quantities != nil && (quantities.ones == quantities.filled || times.match.Sureness == heading.Exact &&
		!s.foreign && times.Unit == "") {
		return
	}
	same, scaled, long := s.compareOrders(times)
	bare := heading.Stem(times.Name) == "duration" || times.IsOnlyUnit() || cell.TimeUnit(times.Name) > 0
	if scaled > same || scaled == same && quantities != nil && (long || bare) {
		times.Per = "job"
		s.doubt(times, "“%v” is read as the time for the whole job. If it is for each piece, say so.", times.Text)
	} else {
		times.Per = "1"
		s.doubt(times, "“%v” is read as the time for each piece. If it is for the whole job, say so.", times.Text)
	}
}

// compareOrders counts how often a part's time on a machine stays the same for another quantity, and how often it
// grows with it. It also reports whether most steps would be unlikely long if their times were for a piece.
func (s *reading) compareOrders(times *column) (same, scaled int, long bool) {
	type order struct{ pieces, time float64 }
	pieces, seen, tooLong := map[string]float64{}, map[[3]string]order{}, 0
	for row := 0; s.jobs != nil && row < s.jobs.Len(); row++ {
		pieces[cell.Fold(s.jobs.Text(row, 0))], _ = cell.Number(s.jobs.TextIn(row, "Quantity"), '.')
	}
	for _, row := range s.table.Rows {
		time, err := cell.Number(s.textOf(row, "Time"), '.')
		this := order{pieces[s.ownerOf(row)], time}
		if err != nil || this.pieces == 0 || time == 0 {
			continue
		}
		if this.pieces*time*cmp.Or(cell.TimeUnit(times.Unit), cell.Minute) > longestLikelyRun {
			tooLong++
		}
		key := [3]string{s.textOf(row, "Part"), s.textOf(row, "Machine"), s.textOf(row, "Step")}
		if other, known := seen[key]; known && key[0] != "" && other.pieces != this.pieces {
			if other.time == time {
				same++
			} else if math.Abs(time/this.pieces/(other.time/other.pieces)-1) < 0.2 {
				scaled++
			}
		}
		seen[key] = this
	}
	return same, scaled, 2*tooLong > s.table.Len()
}
