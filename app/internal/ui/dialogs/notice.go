package dialogs

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/words"
)

// Notice is what a tab shows in place of content that it does not have: why, and a way on.
type Notice struct {
	*fyne.Container
	text   *widget.Label
	button *widget.Button
}

// NewNotice returns a hidden notice.
func NewNotice() *Notice {
	n := &Notice{text: &widget.Label{Wrapping: fyne.TextWrapWord, Alignment: fyne.TextAlignCenter},
		button: Primary("", nil, nil)}
	n.Container = container.New(layout.NewCustomPaddedLayout(0, 0, 80, 80),
		container.NewVBox(layout.NewSpacer(), n.text, container.NewCenter(n.button), layout.NewSpacer()))
	n.Hide()
	return n
}

// Set shows the notice in place of the content or, with no text, the content. With no action, there is no button.
func (n *Notice) Set(content fyne.CanvasObject, text, action string, act func()) {
	Reveal(text == "", content)
	Reveal(text != "", n.Container)
	if text == "" {
		return
	}
	n.text.SetText(text)
	n.button.Text, n.button.OnTapped = action, act
	Reveal(action != "", n.button)
	n.Refresh()
}

// NoPlan shows, in place of a tab's content, why there is no plan to draw; or the content, if there is one.
func NoPlan(d *desk.Desk, n *Notice, content fyne.CanvasObject) {
	switch state := d.State(); {
	case state.Shown != nil:
		n.Set(content, "", "", nil)
	case d.Task() != nil:
		n.Set(content, words.T("Working…"), "", nil)
	case state.CanPlan():
		n.Set(content, words.T("There is no plan yet."), words.T("Plan|to make one"), func() {
			d.Plan(desk.Planning{})
		})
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
