package cli

import (
	"cmp"
	"strings"

	"github.com/spf13/pflag"

	"flexplan/app/internal/files"
	"flexplan/app/internal/report"
	"flexplan/app/internal/words"
)

func defineExport(flags *pflag.FlagSet) func(*call) error {
	out := flags.String("out", "",
		words.T("write the report workbook to `FILE` if it ends in .xlsx, or one table if in .csv"))
	table := flags.String("table", report.CSVTables[0],
		words.T("the `NAME` of the table for CSV: %v", strings.Join(report.CSVTables, ", ")))
	return func(c *call) error {
		if err := cmp.Or(needExtension(*out, false, ".xlsx", ".csv"),
			among([]string{*table}, report.CSVTables)); err != nil {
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
		var data []byte
		if hasExtension(*out, ".csv") {
			data, err = report.CSV(shown, *table)
		} else {
			bound, _ := w.Model.LowerBound(w.Plan)
			data, err = report.Workbook(c.ctx, shown, bound)
		}
		if err != nil {
			return err
		}
		return c.write(*out, data)
	}
}
