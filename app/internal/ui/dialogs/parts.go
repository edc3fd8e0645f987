// Package dialogs holds the window's questions and forms, and the small parts that the tabs build with.
package dialogs

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/words"
	"flexplan/widgets"
	"flexplan/widgets/scene"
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

// Choice returns a drop-down list that shows its longest option whole, with the first chosen. changed is given the index.
func Choice(options []string, changed func(int)) *widget.Select {
	s := widget.NewSelect(options, nil)
	for _, option := range options {
		if len(option) > len(s.PlaceHolder) || option == options[0] {
			s.PlaceHolder = option + "  "
		}
	}
	if s.SetSelectedIndex(0); changed != nil {
		s.OnChanged = func(string) { changed(s.SelectedIndex()) }
	}
	return s
}

// Notice is what a tab shows in place of content that it does not have: why, and a way on.
type Notice struct {
	*fyne.Container
	text   *widget.Label
	button *widget.Button
}

// NewNotice returns a hidden notice.
func NewNotice() *Notice {
	n := &Notice{text: &widget.Label{Wrapping: fyne.TextWrapWord, Alignment: fyne.TextAlignCenter}, button: Primary("", nil, nil)}
	n.Container = container.New(layout.NewCustomPaddedLayout(0, 0, 80, 80), container.NewVBox(layout.NewSpacer(), n.text, container.NewCenter(n.button), layout.NewSpacer()))
	n.Hide()
	return n
}

// Set shows the notice in place of the content or, with no text, the content. With no action, there is no button.
func (n *Notice) Set(content fyne.CanvasObject, text, action string, act func()) {
	Reveal(text == "", content)
	if Reveal(text != "", n.Container); text == "" {
		return
	}
	n.text.SetText(text)
	n.button.Text, n.button.OnTapped = action, act
	Reveal(action != "", n.button)
	n.Refresh()
}

// Grid returns a small table that cannot be edited, whose first row is its headings. Wide cells wrap.
func Grid(rows [][]string) fyne.CanvasObject {
	const line, margin, widest = 18.0, 10.0, 430.0
	measure := func(text string, bold bool) float64 {
		return float64(fyne.MeasureText(text, theme.TextSize(), fyne.TextStyle{Bold: bold}).Width)
	}
	var widths, heights []float64
	var size fyne.Size
	for r, row := range rows {
		heights = append(heights, line+8)
		for c, text := range row {
			if c == len(widths) {
				widths = append(widths, 0)
			}
			width := measure(text, r == 0)
			widths[c], heights[r] = max(widths[c], min(width+4, widest)+2*margin), max(heights[r], 8+line*float64(1+int(width/(widest-40))))
		}
		size.Height += float32(heights[r])
	}
	for _, width := range widths {
		size.Width += float32(width)
	}
	picture := widgets.NewPicture(func(p scene.Painter, frame scene.Rect, palette scene.Palette) {
		p.Fill(scene.Rect{W: frame.W, H: heights[0]}, palette.Panel)
		y := 0.0
		for r, row := range rows {
			font, x := scene.Font{Size: float64(theme.TextSize()), Bold: r == 0}, margin
			for c, text := range row {
				for i, part := range scene.Wrap(p, text, font, widths[c]-2*margin+4, int(heights[r]/line)) {
					p.Text(scene.Point{X: x, Y: y + 13 + line*float64(i)}, part, font, palette.Ink)
				}
				x += widths[c]
			}
			y += heights[r]
			p.Fill(scene.Rect{Y: y - 1, W: frame.W, H: 1}, palette.Grid)
		}
	})
	picture.SetMinSize(size)
	return picture
}

// NoPlan shows, in place of a tab's content, why there is no plan to draw; or the content, if there is one.
func NoPlan(d *desk.Desk, n *Notice, content fyne.CanvasObject) {
	switch state := d.State(); {
	case state.Shown != nil:
		n.Set(content, "", "", nil)
	case d.Task() != nil:
		n.Set(content, words.T("Working…"), "", nil)
	case state.CanPlan():
		n.Set(content, words.T("There is no plan yet."), words.T("Plan|to make one"), func() { d.Plan(desk.Planning{}) })
	default:
		NoData(d, n, content, words.T("There is nothing to plan. List the jobs' steps in Operations."))
	}
}

// NoData shows that the data has problems or, if it has none, what it lacks.
func NoData(d *desk.Desk, n *Notice, content fyne.CanvasObject, lacks string) {
	if mistakes := d.State().Problems.Mistakes(); len(mistakes) > 0 {
		n.Set(content, words.Problem(mistakes[0]), words.T("Show the problems"), func() { d.ShowProblem(mistakes[0]) })
	} else {
		n.Set(content, lacks, words.T("Go to the data"), func() { d.ShowTab("Data") })
	}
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
