package ui

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"flexplan/app/internal/samples"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
)

// item returns a menu item, with Ctrl and a key if one is given. It does nothing behind a dialog.
func (w *Window) item(label string, key fyne.KeyName, action func()) *fyne.MenuItem {
	item := fyne.NewMenuItem(label, func() {
		if !dialogs.IsOpen(w.Window) {
			action()
		}
	})
	if key != "" {
		item.Shortcut = &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault}
	}
	return item
}

// onDocument is like item for what needs an open workbook. What is being typed in a cell is entered first.
func (w *Window) onDocument(label string, key fyne.KeyName, action func()) *fyne.MenuItem {
	item := w.item(label, key, func() {
		if w.Document != nil {
			w.data.Table.Commit()
			action()
		}
	})
	item.Disabled = w.Document == nil
	return item
}

func submenu(label string, items []*fyne.MenuItem) *fyne.MenuItem {
	return &fyne.MenuItem{Label: label, ChildMenu: fyne.NewMenu("", items...), Disabled: len(items) == 0}
}

func (w *Window) menus() *fyne.MainMenu {
	undo, redo := w.onDocument(words.T("Undo"), "", w.undo), w.onDocument(words.T("Redo"), "", w.Redo)
	undo.Shortcut, redo.Shortcut = &fyne.ShortcutUndo{}, &fyne.ShortcutRedo{}
	edit := fyne.NewMenu(words.T("Edit"), undo, redo, fyne.NewMenuItemSeparator(),
		w.onDocument(words.T("Find a job"), fyne.KeyF, func() {
			w.showTab("Schedule")
			w.schedule.Find()
		}))
	return fyne.NewMainMenu(w.fileMenu(), edit, w.planMenu(), w.viewMenu(),
		fyne.NewMenu(words.T("Help"), w.item(words.T("Mouse and keys"), "", w.showKeys),
			w.item(words.T("About Flexplan"), "", w.about)))
}

func (w *Window) fileMenu() *fyne.Menu {
	var recent, examples []*fyne.MenuItem
	for _, path := range w.Preferences.Recent {
		recent = append(recent, w.item(filepath.Base(path), "", func() { w.leave(func() { w.open(path) }) }))
	}
	for _, sample := range samples.All {
		examples = append(examples, w.item(words.T(sample.Title), "", func() {
			w.leave(func() {
				w.openSample(sample.Name)
			})
		}))
	}
	saveAs := w.onDocument(words.T("Save as…"), "", func() { w.saveAs(nil) })
	quit := w.item(words.T("Quit"), fyne.KeyQ, func() { w.leave(w.quit) })
	saveAs.Shortcut = &desktop.CustomShortcut{KeyName: fyne.KeyS,
		Modifier: fyne.KeyModifierShortcutDefault | fyne.KeyModifierShift}
	quit.IsQuit = true
	export := submenu(words.T("Export"), w.exportItems())
	export.Disabled = w.Document == nil
	return fyne.NewMenu(words.T("File"), w.item(words.T("New from template"), fyne.KeyN, func() {
		w.leave(w.openTemplate)
	}),
		w.item(words.T("Open…"), fyne.KeyO, w.chooseFile), submenu(words.T("Recent files"), recent),
		submenu(words.T("Samples"), examples), fyne.NewMenuItemSeparator(),
		w.onDocument(words.T("Save"), fyne.KeyS, func() { w.save(nil) }), saveAs, fyne.NewMenuItemSeparator(),
		w.onDocument(words.T("Import a table…"), fyne.KeyI, w.importTable),
		w.onDocument(words.T("Import what really happened…"), "", w.inTurn(w.importProgress)),
		w.onDocument(words.T("How this file is read…"), "", w.inTurn(func() { w.showAccount(nil) })),
		export, w.onDocument(words.T("Print…"), fyne.KeyP, w.print), fyne.NewMenuItemSeparator(),
		w.onDocument(words.T("Close"), fyne.KeyW, func() { w.leave(func() { w.adopt(nil) }) }), quit)
}

func (w *Window) planMenu() *fyne.Menu {
	menu := fyne.NewMenu(words.T("Plan"), w.onDocument(words.T("Plan or stop"), fyne.KeyR, w.planOrStop),
		w.onDocument(words.T("Plan, changing as little as possible"), fyne.KeyL, func() {
			w.Plan(desk.Planning{Steady: true})
		}),
		w.onDocument(words.T("Plan afresh, without pins and marks"), "", w.inTurn(w.planAfresh)),
		w.onDocument(words.T("Repair"), "", w.Repair),
		w.onDocument(words.T("New order…"), fyne.KeyJ, w.newOrder),
		w.onDocument(words.T("What if…"), "", func() {
			w.showTab("Charts")
			w.charts.Open(words.T("One more of something"))
		}),
		w.onDocument(words.T("Keep as a scenario…"), fyne.KeyK, func() {
			w.charts.KeepScenario()
		}), fyne.NewMenuItemSeparator())
	var onBar, onPlan []*fyne.MenuItem
	for i := 0; w.Document != nil && i < len(w.schedule.Commands()); i++ {
		command := w.schedule.Commands()[i]
		item := w.onDocument(command.MenuItem().Label, "", func() {
			w.showTab("Schedule")
			command.Do()
		})
		if command.OnBar {
			onBar = append(onBar, item)
		} else {
			onPlan = append(onPlan, item)
		}
	}
	menu.Items = append(append(menu.Items, submenu(words.T("The selected bar"), onBar)), onPlan...)
	menu.Items = append(menu.Items, fyne.NewMenuItemSeparator(), w.onDocument(words.T("Advanced…"), "", func() {
		dialogs.Advanced(w.Desk, w.State().Plant.Scheduling())
	}))
	return menu
}

func (w *Window) viewMenu() *fyne.Menu {
	menu := fyne.NewMenu(words.T("View"))
	for i, name := range tabNames {
		menu.Items = append(menu.Items, w.onDocument(words.T(name), fyne.KeyName(rune('1'+i)), func() {
			w.showTab(string(name))
		}))
	}
	choose := func(label string, setting *string, value string) *fyne.MenuItem {
		item := w.item(label, "", func() {
			*setting = value
			w.Preferences.Save()
			w.Say("")
			w.restyle()
		})
		item.Checked = *setting == value
		return item
	}
	p, system := w.Preferences, words.T("As the system")
	menu.Items = append(menu.Items, fyne.NewMenuItemSeparator(),
		submenu(words.T("Theme"), []*fyne.MenuItem{choose(system, &p.Theme, ""),
			choose(words.T("Light"), &p.Theme, "light"), choose(words.T("Dark"), &p.Theme, "dark")}),
		submenu(words.T("Language"), []*fyne.MenuItem{choose(system, &p.Language, ""),
			choose("English", &p.Language, words.English), choose("Polski", &p.Language, words.Polish)}))
	return menu
}
