package importers_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"flexplan/engine"
	"flexplan/importers"
)

// The plant that most tests vary: J1 goes Saw 4, Mill 6 and J2 goes Mill 3, Saw 5.
const (
	machines   = "Machines\nMachine\nSaw\nMill"
	operations = "Operations\nJob|Step|Machine|Time\nJ1|1|Saw|4\nJ1|2|Mill|6\nJ2|1|Mill|3\nJ2|2|Saw|5"
	cleanSteps = "J1 1 Saw 4; J1 2 Mill 6; J2 1 Mill 3; J2 2 Saw 5"
	dated      = "Settings\nSetting|Value\nStart|2027-03-01 06:00\nTime zone|UTC"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// spreadsheet makes a workbook of sheets, each a title and then rows with | between cells.
// What looks like a number is one unless an apostrophe leads it, and = begins a formula with no saved value.
func spreadsheet(t testing.TB, sheets ...string) *excelize.File {
	t.Helper()
	file := excelize.NewFile()
	for i, sheet := range sheets {
		lines := strings.Split(sheet, "\n")
		if i == 0 {
			must(t, file.SetSheetName("Sheet1", lines[0]))
		}
		_, err := file.NewSheet(lines[0])
		must(t, err)
		for r, line := range lines[1:] {
			for c, text := range strings.Split(line, "|") {
				address, _ := excelize.CoordinatesToCellName(c+1, r+1)
				switch x, err := strconv.ParseFloat(text, 64); {
				case err == nil:
					must(t, file.SetCellValue(lines[0], address, x))
				case strings.HasPrefix(text, "="):
					must(t, file.SetCellFormula(lines[0], address, text[1:]))
				case text != "":
					must(t, file.SetCellStr(lines[0], address, strings.TrimPrefix(text, "'")))
				}
			}
		}
	}
	return file
}

func format(t *testing.T, file *excelize.File, sheet, address, code string) {
	t.Helper()
	style, err := file.NewStyle(&excelize.Style{CustomNumFmt: &code})
	must(t, err)
	must(t, file.SetCellStyle(sheet, address, address, style))
}

func bytesOf(t testing.TB, file *excelize.File) []byte {
	t.Helper()
	buffer, err := file.WriteToBuffer()
	must(t, err)
	return buffer.Bytes()
}

func read(t testing.TB, data []byte) *importers.Book {
	t.Helper()
	book, err := importers.Read(data, "plant.xlsx", importers.Vocabulary{})
	must(t, err)
	return book
}

func open(t testing.TB, sheets ...string) *importers.Book {
	t.Helper()
	return read(t, bytesOf(t, spreadsheet(t, sheets...)))
}

func saved(t testing.TB, book *importers.Book) []byte {
	t.Helper()
	data, err := book.Bytes()
	must(t, err)
	return data
}

// sound returns a book's plant, and fails on any mistake.
func sound(t testing.TB, book *importers.Book) *engine.Plant {
	t.Helper()
	contents := book.Interpret()
	if contents.Model == nil {
		t.Fatalf("refused: %v", contents.Problems)
	}
	return contents.Plant
}

// stepsOf writes a plant's steps with their minutes.
func stepsOf(p *engine.Plant) string {
	var steps []string
	for _, s := range p.Steps {
		steps = append(steps,
			fmt.Sprint(s.Part, " ", s.Number, " ", s.Machine, " ", float64(s.Time)/float64(engine.Minute)))
	}
	return strings.Join(steps, "; ")
}

func wantSteps(t *testing.T, book *importers.Book, want string) {
	t.Helper()
	if got := stepsOf(sound(t, book)); got != want {
		t.Errorf("the steps are %s, want %s", got, want)
	}
}

// wantProblems fails unless each problem begins with its text, up to any "…", and goes on with what follows that.
func wantProblems(t *testing.T, problems importers.Problems, want ...string) {
	t.Helper()
	if !slices.EqualFunc(problems, want, func(p importers.Problem, text string) bool {
		begins, holds, _ := strings.Cut(text, "…")
		return strings.HasPrefix(p.String(), begins) && strings.Contains(p.String(), holds)
	}) {
		t.Errorf("the problems are\n%v\nwant\n%s", problems, strings.Join(want, "\n"))
	}
}

// rezipped returns a workbook with one of its parts changed.
func rezipped(t testing.TB, data []byte, part string, change func(string) string) []byte {
	t.Helper()
	parts := partsOf(t, data)
	parts[part] = change(parts[part])
	return zipOf(t, parts)
}

func zipOf(t testing.TB, parts map[string]string) []byte {
	t.Helper()
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for name, content := range parts {
		writer, err := archive.Create(name)
		must(t, err)
		_, err = io.WriteString(writer, content)
		must(t, err)
	}
	must(t, archive.Close())
	return out.Bytes()
}
