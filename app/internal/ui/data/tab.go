// Package data is the Data tab: the workbook's tables, editable, with the list of problems.
package data

import (
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/document"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
	"flexplan/importers"
	"flexplan/widgets"
)

// Tab is the Data tab.
type Tab struct {
	*desk.Desk
	Table *widgets.Table

	content, problemPanel fyne.CanvasObject
	sheets, problems      *widgets.List
	filter                *widget.Entry
	help, problemCount    *widget.Label
	allRules              *widget.Check

	state  *document.State
	draft  *importers.Book // the tables with the edits that are not in the state yet; nil when there are none
	sheet  string
	rows   *importers.Table
	faults map[widgets.Cell]string

	needs    func(*importers.Sheet, *importers.Column) bool
	begunRow *int  // a new job that is still being typed, and so may lack its Part
	columns  []int // those of the table that are shown

	verifying desk.Latest
	verified  typed
	fault     string // of what was verified
}

// New returns the tab. importTable opens the dialog for importing.
func New(d *desk.Desk, importTable func()) *Tab {
	t := &Tab{Desk: d, Table: widgets.NewTable(), sheets: widgets.NewList(), problems: widgets.NewList(),
		filter: widget.NewEntry(),
		help:   dialogs.Paragraph(""), problemCount: dialogs.Heading(""), sheet: "Machines"}
	t.Table.OnChange, t.Table.OnSelect, t.Table.OnMenu, t.Table.Verify = t.change, t.selected, t.showMenu, t.verify
	t.filter.PlaceHolder, t.filter.OnChanged = words.T("Filter the rows"), t.Table.SetFilter
	t.sheets.OnSelect = func(i int) { t.Open(t.listedSheets()[i].Name) }
	t.problems.OnSelect = func(i int) { t.Show(t.listedProblems()[i]) }
	t.allRules = widget.NewCheck(words.T("Show unused sheets and columns"), func(bool) { t.Open(t.sheet) })
	controls := container.NewHBox(dialogs.AtLeast(220, 0, t.filter),
		dialogs.Tool(words.T("Add a row"), theme.ContentAddIcon(), t.addRow),
		dialogs.Tool(words.T("Delete rows"), theme.DeleteIcon(), t.deleteRows),
		dialogs.Tool(words.T("Import a table…"), theme.UploadIcon(), importTable), t.allRules)
	t.problemPanel = container.NewBorder(container.NewVBox(widget.NewSeparator(), t.problemCount), nil, nil, nil,
		dialogs.AtLeast(0, 127, t.problems))
	t.content = container.NewBorder(nil, nil,
		container.NewHBox(dialogs.AtLeast(180, 0, t.sheets), widget.NewSeparator()), nil,
		container.NewBorder(controls, container.NewVBox(widget.NewSeparator(), t.help, t.problemPanel), nil,
			nil, t.Table))
	return t
}

// Content implements desk.Tab.
func (t *Tab) Content() fyne.CanvasObject { return t.content }

// Leave keeps what is being typed.
func (t *Tab) Leave() { t.Table.Commit() }

// Refresh implements desk.Tab.
func (t *Tab) Refresh(desk.Topic) {
	// During a search only the plan changes, many times a second; writing it out each time would hold the window up.
	if state := t.State(); state != t.state && (t.state == nil || state.Plant != t.state.Plant || t.Task() == nil) {
		t.adopt(state)
		t.showLists()
		t.showTable()
	}
}

func (t *Tab) adopt(state *document.State) {
	t.state, t.needs = state, state.Book().Needs()
	if t.allRules.Checked {
		t.needs = func(*importers.Sheet, *importers.Column) bool { return true }
	}
}

// inTable returns the table's cell for one on the screen.
func (t *Tab) inTable(c widgets.Cell) widgets.Cell {
	return widgets.Cell{Row: c.Row, Column: t.columns[c.Column]}
}

// Open shows one of the tables.
func (t *Tab) Open(sheet string) {
	t.Table.Commit()
	t.sheet, t.columns, t.begunRow = sheet, nil, nil
	t.adopt(t.State())
	t.Table.Reset()
	t.filter.SetText("")
	t.showLists()
	t.showTable()
	t.Table.Select(widgets.Cell{})
	help := words.T(t.rows.Sheet.Help)
	for _, s := range t.state.Book().Account().Sheets {
		if s.Table == sheet && s.Title != sheet {
			help += " " + words.T("In the file, this is the sheet “%v”.", s.Title)
		}
	}
	t.help.SetText(help)
}

