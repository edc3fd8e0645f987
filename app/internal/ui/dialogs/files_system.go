//go:build (windows || darwin) && !ci

package dialogs

import (
	"errors"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"fyne.io/fyne/v2/widget"
	"github.com/sqweek/dialog"

	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/words"
)

// systemDialog returns the system's own, which knows network shares and OneDrive where Fyne's does not.
func systemDialog(d *desk.Desk, title string, extensions []string) *dialog.FileBuilder {
	var bare []string
	for _, extension := range extensions {
		bare = append(bare, strings.TrimPrefix(extension, "."))
	}
	return dialog.File().Title(title).SetStartDir(folderOf(d)).Filter(strings.Join(extensions, ", "), bare...)
}

// await shows a dialog, and keeps the window from taking any input meanwhile.
func await(d *desk.Desk, title string, show func() (string, error), chosen func(path string)) {
	cover := widget.NewModalPopUp(widget.NewLabel(words.T(InOtherWindow)), d.Window.Canvas())
	cover.Show()
	d.Go(title, func() (func(), error) {
		runtime.LockOSThread() // a dialog's messages go to the thread that opened it
		defer runtime.UnlockOSThread()
		path, err := show()
		return func() {
			cover.Hide()
			d.Window.RequestFocus()
			if err == nil {
				d.LastFolder = filepath.Dir(path)
				chosen(path)
			} else if !errors.Is(err, dialog.ErrCancelled) {
				d.ShowError(title, err)
			}
		}, nil
	})
}

// ChooseFile asks for a file to read.
func ChooseFile(d *desk.Desk, extensions []string, chosen func(path string)) {
	await(d, words.T("Open"), systemDialog(d, words.T("Open"), extensions).Load, chosen)
}

// NameFile asks where to write a file with one of some extensions, and before replacing one.
func NameFile(d *desk.Desk, title, name string, extensions []string, chosen func(path string)) {
	ask := func(extension string) {
		picker := systemDialog(d, title, []string{extension}).SetStartFile(FileName(name) + extension)
		await(d, title, picker.Save, func(path string) {
			if slices.Contains(extensions, strings.ToLower(filepath.Ext(path))) {
				chosen(path)
			} else {
				confirmReplacing(d, path+extension, chosen)
			}
		})
	}
	if len(extensions) == 1 {
		ask(extensions[0])
		return
	}
	// The dialog does not tell which of several filters was chosen.
	answers := []Answer{Cancel()}
	for _, extension := range slices.Backward(extensions) {
		answers = append(answers, Answer{Label: extension, Do: func() { ask(extension) }})
	}
	Ask(d.Window, title, words.T(WhichFormat), answers...)
}
