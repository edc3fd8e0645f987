package orders

import (
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/study"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
)

// AskNew opens the form for a new order, and answers when it can be ready.
func AskNew(d *desk.Desk) {
	d.Interrupt()
	if d.RequireCurrentPlan() {
		ask(d, study.Order{Name: study.NextJobName(d.State().Plant), Quantity: 1})
	}
}

func ask(d *desk.Desk, draft study.Order) {
	p := d.State().Plant
	parts := study.Parts(p)
	part, quantity := dialogs.NewChoiceEntry(d.Window, parts), dialogs.NewEntry(d.Window, strconv.Itoa(draft.Quantity))
	name, due := dialogs.NewEntry(d.Window, draft.Name), dialogs.NewEntry(d.Window, draft.Due)
	if draft.Part != "" {
		part.SetText(draft.Part)
	}
	due.PlaceHolder = words.T("Blank for as soon as can be")
	items := []*widget.FormItem{{Text: words.T("Part"), Widget: part}, {Text: words.T("Quantity"), Widget: quantity},
		{Text: words.T("Wanted by"), Widget: dialogs.WithDatePicker(d.Window, due, p)},
		{Text: words.T("Job"), Widget: name}}
	dialogs.Form(d.Window, words.T("New order"), words.T("When can it be ready?"), items, func() error {
		order := study.Order{Name: strings.TrimSpace(name.Text), Part: strings.TrimSpace(part.Text),
			Due: words.Dated(p, due.Text, p.Now)}
		count, err := strconv.Atoi(strings.TrimSpace(quantity.Text))
		if err != nil || count < 1 {
			return words.Fail("“%v” is not possible here. Type a whole number, %v or more.", quantity.Text, 1)
		}
		order.Quantity = count
		err = order.Verify(p)
		if err == nil {
			d.Post(func() { answer(d, order) })
		}
		return err
	})
	d.Window.Canvas().Focus(part)
}

func answer(d *desk.Desk, order study.Order) {
	state := d.State()
	d.Run(words.T("New order"), 0, func(*desk.Task) (func(), error) {
		promise, err := study.Ask(state, order)
		return func() { offer(d, order, promise) }, err
	})
}

func offer(d *desk.Desk, order study.Order, promise study.Promise) {
	accept := func(label string, o study.Offer) dialogs.Answer {
		return dialogs.Answer{Label: label, Do: func() {
			before := d.State().Plan
			d.Apply(words.T("New order %v", order.Name), o.State)
			d.ShowJob(order.Name)
			d.Say(words.T("%v is in the plan, ready %v.", order.Name, words.Moment(o.State.Plant, o.Ready)),
				desk.Effects(before, o.State))
		}}
	}
	panel := func(title string, o study.Offer) fyne.CanvasObject {
		ready := &widget.Label{Text: words.Moment(o.State.Plant, o.Ready), SizeName: theme.SizeNameSubHeadingText,
			TextStyle: fyne.TextStyle{Bold: true}}
		if o.IsLate(order.Name) {
			ready.Importance = widget.DangerImportance
		}
		lines := container.NewVScroll(dialogs.Paragraph(strings.Join(o.Lines(order.Name), "\n")))
		return container.NewBorder(container.NewVBox(widget.NewLabel(title), ready), nil, nil, nil, lines)
	}
	rush := fyne.CanvasObject(dialogs.Paragraph(words.T("A rush would be no sooner.")))
	answers := []dialogs.Answer{dialogs.Cancel(), {Label: words.T("Back"), Do: func() { ask(d, order) }}}
	if promise.Gains() {
		rush = panel(words.T("As a rush"), promise.Rush)
		answers = append(answers, accept(words.T("Accept the rush, and pin it"), promise.Rush))
	}
	both := container.NewGridWithColumns(2, panel(words.T("Without delaying others"), promise.Gentle), rush)
	dialogs.Show(d.Window, words.Joined(order.Name, order.Part, words.T("pieces: %v", order.Quantity)), 900,
		dialogs.AtLeast(0, 300, both),
		append(answers, accept(words.T("Accept without delaying others"), promise.Gentle))...)
}
