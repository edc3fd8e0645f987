package cli

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"flexplan/app/internal/document"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/importers"
)

func defineMap(flags *pflag.FlagSet) *[]string {
	return flags.StringArray("map", nil, words.T(
		"say what a column or a sheet means, as `SHEET.HEADING=COLUMN` or SHEET=TABLE; the column may have a unit, "+
			"as in Time [h/job], or be ignore"))
}

// answersOf reads the values of --map. Where the sheet's title ends is for the file to tell.
func answersOf(maps []string) (answers []importers.Answer, err error) {
	for _, text := range maps {
		equals := strings.LastIndex(text, "=")
		if equals < 1 {
			return nil, misuse("“%v” is not possible for --map. Write it as 'Orders.Lot size=Quantity'.", text)
		}
		meaning := cmp.Or(strings.TrimSpace(text[equals+1:]), "ignore")
		answers = append(answers, importers.Answer{Sheet: strings.TrimSpace(text[:equals]), Meaning: meaning})
	}
	return answers, nil
}

// accountLines returns what became of some sheets and of each of their columns.
func accountLines(timeUnit engine.Time, sheets ...importers.SheetAccount) (lines []string) {
	for _, sheet := range sheets {
		lines = append(lines, words.SheetRead(sheet))
		var rows [][]string
		for _, column := range sheet.Columns {
			rows = append(rows, []string{"  " + column.Heading, words.ColumnRead(column, timeUnit)})
		}
		if slices.Contains(document.DataSheets(), sheet.Table) && sheet.Table != "Settings" &&
			(sheet.Rows > 0 || sheet.Needed) {
			lines = append(lines, aligned(rows)...)
		}
		for _, remark := range sheet.Remarks {
			lines = append(lines, "  "+words.Text(remark))
		}
	}
	return lines
}

func isInDoubt(sheet importers.SheetAccount) bool {
	return sheet.Doubtful || sheet.Needed || slices.ContainsFunc(sheet.Columns, func(c importers.ColumnAccount) bool {
		return c.Doubtful
	})
}

// giveAccount says how the sheets are read that are not in Flexplan's own form.
func (c *call) giveAccount(timeUnit engine.Time, sheets ...importers.SheetAccount) {
	sheets = slices.DeleteFunc(slices.Clone(sheets), func(s importers.SheetAccount) bool {
		return !s.Foreign && !isInDoubt(s)
	})
	c.warnAll(accountLines(timeUnit, sheets...))
	if slices.ContainsFunc(sheets, isInDoubt) {
		c.warn(mapHint())
	}
}

func mapHint() string {
	return words.T("To say what something means, add --map 'SHEET.HEADING=COLUMN' or --map 'SHEET=TABLE'. " +
		"With --out, the workbook keeps it.")
}

type sheetJSON struct {
	Sheet   string       `json:"sheet"`
	Table   string       `json:"table,omitempty"`
	Rows    int          `json:"rows"`
	Columns []columnJSON `json:"columns,omitempty"`
	Remarks []string     `json:"remarks,omitempty"`
}

type columnJSON struct {
	Heading  string `json:"heading"`
	Meaning  string `json:"meaning,omitempty"`
	Unit     string `json:"unit,omitempty"`
	Per      string `json:"per,omitempty"`
	Doubtful bool   `json:"doubtful,omitempty"`
}

func accountJSON(sheets []importers.SheetAccount) (all []sheetJSON) {
	for _, sheet := range sheets {
		out := sheetJSON{Sheet: sheet.Title, Table: sheet.Table, Rows: sheet.Rows}
		for _, c := range sheet.Columns {
			out.Columns = append(out.Columns, columnJSON{c.Heading, c.Meaning, c.Unit, c.Per, c.Doubtful})
		}
		for _, remark := range sheet.Remarks {
			out.Remarks = append(out.Remarks, words.Text(remark))
		}
		all = append(all, out)
	}
	return all
}
