// Package reading holds the dialogs that show how another system's file is read, and let the planner correct that.
package reading

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/importers"
)

// The drop-downs of more columns would only slow the dialog down.
const mostColumns = 60

// The widths of a column's drop-downs.
const (
	meaningWidth = 190
	unitWidth    = 104
	perWidth     = 170
)

// answers is what the planner has chosen so far.
type answers []importers.Answer

func (all answers) with(a importers.Answer) answers {
	others := slices.DeleteFunc(slices.Clone(all), func(other importers.Answer) bool {
		// Another table for a sheet voids what was said of its columns, and a column's meaning is its alone.
		rival := a.Heading != "" && other.Heading != "" && a.Meaning != "ignore" &&
			bare(other.Meaning) == bare(a.Meaning)
		return other.Sheet == a.Sheet && (a.Heading == "" || other.Heading == a.Heading || rival)
	})
	return append(others, a)
}

func bare(meaning string) string {
	name, _, _ := strings.Cut(meaning, " [")
	return name
}

// choose returns a drop-down of values, shown by their labels.
func choose(values []string, label func(string) string, chosen string, changed func(string)) *widget.Select {
	if !slices.Contains(values, chosen) {
		values = append(values, chosen)
	}
	var labels []string
	for _, value := range values {
		labels = append(labels, label(value))
	}
	choice := widget.NewSelect(labels, nil)
	choice.PlaceHolder = " "
	choice.SetSelectedIndex(slices.Index(values, chosen))
	choice.OnChanged = func(string) { changed(values[choice.SelectedIndex()]) }
	return choice
}

func termOrUnread(name string) string {
	if name == "" {
		return words.T("(not read)")
	}
	return words.Term(name)
}

// readAs is the notice that says no more than a drop-down with its sign does.
const readAs engine.Phrase = "The column “%v” is read as %v. If it is something else, say so."

// columnRows returns a row for each of a sheet's columns, the doubtful ones first, each with the notices about it.
func columnRows(sheet importers.SheetAccount, problems importers.Problems, timeUnit engine.Time,
	answer func(importers.Answer)) (rows []fyne.CanvasObject) {
	columns := slices.Clone(sheet.Columns)
	for _, doubtful := range []bool{true, false} {
		for _, c := range columns {
			if c.Doubtful != doubtful || len(rows) > mostColumns {
				continue
			}
			rows = append(rows, columnRow(sheet, c, timeUnit, answer))
			rows = append(rows, notesAt(problems, func(p importers.Problem) bool {
				return p.Sheet == sheet.Title && p.Cell == c.Cell && p.Message.Phrase != readAs
			})...)
		}
	}
	return rows
}

func columnRow(sheet importers.SheetAccount, c importers.ColumnAccount, timeUnit engine.Time,
	answer func(importers.Answer)) fyne.CanvasObject {
	change := func(field *string) func(string) {
		return func(value string) {
			*field = value
			answer(importers.Answer{Sheet: sheet.Title, Heading: c.Heading, Meaning: c.Says()})
		}
	}
	meaning := choose(append([]string{""}, importers.Meanings(sheet.Table)...), termOrUnread, c.Meaning,
		func(name string) {
			c.Unit, c.Per, c.Rank = "", "", false
			change(&c.Meaning)(name)
		})
	unit, per := layout.NewSpacer(), layout.NewSpacer()
	if c.Timed && !c.UnitByRow || c.Meaning == "Rate" {
		c.Unit = cmp.Or(c.Unit, words.UnitOf(timeUnit))
		unit = choose([]string{"s", "min", "h"}, func(u string) string {
			return words.T("in %v", u)
		}, c.Unit, change(&c.Unit))
	}
	hasPer := slices.ContainsFunc(sheet.Columns, func(other importers.ColumnAccount) bool {
		return other.Meaning == "Per"
	})
	if c.Meaning == "Time" && sheet.Table == "Operations" && !hasPer {
		per = choose([]string{"1", "100", "1000", "pallet", "job"}, words.Per, cmp.Or(c.Per, "1"), change(&c.Per))
	} else if c.Meaning == "Priority" {
		labels := map[string]string{"false": words.T("higher goes first"), "true": words.T("1 goes first")}
		per = choose([]string{"false", "true"}, func(v string) string {
			return labels[v]
		}, strconv.FormatBool(c.Rank), func(v string) {
			c.Rank = v == "true"
			change(&c.Meaning)(c.Meaning)
		})
	}
	name, sample := dialogs.Line(c.Heading), dialogs.Line(strings.Join(c.Sample[:min(len(c.Sample), 3)], " · "))
	sign := widget.NewIcon(nil)
	name.TextStyle.Bold = c.Doubtful
	if c.Doubtful {
		sign.Resource = theme.NewWarningThemedResource(theme.QuestionIcon())
	}
	sample.TextStyle.Italic = true
	choices := container.NewHBox(dialogs.AtLeast(meaningWidth, 0, meaning), dialogs.AtLeast(unitWidth, 0, unit),
		dialogs.AtLeast(perWidth, 0, per))
	return container.NewBorder(nil, nil, container.NewPadded(sign), choices,
		container.NewGridWithColumns(2, name, sample))
}

// A dialog shows so many notices of one kind; the Data tab has them all.
const mostNotes = 8

// notesAt returns the problems that are wanted, each on a line with its sign.
func notesAt(problems importers.Problems, wanted func(importers.Problem) bool) (notes []fyne.CanvasObject) {
	for _, p := range problems {
		if !wanted(p) || len(notes) == mostNotes {
			continue
		}
		icon, text := theme.NewWarningThemedResource(theme.WarningIcon()), words.Text(p.Message)
		if !p.Notice {
			icon = theme.NewColoredResource(theme.ErrorIcon(), theme.ColorNameError)
		}
		if p.Row >= 0 || !p.Notice && p.Cell != "" {
			text = words.Problem(p)
		}
		notes = append(notes,
			container.NewBorder(nil, nil, container.NewPadded(widget.NewIcon(icon)), nil, dialogs.Paragraph(text)))
	}
	return notes
}

// isAtAHeading reports whether a problem is shown beside one of a sheet's columns.
func isAtAHeading(sheet importers.SheetAccount, p importers.Problem) bool {
	return p.Sheet == sheet.Title && sheet.Table != "" && slices.ContainsFunc(sheet.Columns,
		func(c importers.ColumnAccount) bool { return c.Cell == p.Cell })
}
