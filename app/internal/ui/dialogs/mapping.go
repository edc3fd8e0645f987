package dialogs

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/document"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/words"
	"flexplan/importers"
)

// Mapping shows the first rows of another system's sheet, and lets the user say which table it is and which column is which.
type Mapping struct {
	*fyne.Container
	title   string
	preview [][]string
	table   *widget.Select
	columns []*widget.Select
	grid    *fyne.Container
}

// NewMapping returns a mapping with no sheet on show.
func NewMapping() *Mapping {
	m := &Mapping{grid: container.NewHBox()}
	var tables []string
	for _, name := range document.DataSheets() {
		tables = append(tables, words.Term(name))
	}
	m.table = Choice(tables, func(int) { m.showColumns() })
	m.Container = container.NewBorder(container.NewHBox(widget.NewLabel(words.T("It holds the table")), m.table), nil, nil, nil,
		AtLeast(0, 250, container.NewScroll(m.grid)))
	return m
}

// Set shows a sheet, with the table that it is thought to hold, if any.
func (m *Mapping) Set(title string, preview [][]string, table string) {
	m.title, m.preview = title, preview
	m.table.SetSelectedIndex(slices.Index(document.DataSheets(), cmp.Or(table, likeliestTable(preview[0]))))
	m.showColumns()
}

// likeliestTable returns the table that has the most of some headings, or else Operations, which no plant can do without.
func likeliestTable(headings []string) string {
	vocabulary := document.Vocabulary()
	known := func(table string) int {
		return len(slices.DeleteFunc(vocabulary.Guess(table, headings), func(column string) bool { return column == "" }))
	}
	return slices.MaxFunc(append([]string{"Operations"}, document.DataSheets()...), func(a, b string) int { return known(a) - known(b) })
}

// Table returns the chosen table.
func (m *Mapping) Table() string { return document.DataSheets()[m.table.SelectedIndex()] }

func (m *Mapping) sheet() *importers.Sheet { return importers.NewBook().Table(m.Table()).Sheet }

func (m *Mapping) showColumns() {
	const mostColumns = 60
	options := []string{words.T("(not read)")}
	for _, column := range m.sheet().Columns {
		options = append(options, words.Term(column.Name))
	}
	m.grid.Objects, m.columns = nil, nil
	for c, guess := range document.Vocabulary().Guess(m.Table(), m.preview[0][:min(len(m.preview[0]), mostColumns)]) {
		choice := Choice(options, nil)
		choice.SetSelectedIndex(m.sheet().Column(guess) + 1)
		column := container.NewVBox(choice)
		for r, row := range m.preview {
			cell := Line(row[c])
			cell.TextStyle.Bold = r == 0
			column.Add(cell)
		}
		m.columns = append(m.columns, choice)
		m.grid.Add(AtLeast(140, 0, column))
	}
	m.grid.Refresh()
}

// Teach remembers the user's choices for this and all later files. Headings left as they were guessed are not touched,
// so that a matrix or a wide table is still read as one.
func (m *Mapping) Teach() error {
	taught, guesses := map[string]string{}, document.Vocabulary().Guess(m.Table(), m.preview[0])
	for c, choice := range m.columns {
		name := ""
		if i := choice.SelectedIndex(); i > 0 {
			name = m.sheet().Columns[i-1].Name
		}
		if name != guesses[c] {
			taught[m.preview[0][c]] = name
		}
		for other := range c {
			if name != "" && m.columns[other].Selected == choice.Selected {
				return words.Fail("Two columns are given as %v. Choose one.", choice.Selected)
			}
		}
	}
	// A rival of a chosen column that was left unread must stay so.
	for c, choice := range m.columns {
		if heading := m.preview[0][c]; choice.SelectedIndex() == 0 && document.Vocabulary().Guess(m.Table(), []string{heading})[0] != "" && !slices.Contains(m.preview[0][:c], heading) {
			taught[heading] = ""
		}
	}
	return document.Teach(m.title, m.Table(), taught)
}

// AskConvention asks how to read dates or numbers that could be read in two ways, and writes the answer into Settings.
func AskConvention(d *desk.Desk, p importers.Problem) {
	answers := []Answer{Cancel()}
	for _, setting := range importers.Settings() {
		for i := 0; setting.Name == p.Ask && i < len(setting.Choices); i++ {
			answers = append(answers, Answer{Label: words.Term(setting.Choices[i]), Do: func() {
				d.Apply(words.Term(p.Ask), d.State().WithBook(d.State().Book().WithSetting(p.Ask, setting.Choices[i])))
				if state := d.State(); state.CanPlan() && !state.HasPlan() {
					d.ShowTab("Schedule")
					d.Plan(desk.Planning{})
				}
			}})
		}
	}
	// Enter must not guess, so the main answer is the one that changes nothing.
	Ask(d.Window, words.Term(p.Ask), words.Problem(p), append(answers[1:], answers[0])...)
}
