package cli

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"flexplan/app/internal/files"
	"flexplan/app/internal/report"
	"flexplan/app/internal/study"
	"flexplan/app/internal/words"
)

func defineExport(flags *pflag.FlagSet) func(*call) error {
	out := flags.String("out", "",
		words.T("write the report workbook to `FILE` if it ends in .xlsx, or one table if in .csv"))
	tables := append(slices.Clone(report.CSVTables), "scenarios")
	table := flags.String("table", report.CSVTables[0],
		words.T("the `NAME` of the table for CSV: %v", strings.Join(tables, ", ")))
	defineRegional(flags)
	format := flags.String("format", "",
		words.T("by `NAME`: lif writes the guide path to a .json file, and vda5050 the AGVs' orders into a folder"))
	return func(c *call) error {
		if *format != "" {
			return c.exportForFleet(*format, *out)
		}
		if err := cmp.Or(needExtension(*out, false, ".xlsx", ".csv"),
			among([]string{*table}, tables)); err != nil {
			return err
		}
		if files.Same(*out, c.path) {
			return misuse("The report would replace the plant's own workbook. Choose another name.")
		}
		w, err := c.open()
		if err != nil {
			return err
		}
		if *table == "scenarios" {
			return c.exportScenarios(w, *out)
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

func (c *call) exportScenarios(w *workbook, path string) error {
	if w.book.Table("Scenarios").Len() == 0 {
		return words.Fail("The workbook has no scenarios. Make some with: flexplan whatif FILE --out FILE")
	}
	data, err := report.TableFile(path, words.T("Scenarios"), study.CompareScenarios(w.book, w.Plant))
	if err != nil {
		return err
	}
	return c.write(path, data)
}
