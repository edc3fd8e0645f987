package patch

import (
	"fmt"
	"slices"
	"strings"

	"flexplan/importers/internal/formula"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/markup"
	"flexplan/importers/internal/xlsx"
)

// The elements whose text is a formula, outside the cells.
var formulaElements = strings.Fields(
	"f formula formula1 formula2 definedName calculatedColumnFormula totalsRowFormula " +
		"FmlaLink FmlaRange")

// The attributes that are formulas: of a control, and of a link within the workbook.
var formulaAttributes = []string{"fmlaLink", "fmlaRange", "location"}

// holder is a part that can hold formulas, with the sheet that they refer to when they name none.
type holder struct{ part, home string }

// holders returns the workbook's own part, its sheets, and all that hangs on them: tables, charts and controls.
func (p *Patch) holders() []holder {
	all, seen := []holder{{p.Main, ""}}, map[string]bool{}
	var visit func(part, home string)
	visit = func(part, home string) {
		if seen[part] || !p.Has(part) {
			return
		}
		seen[part], all = true, append(all, holder{part, home})
		for _, r := range p.Relations(part) {
			if slices.Contains([]string{"table", "drawing", "chart", "chartEx", "ctrlProp", "vmlDrawing"}, r.Kind) {
				visit(r.Target, home)
			}
		}
	}
	for _, sheet := range p.Sheets {
		visit(sheet.Part, sheet.Title)
	}
	return all
}

// eachFormula gives the formulas that would show an error if their cells went: those of cells, names and charts.
// One that is not in a cell has the line -1.
func (p *Patch) eachFormula(visit func(text, home string, line int)) {
	for i, sheet := range p.Sheets {
		for _, f := range p.Formulas(i) {
			visit(f.Text, sheet.Title, f.Row)
		}
	}
	for _, h := range p.holders() {
		for e := range p.root(h.part).All {
			// A formula with no sheet in it is a rule's own, which is moved along with its range.
			if e.Is(formulaElements...) && strings.Contains(e.Text(), "!") &&
				!strings.HasPrefix(e.Get("name"), "_xlnm.") {
				visit(e.Text(), h.home, -1)
			}
		}
	}
}

// followShifts brings the references of the whole workbook up to date. Only those that really move are touched.
func (p *Patch) followShifts() {
	if len(p.shifts) == 0 {
		return
	}
	for i, sheet := range p.Sheets {
		moves := func(f xlsx.Formula) bool { return p.shifts.Follow(f.Text, sheet.Title, f.Row) != f.Text }
		if slices.ContainsFunc(p.Formulas(i), moves) {
			p.sheetAt(i)
		}
	}
	for _, h := range p.holders() {
		p.followIn(p.root(h.part), h.home, -1, 0)
	}
	for _, cache := range p.Related(p.Main, "pivotCacheDefinition") {
		source := p.root(cache).Child("cacheSource").Child("worksheetSource")
		if source != nil && source.Get("ref") != "" && source.Get("id") == "" {
			source.Set("ref", p.shifts.Follow(source.Get("ref"), source.Get("sheet"), -1))
		}
	}
}

// followIn follows the shifts in the formulas within an element. Those of a rule are written for the first line of its
// range; if that line goes, they are first copied down to the next that stays.
func (p *Patch) followIn(e *markup.Element, home string, line, down int) {
	if e == nil {
		return
	}
	if shift := p.shifts.On(home); shift != nil {
		if areas := rangesOf(e); len(areas) > 0 {
			line, down = areas[0].Top, 0
		} else if e.Is("calculatedColumnFormula") {
			line = shift.Table.Top
		}
		for _, stays := shift.Line(line); !stays; _, stays = shift.Line(line) {
			line, down = line+1, down+1
		}
	}
	if e.Is(formulaElements...) && len(e.Children) == 0 {
		e.SetText(p.shifts.Follow(formula.Copied(e.Text(), down, 0), home, line))
	}
	for _, name := range formulaAttributes {
		if text := e.Get(name); text != "" && e.Get("id") == "" {
			e.Set(name, p.shifts.Follow(text, home, -1))
		}
	}
	for _, child := range e.Children {
		p.followIn(child, home, line, down)
	}
}

// rangesOf returns the cells that a rule applies to, which newer kinds give in an element of their own.
func rangesOf(e *markup.Element) (areas []grid.Range) {
	list := e.Get("sqref")
	if own := e.Child("sqref"); own != nil {
		list = own.Text()
	}
	for _, reference := range strings.Fields(list) {
		if all := formula.References(reference); len(all) == 1 && all[0].IsArea() {
			areas = append(areas, all[0].Range)
		}
	}
	return areas
}

