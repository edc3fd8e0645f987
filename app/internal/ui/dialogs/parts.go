// Package dialogs holds the window's questions and forms, and the small parts that the tabs build with.
package dialogs

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/words"
)

// Paragraph returns text that wraps.
func Paragraph(text string) *widget.Label {
	return &widget.Label{Text: text, Wrapping: fyne.TextWrapWord}
}

// Line returns text that is cut short where it does not fit.
func Line(text string) *widget.Label {
	return &widget.Label{Text: text, Truncation: fyne.TextTruncateEllipsis}
}

// Heading returns bold text that wraps.
func Heading(text string) *widget.Label {
	return &widget.Label{Text: text, Wrapping: fyne.TextWrapWord, TextStyle: fyne.TextStyle{Bold: true}}
}

// Tool returns a flat button.
func Tool(text string, icon fyne.Resource, tapped func()) *widget.Button {
	return &widget.Button{Text: text, Icon: icon, Importance: widget.LowImportance, OnTapped: tapped}
}

// Primary returns the button that stands out.
func Primary(text string, icon fyne.Resource, tapped func()) *widget.Button {
	return &widget.Button{Text: text, Icon: icon, Importance: widget.HighImportance, OnTapped: tapped}
}

// Enable enables or disables widgets.
func Enable(enabled bool, all ...fyne.Disableable) {
	for _, w := range all {
		if enabled && w.Disabled() {
			w.Enable()
		} else if !enabled && !w.Disabled() {
			w.Disable()
		}
	}
}

// Reveal shows or hides objects.
func Reveal(visible bool, all ...fyne.CanvasObject) {
	for _, o := range all {
		if visible && !o.Visible() {
			o.Show()
		} else if !visible && o.Visible() {
			o.Hide()
		}
	}
}

// AtLeast returns an object that takes at least so much room.
func AtLeast(width, height float32, o fyne.CanvasObject) *fyne.Container {
	room := canvas.NewRectangle(color.Transparent)
	room.SetMinSize(fyne.NewSize(width, height))
	return container.NewStack(room, o)
}

// Choice returns a drop-down list that shows its longest option whole, with the first chosen. changed is given the
// index.
func Choice(options []string, changed func(int)) *widget.Select {
	s := widget.NewSelect(options, nil)
	for _, option := range options {
		if len(option) > len(s.PlaceHolder) || option == options[0] {
			s.PlaceHolder = option + "  "
		}
	}
	s.SetSelectedIndex(0)
	if changed != nil {
		s.OnChanged = func(string) { changed(s.SelectedIndex()) }
	}
	return s
}

// ShowRunning turns a button that starts a search into its Stop button, and back.
func ShowRunning(button *widget.Button, running bool, label string) {
	icon, importance := theme.MediaPlayIcon(), widget.HighImportance
	if running {
		label, icon, importance = words.T("Stop"), theme.MediaStopIcon(), widget.DangerImportance
	}
	if button.Text != label {
		button.Text, button.Icon, button.Importance = label, icon, importance
		button.Refresh()
	}
}