// Show goes to a problem's cell, or asks the question that would settle it.
func (t *Tab) Show(p importers.Problem) {
	if p.Table != "" {
		t.Open(p.Table)
	}
	if p.Row >= 0 && p.Table != "" {
		t.Table.Select(widgets.Cell{Row: p.Row, Column: max(slices.Index(t.columns, p.Column), 0)})
	}
	t.help.SetText(words.Problem(p))
	t.problems.Mark(slices.IndexFunc(t.state.Problems, func(other importers.Problem) bool {
		return other.String() == p.String()
	}))
	if p.Ask != "" {
		dialogs.AskConvention(t.Desk, p)
	}
}

// ShowImported opens a table at the first row that the last import added or changed.
func (t *Tab) ShowImported(sheet string) {
	t.Open(sheet)
	for row := range t.rows.Len() {
		if t.tintOf(row) != nil {
			t.Table.Select(widgets.Cell{Row: row})
			t.help.SetText(words.T("The last import added the green rows, and changed the yellow ones."))
			return
		}
	}
}

func (t *Tab) tintOf(row int) *color.NRGBA {
	switch added, changed := t.rows.Imported(row); {
	case added:
		return &desk.AddedColour
	case changed:
		return &desk.ChangedColour
	}
	return nil
}

// listedSheets leaves out the rules that the plant does without, and Flexplan's own notes where there are none.
func (t *Tab) listedSheets() []*importers.Sheet {
	return slices.DeleteFunc(importers.Sheets(), func(s *importers.Sheet) bool {
		isNote := s.Name == "Headings" || s.Name == "Scenario details"
		return t.sheet != s.Name && (isNote && t.state.Book().Table(s.Name).Len() == 0 || !t.needs(s, &s.Columns[0]))
	})
}

func (t *Tab) showLists() {
	sheets, book, problems, wrong := t.listedSheets(), t.state.Book(), t.listedProblems(), map[string]int{}
	for _, p := range problems.Mistakes() {
		wrong[p.Table]++
	}
	t.sheets.SetItems(len(sheets), func(i int) widgets.ListItem {
		item := widgets.ListItem{Text: words.Term(sheets[i].Name)}
		if rows := book.Table(sheets[i].Name).Len(); wrong[sheets[i].Name] > 0 {
			item.Detail, item.Alarm = words.T("wrong: %v", wrong[sheets[i].Name]), true
		} else if rows > 0 && i > 0 {
			item.Detail = words.Count(rows)
		}
		return item
	})
	t.sheets.Mark(slices.IndexFunc(sheets, func(s *importers.Sheet) bool { return s.Name == t.sheet }))
	t.problemCount.SetText(words.T("Problems: %v. Notes: %v. Click one to go to its cell.", len(problems.Mistakes()),
		len(problems)-len(problems.Mistakes())))
	t.problems.SetItems(len(problems), func(i int) widgets.ListItem {
		palette := widgets.CurrentPalette()
		item := widgets.ListItem{Text: words.Problem(problems[i]), Colour: &palette.Alarm}
		if p := problems[i]; p.Cell == "" && p.Row >= 0 {
			item.Text = words.T("%v, row %v", words.Term(p.Table), p.Row+1) + ": " + words.Text(p.Message)
		}
		if problems[i].Notice {
			item.Colour = &palette.Rule
		}
		return item
	})
	t.problems.Mark(-1)
	if t.problemPanel.Visible() != (len(problems) > 0) {
		dialogs.Reveal(len(problems) > 0, t.problemPanel)
		t.content.Refresh()
	}
}

// book returns the tables as they are edited.
func (t *Tab) book() *importers.Book {
	if t.draft != nil {
		return t.lister()(t.draft)
	}
	return t.lister()(t.state.Book())
}

// lister returns a function that lists every setting in a book while Settings is open, so that none has to be known by
// heart.
func (t *Tab) lister() func(*importers.Book) *importers.Book {
	var names []string
	for _, setting := range importers.Settings() {
		if t.sheet == "Settings" && setting.Name != "Format" && t.needs(nil, &setting) {
			names = append(names, setting.Name)
		}
	}
	return func(book *importers.Book) *importers.Book {
		for _, name := range names {
			if book.Setting(name) == "" {
				book = book.WithSetting(name, "")
			}
		}
		return book
	}
}

