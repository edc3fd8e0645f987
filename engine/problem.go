package engine

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Phrase is English text for users, with %v for each value. It is the key by which a front end finds a translation.
type Phrase string

// Text is a phrase with its values, kept apart so that it can be translated. A value may be a Text or a Phrase itself.
type Text struct {
	Phrase Phrase
	Values []any
}

// Say returns a Text.
func Say(phrase Phrase, values ...any) Text { return Text{phrase, values} }

// String returns the text in English.
func (t Text) String() string { return fmt.Sprintf(string(t.Phrase), t.Values...) }

// Problem is something wrong with a plant or a plan: where it is, and what to do about it.
type Problem struct {
	Table   string // the sheet's name, such as "Operations"; empty when no one table is at fault
	Row     int    // the index in the Plant's or Plan's slice; -1 for the table as a whole
	Column  string // the column's name, or in Settings the setting's
	Message Text

	holdUp *holdUp
}

// Problems is an error that lists everything wrong at once.
type Problems []Problem

func (ps Problems) Error() string {
	lines := make([]string, len(ps))
	for i, p := range ps {
		switch {
		case p.Table == "":
			lines[i] = p.Message.String()
		case p.Row < 0:
			lines[i] = fmt.Sprintf("%s: %v", p.Table, p.Message)
		default:
			lines[i] = fmt.Sprintf("%s entry %d, %s: %v", p.Table, p.Row+1, p.Column, p.Message)
		}
	}
	return strings.Join(lines, "\n")
}

func (ps Problems) orNil() error {
	if len(ps) == 0 {
		return nil
	}
	return ps
}

// entry is a row of a table, for blaming its cells.
type entry struct {
	problems *Problems
	table    string
	row      int
}

func (ps *Problems) at(table string, row int) entry { return entry{ps, table, row} }

func (e entry) fail(column string, phrase Phrase, values ...any) {
	*e.problems = append(*e.problems, Problem{Table: e.table, Row: e.row, Column: column, Message: Text{phrase, values}})
}

// refusal returns a single problem that belongs to no cell.
func refusal(phrase Phrase, values ...any) Problems {
	return Problems{{Row: -1, Message: Text{phrase, values}}}
}

// names is a set of names with their indices.
type names map[string]int

// nearest returns the name most like a misspelt one, or "" when none is close.
func (ns names) nearest(wrong string) string {
	length := len([]rune(wrong))
	if length > 100 {
		return ""
	}
	var near []string
	least := max(1, length/3)
	for name := range ns {
		if extra := len([]rune(name)) - length; extra > least || -extra > least {
			continue
		}
		if d := levenshtein.ComputeDistance(strings.ToLower(wrong), strings.ToLower(name)); d < least {
			near, least = append(near[:0], name), d
		} else if d == least {
			near = append(near, name)
		}
	}
	if len(near) == 0 {
		return ""
	}
	return slices.MinFunc(near, func(a, b string) int {
		if longer := sharedStart(b, wrong) - sharedStart(a, wrong); longer != 0 {
			return longer
		}
		return ns[a] - ns[b]
	})
}

func sharedStart(a, b string) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}
