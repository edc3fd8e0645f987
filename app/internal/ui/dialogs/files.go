package dialogs

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"

	"flexplan/app/internal/files"
	"flexplan/app/internal/report"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/words"
	"flexplan/engine"
)

// What the system's own dialogs need saying. They stand here so that every platform's tests see them.
const (
	InOtherWindow engine.Phrase = "Choose the file in the other window."
	WhichFormat   engine.Phrase = "In which format?"
)

// folderOf returns where to begin looking: beside the open file, the last one, or where the program was started.
func folderOf(d *desk.Desk) string {
	if d.Document != nil && d.Document.Path != "" {
		return filepath.Dir(d.Document.Path)
	}
	if d.LastFolder != "" {
		return d.LastFolder
	}
	if recent := d.Preferences.Recent; len(recent) > 0 && files.Exists(recent[0]) {
		return filepath.Dir(recent[0])
	}
	home, _ := os.UserHomeDir()
	if here, err := os.Getwd(); err == nil && strings.HasPrefix(here, home) || home == "" {
		return here
	}
	return home
}

// FileName returns a name made from a user's text that every system accepts.
func FileName(text string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if strings.ContainsRune(`<>:"/\|?*`, r) {
			return ' '
		}
		return r
	}, strings.TrimSuffix(strings.TrimSuffix(text, ".xlsx"), ".xlsm")))
}

func confirmReplacing(d *desk.Desk, path string, chosen func(string)) {
	if !files.Exists(path) {
		chosen(path)
		return
	}
	Ask(d.Window, words.T("Replace the file?"), words.T("%v exists already.", filepath.Base(path)), Cancel(),
		Answer{Label: words.T("Replace"), Do: func() { chosen(path) }})
}

// Export asks for a file's name, and makes and writes the file as a task.
func Export(d *desk.Desk, title, what string, extensions []string, produce func(t *desk.Task,
	path string) ([]byte, error)) {
	NameFile(d, title, FileName(d.Document.Name())+" - "+what, extensions, func(path string) {
		if files.Same(path, d.Document.Path) {
			d.ShowError(title, words.Fail("The report would replace the plant's own workbook. Choose another name."))
			return
		}
		d.Run(title, 0, func(t *desk.Task) (func(), error) {
			data, err := produce(t, path)
			err = cmp.Or(err, files.CheckUnlocked(path))
			if err != nil {
				return nil, err
			}
			return func() { d.Say(words.T("Saved %v", path)) }, files.Write(path, data)
		})
	})
}

// ExportChart is Export for a chart, which is made in the background.
func ExportChart(d *desk.Desk, what string, chart func() *report.Chart) {
	Export(d, words.T("Export the chart"), what, report.ChartFormats, func(_ *desk.Task, path string) ([]byte, error) {
		return chart().File(path)
	})
}
