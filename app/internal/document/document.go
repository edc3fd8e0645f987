package document

import (
	"crypto/sha256"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"flexplan/app/internal/files"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/importers"
)

// Document is an open workbook with its history. It belongs to one goroutine.
type Document struct {
	Path string // empty until a new one is saved

	history  []edit
	position int
	saved    *State // what the file holds; nil when no state is known to be there
	disk     Stamp
	backedUp map[string]bool
}

// edit is a state and the name of the change that led to it.
type edit struct {
	name  string
	state *State
}

// Stamp tells one version of a file from another.
type Stamp [sha256.Size]byte

// The history keeps this many changes.
const longestHistory = 200

// New returns a document with no file.
func New(book *importers.Book) *Document {
	state := NewState(book, nil)
	return &Document{history: []edit{{state: state}}, saved: state, backedUp: map[string]bool{}}
}

// Open reads a file.
func Open(path string) (*Document, error) {
	book, data, err := ReadBook(path)
	if err != nil {
		return nil, err
	}
	d := New(book)
	if data != nil {
		d.Path, d.disk = absolute(path), sha256.Sum256(data)
	}
	return d, nil
}

func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return path
}

// State returns the present state.
func (d *Document) State() *State { return d.history[d.position].state }

// Name returns the file's name, or else the plant's.
func (d *Document) Name() string {
	if d.Path != "" {
		return filepath.Base(d.Path)
	}
	return d.State().Plant.Name
}

// Apply makes a change that can be undone.
func (d *Document) Apply(name string, state *State) {
	d.history = append(slices.Clone(d.history[max(0, d.position+1-longestHistory):d.position+1]), edit{name, state})
	d.position = len(d.history) - 1
}

// Amend carries the last change further, as a search does with each better plan.
func (d *Document) Amend(state *State) { d.history[d.position].state = state }

// UndoName and RedoName return the change that would be undone or redone, or "".
func (d *Document) UndoName() string {
	if d.position == 0 {
		return ""
	}
	return d.history[d.position].name
}

// RedoName is described with UndoName.
func (d *Document) RedoName() string {
	if d.position+1 == len(d.history) {
		return ""
	}
	return d.history[d.position+1].name
}

// Undo goes back one change, if there is one.
func (d *Document) Undo() { d.position = max(0, d.position-1) }

// Redo goes forward again.
func (d *Document) Redo() { d.position = min(len(d.history)-1, d.position+1) }

// Unsaved reports whether closing the document would lose anything.
func (d *Document) Unsaved() bool {
	return d.saved == nil || d.State().data != d.saved.data || d.State().Plan != d.saved.Plan
}

// ErrChangedOnDisk is the error for saving over a file that something else has changed.
var ErrChangedOnDisk = errors.New("the file has changed on disk")

// Saving is a save that has been decided on. Writing it may take seconds, and may be done on any goroutine.
type Saving struct {
	Notes []engine.Text // on how it was written

	path   string
	state  *State
	expect *Stamp // what the file must still hold
	backup bool
	stamp  Stamp
}

// BeginSave prepares to save the present state. Unless told to overwrite, it will not replace what others have written.
func (d *Document) BeginSave(path string, overwrite bool) *Saving {
	s := &Saving{path: absolute(path), state: d.State()}
	s.backup = !d.backedUp[s.path] || overwrite
	if !overwrite && s.path == d.Path {
		s.expect = new(d.disk)
	}
	return s
}

// Write writes the file. The first overwrite leaves a backup.
func (s *Saving) Write() error {
	data, notes, err := s.state.Book().BytesIn(words.Translate, s.path)
	s.Notes = notes
	if err != nil {
		return err
	}
	if err := files.CheckUnlocked(s.path); err != nil {
		return err
	}
	if stamp, exists := StampOf(s.path); exists && s.expect != nil && stamp != *s.expect {
		return ErrChangedOnDisk
	}
	if s.backup {
		if err := files.Backup(s.path); err != nil {
			return err
		}
	}
	s.stamp = sha256.Sum256(data)
	return files.Write(s.path, data)
}

// EndSave takes note of a save that was written.
func (d *Document) EndSave(s *Saving) {
	d.Path, d.saved, d.disk, d.backedUp[s.path] = s.path, s.state, s.stamp, true
}

// StampOf returns the stamp of a file as it is now.
func StampOf(path string) (stamp Stamp, exists bool) {
	data, err := os.ReadFile(path)
	return sha256.Sum256(data), err == nil
}

// Stamp returns the stamp of the file as it was read or last saved.
func (d *Document) Stamp() Stamp { return d.disk }

// Reloading is the file as it is now, with the unsaved edits that do not clash with it.
type Reloading struct {
	Clashes importers.Problems // the edits that were left out

	fresh *Document
	state *State
}

// BeginReload returns a function that reads the file again, and may be called on any goroutine.
func (d *Document) BeginReload() func() (*Reloading, error) {
	path, mine, saved := d.Path, d.State(), d.saved
	return func() (*Reloading, error) {
		fresh, err := Open(path)
		if err != nil {
			return nil, err
		}
		var base *importers.Book
		if saved != nil {
			base = saved.Book()
		}
		book, clashes := mine.Book().Onto(fresh.State().Book(), base)
		state := fresh.State()
		if saved == nil || mine.data != saved.data || mine.Plan != saved.Plan {
			state = NewState(book, nil)
		}
		return &Reloading{clashes, fresh, state.WithPinsOf(mine.Plan)}, nil
	}
}

// EndReload takes the reloaded state over, as a change that can be undone.
func (d *Document) EndReload(name string, r *Reloading) {
	d.disk, d.saved = r.fresh.disk, r.fresh.State()
	d.Apply(name, r.state)
}

// OnlyPlanned reports whether nothing was done to the document but one change of a name: the planning that opening it
// starts.
func (d *Document) OnlyPlanned(name string) bool {
	return d.saved != nil && len(d.history) == 2 && d.history[1].name == name
}

// BeginReread returns a function that gives the document with its file read in another way, which has yet to be saved.
// It may be called on any goroutine.
func (d *Document) BeginReread(book *importers.Book) func() *Document {
	path, disk, backedUp := d.Path, d.disk, d.backedUp
	return func() *Document {
		reread := New(book)
		reread.Path, reread.disk, reread.backedUp, reread.saved = path, disk, backedUp, nil
		return reread
	}
}

// Edited reports whether anything was done to the document since it was opened, but for changes of one name.
func (d *Document) Edited(except string) bool {
	return slices.ContainsFunc(d.history[1:d.position+1], func(e edit) bool { return e.name != except })
}
