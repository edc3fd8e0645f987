//go:build ci || !(windows || darwin)

package dialogs

import (
	"cmp"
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
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/words"
)

func showPicker(d *desk.Desk, picker *dialog.FileDialog, folder string) {
	if location, err := storage.ListerForURI(storage.NewFileURI(folder)); err == nil {
		picker.SetLocation(location)
	}
	picker.SetDismissText(words.T("Cancel"))
	picker.SetConfirmText(words.T("Open"))
	picker.SetTitleText(words.T("Open"))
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
