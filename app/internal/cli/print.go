package cli

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"flexplan/app/internal/picture"
	"flexplan/app/internal/report"
	"flexplan/app/internal/words"
	"flexplan/engine"
)

func definePrint(flags *pflag.FlagSet) func(*call) error {
	var selection report.Selection
	out := flags.String("out", "", words.T("write the pages to `FILE.pdf`"))
	paper := flags.String("paper", "a4", words.T("the paper's `SIZE`: a4 or letter"))
	sheets := flags.StringSlice("sheets", sheetNames(report.UsualSheets),
		words.T("what to print, a `LIST` of: %v", strings.Join(sheetNames(report.AllSheets), ", ")))
	from := flags.String("from", "", words.T("only shifts that end after this `MOMENT`"))
	to := flags.String("to", "", words.T("only shifts that begin before this `MOMENT`; a date alone includes that day"))
	flags.StringArrayVar(&selection.Shifts, "shift", nil, words.T("only the shift of this `NAME`; may be repeated"))
	flags.StringArrayVar(&selection.Resources, "resource", nil,
		words.T("only the machine, AGV or crew of this `NAME`; may be repeated"))
	return func(c *call) error {
		if err := cmp.Or(needExtension(*out, false, ".pdf"), among([]string{strings.ToLower(*paper)},
			[]string{"a4", "letter"}), among(*sheets, sheetNames(report.AllSheets))); err != nil {
			return err
		}
		for _, name := range *sheets {
			selection.Sheets = append(selection.Sheets, report.Sheet(name))
		}
		selection.Letter = strings.EqualFold(*paper, "letter")
		w, err := c.open()
		if err != nil {
			return err
		}
		shown, err := w.planToPrint()
		if err != nil {
			return err
		}
		selection.Period, err = report.PeriodBetween(w.Plant, *from, *to)
		if err != nil {
			return usageError{err}
		}
		if err := cmp.Or(
			among(selection.Resources, append(report.ResourceNames(w.Plant), report.CrewNames(w.Plant)...)),
			among(selection.Shifts, report.ShiftNames(report.Periods(shown), w.Plant))); err != nil {
			return err
		}
		printout, err := report.Print(shown, selection, time.Now())
		if err != nil {
			return err
		}
		data, err := printout.PDF(c.ctx, nil)
		if err != nil {
			return err
		}
		return c.write(*out, data)
	}
}

func sheetNames(sheets []report.Sheet) (names []string) {
	for _, sheet := range sheets {
		names = append(names, string(sheet))
	}
	return names
}

// among fails on the first choice that is not possible.
func among(chosen, possible []string) error {
	for _, name := range chosen {
		if !slices.Contains(possible, name) {
			return misuse("“%v” is not possible here. Type one of: %v.", name, strings.Join(possible, ", "))
		}
	}
	return nil
}

// savedPlan returns the workbook's plan, provided that it keeps every rule.
func (w *workbook) savedPlan() (picture.Shown, error) {
	if !hasPlan(w.Contents) {
		return picture.Shown{},
			words.Fail("The workbook has no saved plan. Make one with: flexplan schedule FILE --out FILE")
	}
	if broken := deeperProblems(w.Contents); len(broken) > 0 {
		outOfDate := engine.Problem{Row: -1, Message: engine.Say(
			"The saved plan does not fit the data. Mend it with: flexplan schedule FILE --steady --out FILE")}
		return picture.Shown{}, w.Locate(append(broken[:min(len(broken), mostListed)], outOfDate))
	}
	return picture.Show(w.Model, w.Plan), nil
}

// planToPrint also accepts saved batches with no plan, for their tool sheets.
func (w *workbook) planToPrint() (picture.Shown, error) {
	if hasPlan(w.Contents) || w.Plan == nil {
		return w.savedPlan()
	}
	if broken := engine.CheckBatches(w.Plant, w.Plan.Batches); len(broken) > 0 {
		return picture.Shown{}, w.Locate(broken)
	}
	return picture.Show(w.Model, w.Plan), nil
}
