package routes

import (
	"cmp"
	"slices"

	"flexplan/app/internal/traffic"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/widgets"
)

type listedDrive struct {
	traffic.Drive
	vehicle int
}

func (t *Tab) listDrives() {
	r, chosen := t.routes, t.vehicle.SelectedIndex()-1
	p := r.Model.Plant()
	t.listed = nil
	for v, drives := range r.Drives {
		for i := 0; i < len(drives) && (chosen < 0 || v == chosen); i++ {
			t.listed = append(t.listed, listedDrive{drives[i], v})
		}
	}
	slices.SortStableFunc(t.listed, func(a, b listedDrive) int { return cmp.Compare(a.From, b.From) })
	if chosen >= 0 {
		t.summary.SetText(r.Summary(chosen))
	} else {
		t.summary.SetText(words.T("Choose a vehicle to see its whole route."))
	}
	listed := t.listed
	t.drives.SetItems(len(listed), func(i int) widgets.ListItem {
		d := listed[i]
		item := widgets.ListItem{Text: d.Places[0] + " › " + d.Places[len(d.Places)-1], Detail: words.Brief(p, d.From),
			Colour: new(widgets.CurrentPalette().Background)}
		if chosen < 0 {
			item.Text = words.Joined(p.AGVs[d.vehicle].Name, item.Text)
		}
		if d.Loaded {
			job := r.Plan.Trips[d.Trip].Job
			item.Text, item.Colour = words.Joined(item.Text, job), r.ColourOf(job)
		} else {
			item.Text = words.Joined(item.Text, words.T("empty"))
		}
		return item
	})
	t.drives.Mark(t.selectedDrive())
	t.listedAt = -1
	t.draw()
}

// followClock scrolls the list only when the time moves, so that the planner can browse it meanwhile.
func (t *Tab) followClock() {
	if now := t.now(); now != t.listedAt {
		t.listedAt = now
		next, _ := slices.BinarySearchFunc(t.listed, now, func(d listedDrive, now engine.Time) int {
			return cmp.Compare(d.From, now)
		})
		t.drives.Reveal(next)
	}
}

// selectedDrive returns where the selected trip is in the list, or -1.
func (t *Tab) selectedDrive() int {
	if t.Selection == nil || !t.Selection.IsTrip {
		return -1
	}
	return slices.IndexFunc(t.listed, func(d listedDrive) bool {
		return d.Loaded && t.routes.Plan.Trips[d.Trip].Task == t.Selection.Task
	})
}

// followSelection brings the trip that was picked in the chart into view, in the list and in time.
func (t *Tab) followSelection() {
	if t.routes == nil {
		return
	}
	if t.Selection != nil && t.Selection.IsTrip && t.selectedDrive() < 0 {
		t.vehicle.SetSelectedIndex(0)
	}
	i := t.selectedDrive()
	t.drives.Mark(i)
	if i >= 0 && t.Selection != t.followed {
		t.followed = t.Selection
		if t.now() < t.routes.Plan.Trips[t.listed[i].Trip].EmptyStart || t.now() > t.listed[i].To {
			t.MoveCursor((t.listed[i].From + t.listed[i].To) / 2)
		}
	}
}

func (t *Tab) selectDrive(i int) {
	d := t.listed[i]
	t.listedAt = (d.From + d.To) / 2 // the list stays put under the pointer
	t.MoveCursor(t.listedAt)
	if d.Trip < 0 {
		t.Select(nil)
		return
	}
	t.selectIn(engine.Item{IsTrip: true, Index: d.Trip})
}
