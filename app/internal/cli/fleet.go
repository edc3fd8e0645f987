package cli

import (
	"cmp"

	"github.com/spf13/pflag"

	"flexplan/app/internal/document"
	"flexplan/app/internal/picture"
	"flexplan/app/internal/study"
	"flexplan/app/internal/words"
	"flexplan/importers"
)

type fleetJSON struct {
	Enough int             `json:"enough,omitempty"`
	Fleets []fleetSizeJSON `json:"fleets"`
}

type fleetSizeJSON struct {
	AGVs     int     `json:"agvs"`
	Makespan float64 `json:"makespan"`
	Lateness float64 `json:"lateness"`
	LateJobs int     `json:"late_jobs"`
	Use      float64 `json:"agv_use"`
}

func defineFleetSizes(flags *pflag.FlagSet) *string {
	return flags.String("agvs", "",
		words.T("the fleet sizes to try, a `RANGE` such as 1-6 or 2,4,8 (default: round today's)"))
}

// fleetSizes returns nil when none are given.
func fleetSizes(text string) ([]int, error) {
	if text == "" {
		return nil, nil
	}
	counts, err := study.ParseSizes(text)
	if err != nil {
		return nil, usageError{err}
	}
	return counts, nil
}

func defineFleet(flags *pflag.FlagSet) func(*call) error {
	sizes, s := defineFleetSizes(flags), defineSearch(flags)
	return func(c *call) error {
		counts, err := fleetSizes(*sizes)
		if err != nil {
			return err
		}
		w, err := c.openFor(s, "")
		if err != nil {
			return err
		}
		fleet, err := c.tryFleets(w, s, counts)
		if err != nil {
			return err
		}
		var saveErr error
		if s.out != "" {
			saveErr = c.save(withFleetScenarios(w, fleet), s.out)
		}
		if !s.json {
			c.table(fleet.Table(w.Plant))
			c.say("\n" + fleet.Verdict())
			return saveErr
		}
		out := fleetJSON{Enough: fleet.Enough}
		for _, size := range fleet.Sizes {
			out.Fleets = append(out.Fleets, fleetSizeJSON{size.AGVs, w.Plant.InUnits(size.Makespan),
				size.Lateness / float64(w.Plant.TimeUnit()), size.LateJobs, size.Use})
		}
		return cmp.Or(writeJSON(c.Out, out), saveErr)
	}
}

func withFleetScenarios(w *workbook, fleet study.Fleet) *importers.Book {
	book := w.book
	for _, size := range fleet.Sizes {
		sized, _ := study.WithAGVs(w.Plant, size.AGVs)
		data := document.WithFleet(w.book, w.Plant, sized)
		book = study.WithScenario(book, words.T("AGVs: %v", size.AGVs), data, picture.Show(size.Model, size.Plan))
	}
	return book
}

func (c *call) tryFleets(w *workbook, s *searchFlags, counts []int) (study.Fleet, error) {
	if counts == nil {
		counts = study.SizesAround(w.Plant)
	}
	line := c.startProgress()
	fleet, err := study.TryFleets(c.ctx, w.Plant, counts, s.search(c, w.Plant), func(f study.Fleet) {
		line.show(words.T("%v of %v", len(f.Sizes), len(counts)))
	})
	line.stop()
	c.noteAll(fleet.Notices)
	return fleet, w.locate(err)
}
