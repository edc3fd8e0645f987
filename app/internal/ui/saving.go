package ui

import (
	"errors"

	"flexplan/app/internal/document"
	"flexplan/app/internal/files"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
	"flexplan/importers"
)

// leave does something that closes the document, after asking about unsaved changes.
func (w *Window) leave(then func()) {
	w.leaveTabs()
	w.InTurn(func() { w.askToLeave(then) })
}

func (w *Window) askToLeave(then func()) {
	switch {
	case w.saving:
		w.afterSaving = func() { w.leave(then) }
	case w.Document == nil || !w.Document.Unsaved() || w.Document.Path == "" &&
		w.Document.OnlyPlanned(words.T("Planning")):
		then()
	default:
		dialogs.Ask(w.Window, words.T("Save the changes?"),
			words.T("%v has changes that are not saved.", w.documentName()),
			dialogs.Cancel(), dialogs.Answer{Label: words.T("Don't save"), Do: then},
			dialogs.Answer{Label: words.T("Save"), Do: func() { w.save(then) }})
	}
}

// save saves the document, and then, if that went well, calls a function that may be nil.
func (w *Window) save(then func()) {
	w.data.Table.Commit()
	if w.Document.Path == "" {
		w.saveAs(then)
	} else {
		w.write(w.Document.Path, false, then)
	}
}

func (w *Window) saveAs(then func()) {
	book, endings := w.State().Book(), []string{".xlsx"}
	if book.LosesMacros(".xlsx") {
		endings = []string{".xlsm", ".xlsx"}
	}
	dialogs.NameFile(w.Desk, words.T("Save as"), w.documentName(), endings, func(path string) {
		write := func() { w.write(path, true, then) }
		if !book.LosesMacros(path) {
			write()
			return
		}
		dialogs.Ask(w.Window, words.T("Save without the macros?"),
			words.T("An .xlsx file cannot hold macros. To keep them, save it as .xlsm."),
			dialogs.Cancel(), dialogs.Answer{Label: words.T("Save without them"), Do: write})
	})
}

// savePlainCopy saves the tables alone under another name, and goes on with that copy.
func (w *Window) savePlainCopy(then func()) {
	original, title := w.Document.Path, words.T("Save a plain copy")
	dialogs.NameFile(w.Desk, title, dialogs.FileName(w.documentName())+" - "+words.T("plain"), []string{".xlsx"},
		func(path string) {
			if files.Same(path, original) {
				w.ShowError(title,
					words.Fail(
						"The copy would replace your workbook, with all else that it holds. Choose another name."))
				return
			}
			book := w.State().Book
			w.Run(title, 0, func(*desk.Task) (func(), error) {
				plain := document.New(book().Plain())
				return func() {
					w.show(plain)
					w.write(path, true, then)
				}, nil
			})
		})
}

// write saves the document with the edits made so far. A search that is running ends where it has got to, so that
// the file and the screen agree.
func (w *Window) write(path string, overwrite bool, then func()) {
	w.InTurn(func() { w.beginWriting(path, overwrite, then) })
}

func (w *Window) beginWriting(path string, overwrite bool, then func()) {
	if w.saving {
		w.afterSaving = func() { w.write(path, overwrite, then) }
		return
	}
	w.Interrupt()
	d := w.Document
	saving := d.BeginSave(path, overwrite)
	w.saving = true
	w.Say(words.T("Saving…"))
	w.Go("", func() (func(), error) {
		err := files.Guard(saving.Write)
		return func() {
			next := w.afterSaving
			w.saving, w.afterSaving = false, nil
			if err != nil {
				w.Say("")
				w.explainFailedSave(err, then)
				return
			}
			d.EndSave(saving)
			w.saved(d)
			if len(saving.Notes) > 0 {
				dialogs.Ask(w.Window, words.T("Saved %v", d.Name()), desk.Notices(saving.Notes),
					dialogs.Answer{Label: words.T("Close")})
			}
			for _, do := range []func(){then, next} {
				if do != nil {
					do()
				}
			}
		}, nil
	})
}

func (w *Window) saved(d *document.Document) {
	w.Preferences.Remember(d.Path)
	w.Window.SetMainMenu(w.menus())
	w.Say(words.T("Saved %v", d.Path))
	if len(d.State().Broken) > 0 {
		w.Say(words.T("Saved %v, with a plan that is out of date.", d.Path))
	}
	w.forgetCopy()
}

func (w *Window) explainFailedSave(err error, then func()) {
	another := dialogs.Answer{Label: words.T("Save under another name…"), Do: func() { w.saveAs(then) }}
	if errors.Is(err, importers.ErrUnsafe) {
		another.Label = words.T("Save a plain copy") + "…"
		another.Do = w.inTurn(func() { w.savePlainCopy(then) })
	}
	if !errors.Is(err, document.ErrChangedOnDisk) {
		dialogs.Ask(w.Window, words.T("Not saved"), words.Lines(err)[0], dialogs.Cancel(), another)
		return
	}
	dialogs.Ask(w.Window, words.T("The file has changed"),
		words.T("Something else has changed %v since it was opened. Reload puts your changes on top of it. "+
			"Overwriting keeps that version as a backup.", w.documentName()),
		dialogs.Cancel(), dialogs.Answer{Label: words.T("Overwrite"), Do: func() {
			w.write(w.Document.Path, true, then)
		}},
		dialogs.Answer{Label: words.T("Reload"), Do: w.reload}, another)
}

func (w *Window) reload() {
	w.leaveTabs()
	w.InTurn(w.beginReload)
}

func (w *Window) beginReload() {
	w.Interrupt()
	d, name, read := w.Document, words.T("Reload"), w.Document.BeginReload()
	w.Run(name, 0, func(*desk.Task) (func(), error) {
		reloading, err := read()
		return func() {
			d.EndReload(name, reloading)
			w.refresh(desk.StateChanged)
			w.Say(words.T("Reloaded, with your changes. Undo brings back what you had."))
			if len(reloading.Clashes) > 0 {
				dialogs.List(w.Window, words.T("Changes of yours that were left out"), words.Lines(reloading.Clashes))
			}
		}, err
	})
}
