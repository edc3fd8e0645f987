package dialogs

import (
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/words"
	"flexplan/engine"
)

// Advanced lets the user choose the method for a question, and its parameters.
func Advanced(d *desk.Desk, q engine.Question) {
	methods, chosen := engine.Methods(q), d.Methods[q]
	var names []string
	for _, method := range methods {
		names = append(names, method.Name)
	}
	about, parameters, entries := Paragraph(""), container.NewVBox(), map[string]*Entry{}
	show := func(i int) {
		about.SetText(words.T(methods[i].About))
		parameters.Objects = nil
		clear(entries)
		for _, p := range methods[i].Parameters {
			value, set := chosen.Parameters[p.Name]
			if !set || chosen.Method != methods[i].Name {
				value = p.Default
			}
			entries[p.Name] = NewEntry(d.Window, words.Plain(value))
			parameters.Add(container.NewBorder(nil, nil, container.NewCenter(AtLeast(90, 0, entries[p.Name])), nil,
				Paragraph(words.T(p.About))))
		}
		parameters.Refresh()
	}
	method := Choice(names, show)
	method.SetSelectedIndex(max(0, slices.Index(names, chosen.Method)))
	show(method.SelectedIndex())
	var details fyne.CanvasObject = AtLeast(0, 300, container.NewVScroll(container.NewVBox(about, parameters)))
	Form(d.Window, words.T("Advanced"), words.T("Use this method"),
		[]*widget.FormItem{{Text: words.T("Method"), Widget: method}, {Widget: details}}, func() error {
			search := engine.Search{Method: method.Selected, Parameters: map[string]float64{}}
			for name, entry := range entries {
				value, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(entry.Text), ",", ".", 1), 64)
				search.Parameters[name] = value
				if err != nil {
					return words.Fail("“%v” is not a number for the parameter %v.", entry.Text, name)
				}
			}
			if err := search.Validate(q); err != nil {
				return err
			}
			d.Methods[q] = search
			d.Say(words.T("Method: %v.", search.Method))
			return nil
		})
}
