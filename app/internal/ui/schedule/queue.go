package schedule

import (
	"slices"

	"flexplan/app/internal/document"
	"flexplan/app/internal/ui/desk"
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

// selectedTasks returns the selected operations by name, which stays true when an edit renumbers them.
func (t *Tab) selectedTasks() (tasks []engine.Task) {
	for _, i := range t.selectedOperations() {
		tasks = append(tasks, t.shown.Plan.Operations[i].Task)
	}
	return tasks
}

func operationsOf(state *document.State, tasks []engine.Task) (operations []int, err error) {
	for _, task := range tasks {
		item, found := state.Shown.Find(task, false)
		if !found {
			return nil, desk.ErrOvertaken()
		}
		operations = append(operations, item.Index)
	}
	return operations, nil
}

func (t *Tab) swap() {
	tasks := t.selectedTasks()
	if len(tasks) != 2 {
		t.Refuse(words.Fail("Select two operations first, the second with Ctrl + click."))
		return
	}
	t.ByHand(words.T("Swap"), func(editor *engine.Editor, before *document.State) (desk.Outcome, error) {
		two, err := operationsOf(before, tasks)
		if err != nil {
			return desk.Outcome{}, err
		}
		plan, err := editor.Swap(two[0], two[1])
		if err != nil {
			return desk.Outcome{}, err
		}
		after := before.Edited(plan)
		return desk.Outcome{State: after, News: []string{words.T("Swapped."), desk.Effects(before.Plan, after)}}, nil
	})
}

// runFirst puts the selected operation at the head of its machine's queue.
func (t *Tab) runFirst() {
	if item, selected := t.Selected(); !selected || item.IsTrip {
		t.Refuse(words.Fail("Select an operation first."))
		return
	}
	t.make(*t.Selection, func(m *move) error {
		m.start, m.inQueue = m.before.Plant.Now, true
		return nil
	})
}

func (t *Tab) expedite() {
	if _, selected := t.Selected(); selected {
		t.Expedite(t.Selection.Job)
	} else {
		t.Refuse(words.Fail("Select a bar first."))
	}
}
