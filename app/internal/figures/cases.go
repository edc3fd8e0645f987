package main

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"flexplan/engine"
	"flexplan/importers"
)

// reference is a row of the table.
type reference struct {
	group, name, rule string
	value             float64
}

func readReferences(path string) (all []reference, err error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	table := csv.NewReader(strings.NewReader(string(data)))
	table.Comma, table.Comment, table.FieldsPerRecord = '\t', '#', 4
	rows, err := table.ReadAll()
	for _, row := range rows {
		value, err := strconv.ParseFloat(row[3], 64)
		if err != nil || value <= 0 {
			return nil, fmt.Errorf("%s: the value of %s is no number above 0", path, row[1])
		}
		all = append(all, reference{row[0], row[1], row[2], value})
	}
	return all, err
}

// filesIn returns the files anywhere under a folder, by their names in small letters with no ending.
func filesIn(folder string) (map[string][]string, error) {
	paths := map[string][]string{}
	return paths, filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			name := strings.ToLower(strings.TrimSuffix(entry.Name(), filepath.Ext(path)))
			paths[name] = append(paths[name], path)
		}
		return err
	})
}

func (r runner) runCases(folder, table string) error {
	references, err := readReferences(table)
	if err != nil {
		return err
	}
	paths, err := filesIn(folder)
	if err != nil {
		return err
	}
	printf(r.out, "| Cases | Run | Time | Gap | Worst | Better, equal, worse |\n|---|---|---|---|---|---|\n")
	for len(references) > 0 {
		group, count := references[0].group, 1
		for count < len(references) && references[count].group == group {
			count++
		}
		if r.only.MatchString(group) {
			if err := r.runGroup(references[:count], paths); err != nil {
				return err
			}
		}
		references = references[count:]
	}
	printf(r.out, "\n")
	return nil
}

func (r runner) runGroup(references []reference, paths map[string][]string) error {
	var gaps []float64
	var total float64
	signs := map[int]int{}
	for i := 0; i < len(references); i += r.every {
		c := references[i]
		found := paths[strings.ToLower(c.name)]
		if len(found) != 1 {
			printf(r.log, "%s is left out: it needs one file of that name, and the folder has %q\n", c.name, found)
			continue
		}
		path := found[0]
		value, err := r.valueOf(path, c.rule)
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		printf(r.log, "%s %s: %g against %g\n", c.name, c.rule, value, c.value)
		gap := 100 * (value - c.value) / c.value
		gaps, total = append(gaps, gap), total+gap
		signs[cmp.Compare(value, c.value)]++
	}
	if len(gaps) > 0 {
		printf(r.out, "| %s | %d of %d | %v | %+.2f %% | %+.2f %% | %d, %d, %d |\n", references[0].group, len(gaps),
			len(references), r.search.Time, total/float64(len(gaps)), slices.Max(gaps), signs[-1], signs[0], signs[1])
	}
	return nil
}

// valueOf returns a case's lateness if it has due dates, and otherwise its makespan.
func (r runner) valueOf(path, rule string) (float64, error) {
	p, err := readPlant(path)
	if err != nil {
		return 0, err
	}
	if err := apply(rule, p); err != nil {
		return 0, err
	}
	a, err := r.plan(p, r.search)
	if err != nil {
		return 0, err
	}
	if slices.ContainsFunc(p.Jobs, func(j engine.Job) bool { return j.Due != nil }) {
		return a.Lateness / float64(p.TimeUnit()), nil
	}
	return p.InUnits(a.Makespan), nil
}

func readPlant(path string) (*engine.Plant, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var book *importers.Book
	if strings.EqualFold(filepath.Ext(path), ".xlsx") {
		book, err = importers.Read(data, path, importers.Vocabulary{})
	} else {
		book, err = importers.ReadCase(data, path, "")
	}
	if err != nil {
		return nil, err
	}
	contents := book.Interpret()
	if mistakes := contents.Problems.Mistakes(); len(mistakes) > 0 {
		return nil, mistakes
	}
	return contents.Plant, nil
}
