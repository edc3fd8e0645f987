package save

import (
	"time"

	"github.com/thlib/go-timezone-local/tzlocal"

	"flexplan/engine"
	"flexplan/importers/internal/book"
)

// withZone names this computer's time zone in a book whose plan was made in it. In any other, the plan's hours could
// fall differently across a change of the clocks.
func withZone(b *book.Book, p *engine.Plant) *book.Book {
	if p.Start.IsZero() || b.Table("Plan").Len() == 0 || b.Setting("Time zone") != "" {
		return b
	}
	name, _ := tzlocal.RuntimeTZ()
	for _, name := range []string{name, "UTC"} {
		if zone, err := time.LoadLocation(name); err == nil && name != "" && agreeForAYear(p.Start, zone) {
			return b.WithSetting("Time zone", name)
		}
	}
	return b
}

func agreeForAYear(start time.Time, zone *time.Location) bool {
	for day := range 366 {
		date := start.AddDate(0, 0, day)
		_, own := date.Zone()
		if _, other := date.In(zone).Zone(); other != own {
			return false
		}
	}
	return true
}
