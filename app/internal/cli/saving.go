package cli

import (
	"cmp"
	"errors"
	"path/filepath"

	"flexplan/app/internal/document"
	"flexplan/app/internal/files"
	"flexplan/app/internal/words"
	"flexplan/importers"
)

// workbookEndings are those of the files that a book can be saved as.
var workbookEndings = []string{".xlsx", ".xlsm"}

// target is the file that --out names, as it was when the command began.
type target struct {
	path  string
	stamp document.Stamp
}

func targetAt(path string) target {
	stamp, _ := document.StampOf(path)
	return target{path, stamp}
}

func (t target) hasChanged() bool {
	stamp, exists := document.StampOf(t.path)
	return exists && stamp != t.stamp
}

// readBook reads a workbook, and says at once if saving it is going to cost its macros.
func (c *call) readBook(path string, answers ...importers.Answer) (*importers.Book, error) {
	book, _, err := document.ReadBook(path, answers...)
	if err == nil && hasExtension(c.out.path, ".xlsx") && book.LosesMacros(c.out.path) {
		c.note(words.T("%v will be saved without the macros of %v. To keep them, end its name in .xlsm.",
			c.out.path, path))
	}
	c.reread = func() (*importers.Book, error) {
		book, _, err := document.ReadBook(path, answers...)
		return book, err
	}
	return book, err
}

// save writes a book, unless the path is empty. What a colleague has saved there meanwhile is kept.
func (c *call) save(book *importers.Book, path string) error {
	if path == "" {
		return nil
	}
	if c.out.path != path {
		c.out = targetAt(path)
	}
	for merged := book; ; {
		data, notes, err := merged.BytesIn(words.Translate, c.out.path)
		if errors.Is(err, importers.ErrUnsafe) {
			return c.savePlainCopy(book, err)
		} else if err != nil {
			return err
		}
		if !c.out.hasChanged() {
			c.noteAll(notes)
			return c.writeOrRescue(data)
		}
		merged = c.reconcile(book)
	}
}

// checkTarget finds out before a search that its result could not be saved.
func (c *call) checkTarget() error {
	if c.out.path == "" {
		return nil
	}
	return files.CheckWritable(c.out.path)
}

// writeOrRescue puts a search's result that cannot go where it is meant to beside that place, or else among Flexplan's
// own files.
func (c *call) writeOrRescue(data []byte) error {
	err := c.write(c.out.path, data)
	if err == nil || !c.searches {
		return err
	}
	c.warnAll(words.Lines(err))
	path := files.Beside(c.out.path, "result")
	err = files.Write(path, data)
	if err != nil {
		path = files.Beside(files.Home("results", filepath.Base(c.out.path)), "result")
		err = files.Keep(path, data)
	}
	if err == nil {
		c.warn(words.T("The result is kept as %v.", path))
	}
	return cmp.Or(err, errReported)
}

// reconcile returns the book on top of the file as it is now. Where the two do not go together, it returns the book
// as it is, and has it saved under another name.
func (c *call) reconcile(book *importers.Book) *importers.Book {
	path := c.out.path
	c.out = targetAt(path)
	if c.reread != nil && files.Same(path, c.path) {
		if newer, err := c.reread(); err == nil {
			merged, clashes := book.Onto(newer, nil)
			if len(clashes) == 0 && (isSound(merged) || !isSound(book)) {
				c.note(words.T("%v was changed by something else meanwhile. "+
					"Those changes are kept, and the result is added to them.", path))
				return merged
			}
		}
	}
	c.out = targetAt(files.Beside(path, "result"))
	c.note(words.T("%v was changed by something else meanwhile, and is left as it is. The result goes to %v.", path,
		c.out.path))
	return book
}

func isSound(book *importers.Book) bool {
	contents := book.Interpret()
	return contents.Model != nil && len(deeperProblems(contents)) == 0
}

// savePlainCopy keeps a result that the workbook cannot take.
func (c *call) savePlainCopy(book *importers.Book, why error) error {
	c.warnAll(words.Lines(why))
	path := files.Beside(c.out.path, "plain")
	c.warn(words.T("%v is left as it is. The tables alone go to %v.", c.out.path, path))
	data, _, err := book.Plain().BytesIn(words.Translate, path)
	if err != nil {
		return err
	}
	return cmp.Or(c.write(path, data), errReported)
}

// write writes a file. The first writing over the input leaves a backup of it.
func (c *call) write(path string, data []byte) error {
	if err := files.CheckUnlocked(path); err != nil {
		return err
	}
	if files.Same(path, c.path) && !files.Exists(files.BackupOf(path)) {
		if err := files.Backup(path); err != nil {
			return err
		}
	}
	if err := files.Write(path, data); err != nil {
		return err
	}
	c.warn(words.T("Saved %v", path))
	return nil
}
