package xlsx

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"flexplan/importers/internal/formula"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/markup"
)

// Formula is a cell's formula.
type Formula struct {
	Row, Column int
	Text        string     // of a shared formula, as it is in this cell
	Fills       grid.Range // its own cell, or all those of an array
	Shared      int        // the index of the shared formula that it is one of, or -1
	IsArray     bool
	Saved       bool // it has a saved value, and not a 0 that may be a placeholder
}

// Spills reports whether the formula fills other cells than its own.
func (f *Formula) Spills() bool { return f.Fills.Bottom > f.Fills.Top || f.Fills.Right > f.Fills.Left }

// Formulas returns those of a sheet, by its index, in order. They must not be changed.
func (w *Workbook) Formulas(sheet int) []Formula { return w.formulas[sheet]() }

func (w *Workbook) readFormulas(sheet Sheet) (all []Formula) {
	data := w.Part(sheet.Part)
	if !sheet.HasCells || !bytes.Contains(data, []byte("f>")) {
		return nil
	}
	row, column, isText, masters := -1, -1, false, map[int]Formula{}
	for s := markup.Scan(data); s.Next() && (!s.Closing || string(s.Name) != "sheetData"); {
		switch {
		case s.Opens("row"):
			row, column = s.Attributes.Int("r", row+2)-1, -1
		case s.Opens("c"):
			column, isText = ColumnOf(s.Attributes, column), string(s.Attributes.Raw("t")) == "str"
		case s.Opens("v") && len(all) > 0 && all[len(all)-1].Row == row && all[len(all)-1].Column == column:
			value := s.Text()
			all[len(all)-1].Saved = value != "" && (value != "0" || !w.recalculate) || isText
		case s.Opens("f"):
			own := grid.Range{Top: row, Left: column, Bottom: row, Right: column}
			f, kind := Formula{Row: row, Column: column, Fills: own, Shared: -1}, s.Attributes.Get("t")
			if kind == "shared" {
				f.Shared = s.Attributes.Int("si", 0)
			} else if fills, given := grid.ParseRange(s.Attributes.Get("ref")); given {
				f.Fills, f.IsArray = fills, true
			}
			f.Text = s.Text()
			if f.Shared >= 0 && f.Text != "" {
				masters[f.Shared] = f
			} else if master, shares := masters[f.Shared]; shares {
				f.Text = formula.Copied(master.Text, row-master.Row, column-master.Column)
			}
			all = append(all, f)
		}
	}
	return all
}

// ColumnOf returns the column of a cell, which may leave it to follow from the one before.
func ColumnOf(cell markup.Attributes, before int) int {
	if _, column := grid.ParseAddress(cell.Raw("r")); column >= 0 {
		return column
	}
	return before + 1
}

// Area is some cells of a sheet, by its index.
type Area struct {
	Sheet int
	grid.Range
}

// Precedents returns the cells that a formula on a sheet reads. It is open when they cannot all be told from its text.
func (w *Workbook) Precedents(sheet int, f Formula) (areas []Area, open bool) {
	return w.precedents(sheet, f, 0)
}

// Names that refer to names are followed so deep.
const deepestName = 8

func (w *Workbook) precedents(sheet int, f Formula, depth int) (areas []Area, open bool) {
	for _, r := range formula.References(f.Text) {
		switch {
		case r.Elsewhere:
			open = open || !strings.Contains(r.Sheet, "[")
		case r.IsArea() && r.Sheet == "":
			areas = append(areas, Area{sheet, r.Range})
		case r.IsArea():
			areas = append(areas, Area{w.SheetNamed(r.Sheet), r.Range})
		case r.Form == formula.Function:
			open = open || strings.EqualFold(r.Name, "INDIRECT") || strings.EqualFold(r.Name, "OFFSET")
		default:
			if area, found := w.tableArea(sheet, f, &r); found {
				areas = append(areas, area)
			}
			for _, text := range w.names[strings.ToLower(r.Name)] {
				f.Text = text
				if depth < deepestName {
					more, alsoOpen := w.precedents(sheet, f, depth+1)
					areas, open = append(areas, more...), open || alsoOpen
				}
			}
		}
	}
	return areas, open
}

var selectorItem = regexp.MustCompile(`\[((?:'.|[^\[\]])*)\]`)

// tableArea returns the cells that a reference to an Excel table stands for in a formula.
func (w *Workbook) tableArea(sheet int, f Formula, r *formula.Reference) (area Area, found bool) {
	for on, tables := range w.tables() {
		for _, t := range tables {
			inside := r.Name == "" && on == sheet && f.Column >= t.Left && f.Column <= t.Right && f.Row >= t.Top &&
				f.Row <= t.Bottom+1
			if inside || r.Name != "" && strings.EqualFold(r.Name, t.Name) {
				return Area{on, t.selected(r.Selector, f.Row)}, true
			}
		}
	}
	return area, false
}

func (t *Table) selected(selector string, row int) grid.Range {
	area, items := t.Range, []string{strings.TrimPrefix(selector, "@")}
	if !t.Headless {
		area.Top++
	}
	if strings.Contains(selector, "[") {
		items = nil
		for _, item := range selectorItem.FindAllStringSubmatch(selector, -1) {
			items = append(items, item[1])
		}
	}
	if strings.HasPrefix(selector, "@") {
		items = append(items, "#This Row")
	}
	var columns []int
	for _, item := range items {
		switch strings.ToLower(item) {
		case "#this row":
			area.Top, area.Bottom = row, row
		case "#all":
			area.Top = t.Top
		case "#headers":
			area.Top, area.Bottom = t.Top, t.Top
		case "#totals":
			area.Top, area.Bottom = t.Bottom+1, t.Bottom+1
		}
		name := strings.NewReplacer("''", "'", "'", "").Replace(item)
		if c := slices.IndexFunc(t.Columns, func(column string) bool {
			return strings.EqualFold(column, name)
		}); c >= 0 {
			columns = append(columns, t.Left+c)
		}
	}
	if len(columns) > 0 {
		area.Left, area.Right = slices.Min(columns), slices.Max(columns)
	}
	return area
}
