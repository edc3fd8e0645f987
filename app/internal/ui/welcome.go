package ui

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/files"
	"flexplan/app/internal/samples"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
	"flexplan/assets"
	"flexplan/widgets"
)

// Icon returns the program's icon.
func Icon() fyne.Resource {
	data, _ := assets.Files.ReadFile("icon.png") // it is built in
	return fyne.NewStaticResource("icon.png", data)
}

func (w *Window) welcome() fyne.CanvasObject {
	logo := canvas.NewImageFromResource(Icon())
	logo.SetMinSize(fyne.NewSquareSize(64))
	name := &widget.Label{Text: "Flexplan", TextStyle: fyne.TextStyle{Bold: true}, SizeName: theme.SizeNameHeadingText}
	head := container.NewHBox(container.NewCenter(logo),
		container.NewVBox(name, widget.NewLabel(words.T("Flexplan plans a plant's machines and AGVs together."))))

	var paths []string
	for _, path := range w.Preferences.Recent {
		if files.Exists(path) {
			paths = append(paths, path)
		}
	}
	recent := widgets.NewList()
	recent.Empty, recent.OnSelect = words.T(
		"Workbooks that you open will be listed here. You can also drop one on this window."), func(i int) {
		w.open(paths[i])
	}
	recent.SetItems(len(paths), func(i int) widgets.ListItem {
		return widgets.ListItem{Text: filepath.Base(paths[i]), Detail: filepath.Dir(paths[i])}
	})
	own := container.NewBorder(container.NewVBox(dialogs.Heading(words.T("Your plant")),
		dialogs.Primary(words.T("Open a workbook…"), theme.FolderOpenIcon(), w.chooseFile),
		widget.NewButtonWithIcon(words.T("New from template"), theme.DocumentCreateIcon(), w.openTemplate),
		dialogs.Heading(words.T("Recent files"))), nil, nil, nil, recent)

	examples := container.NewVBox(dialogs.Heading(words.T("Samples")))
	for _, sample := range samples.All {
		button := widget.NewButton(words.T(sample.Title), func() { w.openSample(sample.Name) })
		examples.Add(container.NewBorder(nil, nil, container.NewCenter(dialogs.AtLeast(180, 40, button)), nil,
			dialogs.Paragraph(words.T(sample.About))))
	}
	return container.NewCenter(container.NewVBox(head, dialogs.AtLeast(0, 12, widget.NewLabel("")),
		container.NewHBox(dialogs.AtLeast(340, 330, own), dialogs.AtLeast(40, 0, widget.NewLabel("")),
			dialogs.AtLeast(520, 0, examples))))
}
