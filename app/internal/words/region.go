package words

import (
	"sync/atomic"

	"flexplan/app/internal/region"
)

var regional atomic.Pointer[region.Formats]

// UseRegion makes dates, clocks and CSV files follow a region. With nil they follow the language alone,
// which is what scripts rely on.
func UseRegion(formats *region.Formats) { regional.Store(formats) }

// IsRegional reports whether a region's ways are in use, which scripts do not rely on.
func IsRegional() bool { return regional.Load() != nil }

// Formats returns the ways of writing that are in use.
func Formats() region.Formats {
	if formats := regional.Load(); formats != nil {
		return *formats
	}
	formats := region.Plain
	if Language() == Polish {
		formats.List, formats.Decimal = ';', ","
	}
	return formats
}
