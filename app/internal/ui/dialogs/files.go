package dialogs

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/files"
	"flexplan/app/internal/report"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/words"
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

func showPicker(d *desk.Desk, picker *dialog.FileDialog, folder string) {
	if location, err := storage.ListerForURI(storage.NewFileURI(folder)); err == nil {
		picker.SetLocation(location)
	}
	picker.SetDismissText(words.T("Cancel"))
	picker.SetConfirmText(words.T("Open"))
	picker.SetView(dialog.ListView)
	picker.Show()
	picker.Resize(d.Window.Canvas().Size().Subtract(fyne.NewSize(240, 120)))
}

// ChooseFile asks for a file to read.
func ChooseFile(d *desk.Desk, extensions []string, chosen func(path string)) {
	picker := dialog.NewFileOpen(func(file fyne.URIReadCloser, err error) {
		if err != nil {
			d.ShowError(words.T("Open"), words.Fail("That file cannot be opened. Check that you may read it."))
		} else if file != nil {
			_ = file.Close()
			chosen(filepath.FromSlash(file.URI().Path()))
		}
	}, d.Window)
	picker.SetFilter(storage.NewExtensionFileFilter(extensions))
	showPicker(d, picker, folderOf(d))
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

// NameFile asks where to write a file with one of some extensions, and before replacing one.
// Fyne's own save dialog empties the file before the program is told of it, so it is not used.
func NameFile(d *desk.Desk, title, name string, extensions []string, chosen func(path string)) {
	entry := NewEntry(d.Window, FileName(name))
	folder := NewEntry(d.Window, folderOf(d))
	format := Choice(extensions, nil)
	browse := widget.NewButtonWithIcon("", theme.FolderOpenIcon(), func() {
		showPicker(d, dialog.NewFolderOpen(func(picked fyne.ListableURI, _ error) {
			if picked != nil {
				folder.SetText(filepath.FromSlash(picked.Path()))
			}
		}, d.Window), folder.Text)
	})
	items := []*widget.FormItem{{Text: words.T("Name"), Widget: entry},
		{Text: words.T("Folder"), Widget: container.NewBorder(nil, nil, nil, browse, folder)}}
	if len(extensions) > 1 {
		items = append(items, widget.NewFormItem(words.T("Format"), format))
	}
	Form(d.Window, title, words.T("Save"), items, func() error {
		path := strings.TrimSpace(entry.Text)
		if path == "" {
			return words.Fail("Type a name for the file.")
		}
		if !slices.Contains(extensions, strings.ToLower(filepath.Ext(path))) {
			path += cmp.Or(format.Selected, extensions[0])
		}
		if !filepath.IsAbs(path) {
			path = filepath.Join(folder.Text, path)
		}
		if !files.Exists(filepath.Dir(path)) {
			return words.Fail("The folder %v does not exist. Create it, or choose another.", filepath.Dir(path))
		}
		d.LastFolder = filepath.Dir(path)
		// Later, so that this form has closed before the next opens.
		d.Post(func() { confirmReplacing(d, path, chosen) })
		return nil
	})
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
