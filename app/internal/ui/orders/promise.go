package orders

import (
	"context"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/document"
	"flexplan/app/internal/study"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
)

// AskNew opens the form for a new order, and answers when it can be ready.
func AskNew(d *desk.Desk) {
	d.WithCurrentPlan(func(state *document.State) {
		ask(d, study.Order{Name: study.NextJobName(state.Plant), Quantity: 1})
	})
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

// option is an offer with the words for it, which take the engine a while.
type option struct {
	study.Offer
	account, effects string
}

func answer(d *desk.Desk, order study.Order) {
	d.WithCurrentPlan(func(state *document.State) {
		optionOf := func(o study.Offer) option {
			return option{o, strings.Join(o.Lines(order.Name), "\n"), desk.Effects(state.Plan, o.State)}
		}
		// As an edit that changes nothing, it can be stopped at once, though the engine's editor cannot.
		d.Submit(desk.Edit{Name: words.T("New order"), Stoppable: true,
			Work: func(context.Context, *document.State) (desk.Outcome, error) {
				promise, err := study.Ask(state, order)
				if err != nil {
					return desk.Outcome{}, err
				}
				gentle, rush := optionOf(promise.Gentle), optionOf(promise.Rush)
				return desk.Outcome{Then: func() { offer(d, order, gentle, rush, promise.Gains()) }}, nil
			}})
	})
}

func offer(d *desk.Desk, order study.Order, gentle, rushed option, gains bool) {
	seen := d.State()
	accept := func(label string, o option) dialogs.Answer {
		return dialogs.Answer{Label: label, Do: func() {
			offered := func(*document.State) *document.State { return o.State }
			d.Replace(words.T("New order %v", order.Name), seen, offered, func() {
				d.ShowJob(order.Name)
				d.Say(words.T("%v is in the plan, ready %v.", order.Name, words.Moment(o.State.Plant, o.Ready)),
					o.effects)
			})
		}}
	}
	panel := func(title string, o option) fyne.CanvasObject {
		ready := &widget.Label{Text: words.Moment(o.State.Plant, o.Ready), SizeName: theme.SizeNameSubHeadingText,
			TextStyle: fyne.TextStyle{Bold: true}}
		if o.IsLate(order.Name) {
			ready.Importance = widget.DangerImportance
		}
		lines := container.NewVScroll(dialogs.Paragraph(o.account))
		return container.NewBorder(container.NewVBox(widget.NewLabel(title), ready), nil, nil, nil, lines)
	}
	rush := fyne.CanvasObject(dialogs.Paragraph(words.T("A rush would be no sooner.")))
	answers := []dialogs.Answer{dialogs.Cancel(), {Label: words.T("Back"), Do: func() { ask(d, order) }}}
	if gains {
		rush = panel(words.T("As a rush"), rushed)
		answers = append(answers, accept(words.T("Accept the rush, and pin it"), rushed))
	}
	both := container.NewGridWithColumns(2, panel(words.T("Without delaying others"), gentle), rush)
	dialogs.Show(d.Window, words.Joined(order.Name, order.Part, words.T("pieces: %v", order.Quantity)), 900,
		dialogs.AtLeast(0, 300, both),
		append(answers, accept(words.T("Accept without delaying others"), gentle))...)
}
