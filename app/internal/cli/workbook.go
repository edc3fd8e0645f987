package cli

import (
	"errors"

	"flexplan/app/internal/document"
	"flexplan/app/internal/files"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/importers"
)

// workbook is the command's input, free of mistakes.
type workbook struct {
	*importers.Contents
	book *importers.Book
}

// open reads the command's workbook and changes it as the flags ask. It prints the notices, and fails on any mistake.
func (c *call) open(changes ...func(*importers.Book) *importers.Book) (*workbook, error) {
	book, _, err := document.ReadBook(c.path)
	if err != nil {
		return nil, err
	}
	for _, change := range changes {
		book = change(book)
	}
	return c.interpret(book)
}

func (c *call) interpret(book *importers.Book) (*workbook, error) {
	w := &workbook{book.Interpret(), book}
	for _, p := range w.Problems {
		if p.Notice {
			c.note(words.Problem(p))
		}
	}
	if mistakes := w.Problems.Mistakes(); len(mistakes) > 0 {
		return nil, mistakes
	}
	return w, nil
}

func (c *call) note(text string) { c.warn(words.T("Note: %v", text)) }

// locate gives the engine's problems their sheets and cells.
func (w *workbook) locate(err error) error {
	if problems, ok := errors.AsType[engine.Problems](err); ok {
		return w.Locate(problems)
	}
	return err
}

// save writes a book, unless the path is empty. Writing over the input leaves a backup of it.
func (c *call) save(book *importers.Book, path string) error {
	if path == "" {
		return nil
	}
	data, err := book.Bytes()
	if err != nil {
		return err
	}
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
