// Package ui is Flexplan's window: the toolbar, the key figures, the tabs, the menus and the files behind them.
package ui

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/document"
	"flexplan/app/internal/ui/batches"
	"flexplan/app/internal/ui/charts"
	"flexplan/app/internal/ui/data"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/ui/layout"
	"flexplan/app/internal/ui/load"
	"flexplan/app/internal/ui/orders"
	"flexplan/app/internal/ui/routes"
	"flexplan/app/internal/ui/schedule"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/importers"
)

// Window is the one window.
type Window struct {
	*desk.Desk
	app     fyne.App
	version string

	frame    *frame
	tabs     *container.AppTabs
	pages    []desk.Tab
	schedule *schedule.Tab
	charts   *charts.Tab
	data     *data.Tab

	guardian
	saving bool
	closed bool
}

// The tabs, in their order.
var tabNames = []engine.Phrase{"Schedule", "Orders", "Load|of work", "Routes", "Layout", "Batches", "Charts", "Data"}

// New returns the window on its welcome page. post runs a function on the window's goroutine.
func New(app fyne.App, version string, post func(func())) *Window {
	w := &Window{app: app, version: version, guardian: guardian{lifeline: document.NewLifeline()},
		Desk: &desk.Desk{Window: app.NewWindow("Flexplan"), Preferences: desk.LoadPreferences(), Post: post,
			Methods: map[engine.Question]engine.Search{}}}
	w.Watch, w.ShowError, w.ShowTab = w.refresh, w.showError, w.showTab
	w.ShowProblem = func(p importers.Problem) {
		w.showTab("Data")
		w.data.Show(p)
	}
	w.ShowJob = func(name string) {
		w.showTab("Schedule")
		w.schedule.ShowJob(name)
	}
	w.ShowSpan = func(resource string, span engine.Span) {
		w.Select(nil)
		w.showTab("Schedule")
		w.schedule.ShowSpan(resource, span)
	}
	w.Window.SetMaster()
	w.Window.SetCloseIntercept(func() { w.leave(w.quit) })
	w.Window.SetOnDropped(w.dropped)
	w.Window.Canvas().SetOnTypedKey(w.typedKey)
	w.Window.Canvas().SetOnTypedRune(w.typedRune)
	w.restyle()
	w.Window.Resize(fyne.NewSize(w.Preferences.Width, w.Preferences.Height))
	return w
}

// restyle takes up the preferred language and theme, and builds the window afresh.
func (w *Window) restyle() {
	words.Use(cmp.Or(w.Preferences.Language, words.SystemLanguage()))
	w.app.Settings().SetTheme(looks{theme.DefaultTheme(), w.Preferences.Theme})
	w.build()
}

// build makes the window's content for the open document, or the welcome page.
func (w *Window) build() {
	w.leaveTabs()
	shown := 0
	if w.tabs != nil {
		shown = w.tabs.SelectedIndex()
	}
	w.frame, w.tabs, w.pages = newFrame(w), nil, nil
	if w.Document == nil {
		w.Window.SetContent(w.frame.around(w.welcome()))
	} else {
		w.schedule, w.charts, w.data = schedule.New(w.Desk), charts.New(w.Desk), data.New(w.Desk, w.importTable)
		w.pages, w.tabs = []desk.Tab{w.schedule, orders.New(w.Desk), load.New(w.Desk), routes.New(w.Desk),
			layout.New(w.Desk), batches.New(w.Desk), w.charts,
			w.data}, container.NewAppTabs()
		for i, page := range w.pages {
			w.tabs.Append(container.NewTabItem(words.T(tabNames[i]), page.Content()))
		}
		w.tabs.SelectIndex(shown)
		w.tabs.OnSelected = func(*container.TabItem) { w.enterTab() }
		w.Window.SetContent(w.frame.around(w.tabs))
	}
	w.Window.SetMainMenu(w.menus())
	w.refresh(desk.StateChanged)
}

