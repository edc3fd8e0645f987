package ui

import (
	"cmp"
	"os"
	"time"

	"flexplan/app/internal/document"
	"flexplan/app/internal/files"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
)

// guardian watches the file for changes by others, and keeps a copy of unsaved work.
type guardian struct {
	lifeline    *document.Lifeline
	copied      *document.State
	copying     bool
	lastCopy    time.Time
	lastLook    time.Time
	modified    time.Time
	declined    document.Stamp
	afterSaving func()
}

const (
	copyEvery = 5 * time.Second
	lookEvery = 2 * time.Second
)

func (w *Window) forgetCopy() {
	w.copied = nil
	w.lifeline.Drop()
}

func (w *Window) keepWatch(now time.Time) {
	d := w.Document
	if d == nil || w.saving || w.copying {
		return
	}
	if !d.Unsaved() && w.copied != nil {
		w.forgetCopy()
	}
	// While a search runs, only what was there before it needs a copy; writing each new plan would slow it.
	isNew := w.copied == nil || w.copied != d.State() && (w.Task() == nil || w.copied.Plant != d.State().Plant)
	if d.Unsaved() && isNew && now.Sub(w.lastCopy) >= copyEvery {
		w.copyWork(now, func() {})
	}
	if d.Path != "" && now.Sub(w.lastLook) >= lookEvery && !dialogs.IsOpen(w.Window) {
		w.lastLook = now
		w.lookAtFile(d)
	}
}

// copyWork keeps a copy of the document, and calls kept if that went well.
func (w *Window) copyWork(now time.Time, kept func()) {
	write := w.lifeline.Copy(w.Document)
	w.copied, w.copying, w.lastCopy = w.State(), true, now
	w.Go("", func() (func(), error) {
		err := files.Guard(write)
		return func() {
			w.copying = false
			if err == nil {
				kept()
			}
			if w.copied == nil {
				w.lifeline.Drop() // the work was saved or given up meanwhile
			} else if err != nil {
				w.Refuse(words.Fail("No copy of your unsaved work could be kept: %v", words.Lines(err)[0]))
			}
		}, nil
	})
}

func (w *Window) lookAtFile(d *document.Document) {
	path, seen, known := d.Path, w.modified, d.Stamp()
	w.Go("", func() (func(), error) {
		info, err := os.Stat(path)
		if err != nil || info.ModTime().Equal(seen) {
			return nil, nil
		}
		stamp, exists := document.StampOf(path)
		return func() {
			w.modified = info.ModTime()
			if !exists || stamp == known || d != w.Document || d.Stamp() != known || w.saving || stamp == w.declined {
				return
			}
			w.declined = stamp
			dialogs.Ask(w.Window, words.T("The file has changed"),
				words.T("Something else has changed %v. Reload it? Your own changes are kept, unless they clash.",
					w.documentName()),
				dialogs.Answer{Label: words.T("Not now")}, dialogs.Answer{Label: words.T("Reload"), Do: w.reload})
		}, nil
	})
}

func (w *Window) offerRemains(all []*document.Remains) {
	if len(all) == 0 {
		return
	}
	remains := all[0]
	dialogs.Ask(w.Window, words.T("Recover unsaved work?"),
		words.T("Flexplan ended before %v was saved. A copy from %v is kept.",
			cmp.Or(remains.Name, words.T("New plant")), words.FullDay(remains.Time)+" "+words.TimeOfDay(remains.Time,
				false)),
		dialogs.Answer{Label: words.T("Discard it"), Do: func() {
			remains.Discard()
			w.offerRemains(all[1:])
		}}, dialogs.Answer{Label: words.T("Later")}, dialogs.Answer{Label: words.T("Recover"), Do: func() {
			w.recover(remains)
		}})
}

func (w *Window) recover(remains *document.Remains) {
	w.Run(words.T("Recover"), 0, func(*desk.Task) (func(), error) {
		recovered, err := remains.Recover()
		return func() {
			w.show(recovered)
			// The old copy goes only once this window has its own.
			w.copyWork(time.Now(), remains.Discard)
			w.Say(words.T("Recovered. Save it to keep it."))
		}, err
	})
}