func (t *Tab) showTable() {
	rows := t.book().Table(t.sheet)
	data := widgets.TableData{Rows: rows.Len(), Tint: t.tintOf, Faults: map[widgets.Cell]string{},
		NewRow: words.T("Type here to add a row"), Text: func(c widgets.Cell) string {
			return shownText(rows, t.inTable(c))
		}}
	data.Value = func(c widgets.Cell) (float64, bool) {
		c = t.inTable(c)
		kind := rows.ColumnAt(c.Row, c.Column).Kind
		at, err := importers.ParseMoment(t.state.Plant, rows.Text(c.Row, c.Column))
		return float64(at), err == nil &&
			(kind == importers.Moment || kind == importers.Date || kind == importers.Duration)
	}
	// A column stays while the table is open, even if its last value is cleared.
	shown := t.columns
	t.columns = nil
	for c, column := range rows.Sheet.Columns {
		if !t.needs(rows.Sheet, &column) && t.needs(rows.Sheet, &rows.Sheet.Columns[0]) && !slices.Contains(shown, c) &&
			!t.isBlamed(c) {
			continue
		}
		t.columns = append(t.columns, c)
		title := words.Term(column.Name)
		if unit := t.unitOf(rows, c); unit != "" {
			title += " (" + unit + ")"
		}
		data.Columns = append(data.Columns, widgets.TableColumn{Title: title, Required: column.Required,
			Numeric: isAmount(column.Kind) && column.Kind != importers.Moment})
	}
	for _, p := range t.listedProblems().Mistakes() {
		if p.Table == t.sheet && p.Row >= 0 {
			data.Faults[widgets.Cell{Row: p.Row, Column: -1}] = ""
			data.Faults[widgets.Cell{Row: p.Row, Column: slices.Index(t.columns, p.Column)}] = words.Text(p.Message)
		}
	}
	t.rows, t.faults = rows, data.Faults
	t.Table.SetData(data)
	t.explain(t.Table.Selected())
}

func (t *Tab) isBlamed(column int) bool {
	return slices.ContainsFunc(t.state.Problems, func(p importers.Problem) bool {
		return p.Table == t.sheet && p.Column == column
	})
}

// isAmount reports whether a kind of value has a decimal mark.
func isAmount(kind importers.Kind) bool {
	return kind >= importers.Number && kind <= importers.Moment || kind == importers.Percent || kind == importers.Pieces
}

func shownText(rows *importers.Table, c widgets.Cell) string {
	if rows.Sheet.Name == "Settings" && c.Column == 0 {
		return words.Term(rows.Text(c.Row, 0))
	}
	if isAmount(rows.ColumnAt(c.Row, c.Column).Kind) {
		return words.Decimal(rows.Text(c.Row, c.Column))
	}
	return rows.Text(c.Row, c.Column)
}

func (t *Tab) unitOf(rows *importers.Table, c int) string {
	switch kind := rows.Sheet.Columns[c].Kind; {
	case rows.Unit(c) != "":
		return rows.Unit(c)
	case kind == importers.Duration || kind == importers.Moment && t.state.Plant.Start.IsZero():
		return words.UnitOf(t.state.Plant.TimeUnit())
	case kind == importers.Percent:
		return "%"
	case kind == importers.Length:
		return "m"
	case kind == importers.Speed:
		return "m/s"
	}
	return ""
}

// listedProblems leaves out that the job which is being typed has no steps yet.
func (t *Tab) listedProblems() importers.Problems {
	return slices.DeleteFunc(slices.Clone(t.state.Problems), func(p importers.Problem) bool {
		return t.begunRow != nil && p.Table == "Jobs" && p.Row == *t.begunRow && p.Column == 0 &&
			p.Code == "unknown-name"
	})
}

func (t *Tab) selected(c widgets.Cell) {
	if t.begunRow != nil && (c.Row != *t.begunRow || c.Column > t.rows.Sheet.Column("Part")) {
		t.begunRow = nil
		t.showLists()
		t.showTable()
	}
	t.explain(c)
}

// explain says what is wrong with a cell, or else what its column is for.
func (t *Tab) explain(c widgets.Cell) {
	if fault := t.faults[c]; fault != "" {
		t.help.SetText(fault)
		return
	}
	c = t.inTable(c)
	if t.sheet == "Settings" {
		c.Column = 1
	}
	column := t.rows.ColumnAt(c.Row, c.Column)
	t.help.SetText(words.Term(column.Name) + ": " + words.T(column.Help))
}
