package ui

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"

	"flexplan/app/internal/document"
	"flexplan/app/internal/lif"
	"flexplan/app/internal/picture"
	"flexplan/app/internal/report"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/ui/orders"
	"flexplan/app/internal/vda5050"
	"flexplan/app/internal/words"
	"flexplan/engine"
)

func (w *Window) exportItems() []*fyne.MenuItem {
	export := func(label, what, extension string, produce func(*desk.Task, picture.Shown,
		engine.Time) ([]byte, error)) *fyne.MenuItem {
		return w.onDocument(label, "", func() {
			w.WithCurrentPlan(func(state *document.State) {
				dialogs.Export(w.Desk, words.T("Export"), what, []string{extension}, func(t *desk.Task,
					_ string) ([]byte, error) {
					return produce(t, *state.Shown, state.LowerBound())
				})
			})
		})
	}
	items := []*fyne.MenuItem{
		export(words.T("Report workbook…"), words.T("report"), ".xlsx",
			func(t *desk.Task, s picture.Shown, bound engine.Time) ([]byte, error) {
				return report.Workbook(t.Context, s, bound)
			}),
		export(words.T("All shift schedules as PDF…"), words.T("schedule"), ".pdf",
			func(t *desk.Task, s picture.Shown, _ engine.Time) ([]byte, error) {
				printout, err := report.Print(s,
					report.Selection{Sheets: report.UsualSheets, Letter: w.Preferences.Letter}, time.Now())
				if err != nil {
					return nil, err
				}
				return printout.PDF(t.Context, nil)
			}),
		w.onDocument(words.T("Gantt chart as a picture…"), "", func() {
			w.WithCurrentPlan(func(state *document.State) {
				dialogs.ExportChart(w.Desk, words.T("Gantt chart"), func() *report.Chart {
					return report.GanttChart(*state.Shown, picture.GanttOptions{})
				})
			})
		}),
	}
	tables := []string{words.T("Operations"), words.T("Trips"), words.T("Jobs"), words.T("Resources")}
	if w.Document != nil && len(report.PoolNames(w.State().Plant)) > 0 {
		tables = append(tables, words.T("Crews and fixtures"))
	}
	for i, name := range tables {
		items = append(items, export(words.T("%v as CSV…", name), name, ".csv",
			func(_ *desk.Task, s picture.Shown, _ engine.Time) ([]byte, error) {
				return report.CSV(s, report.CSVTables[i])
			}))
	}
	if w.Document == nil || len(w.State().Plant.AGVs) == 0 {
		return items
	}
	if len(w.State().Plant.Routes) > 0 {
		items = append(items, w.onDocument(words.T("Guide path as LIF…"), "", w.inTurn(w.exportTrack)))
	}
	return append(items, export(words.T("AGV orders as VDA 5050…"), words.T("orders|for vehicles"), ".zip",
		func(_ *desk.Task, s picture.Shown, _ engine.Time) ([]byte, error) {
			orders, err := vda5050.Orders(s, time.Now())
			if err != nil {
				return nil, err
			}
			return vda5050.Zipped(orders)
		}))
}

func (w *Window) exportTrack() {
	state := w.State()
	if state.Model == nil {
		w.Refuse(state.Problems.Mistakes())
		return
	}
	data, notices, err := lif.Write(state.Plant, time.Now())
	if err != nil {
		w.Refuse(err)
		return
	}
	for _, notice := range notices {
		w.Say(words.Text(notice))
	}
	dialogs.Export(w.Desk, words.T("Export"), words.T("track"), []string{".json"},
		func(*desk.Task, string) ([]byte, error) { return data, nil })
}

// inTurn returns a command that waits for the edits made before it.
func (w *Window) inTurn(command func()) func() { return func() { w.InTurn(command) } }

func (w *Window) planOrStop() {
	w.data.Table.Commit()
	if w.CanStop() {
		w.Stop()
		return
	}
	w.InTurn(func() {
		if w.State().CanPlan() && w.showing(w.data) {
			w.showTab("Schedule")
		}
		w.Plan(desk.Planning{})
	})
}

// planAfresh also clears a saved plan that cannot even be read.
func (w *Window) planAfresh() {
	if w.State().Model == nil {
		w.Change(words.T("Planning"), func(s *document.State) *document.State {
			return s.WithBook(s.Book().WithPlan(s.Plant, nil))
		}, nil)
	}
	w.Plan(desk.Planning{Afresh: true})
}

func (w *Window) undo() {
	w.data.Table.Commit()
	w.Undo()
}

func (w *Window) print() {
	w.WithCurrentPlan(func(state *document.State) { dialogs.Print(w.Desk, *state.Shown) })
}

func (w *Window) newOrder() { orders.AskNew(w.Desk) }

func (w *Window) showMoves() {
	state, title := w.State(), words.T("What moved")
	before, change := w.Document.BeforeWhat()
	w.Go(title, func() (func(), error) {
		lines := movesOf(before, state, change)
		return func() { dialogs.List(w.Window, title, lines) }, nil
	})
}

func movesOf(before *engine.Plan, state *document.State, change string) []string {
	delays := words.Delays(state.Model, before, state.Plan)
	lines := []string{words.T("Against the plan before this change: %v.", change), words.DelaySummary(delays)}
	for _, delay := range delays {
		lines = append(lines, delay.Line(state.Plant))
	}
	lines = append(lines, "", words.Changes(before, state.Plan))
	moved, _, _ := engine.Changes(before, state.Plan)
	slices.SortStableFunc(moved, func(a, b engine.Move) int {
		return cmp.Or(strings.Compare(a.After.Job, b.After.Job), a.After.Pallet-b.After.Pallet,
			cmp.Compare(a.After.Step, b.After.Step))
	})
	for _, move := range moved {
		lines = append(lines, words.Move(state.Model, move))
	}
	return lines
}

func (w *Window) showKeys() {
	dialogs.Show(w.Window, words.T("Mouse and keys"), 640, dialogs.Grid([][]string{
		{words.T("On the Gantt chart"), ""},
		{words.T("Drag a bar"), words.T("Move it in time or to another row. It is pinned there.")},
		{words.T("Drag it to another bar's edge"), words.T("Put it there in the queue, with no pin.")},
		{words.T("Ctrl + click"), words.T("Select several bars, to drag, pin or swap them.")},
		{words.T("Drag the background"), words.T("Pan. With Shift, draw downtime.")},
		{words.T("Ctrl + wheel, + and -"), words.T("Zoom. 0 fits the whole plan.")},
		{words.T("Click the time axis"), words.T("Set the moment that the Routes tab shows.")},
		{words.T("Arrow keys"), words.T("Select along the row, or along the pallet's way.")},
		{words.T("Shift + arrow keys"), words.T("Move the selected bar past its neighbour, or to another row.")},
		{words.T("Right click"), words.T("Pins, marks, Now and downtime. The Plan menu gives their keys.")},
		{"Esc", words.T("Give up a drag, or clear the selection.")},
	}), dialogs.Answer{Label: words.T("Close")})
}
