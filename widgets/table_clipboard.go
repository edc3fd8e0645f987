package widgets

import (
	"strings"

	"fyne.io/fyne/v2"
)

// TypedShortcut implements fyne.Shortcutable.
func (t *Table) TypedShortcut(shortcut fyne.Shortcut) {
	switch s := shortcut.(type) {
	case *fyne.ShortcutCopy:
		s.Clipboard.SetContent(t.Copy())
	case *fyne.ShortcutCut:
		s.Clipboard.SetContent(t.Copy())
		t.fill("")
	case *fyne.ShortcutPaste:
		t.Paste(s.Clipboard.Content())
	case *fyne.ShortcutSelectAll:
		t.anchor, t.cursor = t.clamp(Cell{len(t.order) - 1, len(t.widths)}), Cell{}
		t.redraw()
	}
}

// Copy returns the selection as a spreadsheet puts it on the clipboard. Text that one would run as a formula gets an
// apostrophe.
func (t *Table) Copy() string {
	var out strings.Builder
	first, last := t.selection()
	for row := first.Row; row <= last.Row && row < len(t.order); row++ {
		for column := first.Column; column <= last.Column; column++ {
			text := t.textAt(Cell{row, column})
			if looksLikeFormula(text) &&
				(!t.data.Columns[column].Numeric || strings.Trim(text, "-+0123456789.,") != "") {
				text = "'" + text
			}
			if strings.HasPrefix(text, `"`) {
				text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
			}
			out.WriteString(text + map[bool]string{false: "\t", true: "\n"}[column == last.Column])
		}
	}
	return out.String()
}

func looksLikeFormula(text string) bool {
	return text != "" && strings.ContainsRune("=+-@", rune(text[0]))
}

// splitClipboard reads tab-separated text. Unlike a CSV reader it keeps empty lines, which are empty cells of one
// column.
func splitClipboard(text string) [][]string {
	text = strings.TrimSuffix(strings.ReplaceAll(text, "\r\n", "\n"), "\n")
	rows := [][]string{nil}
	for {
		end := strings.IndexAny(text, "\t\n")
		if end < 0 {
			end = len(text)
		}
		value := text[:end]
		if closing := closingQuote(text); closing > 0 {
			end, value = closing+1, strings.ReplaceAll(text[1:closing], `""`, `"`)
		}
		if bare, guarded := strings.CutPrefix(value, "'"); guarded && looksLikeFormula(bare) {
			value = bare
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], value)
		if end == len(text) {
			return rows
		}
		if text[end] == '\n' {
			rows = append(rows, nil)
		}
		text = text[end+1:]
	}
}

// closingQuote returns where a cell that is wholly in quotes ends, or 0.
func closingQuote(text string) int {
	for i := 1; i < len(text) && text[0] == '"'; i++ {
		switch {
		case text[i] != '"':
		case i+1 == len(text) || text[i+1] == '\t' || text[i+1] == '\n':
			return i
		case text[i+1] == '"':
			i++
		default:
			return 0
		}
	}
	return 0
}

// Paste enters a block of cells at the selection, adding rows as needed. One value fills the whole selection,
// and a first row that repeats the headings is left out.
func (t *Table) Paste(text string) {
	if text == "" || len(t.widths) == 0 {
		return
	}
	rows := splitClipboard(text)
	first, _ := t.selection()
	if len(rows) == 1 && len(rows[0]) == 1 {
		t.fill(rows[0][0])
		return
	}
	if len(rows) > 1 && strings.EqualFold(strings.TrimSpace(rows[0][0]), t.data.Columns[first.Column].Title) {
		rows = rows[1:]
	}
	var changes []Change
	for r, values := range rows {
		for c, value := range values[:min(len(values), len(t.widths)-first.Column)] {
			changes = append(changes, Change{t.dataCell(Cell{first.Row + r, first.Column + c}), value})
		}
	}
	t.change(changes)
}

func (t *Table) fill(text string) {
	var changes []Change
	first, last := t.selection()
	for row := first.Row; row <= last.Row; row++ {
		for column := first.Column; column <= last.Column && column < len(t.widths); column++ {
			if at := (Cell{row, column}); t.textAt(at) != text {
				changes = append(changes, Change{t.dataCell(at), text})
			}
		}
	}
	t.change(changes)
}
