package document

import (
	"crypto/rand"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"time"

	"flexplan/app/internal/files"
	"flexplan/importers"
)

// Lifeline is a window's copy of its unsaved work, from which the next start recovers after a crash.
// While the window lives it holds a lock, which the system lets go however the program ends.
type Lifeline struct {
	stem string
	lock *os.File
}

// Remains is unsaved work that a crashed window left.
type Remains struct {
	Path  string    `json:"path"`
	Name  string    `json:"name"`
	Stamp Stamp     `json:"stamp"`
	Time  time.Time `json:"time"`
	stem  string
}

const recoveryFolder = "recovery"

// NewLifeline returns a lifeline with nothing on it.
func NewLifeline() *Lifeline { return &Lifeline{stem: files.Home(recoveryFolder, rand.Text()[:12])} }

// Copy returns a function that writes the document's present state, and may be called on any goroutine.
func (l *Lifeline) Copy(d *Document) func() error {
	state, remains := d.State(), Remains{Path: d.Path, Name: d.Name(), Stamp: d.disk, Time: time.Now()}
	if l.lock == nil && os.MkdirAll(filepath.Dir(l.stem), 0o700) == nil {
		l.lock, _ = files.Hold(l.stem + ".lock")
	}
	return func() error {
		data, err := state.Book().Bytes()
		if err != nil {
			return err
		}
		if err := files.Keep(l.stem+".xlsx", data); err != nil {
			return err
		}
		note, err := json.Marshal(remains)
		if err != nil {
			return err
		}
		return files.Keep(l.stem+".json", note)
	}
}

// Drop removes the copy, once the work is saved or given up.
func (l *Lifeline) Drop() {
	if l.lock != nil {
		_ = l.lock.Close()
	}
	l.lock = nil
	(&Remains{stem: l.stem}).Discard()
}

// FindRemains returns the unsaved work of windows that are no longer running.
func FindRemains() (all []*Remains) {
	entries, _ := os.ReadDir(files.Home(recoveryFolder))
	for _, entry := range entries {
		name, isNote := strings.CutSuffix(entry.Name(), ".json")
		remains := &Remains{stem: files.Home(recoveryFolder, name)}
		if !isNote {
			continue
		}
		lock, err := files.Hold(remains.stem + ".lock")
		if err != nil {
			continue
		}
		_ = lock.Close()
		if note, err := files.Read(remains.stem + ".json"); err == nil && json.Unmarshal(note, remains) == nil {
			all = append(all, remains)
		}
	}
	return all
}

// Recover returns the work as an unsaved document of its original file.
func (r *Remains) Recover() (*Document, error) {
	data, err := files.Read(r.stem + ".xlsx")
	if err != nil {
		return nil, err
	}
	book, err := importers.Read(data, r.Name, Vocabulary())
	if err != nil {
		return nil, err
	}
	d := New(book)
	d.Path, d.disk, d.saved = r.Path, r.Stamp, nil
	return d, nil
}

// Discard removes the remains.
func (r *Remains) Discard() {
	for _, ending := range []string{".json", ".xlsx", ".lock"} {
		_ = os.Remove(r.stem + ending)
	}
}
