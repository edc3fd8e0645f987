package plant

import (
	"fmt"
	"strings"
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

// Code names a kind of problem, such as "machine-overlap". Unlike the message, it is the same in every release.
type Code string

// Problem is something wrong with a plant or a plan: where it is, and what to do about it.
type Problem struct {
	Table   string // the sheet's name, such as "Operations"; empty when no one table is at fault
	Row     int    // the index in the Plant's or Plan's slice; -1 for the table as a whole
	Column  string // the column's name, or in Settings the setting's
	Message Text
	Code    Code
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
