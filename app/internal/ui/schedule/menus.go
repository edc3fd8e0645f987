package schedule

import (
	"slices"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/picture"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/widgets"
	"flexplan/widgets/scene"
)

// Command is something that a key, the Plan menu and the context menu all do.
type Command struct {
	Key   rune
	Label string
	Do    func()
	OnBar bool
}

// Commands returns the tab's commands.
func (t *Tab) Commands() []Command {
	return []Command{
		{'R', words.T("What really happened…"), t.askFact, true},
		{'F', words.T("Run this one first"), t.runFirst, true},
		{'E', words.T("Expedite the whole job"), t.expedite, true},
		{'A', words.T("Select the whole job"), t.selectJob, true},
		{'W', words.T("Swap the two selected"), t.swap, true},
		{'P', words.T("Pin or unpin in time"), func() { t.togglePin(engine.PinTime) }, true},
		{'M', words.T("Pin or unpin to its machine or AGV"), func() { t.togglePin(engine.PinMachine) }, true},
		{'J', words.T("Pin or unpin the whole job"), t.toggleJobPin, true},
		{'S', words.T("Mark or unmark as started"), func() { t.toggleStatus(engine.Started) }, true},
		{'D', words.T("Mark or unmark as done"), func() { t.toggleStatus(engine.Done) }, true},
		{'Z', words.T("Freeze the next hours…"), t.askFreeze, false},
		{'B', words.T("Pin all before…"), func() {
			t.askMoment(words.T("Pin all before"), func(at engine.Time) { t.pinBefore(at, engine.PinTime) })
		}, false},
		{'U', words.T("Unpin everything"), t.unpinAll, false},
		{'T', words.T("Set Now…"), func() { t.askMoment(words.T("Set Now"), t.moveNow) }, false},
		{'X', words.T("Add downtime…"), func() { t.askDowntimeFrom("", t.State().Plant.Now) }, false},
		{'N', words.T("Go to Now"), t.goToNow, false},
		{'C', words.T("Show or hide the critical chain"), func() { t.chain.SetChecked(!t.chain.Checked) }, false},
	}
}

// MenuItem returns the command for a menu, with its key.
func (c Command) MenuItem() *fyne.MenuItem {
	return fyne.NewMenuItem(c.Label+"  ("+string(c.Key)+")", c.Do)
}

func (t *Tab) typedRune(r rune) {
	for _, command := range t.Commands() {
		if command.Key == unicode.ToUpper(r) {
			command.Do()
		}
	}
}

// typedKey walks the selection with the arrows: along the row, or up and down the pallet's way. With Shift they move
// the bar.
func (t *Tab) typedKey(key *fyne.KeyEvent) bool {
	item, selected := t.Selected()
	step, isArrow := map[fyne.KeyName][2]int{fyne.KeyLeft: {-1, 0}, fyne.KeyRight: {1, 0}, fyne.KeyUp: {0, -1},
		fyne.KeyDown: {0, 1}}[key.Name]
	switch {
	case key.Name == fyne.KeyEscape:
		t.Cursor = nil
		if t.Gantt.Drawing {
			t.toggleDrawing()
		}
		t.Select(nil)
	case !selected || !isArrow:
		return false
	case widgets.Held(fyne.KeyModifierShift):
		t.nudge(step[0], step[1])
	case step[0] != 0:
		next, _ := neighbour(t.Chart, item, step[0])
		t.Reveal(next)
	default:
		task := t.shown.TaskOf(item)
		way := t.shown.Analysis.Way(task.Job, task.Pallet)
		t.Reveal(way[min(max(slices.Index(way, item)+step[1], 0), len(way)-1)])
	}
	return true
}

func (t *Tab) showMenu(bar *scene.Bar, row int, at int64, position fyne.Position) {
	p, moment := t.State().Plant, engine.Time(at)
	when, resource := words.Moment(p, moment), ""
	var items []*fyne.MenuItem
	if bar != nil {
		item := picture.ItemOf(bar.ID)
		t.Interrupt()
		if item.IsTrip || !slices.Contains(t.selectedOperations(), item.Index) {
			t.Select(&item)
		}
		for _, command := range t.Commands() {
			if command.OnBar && (!item.IsTrip || strings.ContainsRune("MJEA", command.Key)) &&
				(command.Key != 'W' || len(t.Others) == 1) {
				items = append(items, command.MenuItem())
			}
		}
		items = append(items, fyne.NewMenuItem(words.T("Show in the hall"), func() {
			t.MoveCursor(t.shown.TimesOf(item).From)
			t.ShowTab("Routes")
		}), fyne.NewMenuItemSeparator())
	}
	if row >= 0 {
		resource = t.Chart.Resources[row]
	}
	items = append(items, fyne.NewMenuItem(words.T("Pin all before %v", when), func() {
		t.pinBefore(moment, engine.PinTime)
	}),
		fyne.NewMenuItem(words.T("Unpin all before %v", when), func() { t.pinBefore(moment, "") }),
		fyne.NewMenuItem(words.T("Set Now to %v", when), func() { t.moveNow(moment) }),
		fyne.NewMenuItem(words.T("Add downtime…"), func() { t.askDowntimeFrom(resource, moment) }))
	for _, down := range p.Downtime {
		if t.shown.Concerns(down, resource) && down.From <= moment && moment <= down.To {
			items = append(items, fyne.NewMenuItem(words.T("Remove this downtime"), func() { t.removeDowntime(down) }))
			break
		}
	}
	widget.ShowPopUpMenuAtPosition(fyne.NewMenu("", items...), t.Window.Canvas(), position)
}
