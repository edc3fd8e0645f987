package compile

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"flexplan/engine/internal/say"
	"flexplan/engine/internal/shop"
	"flexplan/engine/plant"
)

// Names is a set of names with their indices.
type Names map[string]int

// nearest returns the name most like a misspelt one, or "" when none is close.
func (ns Names) nearest(wrong string) string {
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

func IndexOr(set Names, name string) int32 {
	if i, ok := set[name]; ok {
		return int32(i)
	}
	return shop.Nowhere
}

// Looking for a likely spelling costs a pass over all names, so only the first so many unknown names get one.
const maxSuggestions = 200

// define adds a name to its table's set.
func define(e say.Entry, set Names, column, name string) {
	if _, twice := set[name]; twice {
		e.Fail("listed-twice", column, "“%v” is listed twice. Rename or delete one of the two rows.", name)
	} else if strings.TrimSpace(name) == "" || name == plant.Any {
		e.Fail("no-name", column, "This row needs a name. Type one, or delete the row.")
	} else {
		set[name] = e.Row
	}
}

// refer checks that a name is in a set, which is kept on the named sheets.
func (v *validator) refer(e say.Entry, column, name string, set Names, sheets plant.Phrase) {
	if _, known := set[name]; known {
		return
	}
	if name == "" {
		e.Fail("no-name", column, "This cell is empty. Type a name from %v.", sheets)
		return
	}
	v.suggested++
	if v.suggested <= maxSuggestions {
		if near := set.nearest(name); near != "" {
			e.Fail("unknown-name", column, "“%v” is not in %v. Did you mean “%v”?", name, sheets, near)
			return
		}
	}
	e.Fail("unknown-name", column, "“%v” is not in %v. Correct the name, or add it there.", name, sheets)
}

// referOrGroup is like refer where a group may stand for its machines.
func (v *validator) referOrGroup(e say.Entry, column, name string, set Names, sheets plant.Phrase) {
	if _, isGroup := v.groups[name]; !isGroup {
		v.refer(e, column, name, set, sheets)
	}
}
