package words_test

import (
	"encoding/json"
	"fmt"
	"go/constant"
	"go/types"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/tools/go/packages"

	"flexplan/app/internal/words"
	"flexplan/assets"
	"flexplan/engine"
	"flexplan/importers"
)

// phrases returns every constant of the type engine.Phrase in the source, and the workbook's terms.
func phrases(t *testing.T) map[string]bool {
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedTypes | packages.NeedTypesInfo |
		packages.NeedSyntax | packages.NeedImports}, "flexplan/...")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatalf("the source cannot be read: %v", err)
	}
	all := map[string]bool{}
	for _, pkg := range loaded {
		for _, e := range pkg.TypesInfo.Types {
			if e.Value != nil && types.TypeString(types.Unalias(e.Type), nil) == "flexplan/engine/plant.Phrase" {
				all[constant.StringVal(e.Value)] = true
			}
		}
	}
	columns := importers.Settings()
	for _, sheet := range importers.Sheets() {
		all[sheet.Name], columns = true, append(columns, sheet.Columns...)
		for _, meaning := range importers.Meanings(sheet.Name) {
			all[meaning] = true
		}
	}
	for _, column := range columns {
		for _, term := range append([]string{column.Name}, column.Choices...) {
			all[term] = true
		}
	}
	all[string(engine.Arranging)], all[string(engine.Batching)] = true, true
	delete(all, "")
	return all
}

func TestEveryPhraseHasItsPolishAndNoMore(t *testing.T) {
	var polish map[string]string
	data, _ := assets.Files.ReadFile("translations/pl.json")
	if err := json.Unmarshal(data, &polish); err != nil {
		t.Fatal(err)
	}
	for _, phrase := range slices.Sorted(maps.Keys(phrases(t))) {
		values := slices.Repeat([]any{"x"}, strings.Count(phrase, "%v"))
		if polish[phrase] == "" {
			t.Errorf("untranslated: %q", phrase)
		} else if len(values) > 0 && strings.Contains(fmt.Sprintf(polish[phrase], values...), "%!") ||
			strings.Count(polish[phrase], "`") != strings.Count(phrase, "`") {
			t.Errorf("%q does not take the values of %q", polish[phrase], phrase)
		}
		delete(polish, phrase)
	}
	for phrase := range polish {
		t.Errorf("no longer used: %q", phrase)
	}
}

func TestDatesAndDecimalsFollowTheLanguage(t *testing.T) {
	defer words.Use(words.English)
	p := &engine.Plant{Start: time.Date(2027, 3, 1, 6, 0, 0, 0, time.UTC)}
	for language, want := range map[string]string{words.English: "Mon 1 Mar 07:00 12,345.5",
		words.Polish: "pon. 1 mar 07:00 12\u00a0345,5", "de": "Mon 1 Mar 07:00 12,345.5"} {
		words.Use(language)
		if words.Moment(p, engine.Hour)+" "+words.Number(12345.5, 2) != want {
			t.Errorf("%s: %s %s, want %s", language, words.Moment(p, engine.Hour), words.Number(12345.5, 2), want)
		}
	}
}

// A Polish message tells the planner to type a Polish name, so the reader must know every one of them.
func TestAWorkbookInTheTranslatedTermsIsRead(t *testing.T) {
	defer words.Use(words.English)
	words.Use(words.Polish)
	for _, sheet := range importers.Sheets() {
		var names, headings []string
		for _, column := range sheet.Columns {
			names, headings = append(names, column.Name), append(headings, words.Term(column.Name))
		}
		if got := (importers.Vocabulary{}).Guess(sheet.Name, headings); !sheet.Result && sheet.Name != "Scenarios" &&
			!slices.Equal(got, names) {
			t.Errorf("%v are read as %q", headings, got)
		}
	}
	for _, setting := range importers.Settings() {
		for _, value := range append([]string{""}, setting.Choices...) {
			book := importers.NewBook()
			book = book.With(book.Table("Settings").Set(importers.Entry{Text: words.Term(setting.Name)},
				importers.Entry{Column: 1, Text: words.Term(value)}))
			if book.Table("Settings").ColumnAt(0, 1).Name != setting.Name ||
				strings.Contains(book.Interpret().Problems.Error(), "not possible") {
				t.Errorf("%s = %s is not read", words.Term(setting.Name), words.Term(value))
			}
		}
	}
}
