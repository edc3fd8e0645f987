package dialogs

import (
	"cmp"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/files"
	"flexplan/app/internal/picture"
	"flexplan/app/internal/report"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/words"
	"flexplan/engine"
)

// printDialog chooses what to print, beside a preview.
type printDialog struct {
	*desk.Desk
	shown   picture.Shown
	periods []*report.Period

	from, to, shift, paper *widget.Select
	sheets, resources      *widget.CheckGroup
	picture                *canvas.Image
	counter                *widget.Label

	printout *report.Printout
	page     int
	laying   desk.Latest
	drawing  desk.Latest
}

var sheetLabels = map[report.Sheet]engine.Phrase{report.Overview: "Overview of each shift",
	report.Machines: "A sheet for each machine",
	report.Vehicles: "A sheet for each AGV", report.Crews: "A sheet for each crew", report.Tools: "Tool set-up sheets",
	report.RouteCards: "A route card for each job", report.WholeGantt: "The Gantt chart, tiled",
	report.LoadMap: "The load by day"}

// Print opens the print preview on the next shift. With sheets named, only those are ticked, for the whole plan.
func Print(d *desk.Desk, shown picture.Shown, only ...report.Sheet) {
	p := &printDialog{Desk: d, shown: shown, periods: report.Periods(shown), counter: widget.NewLabel(""),
		picture: &canvas.Image{FillMode: canvas.ImageFillContain, ScaleMode: canvas.ImageScaleSmooth}}
	turn := func(by int) func() { return func() { p.showPage(p.page + by) } }
	pager := container.NewCenter(container.NewHBox(Tool("", theme.NavigateBackIcon(), turn(-1)), p.counter,
		Tool("", theme.NavigateNextIcon(), turn(1))))
	preview := container.NewBorder(nil, pager, nil, nil,
		container.NewStack(canvas.NewRectangle(theme.Color(theme.ColorNameSeparator)), container.NewPadded(p.picture)))
	ready := func() bool { return p.printout != nil }
	size := d.Window.Canvas().Size()
	Show(d.Window, words.T("Print"), size.Width-80, AtLeast(0, size.Height-190,
		container.NewBorder(nil, nil, AtLeast(optionsWidth(), 0, container.NewVScroll(p.options(only))), nil, preview)),
		Cancel(), Answer{words.T("Save as PDF…"), p.save, ready}, Answer{words.T("Open in the PDF viewer"), func() {
			p.handOver(false)
		}, ready},
		Answer{words.T("Print"), func() { p.handOver(true) }, ready})
	p.layOut()
}

// optionsWidth leaves room for a shift's title.
func optionsWidth() float32 {
	if words.Formats().Twelve {
		return 430
	}
	return 380
}

func (p *printDialog) options(only []report.Sheet) fyne.CanvasObject {
	plant := p.shown.Model.Plant()
	var titles, labels, ticked []string
	for _, period := range p.periods {
		titles = append(titles, period.Title(plant))
	}
	for _, sheet := range report.AllSheets {
		if sheet == report.Tools && len(p.shown.Plan.Batches) == 0 || sheet == report.Vehicles &&
			len(plant.AGVs) == 0 ||
			sheet == report.Crews && len(plant.Crews) == 0 {
			continue
		}
		labels = append(labels, words.T(sheetLabels[sheet]))
		if slices.Contains(only, sheet) || only == nil && slices.Contains(report.UsualSheets, sheet) {
			ticked = append(ticked, labels[len(labels)-1])
		}
	}
	p.from, p.to = widget.NewSelect(titles, nil), widget.NewSelect(titles, nil)
	p.shift = Choice(append([]string{words.T("All shifts")}, report.ShiftNames(p.periods, plant)...), nil)
	p.paper = Choice([]string{"A4", "Letter"}, nil)
	p.sheets, p.resources = widget.NewCheckGroup(labels, nil),
		widget.NewCheckGroup(slices.Concat(report.ResourceNames(plant), report.CrewNames(plant)), nil)
	p.sheets.Selected = ticked
	if p.Preferences.Letter {
		p.paper.SetSelectedIndex(1)
	}
	next := max(0, slices.IndexFunc(p.periods, func(period *report.Period) bool { return period.From >= plant.Now }))
	p.from.SetSelectedIndex(next)
	p.to.SetSelectedIndex(next)
	if only != nil {
		p.from.SetSelectedIndex(0)
		p.to.SetSelectedIndex(len(titles) - 1)
	}
	for _, choice := range []*widget.Select{p.from, p.to, p.shift, p.paper} {
		choice.OnChanged = func(string) { p.layOut() }
	}
	p.sheets.OnChanged, p.resources.OnChanged = func([]string) { p.layOut() }, func([]string) { p.layOut() }
	form := widget.NewForm(widget.NewFormItem(words.T("Paper"), p.paper))
	if len(p.periods) > 1 {
		form.Items = append([]*widget.FormItem{{Text: words.T("From"), Widget: p.from},
			{Text: words.T("To"), Widget: p.to}, {Text: words.T("Shift"), Widget: p.shift}}, form.Items...)
	}
	return container.NewVBox(form, p.sheets, widget.NewSeparator(),
		Heading(words.T("Only these (none ticked is all)")), p.resources)
}

