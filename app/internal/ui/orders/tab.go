// Package orders is the Orders tab, which shows which are in trouble, and the form for a new one.
package orders

import (
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/picture"
	"flexplan/app/internal/report"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
	"flexplan/widgets"
)

// Tab is the Orders tab.
type Tab struct {
	*desk.Desk
	Table *widgets.Table

	content, body fyne.CanvasObject
	notice        *dialogs.Notice
	shown         *picture.Shown
	orders        []order // those in the most trouble first
	columns       []column
	listing       desk.Latest
}

// New returns the tab.
func New(d *desk.Desk) *Tab {
	t := &Tab{Desk: d, Table: widgets.NewTable(), notice: dialogs.NewNotice()}
	filter := widget.NewEntry()
	filter.PlaceHolder, filter.OnChanged = words.T("Filter the rows"), t.Table.SetFilter
	t.Table.OnOpen = func(widgets.Cell) { t.withOrder(d.ShowJob) }
	controls := container.NewHBox(dialogs.AtLeast(220, 0, filter),
		dialogs.Tool(words.T("Show on the chart"), theme.VisibilityIcon(), func() { t.withOrder(d.ShowJob) }),
		dialogs.Tool(words.T("Expedite"), theme.MediaFastForwardIcon(), func() { t.withOrder(d.Expedite) }),
		layout.NewSpacer(), dialogs.Tool(words.T("Export…"), theme.DownloadIcon(), t.export))
	t.body = container.NewBorder(controls, nil, nil, nil, t.Table)
	t.content = container.NewStack(t.body, t.notice.Container)
	return t
}

// Content implements desk.Tab.
func (t *Tab) Content() fyne.CanvasObject { return t.content }

// Refresh implements desk.Tab.
func (t *Tab) Refresh(desk.Topic) {
	dialogs.NoPlan(t.Desk, t.notice, t.body)
	if shown := t.State().Shown; shown != t.shown && shown != nil {
		t.shown = shown
		t.listing.Go(t.Desk, func() func() {
			orders := ordersOf(shown)
			return func() { t.list(shown, orders) }
		})
	}
}

func (t *Tab) selected() (name string, found bool) {
	if row := t.Table.Selected().Row; row < len(t.orders) {
		return t.orders[row].Name, true
	}
	return "", false
}

func (t *Tab) withOrder(act func(name string)) {
	if name, found := t.selected(); found && t.shown.IndexOf(name) >= 0 {
		act(name)
	}
}

func (t *Tab) list(shown *picture.Shown, orders []order) {
	name, _ := t.selected()
	p := shown.Model.Plant()
	t.orders, t.columns = orders, columnsFor(p)
	data := widgets.TableData{Rows: len(orders),
		Text: func(c widgets.Cell) string { return t.columns[c.Column].text(&orders[c.Row]) },
		Value: func(c widgets.Cell) (float64, bool) {
			value := t.columns[c.Column].value
			if value == nil {
				return 0, false
			}
			return value(&orders[c.Row]), true
		},
		Tint: func(row int) *color.NRGBA {
			switch {
			case orders[row].Late > 0:
				return new(widgets.CurrentPalette().Alarm)
			case orders[row].nearlyLate:
				return &desk.ChangedColour
			}
			return nil
		}}
	for _, c := range t.columns {
		data.Columns = append(data.Columns, widgets.TableColumn{Title: c.title, Numeric: c.numeric})
	}
	t.Table.SetData(data)
	t.Table.Resort()
	if row := slices.IndexFunc(orders, func(o order) bool { return o.Name == name }); row >= 0 {
		t.Table.Select(widgets.Cell{Row: row, Column: t.Table.Selected().Column})
	}
}

func (t *Tab) export() {
	rows := make([][]string, len(t.orders)+1)
	for _, c := range t.columns {
		rows[0] = append(rows[0], c.title)
		for i := range t.orders {
			rows[i+1] = append(rows[i+1], c.text(&t.orders[i]))
		}
	}
	title := words.T("Orders")
	dialogs.Export(t.Desk, words.T("Export"), title, report.TableFormats,
		func(_ *desk.Task, path string) ([]byte, error) {
			return report.TableFile(path, title, rows)
		})
}
