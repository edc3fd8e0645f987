package schedule

import (
	"slices"

	"flexplan/app/internal/words"
	"flexplan/engine"
)

// selectedOperations returns the indices of all selected operations.
func (t *Tab) selectedOperations() (operations []int) {
	if item, selected := t.Selected(); selected && !item.IsTrip {
		operations = append(operations, item.Index)
	}
	for _, task := range t.Others {
		if item, found := t.shown.Find(task, false); found {
			operations = append(operations, item.Index)
		}
	}
	return operations
}

// SelectAlso adds an operation to the selection, or takes it out.
func (t *Tab) SelectAlso(item engine.Item) {
	all := t.selectedOperations()
	switch i := slices.Index(all, item.Index); {
	case item.IsTrip:
	case i >= 0:
		t.selectAll(slices.Delete(all, i, i+1))
	default:
		t.selectAll(append([]int{item.Index}, all...))
	}
}

// selectAll selects operations, with the details of the first.
func (t *Tab) selectAll(operations []int) {
	if len(operations) == 0 {
		t.Select(nil)
		return
	}
	t.Select(&engine.Item{Index: operations[0]})
	for _, i := range operations[1:] {
		t.Others = append(t.Others, t.shown.Plan.Operations[i].Task)
	}
	t.emphasise()
	if len(operations) > 1 {
		t.Say(words.T("Operations selected: %v. Drag one to move them all, or right-click for more.", len(operations)))
	}
}

func (t *Tab) selectJob() {
	if _, selected := t.Selected(); !selected {
		t.Refuse(words.Fail("Select a bar first."))
		return
	}
	var operations []int
	for i, op := range t.shown.Plan.Operations {
		if op.Job == t.Selection.Job && op.Status == "" && op.Start >= t.State().Plant.Now {
			operations = append(operations, i)
		}
	}
	t.selectAll(operations)
}

func (t *Tab) swap() {
	if !t.prepare() {
		return
	}
	two := t.selectedOperations()
	if len(two) != 2 {
		t.Refuse(words.Fail("Select two operations first, the second with Ctrl + click."))
		return
	}
	plan, err := t.editor.Swap(two[0], two[1])
	t.ApplyEdit(words.T("Swap"), words.T("Swapped."), plan, err)
}

// runFirst puts the selected operation at the head of its machine's queue.
func (t *Tab) runFirst() {
	if !t.prepare() {
		return
	}
	item, selected := t.Selected()
	if !selected || item.IsTrip {
		t.Refuse(words.Fail("Select an operation first."))
		return
	}
	t.make(move{editor: t.editor, before: t.editing, item: item, resource: t.shown.ResourceOf(item),
		start: t.State().Plant.Now, inQueue: true})
}

func (t *Tab) expedite() {
	if _, selected := t.Selected(); selected {
		t.Expedite(t.Selection.Job)
	} else {
		t.Refuse(words.Fail("Select a bar first."))
	}
}
