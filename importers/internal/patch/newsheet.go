package patch

import (
	"fmt"
	"slices"
	"strings"

	"flexplan/importers/internal/formula"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/markup"
)

// NewSheet is a table on a sheet of its own. Its headings stay in view, and are printed on every page.
type NewSheet struct {
	Title    string
	Columns  []NewColumn
	Rows     int
	Cell     func(row, column int) Cell
	Filtered bool
}

// NewColumn is a column of a NewSheet.
type NewColumn struct {
	Heading      string
	HeadingStyle int
	Style        int
	Width        float64
	Help         string   // shown when its heading is selected
	Choices      []string // offered in its cells
}

// The rows below a table's end that get its drop-down lists.
const SpareRows = 2000

// HasSheet reports whether a title is taken.
func (p *Patch) HasSheet(title string) bool {
	return p.SheetNamed(title) >= 0 || slices.ContainsFunc(p.titles, func(other string) bool {
		return strings.EqualFold(other, title)
	})
}

// AddSheet adds a sheet after the last.
func (p *Patch) AddSheet(sheet NewSheet) {
	relation := p.add("worksheets/sheet%d.xml", "worksheet", p.written(sheet))
	list, id := p.root(p.Main).Child("sheets"), 0
	for _, e := range list.Children {
		id = max(id, e.Attributes.Int("sheetId", 0))
	}
	p.titles = append(p.titles, sheet.Title)
	list.Append(fmt.Sprintf(`<sheet xmlns:r="%s" name="%s" sheetId="%d" r:id="%s"/>`,
		p.relationSpace(), markup.Escape(sheet.Title), id+len(p.titles), relation))
}

// FillSheet writes a table on a sheet that has no cells. What else the sheet has stays.
func (p *Patch) FillSheet(sheet NewSheet) {
	s := p.Sheet(sheet.Title)
	for c, column := range sheet.Columns {
		s.Put(0, c, Cell{Value: Value{Text: column.Heading}, Style: column.HeadingStyle})
		for row := range sheet.Rows {
			s.Put(row+1, c, sheet.Cell(row, c))
		}
	}
}

func (p *Patch) written(sheet NewSheet) []byte {
	w := &rowWriter{}
	area := grid.Range{Bottom: max(sheet.Rows, 1), Right: len(sheet.Columns) - 1}
	w.write(declaration, `<worksheet xmlns="`, p.mainSpace(), `"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>`,
		`<dimension ref="`, area.String(), `"/><sheetViews><sheetView workbookViewId="0">`,
		`<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>`)
	for c, column := range sheet.Columns {
		w.write(fmt.Sprintf(`<col min="%d" max="%[1]d" width="%g" style="%d" customWidth="1"/>`, c+1, column.Width,
			column.Style))
	}
	w.write("</cols><sheetData>")
	for line := range sheet.Rows + 1 {
		w.beginRow(line, nil)
		for c, column := range sheet.Columns {
			cell := Cell{Value: Value{Text: column.Heading}, Style: column.HeadingStyle}
			if line > 0 {
				cell = sheet.Cell(line-1, c)
			}
			if cell.Text != "" {
				w.cell(line, c, &cell)
			}
		}
		w.endRow()
	}
	w.write("</sheetData>")
	if sheet.Filtered {
		w.write(`<autoFilter ref="`, area.String(), `"/>`)
	}
	w.write(validationsOf(sheet), `<pageSetup orientation="landscape" fitToHeight="0"/></worksheet>`)
	return w.Bytes()
}

// validationsOf offers each column's choices, and lets other values through. Help is a prompt and not a note,
// which would need a drawing.
func validationsOf(sheet NewSheet) string {
	const longestPrompt = 255
	var all []string
	for c, column := range sheet.Columns {
		if help := []rune(column.Help); len(help) > 0 {
			all = append(all,
				fmt.Sprintf(`<dataValidation allowBlank="1" showInputMessage="1" prompt="%s" sqref="%s"/>`,
					markup.Escape(string(help[:min(len(help), longestPrompt)])), grid.Address(0, c)))
		}
		if cells := (grid.Range{Top: 1, Left: c, Bottom: sheet.Rows + SpareRows, Right: c}); len(column.Choices) > 0 {
			all = append(all, fmt.Sprintf(
				`<dataValidation type="list" allowBlank="1" sqref="%s"><formula1>"%s"</formula1></dataValidation>`,
				cells, markup.Escape(strings.Join(column.Choices, ","))))
		}
	}
	if len(all) == 0 {
		return ""
	}
	return fmt.Sprintf(`<dataValidations count="%d">%s</dataValidations>`, len(all), strings.Join(all, ""))
}

func (p *Patch) namePrintTitles() {
	names := ""
	for i, title := range p.titles {
		names += fmt.Sprintf(`<definedName name="_xlnm.Print_Titles" localSheetId="%d">%s!$1:$1</definedName>`,
			len(p.Sheets)+i, markup.Escape(formula.Quoted(title)))
	}
	if root := p.root(p.Main); root.Child("definedNames") != nil {
		root.Child("definedNames").Append(names)
	} else if names != "" {
		root.InsertBefore("<definedNames>"+names+"</definedNames>", afterNames...)
	}
}
