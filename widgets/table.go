package widgets

import (
	"cmp"
	"image/color"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"flexplan/widgets/scene"
)

// Cell is a row and a column of a table's data, whatever order the rows are shown in.
type Cell struct{ Row, Column int }

// Change is new text for a cell. Rows past the end are new.
type Change struct {
	Cell
	Text string
}

// TableData is what a Table shows.
type TableData struct {
	Columns []TableColumn
	Rows    int
	Text    func(Cell) string
	Faults  map[Cell]string            // a Column of -1 marks the row
	Tint    func(row int) *color.NRGBA // a row's colour, if it has one; may be nil
	Value   func(Cell) (float64, bool) // what a cell sorts as, where its text does not tell; may be nil
	NewRow  string                     // the hint in the empty row at the end
}

// TableColumn is a heading.
type TableColumn struct {
	Title    string
	Required bool
	Numeric  bool
}

// Table is a grid that is edited like a spreadsheet: it has a selection, sorting, a filter and the clipboard.
// It changes nothing itself, but asks through its functions, any of which may be nil.
type Table struct {
	surface

	OnChange func([]Change)
	OnSelect func(Cell)
	OnOpen   func(Cell) // a double click or Enter, in a table with no OnChange
	OnMenu   func(at fyne.Position)
	Verify   func(Change) (fault string) // while the text is being typed

	data     TableData
	order    []int // the rows shown, in their order
	widths   []float64
	sortedBy int // the column, or -1
	falling  bool
	filter   string

	cursor, anchor Cell // here Row is a position in order; one past the end is the new row
	tabbedFrom     *int // the column in which a run of Tab keys began, to which Enter returns
	scroll         scene.Point
	dragging       *tableDrag
	editor         *cellEditor
}

// NewTable returns an empty table.
func NewTable() *Table {
	t := &Table{sortedBy: -1}
	t.init(t, t.paint)
	t.editor = newCellEditor(t)
	return t
}

// CreateRenderer implements fyne.Widget.
func (t *Table) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewStack(t.image(), container.NewWithoutLayout(t.editor)))
}

// Reset forgets the sorting, the selection and the scrolling, for showing another table.
func (t *Table) Reset() {
	t.editor.close()
	t.sortedBy, t.cursor, t.anchor, t.scroll, t.order, t.data = -1, Cell{}, Cell{}, scene.Point{}, nil, TableData{}
}

// SetData shows new data. Rows keep their places while they are edited, even if they no longer fit the sorting or the
// filter.
func (t *Table) SetData(data TableData) {
	before := t.data.Rows
	t.data = data
	if before == 0 || data.Rows < before {
		t.arrange()
	}
	for row := before; row < data.Rows && before > 0; row++ {
		t.order = append(t.order, row)
	}
	t.measure()
	t.cursor, t.anchor = t.clamp(t.cursor), t.clamp(t.anchor)
	t.editor.verify(t.editor.Text)
	t.redraw()
}

// Resort puts the rows in order again, after their data has changed.
func (t *Table) Resort() {
	t.arrange()
	t.redraw()
}

// SetFilter shows only the rows that contain some text, in any letter case.
func (t *Table) SetFilter(text string) {
	t.filter = strings.ToLower(strings.TrimSpace(text))
	t.arrange()
	t.moveTo(Cell{0, t.cursor.Column}, false)
}

// SortBy sorts by a column: rising, then falling, and the third time not at all. The data keeps its own order.
func (t *Table) SortBy(column int) {
	switch {
	case t.sortedBy != column:
		t.sortedBy, t.falling = column, false
	case !t.falling:
		t.falling = true
	default:
		t.sortedBy = -1
	}
	t.arrange()
	t.redraw()
}

