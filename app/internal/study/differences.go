package study

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"

	"flexplan/app/internal/document"
	"flexplan/app/internal/picture"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/importers"
)

// topic is what a fact of a scenario is about: a row of a table, a whole table, or in Plan a job's end.
type topic struct{ table, name string }

type fact struct {
	topic
	value string
}

// namingColumns has the tables whose rows are kept one by one, and the columns that name a row.
var namingColumns = map[string][]string{"Settings": {"Setting"}, "Machines": {"Machine"}, "Jobs": {"Job"},
	"AGVs": {"AGV"}, "Shifts": {"Shift", "Days"}, "Downtime": {"Resource", "From"}, "Holidays": {"Date"},
	"Crews": {"Crew", "Shift"}, "Fixtures": {"Fixture"}, "Points": {"Point"}}

const cellSeparator = "; "

func factsOf(book *importers.Book, s picture.Shown) (facts []fact) {
	p := s.Model.Plant()
	for j, job := range p.Jobs {
		facts = append(facts, fact{topic{"Plan", job.Name}, importers.MomentText(p, s.Analysis.Jobs[j].End)})
	}
	for _, sheet := range document.DataSheets() {
		t, sum := book.Table(sheet), crc32.NewIEEE()
		for row := range t.Len() {
			name, value := describe(t, row)
			_, _ = sum.Write([]byte(value))
			if namingColumns[sheet] != nil && name != "Format" && (value != "" || sheet != "Settings") {
				facts = append(facts, fact{topic{sheet, name}, value})
			}
		}
		if namingColumns[sheet] == nil && t.Len() > 0 {
			facts = append(facts, fact{topic{table: sheet}, fmt.Sprintf("%d #%04x", t.Len(), sum.Sum32()>>16)})
		}
	}
	return facts
}

func describe(t *importers.Table, row int) (name, value string) {
	var naming, others []string
	for c, column := range t.Sheet.Columns {
		switch text := t.Text(row, c); {
		case text == "" || column.Name == "Description":
		case slices.Contains(namingColumns[t.Sheet.Name], column.Name):
			naming = append(naming, text)
		default:
			others = append(others, column.Name+": "+text)
		}
	}
	return strings.Join(naming, ", "), strings.Join(others, cellSeparator)
}

func withDetails(book *importers.Book, scenario string, facts []fact) *importers.Book {
	t := book.Table("Scenario details")
	var old []int
	for row := range t.Len() {
		if t.Text(row, 0) == scenario {
			old = append(old, row)
		}
	}
	t = t.Delete(old...)
	var entries []importers.Entry
	for i, f := range facts {
		for column, text := range []string{scenario, f.table, f.name, f.value} {
			entries = append(entries, importers.Entry{Row: t.Len() + i, Column: column, Text: text})
		}
	}
	return book.With(t.Set(entries...))
}

// differences returns a row for each job's end, and for each fact of the data, on which some scenarios disagree.
func differences(book *importers.Book, p *engine.Plant, scenarios []string) (orders, data [][]string) {
	t, values, detailed := book.Table("Scenario details"), map[topic][]*string{}, make([]bool, len(scenarios))
	var topics []topic
	for row := range t.Len() {
		s, about := slices.Index(scenarios, t.Text(row, 0)), topic{t.Text(row, 1), t.Text(row, 2)}
		if s >= 0 && values[about] == nil {
			topics, values[about] = append(topics, about), make([]*string, len(scenarios))
		}
		if s >= 0 {
			values[about][s], detailed[s] = new(t.Text(row, 3)), true
		}
	}
	delays := map[string]engine.Time{}
	for _, about := range topics {
		switch {
		case agree(values[about], detailed):
		case about.table == "Plan":
			var row []string
			row, delays[about.name] = endsOf(p, values[about])
			orders = append(orders, append([]string{about.name}, row...))
		default:
			title := words.Joined(words.Term(about.table), words.Term(about.name))
			data = append(data, append([]string{title}, contrast(about, values[about], detailed)...))
		}
	}
	slices.SortStableFunc(orders, func(a, b []string) int { return cmp.Compare(delays[b[0]], delays[a[0]]) })
	return orders, data
}

func agree(values []*string, detailed []bool) bool {
	first := values[slices.Index(detailed, true)]
	for s, value := range values {
		if detailed[s] && (value == nil || first == nil || *value != *first) {
			return false
		}
	}
	return true
}

// endsOf gives a job's first known end, and the others as so much later. It also returns the most of that.
func endsOf(p *engine.Plant, values []*string) (cells []string, delay engine.Time) {
	var first *engine.Time
	delay = -engine.Horizon
	for _, value := range values {
		end, err := importers.ParseMoment(p, *cmp.Or(value, new("")))
		switch {
		case err != nil:
			cells = append(cells, "")
		case first == nil || end == *first:
			cells, first = append(cells, words.Moment(p, end)), &end
		default:
			cells = append(cells, words.Moment(p, end)+" ("+words.Change(p, end-*first)+")")
			delay = max(delay, end-*first)
		}
	}
	return cells, delay
}

// contrast leaves of each scenario's row the cells that not all have.
func contrast(about topic, values []*string, detailed []bool) (cells []string) {
	sharedByAll := func(part string) bool {
		return !slices.ContainsFunc(values, func(value *string) bool {
			return value != nil && !slices.Contains(strings.Split(*value, cellSeparator), part)
		})
	}
	for s, value := range values {
		var own []string
		for part := range strings.SplitSeq(*cmp.Or(value, new("")), cellSeparator) {
			if column, text, isCell := strings.Cut(part, ": "); isCell && !sharedByAll(part) {
				own = append(own, words.Term(column)+": "+text)
			}
		}
		switch {
		case !detailed[s]:
			cells = append(cells, "?")
		case value == nil:
			cells = append(cells, words.T("none"))
		case about.name == "":
			rows, version, _ := strings.Cut(*value, " ")
			cells = append(cells, words.T("rows: %v, version %v", rows, version))
		default:
			cells = append(cells, cmp.Or(strings.Join(own, cellSeparator), words.T("listed")))
		}
	}
	return cells
}
