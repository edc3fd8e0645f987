package dialogs

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/words"
	"flexplan/engine"
)

// ChoiceEntry is a text field with a list of what may be typed, which narrows as the text grows.
type ChoiceEntry struct {
	widget.SelectEntry
	window fyne.Window
}

// NewChoiceEntry returns an empty field.
func NewChoiceEntry(window fyne.Window, options []string) *ChoiceEntry {
	const mostListed = 200
	e := &ChoiceEntry{window: window}
	e.ExtendBaseWidget(e)
	e.Wrapping, e.Scroll = fyne.TextWrapOff, fyne.ScrollHorizontalOnly
	e.OnChanged = func(text string) {
		fitting := slices.DeleteFunc(slices.Clone(options), func(option string) bool {
			return !strings.Contains(strings.ToLower(option), strings.ToLower(text))
		})
		if len(fitting) == 0 || slices.Contains(options, text) {
			fitting = options
		}
		e.SetOptions(fitting[:min(len(fitting), mostListed)])
	}
	e.OnChanged("")
	return e
}

// TypedKey implements fyne.Focusable.
func (e *ChoiceEntry) TypedKey(key *fyne.KeyEvent) {
	if !answers(e.window, key) {
		e.SelectEntry.TypedKey(key)
	}
}

// WithDatePicker puts a button beside a field that fills in a day, if the plant has a calendar.
// Fyne's own calendar names its months in English only.
func WithDatePicker(window fyne.Window, entry *Entry, p *engine.Plant) fyne.CanvasObject {
	if p.Start.IsZero() {
		return entry
	}
	button := widget.NewButtonWithIcon("", theme.CalendarIcon(), nil)
	button.OnTapped = func() {
		page := container.NewStack()
		popUp := widget.NewPopUp(page, window.Canvas())
		showMonth(page, p.Date(p.Now), p.Date(p.Now), func(day time.Time) {
			entry.SetText(day.Format(time.DateOnly))
			popUp.Hide()
		})
		popUp.ShowAtRelativePosition(fyne.NewPos(0, entry.Size().Height), entry)
	}
	return container.NewBorder(nil, nil, nil, button, entry)
}

func showMonth(page *fyne.Container, month, today time.Time, picked func(time.Time)) {
	first := time.Date(month.Year(), month.Month(), 1, 12, 0, 0, 0, today.Location())
	turn := func(icon fyne.Resource, by int) *widget.Button {
		return Tool("", icon, func() { showMonth(page, first.AddDate(0, by, 0), today, picked) })
	}
	days := container.NewGridWithColumns(7)
	for day := range time.Weekday(7) {
		days.Add(&widget.Label{Text: words.Weekday((day + 1) % 7), Alignment: fyne.TextAlignCenter})
	}
	for i := range 6 * 7 {
		day := first.AddDate(0, 0, i-(int(first.Weekday())+6)%7)
		if day.Month() != first.Month() {
			days.Add(layout.NewSpacer())
			continue
		}
		button := Tool(strconv.Itoa(day.Day()), nil, func() { picked(day) })
		if day.YearDay() == today.YearDay() && day.Year() == today.Year() {
			button.Importance = widget.MediumImportance
		}
		days.Add(button)
	}
	title := &widget.Label{Text: fmt.Sprint(words.MonthOf(first), " ", first.Year()), Alignment: fyne.TextAlignCenter,
		TextStyle: fyne.TextStyle{Bold: true}}
	head := container.NewBorder(nil, nil, turn(theme.NavigateBackIcon(), -1), turn(theme.NavigateNextIcon(), 1), title)
	page.Objects = []fyne.CanvasObject{container.NewBorder(head, nil, nil, nil, days)}
	page.Refresh()
}
