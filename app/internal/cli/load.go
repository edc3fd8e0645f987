package cli

import (
	"cmp"
	"slices"

	"github.com/spf13/pflag"

	"flexplan/app/internal/files"
	"flexplan/app/internal/picture"
	"flexplan/app/internal/report"
	"flexplan/app/internal/words"
)

var grainNames = []string{picture.ByDay: "day", picture.ByShift: "shift", picture.ByWeek: "week"}

func defineLoad(flags *pflag.FlagSet) func(*call) error {
	by := flags.String("by", "day", words.T("count by this `PERIOD`: shift, day or week"))
	asPlanned := flags.Bool("as-planned", false,
		words.T("count late jobs' work where it is planned, and not where their due dates need it"))
	out := flags.String("out", "", words.T("write it to `FILE`: .xlsx, .csv, .png, .svg or .pdf"))
	defineRegional(flags)
	return func(c *call) error {
		if err := cmp.Or(among([]string{*by}, grainNames),
			needExtension(*out, true, report.LoadFormats...)); err != nil {
			return err
		}
		if files.Same(*out, c.path) {
			return misuse("The report would replace the plant's own workbook. Choose another name.")
		}
		w, err := c.open()
		if err != nil {
			return err
		}
		shown, err := w.savedPlan()
		if err != nil {
			return err
		}
		load := shown.Load(picture.Grain(slices.Index(grainNames, *by)), !*asPlanned)
		if *out == "" {
			c.table(loadRows(load))
			return nil
		}
		data, err := report.LoadFile(load, !*asPlanned, *out)
		if err != nil {
			return err
		}
		return c.write(*out, data)
	}
}

func loadRows(load *picture.Load) [][]string {
	rows := [][]string{{""}}
	for _, period := range load.Periods {
		rows[0] = append(rows[0], words.Joined(period.Title, period.Detail))
	}
	for _, row := range load.Rows {
		cells := []string{row.Name}
		for i := range load.Periods {
			cells = append(cells, words.Percent(row.Share(i)))
		}
		rows = append(rows, cells)
	}
	return rows
}
