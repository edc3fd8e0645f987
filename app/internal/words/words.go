// Package words puts what the program says into the user's language, with its numbers and dates.
package words

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/jeandeaual/go-locale"

	"flexplan/assets"
	"flexplan/engine"
	"flexplan/importers"
)

// The languages.
const (
	English = "en"
	Polish  = "pl"
)

type language struct {
	code    string
	phrases map[engine.Phrase]string
}

var current atomic.Pointer[language]

func init() { Use(English) }

// Use switches to a language. Any that has no translation is English.
func Use(code string) {
	l := &language{code: English}
	if data, err := assets.Files.ReadFile("translations/" + code + ".json"); err == nil &&
		json.Unmarshal(data, &l.phrases) == nil {
		l.code = code
	}
	current.Store(l)
}

// Language returns the language in use.
func Language() string { return current.Load().code }

// SystemLanguage returns the language that FLEXPLAN_LANG asks for, or else the system's.
func SystemLanguage() string {
	if code := os.Getenv("FLEXPLAN_LANG"); code != "" {
		return strings.ToLower(code)
	}
	code, _ := locale.GetLanguage()
	return strings.ToLower(code)
}

// T translates a phrase and fills its values in. What follows a | in the phrase only tells two meanings of a word
// apart.
func T(phrase engine.Phrase, values ...any) string {
	format, translated := current.Load().phrases[phrase]
	if !translated {
		format, _, _ = strings.Cut(string(phrase), "|")
	}
	if len(values) == 0 {
		return format
	}
	local := make([]any, len(values))
	for i, value := range values {
		switch v := value.(type) {
		case engine.Text:
			local[i] = Text(v)
		case engine.Phrase:
			local[i] = T(v)
		case float64:
			local[i] = Number(v, 4)
		default:
			local[i] = value
		}
	}
	return fmt.Sprintf(format, local...)
}

// Translate is T for a phrase with no values.
func Translate(phrase engine.Phrase) string { return T(phrase) }

// Text translates a message.
func Text(t engine.Text) string { return T(t.Phrase, t.Values...) }

// Term translates the name of a sheet, a column or a choice, which workbooks hold in English.
func Term(name string) string { return T(engine.Phrase(name)) }

// Problem returns a problem with its sheet and cell in front.
func Problem(p importers.Problem) string {
	if p.Sheet == "" {
		return Text(p.Message)
	}
	return p.Where() + ": " + Text(p.Message)
}

// Failure is an error that has been put into the user's words.
type Failure struct{ Message engine.Text }

func (f *Failure) Error() string { return Text(f.Message) }

// Fail returns a Failure.
func Fail(phrase engine.Phrase, values ...any) error { return &Failure{engine.Say(phrase, values...)} }

// Lines returns what an error has to say, one problem a line.
func Lines(err error) []string {
	var lines []string
	if located, ok := errors.AsType[importers.Problems](err); ok {
		for _, p := range located {
			lines = append(lines, Problem(p))
		}
	} else if problems, ok := errors.AsType[engine.Problems](err); ok {
		for _, p := range problems {
			lines = append(lines, Text(p.Message))
		}
	} else if failure, ok := errors.AsType[*Failure](err); ok {
		lines = append(lines, failure.Error())
	} else {
		lines = append(lines, T("Something unexpected went wrong: %v", err))
	}
	return lines
}

// Joined sets short facts side by side, leaving out the empty ones.
func Joined(facts ...string) string {
	return strings.Join(slices.DeleteFunc(facts, func(fact string) bool { return fact == "" }), " · ")
}
