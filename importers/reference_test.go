package importers_test

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"flexplan/importers"
)

var update = flag.Bool("update", false, "write docs/sheets.md from the definitions of the tables")

var kindNames = map[importers.Kind]string{importers.Text: "text", importers.Name: "name", importers.Names: "names",
	importers.Number: "number",
	importers.Count:  "whole number", importers.Length: "length", importers.Speed: "speed",
	importers.Duration: "duration", importers.Moment: "moment",
	importers.TimeOfDay: "time of day", importers.Days: "days", importers.YesNo: "`yes`, `no`",
	importers.Date: "date", importers.Percent: "percent", importers.Pieces: "number, `pallet`, `job`"}

func TestTheReferencePageFollowsTheTables(t *testing.T) {
	page := "# Sheets and columns\n\n**Bold** columns are required. " +
		"[Your own files](own-files.md) says how values may be typed.\n" +
		"This page is made from the program's own definitions, by `go test ./importers -run Reference -update`.\n"
	for _, sheet := range importers.Sheets() {
		heading, columns := "Column", sheet.Columns
		page += fmt.Sprintf("\n## %s\n\n%s", sheet.Name, sheet.Help)
		if sheet.Name == "Settings" {
			page, heading, columns = page+
				" It has the columns **Setting** and **Value**, and a row for each setting that is used.", "Setting",
				importers.Settings()
		}
		page += fmt.Sprintf("\n\n| %s | Holds | Meaning |\n|---|---|---|\n", heading)
		for _, column := range columns {
			name, kind := column.Name, kindNames[column.Kind]
			if column.Required {
				name = "**" + name + "**"
			}
			if column.Kind == importers.Choice {
				kind = "`" + strings.Join(column.Choices, "`, `") + "`"
			}
			page += fmt.Sprintf("| %s | %s | %s |\n", name, kind, strings.ReplaceAll(string(column.Help), "*", `\*`))
		}
	}
	const path = "../docs/sheets.md"
	if *update {
		must(t, os.WriteFile(path, []byte(page), 0o666))
	}
	if written, _ := os.ReadFile(path); strings.ReplaceAll(string(written), "\r\n", "\n") != page {
		t.Error("docs/sheets.md is out of date: run go test ./importers -run Reference -update")
	}
}