// followRanges moves the ranges of the sheet's rules, merges, filters and links. What has none left goes.
func (s *Sheet) followRanges() {
	for e := range s.root.All {
		switch {
		case e.Is("selection", "dimension", "worksheet"):
		case e.Is("hyperlink"):
			s.followNote(e)
		case e.Is("filterColumn") && s.showsAll:
			s.removed[e] = true
		case e.Is("brk") && slices.Contains(s.root.Child("rowBreaks").List(), e):
			line, _ := s.Line(e.Attributes.Int("id", 0))
			e.SetInt("id", line)
		case e.Is("from", "to"):
			s.followAnchor(e)
		case len(rangesOf(e)) > 0:
			s.followList(e)
		case e.Get("ref") != "":
			s.followRange(e)
		}
	}
	s.prune(s.root)
}

func (s *Sheet) followList(e *markup.Element) {
	var list []string
	moves := false
	for _, area := range rangesOf(e) {
		moved, stays := s.shift.Range(area, area.Bottom > area.Top || s.shift.Table.Bottom == s.shift.Table.Top)
		moves = moves || moved != area
		if stays {
			list = append(list, moved.String())
		}
	}
	switch own := e.Child("sqref"); {
	case !moves:
	case len(list) == 0:
		s.removed[e] = true
	case own != nil:
		own.SetText(strings.Join(list, " "))
	default:
		e.Set("sqref", strings.Join(list, " "))
	}
}

func (s *Sheet) followRange(e *markup.Element) {
	area, given := grid.ParseRange(e.Get("ref"))
	if !given {
		return
	}
	moved, stays := s.shift.Range(area, !e.Is("mergeCell"))
	if e.Is("autoFilter", "table") {
		if area.Top == s.shift.Table.Top-1 && s.shift.Added > 0 {
			moved.Bottom = max(moved.Bottom, s.shift.FirstAdded()+s.shift.Added-1)
		}
		for _, added := range s.widened {
			if added.header == area.Top && added.column == moved.Right+1 && !s.isQuery(area) {
				moved.Right++
			}
		}
	}
	if !stays || e.Is("mergeCell") && moved.Top == moved.Bottom && moved.Left == moved.Right {
		s.removed[e] = true
	} else if moved != area {
		e.Set("ref", moved.String())
	}
}

// isQuery reports whether a range is a table that a query fills, whose columns are the query's to say.
func (s *Sheet) isQuery(area grid.Range) bool {
	return slices.ContainsFunc(s.Tables(s.index), func(t xlsx.Table) bool { return t.Query && t.Meets(area) })
}

// Lists that may not be empty.
var lists = strings.Fields(
	"mergeCells dataValidations hyperlinks conditionalFormattings ignoredErrors protectedRanges " +
		"sparklines sparklineGroup sparklineGroups ext extLst")

// prune takes out the elements that are to go, and any list that they leave empty. It reports whether e goes.
func (s *Sheet) prune(e *markup.Element) (goes bool) {
	left := len(e.Children)
	for _, child := range e.Children {
		if s.removed[child] || s.prune(child) {
			child.Remove()
			left--
			if child.Is("sparklines") {
				return true
			}
		}
	}
	if left < len(e.Children) && e.Get("count") != "" {
		e.SetInt("count", left)
	}
	return left == 0 && len(e.Children) > 0 && e.Is(lists...)
}

func (s *Sheet) followTables() {
	for _, t := range s.Tables(s.index) {
		root := s.Patch.root(t.Part)
		for e := range root.All {
			if e.Is("filterColumn") && s.showsAll {
				s.removed[e] = true
			} else if e.Get("ref") != "" {
				s.followRange(e)
			}
		}
		s.prune(root)
		columns, right, id := root.Child("tableColumns"), t.Right, 0
		for _, column := range columns.List() {
			id = max(id, column.Attributes.Int("id", 0))
		}
		for _, added := range s.widened {
			if added.header == t.Top && added.column == right+1 && !t.Query {
				right, id = right+1, id+1
				columns.Append(fmt.Sprintf(`<tableColumn id="%d" name="%s"/>`, id, markup.Escape(added.heading)))
				columns.SetInt("count", right-t.Left+1)
			}
		}
	}
}