func (t *Table) arrange() {
	t.order = t.order[:0]
	for row := range t.data.Rows {
		matches := t.filter == ""
		for column := 0; !matches && column < len(t.data.Columns); column++ {
			matches = strings.Contains(strings.ToLower(t.data.Text(Cell{row, column})), t.filter)
		}
		if matches {
			t.order = append(t.order, row)
		}
	}
	if t.sortedBy < 0 {
		return
	}
	keys := make([]sortKey, t.data.Rows)
	for _, row := range t.order {
		keys[row] = sortKeyOf(t.data.Text(Cell{row, t.sortedBy}))
		if t.data.Value == nil {
			continue
		}
		if x, has := t.data.Value(Cell{row, t.sortedBy}); has {
			keys[row] = sortKey{" ", x}
		}
	}
	slices.SortStableFunc(t.order, func(a, b int) int {
		if t.falling {
			a, b = b, a
		}
		return cmp.Or(strings.Compare(keys[a].text, keys[b].text), cmp.Compare(keys[a].number, keys[b].number))
	})
}

// sortKey puts numbers in their order, and M2 before M10.
type sortKey struct {
	text   string
	number float64
}

func sortKeyOf(text string) sortKey {
	if x, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64); err == nil {
		return sortKey{" ", x}
	}
	stem := strings.TrimRight(text, "0123456789")
	x, _ := strconv.ParseFloat(text[len(stem):], 64)
	return sortKey{strings.ToLower(stem), x}
}

// dataCell returns the cell of the data at a position. Positions past the rows shown are new rows.
func (t *Table) dataCell(at Cell) Cell {
	if at.Row < len(t.order) {
		return Cell{t.order[at.Row], at.Column}
	}
	return Cell{t.data.Rows + at.Row - len(t.order), at.Column}
}

func (t *Table) textAt(at Cell) string {
	if at.Row >= len(t.order) {
		return ""
	}
	return t.data.Text(t.dataCell(at))
}

func (t *Table) clamp(at Cell) Cell {
	return Cell{max(0, min(at.Row, len(t.order)-1+t.spareRows())), max(0, min(at.Column, len(t.data.Columns)-1))}
}

func (t *Table) selection() (first, last Cell) {
	return Cell{min(t.cursor.Row, t.anchor.Row), min(t.cursor.Column, t.anchor.Column)},
		Cell{max(t.cursor.Row, t.anchor.Row), max(t.cursor.Column, t.anchor.Column)}
}

// SelectedRows returns the rows of the data that the selection touches.
func (t *Table) SelectedRows() []int {
	first, last := t.selection()
	return slices.Clone(t.order[first.Row:min(last.Row+1, len(t.order))])
}

// Selected returns the cell of the data that has the cursor.
func (t *Table) Selected() Cell { return t.dataCell(t.cursor) }

// Select puts the cursor on a cell of the data and shows it. A row that is not among those shown means the new row.
func (t *Table) Select(c Cell) {
	c.Row = slices.Index(t.order, c.Row)
	if c.Row < 0 {
		c.Row = len(t.order)
	}
	t.takeFocus()
	t.moveTo(c, false)
}

func (t *Table) moveTo(at Cell, extend bool) {
	if at.Row != t.cursor.Row {
		t.tabbedFrom = nil
	}
	t.cursor = t.clamp(at)
	if !extend {
		t.anchor = t.cursor
	}
	if r, body := t.rectOf(t.cursor), t.body(); body.H > 0 && len(t.widths) > 0 {
		t.scroll.X += max(0, r.Right()-body.Right()+scrollbarWidth) + min(0, r.X-body.X)
		t.scroll.Y += max(0, r.Bottom()-body.Bottom()+scrollbarWidth) + min(0, r.Y-body.Y)
	}
	if t.OnSelect != nil && len(t.data.Columns) > 0 {
		t.OnSelect(t.Selected())
	}
	t.redraw()
}

func (t *Table) change(changes []Change) {
	if t.OnChange != nil && len(changes) > 0 {
		t.OnChange(changes)
	}
}