func (w *Window) leaveTabs() {
	for _, page := range w.pages {
		if leaver, ok := page.(interface{ Leave() }); ok {
			leaver.Leave()
		}
	}
}

func (w *Window) enterTab() {
	w.leaveTabs()
	w.Window.Canvas().Unfocus()
	page := w.pages[w.tabs.SelectedIndex()]
	w.refresh(desk.StateChanged)
	page.Refresh(desk.TaskChanged)
	if item, selected := w.Selected(); selected && page == desk.Tab(w.schedule) {
		w.schedule.Reveal(item)
	}
}

func (w *Window) showing(tab desk.Tab) bool {
	return w.tabs != nil && w.pages[w.tabs.SelectedIndex()] == tab
}

func (w *Window) showTab(name string) {
	if i := slices.Index(tabNames, engine.Phrase(name)); w.tabs != nil && i >= 0 {
		w.tabs.SelectIndex(i)
	}
}

func (w *Window) refresh(topic desk.Topic) {
	if w.closed {
		return
	}
	w.frame.refresh(topic)
	if w.tabs != nil && topic < desk.EditChanged {
		w.pages[w.tabs.SelectedIndex()].Refresh(topic)
	}
	if title := w.title(); title != w.Window.Title() {
		w.Window.SetTitle(title)
	}
}

func (w *Window) title() string {
	switch {
	case w.Document == nil:
		return "Flexplan"
	case w.Document.Unsaved():
		return "*" + w.documentName() + " - Flexplan"
	}
	return w.documentName() + " - Flexplan"
}

func (w *Window) documentName() string { return cmp.Or(w.Document.Name(), words.T("New plant")) }

func (w *Window) showError(title string, err error) {
	var answers []dialogs.Answer
	if problems, ok := errors.AsType[importers.Problems](err); ok && w.Document != nil && problems[0].Table != "" &&
		(problems[0].Row < w.State().Book().Table(problems[0].Table).Len()) {
		answers = append(answers, dialogs.Answer{Label: words.T("Go to the cell"), Do: func() {
			w.ShowProblem(problems[0])
		}})
	}
	dialogs.List(w.Window, cmp.Or(title, "Flexplan"), words.Lines(err), answers...)
}

// focusTarget returns the widget that gets the keys when none has the focus.
func (w *Window) focusTarget() fyne.Focusable {
	switch {
	case w.tabs == nil || w.Window.Canvas().Overlays().Top() != nil:
		return nil
	case w.showing(w.schedule):
		return w.schedule.Gantt
	case w.showing(w.data):
		return w.data.Table
	}
	return nil
}

func (w *Window) typedKey(key *fyne.KeyEvent) {
	if target := w.focusTarget(); !dialogs.TypedKey(w.Window, key.Name) && target != nil {
		target.TypedKey(key)
	}
}

func (w *Window) typedRune(r rune) {
	if target := w.focusTarget(); target != nil {
		target.TypedRune(r)
	}
}

// Start opens a file or a sample, if one is named, offers any work that a crash left, and keeps watch from then on.
func (w *Window) Start(path, sample string) {
	switch {
	case path != "":
		w.open(path)
	case sample != "":
		w.openSample(sample)
	}
	w.offerRemains(document.FindRemains())
	go func() {
		for range time.Tick(100 * time.Millisecond) {
			w.Post(w.tick)
		}
	}()
}

func (w *Window) tick() {
	if !w.closed {
		w.frame.showProgress()
		w.keepWatch(time.Now())
	}
}

func (w *Window) quit() {
	w.Abandon()
	size := w.Window.Canvas().Size()
	w.Preferences.Width, w.Preferences.Height, w.closed = size.Width, size.Height, true
	w.Preferences.Save()
	w.lifeline.Drop()
	w.Window.Close()
}

func (w *Window) about() {
	link := widget.NewLabel(
		words.T("Flexplan plans a plant's machines and AGVs together.") + "\n" + words.T("Version %v", w.version))
	dialogs.Show(w.Window, "Flexplan", 420, link, dialogs.Answer{Label: words.T("Close")})
}
