package importers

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
	Notice  bool // it does not stand in the way of planning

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

func fileProblem(message engine.Text) Problems {
	return Problems{{Message: message, Row: -1, Column: -1}}
}

func refused(err error) error {
	if refusal, ok := errors.AsType[*grid.Refusal](err); ok {
		return fileProblem(refusal.Reason)
	}
	return err
}

// problem blames a cell of the table, or with -1 a whole row or the table itself.
func (t *Table) problem(rowIndex, column int, message engine.Text) Problem {
	p := Problem{Sheet: t.Sheet.Name, Message: message, Table: t.Sheet.Name, Row: rowIndex, Column: column}
	if t.place == nil {
		return p
	}
	p.Sheet = t.place.title
	if rowIndex < 0 || t.rows[rowIndex].id == 0 {
		return p
	}
	at := t.spotOf(t.rows[rowIndex], column)
	for other := 0; at == (spot{}) && other < len(t.Sheet.Columns); other++ {
		at = t.spotOf(t.rows[rowIndex], other)
	}
	p.Cell = grid.Address(at.line, at.column)
	return p
}

func (t *Table) spotOf(r row, column int) spot {
	switch {
	case column < 0:
		return spot{}
	case t.place.reshaped:
		return r.spots[column]
	case t.place.columns[column] < 0:
		return spot{}
	}
	return spot{r.line, t.place.columns[column]}
}
