package dialogs

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/picture"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/words"
)

// Answer is a button of a dialog. Do may be nil.
type Answer struct {
	Label string
	Do    func()
	Ready func() bool // if set and false, the dialog stays open
}

// Cancel returns the answer that does nothing.
func Cancel() Answer { return Answer{Label: words.T("Cancel")} }

// Dialog is an open dialog.
type Dialog struct {
	*dialog.CustomDialog
	answers []Answer
	window  fyne.Window
}

var open []*Dialog

// Show opens a dialog of a width. The last answer is the main one, which Enter gives; Escape closes it with none.
func Show(window fyne.Window, title string, width float32, content fyne.CanvasObject, answers ...Answer) *Dialog {
	d := &Dialog{dialog.NewCustomWithoutButtons(title, content, window), answers, window}
	var buttons []fyne.CanvasObject
	for i, answer := range answers {
		button := widget.NewButton(answer.Label, func() { d.give(answer) })
		if i == len(answers)-1 {
			button.Importance = widget.HighImportance
		}
		buttons = append(buttons, button)
	}
	d.SetButtons(buttons)
	open = append(open, d)
	d.SetOnClosed(func() { open = slices.DeleteFunc(open, func(other *Dialog) bool { return other == d }) })
	d.Show()
	// Text that wraps knows its height only once it has its width.
	for range 2 {
		d.Resize(fyne.NewSize(min(width, window.Canvas().Size().Width-20), 0))
	}
	return d
}

func (d *Dialog) give(answer Answer) {
	if answer.Ready != nil && !answer.Ready() {
		return
	}
	d.Hide()
	if answer.Do != nil {
		answer.Do()
	}
}

// Confirm gives the main answer.
func (d *Dialog) Confirm() { d.give(d.answers[len(d.answers)-1]) }

// TypedKey lets Enter and Escape answer the window's topmost dialog, and reports whether there is one.
func TypedKey(window fyne.Window, key fyne.KeyName) bool {
	for _, d := range slices.Backward(open) {
		if d.window != window {
			continue
		}
		switch key {
		case fyne.KeyEscape:
			d.Hide()
		case fyne.KeyReturn, fyne.KeyEnter:
			d.Confirm()
		}
		return true
	}
	return false
}

// Ask puts a question.
func Ask(window fyne.Window, title, question string, answers ...Answer) {
	Show(window, title, 520, Paragraph(question), answers...)
}

// List shows lines that may be many.
func List(window fyne.Window, title string, lines []string, answers ...Answer) {
	const most = 300
	if len(lines) > most {
		lines = append(lines[:most:most], words.T("And %v more.", len(lines)-most))
	}
	var content fyne.CanvasObject = Paragraph(strings.Join(lines, "\n"))
	if len(lines) > 6 {
		content = AtLeast(0, 340, container.NewVScroll(content))
	}
	Show(window, title, 640, content, append(answers, Answer{Label: words.T("Close")})...)
}

// Entry is a text field in which Enter and Escape answer the dialog.
type Entry struct {
	widget.Entry
	window fyne.Window
}

// NewEntry returns a field with text in it.
func NewEntry(window fyne.Window, text string) *Entry {
	e := &Entry{window: window}
	e.ExtendBaseWidget(e)
	e.Wrapping, e.Scroll = fyne.TextWrapOff, fyne.ScrollHorizontalOnly
	e.SetText(text)
	return e
}

// TypedKey implements fyne.Focusable.
func (e *Entry) TypedKey(key *fyne.KeyEvent) {
	if !answers(e.window, key) {
		e.Entry.TypedKey(key)
	}
}

// answers lets Enter and Escape in a field answer its dialog, and reports whether the key did.
func answers(window fyne.Window, key *fyne.KeyEvent) bool {
	return slices.Contains([]fyne.KeyName{fyne.KeyEscape, fyne.KeyReturn, fyne.KeyEnter}, key.Name) &&
		TypedKey(window, key.Name)
}

// Form asks for some values. submit's error is shown in the form, which then stays open.
func Form(window fyne.Window, title, action string, items []*widget.FormItem, submit func() error) {
	complaint := &widget.Label{Wrapping: fyne.TextWrapWord, Importance: widget.DangerImportance}
	var d *Dialog
	d = Show(window, title, 560, container.NewVBox(widget.NewForm(items...), complaint), Cancel(),
		Answer{Label: action, Ready: func() bool {
			err := submit()
			if err != nil {
				complaint.SetText(words.Lines(err)[0])
				d.Resize(fyne.NewSize(560, 0))
			}
			return err == nil
		}})
	for _, item := range items {
		if entry, ok := item.Widget.(*Entry); ok {
			window.Canvas().Focus(entry)
			entry.TypedShortcut(&fyne.ShortcutSelectAll{})
			return
		}
	}
}

// BeforeAndAfter shows the key figures of two plans side by side. The first may be nil.
func BeforeAndAfter(d *desk.Desk, title, text string, before, after *picture.Shown) {
	// As a task it is dropped by a further edit, which its Undo would take back by mistake.
	d.Run(title, 0, func(*desk.Task) (func(), error) {
		rows := sideBySide(before, after)
		return func() {
			Show(d.Window, title, 720, container.NewVBox(Paragraph(text), Grid(rows)),
				Answer{Label: words.T("Undo"), Do: d.Undo}, Answer{Label: words.T("Keep")})
		}, nil
	})
}

func sideBySide(before, after *picture.Shown) [][]string {
	earlier := map[string]string{}
	if before != nil {
		for _, figure := range words.KeyFigures(before.Model.Plant(), before.Analysis) {
			earlier[figure.Label] = words.Joined(figure.Value, figure.Detail)
		}
	}
	rows := [][]string{{"", words.T("Before"), words.T("After")}}
	for _, figure := range words.KeyFigures(after.Model.Plant(), after.Analysis) {
		was := cmp.Or(earlier[figure.Label], "–")
		rows = append(rows, []string{figure.Label, was, words.Joined(figure.Value, figure.Detail)})
	}
	return rows
}

// IsOpen reports whether a window has a dialog open.
func IsOpen(window fyne.Window) bool {
	return slices.ContainsFunc(open, func(d *Dialog) bool { return d.window == window })
}
