package reading

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/document"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
	"flexplan/importers"
	"flexplan/widgets"
)

// accountView shows how a file is read, and reads it again at each answer.
type accountView struct {
	*desk.Desk
	state   *document.State
	answers answers
	list    *fyne.Container
	scroll  *container.Scroll
	latest  desk.Latest
}

// ShowAccount shows how the open file is read. Accepting it calls accept with the book read as the planner has said,
// which keeps her answers. Declining calls decline, which may be nil.
func ShowAccount(d *desk.Desk, accept func(*importers.Book), decline func()) {
	v := &accountView{Desk: d, state: d.State(), list: container.NewVBox()}
	v.scroll = container.NewVScroll(v.list)
	v.show()
	above := dialogs.Paragraph(
		words.T("Check how each sheet and column is read, above all those with a question mark. " +
			"Your answers are saved with the workbook."))
	content := container.NewBorder(above, nil, nil, nil, dialogs.AtLeast(0, tallest(d.Window), v.scroll))
	dialogs.Show(d.Window, words.T("How this file is read"), 1000, content,
		dialogs.Answer{Label: words.T("Not now"), Do: decline},
		dialogs.Answer{Label: words.T("Read it so"), Do: func() {
			v.confirm(accept)
		}})
}

// tallest returns the height that a dialog's list may take.
func tallest(window fyne.Window) float32 {
	return min(max(window.Canvas().Size().Height-230, 200), 640)
}

func (v *accountView) answer(a importers.Answer) {
	v.answers = v.answers.with(a)
	reading, book := document.Reading(v.answers...), v.state.Book()
	v.latest.Go(v.Desk, func() func() {
		reread, err := reading.Reopen(book)
		if err != nil {
			return func() { v.ShowError(words.T("How this file is read"), err) }
		}
		state := document.NewState(reread, nil)
		return func() {
			v.state = state
			v.show()
		}
	})
}

func (v *accountView) confirm(accept func(*importers.Book)) {
	book, chosen := v.state.Book(), v.answers
	v.Run(words.T("How this file is read"), 0, func(*desk.Task) (func(), error) {
		// The last answer may not have been read with yet.
		book, err := document.Reading(chosen...).Reopen(book)
		if err != nil {
			return nil, err
		}
		var all answers
		for _, sheet := range book.Account().Sheets {
			all = append(all, sheet.Confirming()...)
		}
		book, err = document.Reading(append(all, chosen...)...).Reopen(book)
		if err != nil {
			return nil, err
		}
		return func() { accept(book) }, teach(book.Account().Sheets, chosen)
	})
}

// teach remembers the planner's own choices for later files with the same headings.
func teach(sheets []importers.SheetAccount, chosen answers) error {
	for _, sheet := range sheets {
		columns, touched := map[string]string{}, false
		for _, a := range chosen {
			touched = touched || a.Sheet == sheet.Title
			if a.Sheet == sheet.Title && a.Heading != "" {
				columns[a.Heading] = a.Meaning
			}
		}
		if touched && sheet.Table != "" {
			if err := document.Teach(sheet.Title, sheet.Table, columns); err != nil {
				return err
			}
		}
	}
	return nil
}

func (v *accountView) show() {
	sheets := v.state.Book().Account().Sheets
	rows := notesAt(v.state.Problems, func(p importers.Problem) bool {
		return !slices.ContainsFunc(sheets, func(s importers.SheetAccount) bool { return s.Title == p.Sheet })
	})
	var plain []string
	for _, sheet := range sheets {
		switch {
		case sheet.Table != "" && (sheet.Table == "Settings" || !slices.Contains(document.DataSheets(), sheet.Table)):
			plain = append(plain, words.SheetRead(sheet))
		default:
			rows = append(rows, v.sheetRows(sheet)...)
		}
	}
	if len(plain) > 0 {
		rows = append(rows, widget.NewSeparator(), dialogs.Paragraph(strings.Join(plain, "\n")))
	}
	offset := v.scroll.Offset
	v.list.Objects = rows
	v.list.Refresh()
	v.scroll.Refresh()
	v.scroll.ScrollToOffset(offset)
}

func (v *accountView) sheetRows(sheet importers.SheetAccount) []fyne.CanvasObject {
	table := choose(append([]string{""}, document.DataSheets()...), termOrUnread, sheet.Table, func(name string) {
		v.answer(importers.Answer{Sheet: sheet.Title, Meaning: cmp.Or(name, "ignore")})
	})
	title, count := dialogs.Line(words.T("Sheet “%v”", sheet.Title)), widget.NewLabel("")
	title.TextStyle.Bold = true
	if sheet.Table != "" {
		count.Text = words.T("Rows: %v", words.Count(sheet.Rows))
	}
	right := container.NewHBox(dialogs.AtLeast(meaningWidth, 0, table),
		dialogs.AtLeast(unitWidth+perWidth+theme.Padding(), 0, count))
	band := canvas.NewRectangle(widgets.CurrentPalette().Grid)
	rows := []fyne.CanvasObject{container.NewStack(band, container.NewBorder(nil, nil, nil, right, title))}
	rows = append(rows, notesAt(v.state.Problems, func(p importers.Problem) bool {
		return p.Sheet == sheet.Title && !isAtAHeading(sheet, p)
	})...)
	for _, remark := range sheet.Remarks {
		rows = append(rows, dialogs.Paragraph(words.Text(remark)))
	}
	if sheet.Table != "" {
		return append(rows, columnRows(sheet, v.state.Problems, v.state.Plant.TimeUnit(), v.answer)...)
	}
	var headings []string
	for _, c := range sheet.Columns {
		headings = append(headings, c.Heading)
	}
	if text := words.Joined(headings...); text != "" {
		rows = append(rows, dialogs.Line(text))
	}
	return rows
}
