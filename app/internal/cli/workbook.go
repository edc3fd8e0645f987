package cli

import (
	"cmp"
	"errors"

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
	book, err := c.readBook(c.path, c.answers...)
	if err != nil {
		return nil, err
	}
	for _, change := range changes {
		book = change(book)
	}
	return c.interpret(book)
}

// openFor is like open for a command that searches, and checks its flags. With no question, the plant is to be
// scheduled.
func (c *call) openFor(s *searchFlags, q engine.Question,
	changes ...func(*importers.Book) *importers.Book) (*workbook, error) {
	if err := s.validate(); err != nil {
		return nil, err
	}
	w, err := c.open(changes...)
	if err != nil {
		return nil, err
	}
	if err := s.search(c, w.Plant).Validate(cmp.Or(q, w.Plant.Scheduling())); err != nil {
		return nil, usageError{err}
	}
	return w, nil
}

func (c *call) interpret(book *importers.Book) (*workbook, error) {
	w := &workbook{book.Interpret(), book}
	c.giveAccount(w.Plant.TimeUnit(), book.Account().Sheets...)
	return w, c.sift(w.Problems)
}

// sift prints the notices, and returns the mistakes as an error.
func (c *call) sift(problems importers.Problems) error {
	for _, p := range problems {
		if p.Notice {
			c.note(words.Problem(p))
		}
	}
	if mistakes := problems.Mistakes(); len(mistakes) > 0 {
		return mistakes
	}
	return nil
}

func (c *call) note(text string) { c.warn(words.T("Note: %v", text)) }

func (c *call) noteAll(notices []engine.Text) {
	for _, notice := range notices {
		c.note(words.Text(notice))
	}
}

// locate gives the engine's problems their sheets and cells.
func (w *workbook) locate(err error) error {
	if problems, ok := errors.AsType[engine.Problems](err); ok {
		return w.Locate(problems)
	}
	return err
}
