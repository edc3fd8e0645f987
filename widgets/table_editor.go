package widgets

import (
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// cellEditor is the entry that lies over a cell while it is typed in.
type cellEditor struct {
	widget.Entry
	table *Table
	fault string
}

func newCellEditor(t *Table) *cellEditor {
	e := &cellEditor{table: t}
	e.ExtendBaseWidget(e)
	e.Wrapping, e.Scroll, e.Hidden = fyne.TextWrapOff, fyne.ScrollHorizontalOnly, true
	e.OnChanged = e.verify
	return e
}

// verify asks what is wrong with the text being typed. New data may change the answer.
func (e *cellEditor) verify(text string) {
	if t := e.table; t.Verify != nil && e.Visible() {
		e.fault = t.Verify(Change{t.Selected(), text})
		t.redraw()
	}
}

func (e *cellEditor) open(text string) {
	t := e.table
	if t.OnChange == nil && t.OnOpen != nil && t.cursor.Row < len(t.order) {
		t.OnOpen(t.Selected())
	}
	if t.OnChange == nil || len(t.widths) == 0 {
		return
	}
	t.moveTo(t.cursor, false)
	t.scrollbars()
	r, height := t.rectOf(t.cursor), e.MinSize().Height
	e.Move(fyne.NewPos(float32(r.X), float32(r.Centre().Y)-height/2))
	e.Resize(fyne.NewSize(float32(min(max(r.W, 150), t.frame().W-r.X)), height))
	e.Show()
	e.SetText(text)
	e.CursorColumn = utf8.RuneCountInString(text)
	if c := fyne.CurrentApp().Driver().CanvasForObject(t); c != nil {
		c.Focus(e)
	}
}

func (e *cellEditor) close() {
	e.fault = ""
	e.Hide()
	e.table.redraw()
}

func (e *cellEditor) commit() {
	if !e.Visible() {
		return
	}
	t := e.table
	e.close()
	if e.Text != t.textAt(t.cursor) {
		t.change([]Change{{t.Selected(), e.Text}})
	}
}

func (e *cellEditor) AcceptsTab() bool { return true }

func (e *cellEditor) FocusLost() {
	e.Entry.FocusLost()
	// When the whole window loses the focus, the canvas keeps it here, and the typing goes on afterwards.
	// That shows only once the event is over.
	fyne.Do(func() {
		if c := fyne.CurrentApp().Driver().CanvasForObject(e.table); c == nil || c.Focused() != fyne.Focusable(e) {
			e.commit()
		}
	})
}

func (e *cellEditor) TypedKey(key *fyne.KeyEvent) {
	switch key.Name {
	case fyne.KeyEscape:
		e.close()
		e.table.takeFocus()
	case fyne.KeyReturn, fyne.KeyEnter:
		if e.table.tabbedFrom == nil {
			key = &fyne.KeyEvent{Name: fyne.KeyDown}
		}
		fallthrough
	case fyne.KeyTab, fyne.KeyUp, fyne.KeyDown:
		e.commit()
		e.table.takeFocus()
		e.table.TypedKey(key)
	default:
		e.Entry.TypedKey(key)
	}
}
