package book

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"flexplan/engine"
	"flexplan/importers/internal/grid"
)

// Problem is a mistake in a workbook, or a notice about how it was read.
type Problem struct {
	Sheet   string // as the file has it; empty when the whole file is concerned
	Cell    string // such as C4; empty when no one cell of the file is concerned
	Message engine.Text
	Notice  bool        // it does not stand in the way of planning
	Code    engine.Code // of a problem that the engine has found

	Table       string // one of Sheets, or empty
	Row, Column int    // in that Table; -1 when there is none
	Ask         string // a setting that would settle it, such as Date order
}

// Where returns the sheet and cell, such as "Operations C4".
func (p Problem) Where() string { return strings.TrimSpace(strings.TrimSpace(p.Sheet) + " " + p.Cell) }

func (p Problem) String() string {
	if p.Sheet == "" {
		return p.Message.String()
	}
	return fmt.Sprintf("%s: %v", p.Where(), p.Message)
}

// Problems is an error that lists everything at once.
type Problems []Problem

func (ps Problems) Error() string {
	lines := make([]string, len(ps))
	for i, p := range ps {
		lines[i] = p.String()
	}
	return strings.Join(lines, "\n")
}

// Mistakes returns the problems that are not notices.
func (ps Problems) Mistakes() Problems {
	return slices.DeleteFunc(slices.Clone(ps), func(p Problem) bool { return p.Notice })
}

// FileProblem returns a mistake that concerns a whole file.
func FileProblem(message engine.Text) Problems {
	return Problems{{Message: message, Row: -1, Column: -1}}
}

// Refused turns a grid.Refusal into Problems. Any other error comes back as it is.
func Refused(err error) error {
	if refusal, ok := errors.AsType[*grid.Refusal](err); ok {
		return FileProblem(refusal.Reason)
	}
	return err
}

// Blame returns a mistake in a cell of the table, or with -1 in a whole row or the table itself.
func (t *Table) Blame(row, column int, message engine.Text) Problem {
	p := Problem{Sheet: t.Sheet.Name, Message: message, Table: t.Sheet.Name, Row: row, Column: column}
	if t.Place == nil {
		return p
	}
	p.Sheet = t.Place.Title
	if row < 0 || t.Rows[row].ID == 0 || t.Rows[row].Line < 0 {
		return p
	}
	at := t.SpotOf(t.Rows[row], column)
	if at == (Spot{}) && column >= 0 && t.Rows[row].Cells[column].Text != "" && !t.Rows[row].Cells[column].Derived {
		return p // it was typed in a column that the file does not have yet
	}
	for other := 0; at == (Spot{}) && other < len(t.Sheet.Columns); other++ {
		at = t.SpotOf(t.Rows[row], other)
	}
	p.Cell = grid.Address(at.Line, at.Column)
	return p
}

// Note is like Blame, for a notice.
func (t *Table) Note(row, column int, message engine.Text) Problem {
	p := t.Blame(row, column, message)
	p.Notice = true
	return p
}

// Terms lists names of columns or choices so that each can be translated.
func Terms(names []string) engine.Text {
	list := engine.Say(engine.Phrase(names[0]))
	for _, name := range names[1:] {
		list = engine.Say("%v, %v", list, engine.Phrase(name))
	}
	return list
}