func (p *printDialog) selection() report.Selection {
	s := report.Selection{Resources: slices.Clone(p.resources.Selected), Letter: p.paper.SelectedIndex() == 1,
		Sheets: []report.Sheet{""}}
	for sheet, label := range sheetLabels {
		if slices.Contains(p.sheets.Selected, words.T(label)) {
			s.Sheets = append(s.Sheets, sheet)
		}
	}
	if from, to := p.from.SelectedIndex(), p.to.SelectedIndex(); from >= 0 && to >= 0 {
		s.Period = &engine.Span{From: p.periods[from].From, To: p.periods[max(from, to)].To}
	}
	if p.shift.SelectedIndex() > 0 {
		s.Shifts = []string{p.shift.Selected}
	}
	return s
}

func (p *printDialog) layOut() {
	if p.to.SelectedIndex() < p.from.SelectedIndex() {
		p.to.SetSelectedIndex(p.from.SelectedIndex())
	}
	selection := p.selection()
	p.printout, p.Preferences.Letter = nil, selection.Letter
	p.laying.Go(p.Desk, func() func() {
		printout, err := report.Print(p.shown, selection, time.Now())
		return func() {
			p.printout = printout
			if err != nil {
				p.counter.SetText(words.Lines(err)[0])
				p.picture.Hide()
				return
			}
			p.showPage(0)
		}
	})
}

func (p *printDialog) showPage(page int) {
	printout := p.printout
	if printout == nil {
		return
	}
	page = (page + printout.Pages()) % printout.Pages()
	p.page = page
	p.counter.SetText(words.T("Page %v of %v", page+1, printout.Pages()))
	scale := 1.5 * float64(p.Window.Canvas().Size().Width*p.Window.Canvas().Scale()) / 1280
	p.drawing.Go(p.Desk, func() func() {
		drawn := printout.Image(page, cmp.Or(scale, 1))
		return func() {
			p.picture.Image, p.picture.Hidden = drawn, p.printout == nil
			p.picture.Refresh()
		}
	})
}

func pdfOf(d *desk.Desk, t *desk.Task, printout *report.Printout) ([]byte, error) {
	return printout.PDF(t.Context, func(share float64) {
		t.Show(func() { d.Say(words.T("Drawing the pages: %v", words.Percent(share))) })
	})
}

func (p *printDialog) save() {
	Export(p.Desk, words.T("Save as PDF"), words.T("schedule"), []string{".pdf"},
		func(t *desk.Task, _ string) ([]byte, error) { return pdfOf(p.Desk, t, p.printout) })
}

func (p *printDialog) handOver(toPrinter bool) { HandOver(p.Desk, p.printout, toPrinter) }

// HandOver sends pages to the printer, or opens them in the PDF viewer.
func HandOver(d *desk.Desk, printout *report.Printout, toPrinter bool) {
	d.Run(words.T("Print"), 0, func(t *desk.Task) (func(), error) {
		data, err := pdfOf(d, t, printout)
		if err != nil {
			return nil, err
		}
		printed, err := files.HandOver(data, toPrinter)
		return func() {
			if printed {
				d.Say(words.T("Pages sent to the printer: %v.", printout.Pages()))
			} else {
				d.Say(words.T("The pages are open in the PDF viewer. Print them from there."))
			}
		}, err
	})
}
