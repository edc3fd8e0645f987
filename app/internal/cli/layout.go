package cli

import (
	"cmp"
	"slices"

	"github.com/spf13/pflag"

	"flexplan/app/internal/document"
	"flexplan/app/internal/picture"
	"flexplan/app/internal/words"
	"flexplan/engine"
)

type layoutJSON struct {
	Cost        float64     `json:"cost"`
	PresentCost *float64    `json:"present_cost,omitempty"`
	Stop        engine.Stop `json:"stop"`
	Machines    []placeJSON `json:"machines"`
}

type placeJSON struct {
	Machine string  `json:"machine"`
	Row     int     `json:"row"`
	X       float64 `json:"x"`
	Y       float64 `json:"y"`
}

func defineLayout(flags *pflag.FlagSet) func(*call) error {
	s := defineSearch(flags)
	guidePath := flags.Bool("guide-path", false,
		words.T("with --out, also replace Routes and Points by a guide path along the aisles"))
	return func(c *call) error {
		w, err := c.openFor(s, engine.Arranging)
		if err != nil {
			return err
		}
		result, err := c.arrange(w, s)
		if err != nil {
			return err
		}
		var saveErr error
		if s.out != "" {
			book, notices := document.WithLayout(w.book, w.Model, result.Layout, *guidePath)
			c.noteAll(notices)
			if !*guidePath && len(w.Plant.Routes) > 0 {
				c.note(words.T("Routes still describes the old hall. Add --guide-path to lay a new one."))
			}
			saveErr = c.save(book, s.out)
		}
		if s.json {
			return cmp.Or(writeJSON(c.Out, layoutJSONOf(w, result)), saveErr)
		}
		c.summariseLayout(w, result)
		return saveErr
	}
}

func (c *call) arrange(w *workbook, s *searchFlags) (*engine.Arrangement, error) {
	options, line := engine.ArrangeOptions{Search: s.search(c, w.Plant)}, c.startProgress()
	if line != nil {
		options.Progress = func(l *engine.Layout) { line.show(picture.LayoutCost(w.Plant, l.Cost)) }
	}
	result, err := w.Model.Arrange(c.ctx, options)
	line.stop()
	if err != nil {
		return nil, w.locate(err)
	}
	c.noteAll(result.Notices)
	return result, nil
}

func layoutJSONOf(w *workbook, result *engine.Arrangement) layoutJSON {
	out := layoutJSON{Cost: result.Cost, Stop: result.Stop}
	if present := w.Model.PresentLayout(); present != nil {
		out.PresentCost = &present.Cost
	}
	for i, place := range result.Places {
		out.Machines = append(out.Machines, placeJSON{w.Plant.Machines[i].Name, place.Row, place.X, place.Y})
	}
	return out
}

func (c *call) summariseLayout(w *workbook, result *engine.Arrangement) {
	c.say(w.Plant.Name)
	c.say(words.T("Layout, %v", picture.LayoutCost(w.Plant, result.Cost)) + ". " + words.Stop(result.Stop))
	if present := w.Model.PresentLayout(); present != nil {
		c.say(picture.Saving(w.Model, present, result.Layout))
	}
	places := layoutJSONOf(w, result).Machines
	slices.SortStableFunc(places, func(a, b placeJSON) int { return cmp.Or(a.Row-b.Row, cmp.Compare(a.X, b.X)) })
	rows := [][]string{{}, {"  " + words.T("Row"), words.T("Machine"), "X", "Y"}}
	for _, place := range places {
		rows = append(rows,
			[]string{"  " + words.Count(place.Row), place.Machine, words.Number(place.X, 2), words.Number(place.Y, 2)})
	}
	c.table(rows)
}
