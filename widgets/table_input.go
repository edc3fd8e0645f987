package widgets

import (
	"cmp"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"flexplan/widgets/scene"
)

// tableDrag is a press that has not been released.
type tableDrag struct {
	pressed   scene.Point
	scrollbar *scrollbar
	wholeRows bool
}

// MouseDown implements desktop.Mouseable. Selecting on the press spares the wait for a possible double click.
func (t *Table) MouseDown(e *desktop.MouseEvent) {
	t.editor.commit()
	t.takeFocus()
	t.tabbedFrom = nil
	at, extend := pointOf(e.Position), e.Modifier&fyne.KeyModifierShift != 0
	rows, columns := t.scrollbars()
	cell := t.cellAt(at)
	first, last := t.selection()
	t.dragging = &tableDrag{pressed: at, wholeRows: at.X < tableGutter}
	switch {
	case len(t.widths) == 0 || e.Button != desktop.MouseButtonPrimary && cell.Row >= first.Row && cell.Row <= last.Row:
		t.dragging = nil
	case rows.holds(at):
		t.dragging.scrollbar = &rows
		t.dragTo(at)
	case columns.holds(at):
		t.dragging.scrollbar = &columns
		t.dragTo(at)
	case at.Y < tableRow:
		t.dragging = nil
		if at.X >= tableGutter && at.X < t.rectOf(cell).Right() {
			t.SortBy(cell.Column)
		}
	case at.X < tableGutter:
		t.moveTo(Cell{Row: cell.Row}, extend)
		t.anchor.Column = len(t.widths) - 1
	default:
		t.moveTo(cell, extend)
	}
}

// MouseUp implements desktop.Mouseable.
func (t *Table) MouseUp(*desktop.MouseEvent) {}

// Dragged implements fyne.Draggable.
func (t *Table) Dragged(e *fyne.DragEvent) {
	if t.dragging != nil {
		t.dragTo(pointOf(e.Position))
	}
}

func (t *Table) dragTo(at scene.Point) {
	switch d := t.dragging; {
	case d.scrollbar != nil && d.scrollbar.level:
		t.scroll.X = d.scrollbar.dragged(d.pressed, at)
	case d.scrollbar != nil:
		t.scroll.Y = d.scrollbar.dragged(d.pressed, at)
	case d.wholeRows:
		t.moveTo(Cell{Row: t.cellAt(at).Row}, true)
	default:
		t.moveTo(t.cellAt(at), true)
	}
	t.redraw()
}

// DragEnd implements fyne.Draggable.
func (t *Table) DragEnd() { t.dragging = nil }

// Tapped implements fyne.Tappable. Without it, Fyne would pass the click to whatever lies below.
func (t *Table) Tapped(*fyne.PointEvent) {}

// DoubleTapped implements fyne.DoubleTappable.
func (t *Table) DoubleTapped(e *fyne.PointEvent) {
	if t.rectOf(t.cursor).Within(t.body()).Contains(pointOf(e.Position)) {
		t.editor.open(t.textAt(t.cursor))
	}
}

// TappedSecondary implements fyne.SecondaryTappable.
func (t *Table) TappedSecondary(e *fyne.PointEvent) {
	if t.OnMenu != nil {
		t.OnMenu(e.AbsolutePosition)
	}
}

// Scrolled implements fyne.Scrollable.
func (t *Table) Scrolled(e *fyne.ScrollEvent) {
	t.editor.commit()
	if Held(fyne.KeyModifierShift) && e.Scrolled.DX == 0 {
		e.Scrolled.DX, e.Scrolled.DY = e.Scrolled.DY, 0
	}
	t.scroll = scene.Point{X: t.scroll.X - 2*float64(e.Scrolled.DX), Y: t.scroll.Y - 3*float64(e.Scrolled.DY)}
	t.redraw()
}

// FocusGained implements fyne.Focusable.
func (t *Table) FocusGained() {}

// FocusLost implements fyne.Focusable.
func (t *Table) FocusLost() {}

// AcceptsTab implements fyne.Tabbable.
func (t *Table) AcceptsTab() bool { return true }

// TypedRune implements fyne.Focusable: typing replaces the cell's text.
func (t *Table) TypedRune(r rune) { t.editor.open(string(r)) }

// TypedKey implements fyne.Focusable.
func (t *Table) TypedKey(e *fyne.KeyEvent) {
	page, shift := max(1, int(t.body().H/tableRow)-1), Held(fyne.KeyModifierShift)
	steps := map[fyne.KeyName]Cell{fyne.KeyUp: {-1, 0}, fyne.KeyDown: {1, 0}, fyne.KeyLeft: {0, -1},
		fyne.KeyRight:  {0, 1},
		fyne.KeyPageUp: {-page, 0}, fyne.KeyPageDown: {page, 0}, fyne.KeyHome: {0, -len(t.widths)},
		fyne.KeyEnd: {0, len(t.widths)}}
	switch step, moves := steps[e.Name]; {
	case moves:
		t.moveTo(Cell{t.cursor.Row + step.Row, t.cursor.Column + step.Column}, shift)
	case e.Name == fyne.KeyTab && shift:
		t.moveTo(Cell{t.cursor.Row, t.cursor.Column - 1}, false)
	case e.Name == fyne.KeyTab && t.cursor.Column == len(t.widths)-1:
		t.moveTo(Cell{t.cursor.Row + 1, 0}, false)
	case (e.Name == fyne.KeyReturn || e.Name == fyne.KeyEnter) && t.tabbedFrom != nil:
		t.moveTo(Cell{t.cursor.Row + 1, *t.tabbedFrom}, false)
	case e.Name == fyne.KeyTab:
		t.tabbedFrom = cmp.Or(t.tabbedFrom, new(t.cursor.Column))
		t.moveTo(Cell{t.cursor.Row, t.cursor.Column + 1}, false)
	case e.Name == fyne.KeyF2 || e.Name == fyne.KeyReturn || e.Name == fyne.KeyEnter:
		t.editor.open(t.textAt(t.cursor))
	case e.Name == fyne.KeyDelete || e.Name == fyne.KeyBackspace:
		t.fill("")
	}
}

// Commit ends the typing in a cell, if there is any, and keeps the text.
func (t *Table) Commit() { t.editor.commit() }
