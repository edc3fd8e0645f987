package properties

import (
	"context"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"flexplan/app/internal/document"
	"flexplan/app/internal/picture"
	"flexplan/app/internal/report"
	"flexplan/engine"
	"flexplan/importers"
)

func TestSaveAndOpenGivesTheSamePlantAndPlan(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		plant := anyPlant(t, everything)
		plan := planned(t, compiled(t, plant), engine.Options{Search: quickSearch(t)}).Plan
		plan.Operations[0].Pin = engine.PinTime
		data, err := importers.FromPlant(plant).WithPlan(plant, plan).Bytes()
		if err != nil {
			t.Fatal(err)
		}
		book, err := importers.Read(data, "other name.xlsx", importers.Vocabulary{})
		if err != nil {
			t.Fatal(err)
		}
		opened := book.Interpret()
		if len(opened.Problems.Mistakes()) > 0 || !opened.Plant.Start.Equal(plant.Start) ||
			opened.Plant.Start.Location().String() != plant.Start.Location().String() {
			t.Fatalf("problems %v, start %v", opened.Problems, opened.Plant.Start)
		}
		opened.Plant.Start = plant.Start
		if !reflect.DeepEqual(opened.Plant, plant) {
			t.Fatalf("saved  %+v\nopened %+v", plant, opened.Plant)
		}
		if len(plan.Trips) == 0 {
			plan.Trips = nil
		}
		if !reflect.DeepEqual(opened.Plan, plan) {
			t.Fatalf("saved  %+v\nopened %+v", plan, opened.Plan)
		}
	})
}

// anyEdit makes one of the chart's edits. It returns nil when the edit is refused.
func anyEdit(t *rapid.T, s *document.State) *document.State {
	d := drawer{t, s.Plant}
	op := rapid.SampledFrom(s.Plan.Operations).Draw(t, "operation")
	moment := engine.Time(rapid.Int64Range(0, int64(s.Plan.End()+engine.Hour)).Draw(t, "moment"))
	var after *document.State
	var err error
	switch rapid.SampledFrom([]string{"drag", "drag", "drag", "queue", "fact", "freeze", "order", "quantity", "pin",
		"mark", "now", "downtime"}).Draw(t, "edit") {
	case "drag":
		after, err = anyDrag(t, s, moment)
	case "queue":
		after, err = anyQueueMove(t, s, moment)
	case "fact":
		after = anyFact(d, s, op, moment)
	case "freeze":
		after = s.WithBook(s.Book().WithSetting("Freeze", "45 min"))
	case "order":
		after, err = anyOrder(d, s)
	case "quantity":
		after = anyQuantity(d, s, op.Job)
	case "pin":
		after = s.Pinned(rapid.SampledFrom([]engine.Pin{"", engine.PinTime, engine.PinMachine}).Draw(t, "pin"),
			func(o *engine.Operation) bool { return o.Job == op.Job })
	case "mark":
		after, _, err = s.Mark(context.Background(), op.Task,
			rapid.SampledFrom([]engine.Status{"", engine.Started, engine.Done}).Draw(t, "status"))
	case "now":
		after, _, err = s.MoveNow(context.Background(), moment, d.maybe("ran as planned"))
	default:
		after, _, err = s.WithBook(document.WithDowntime(s.Book(), s.Plant, d.downtime())).Repair(context.Background())
	}
	if err != nil && strings.Contains(err.Error(), "its own check") {
		t.Fatal(err)
	}
	return after
}

func anyDrag(t *rapid.T, s *document.State, start engine.Time) (*document.State, error) {
	i := rapid.IntRange(0, len(s.Plan.Operations)+len(s.Plan.Trips)-1).Draw(t, "bar")
	item := engine.Item{Index: i}
	if i >= len(s.Plan.Operations) {
		item = engine.Item{IsTrip: true, Index: i - len(s.Plan.Operations)}
	}
	editor, err := s.Model.Edit(s.Plan)
	if err != nil {
		t.Fatalf("a valid plan cannot be edited: %v", err)
	}
	able, err := editor.Able(item)
	if err != nil {
		return nil, err
	}
	resource := rapid.SampledFrom(able).Draw(t, "row")
	plan, err := editor.Move(item, resource, start, 0)
	if err != nil {
		return nil, err
	}
	after := s.WithValidPlan(plan, 0)
	landed, _ := after.Shown.Find(s.Shown.TaskOf(item), item.IsTrip)
	if after.Shown.ResourceOf(landed) != resource || !item.IsTrip && s.Plant.System == "" &&
		after.Shown.TimesOf(landed).From != start {
		t.Fatalf("dropped on %s at %v, it is on %s at %v", resource, start, after.Shown.ResourceOf(landed),
			after.Shown.TimesOf(landed))
	}
	return after, nil
}

func TestAnyRunOfEditsLeavesAValidPlanAndUndoesExactly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := document.New(importers.FromPlant(anyPlant(t, everything)))
		d.Apply("plan",
			d.State().WithValidPlan(planned(t, d.State().Model, engine.Options{Search: quickSearch(t)}).Plan, 0))
		var plans []*engine.Plan
		var nows []engine.Time
		for range rapid.IntRange(1, 10).Draw(t, "edits") {
			plan, now := d.State().Plan.Clone(), d.State().Plant.Now
			if after := anyEdit(t, d.State()); after != nil {
				mustBeValid(t, after.Plant, after.Plan)
				d.Apply("edit", after)
				plans, nows = append(plans, plan), append(nows, now)
			}
		}
		planned(t, d.State().Model, engine.Options{Search: quickSearch(t), From: d.State().Plan})
		planned(t, d.State().Model, engine.Options{Search: quickSearch(t),
			From: d.State().SteadyFrom(context.Background()), Steady: true})
		for i := len(plans) - 1; i >= 0; i-- {
			d.Undo()
			if !reflect.DeepEqual(d.State().Plan, plans[i]) || d.State().Plant.Now != nows[i] {
				t.Fatalf("undoing edit %d did not bring back the plan before it", i+1)
			}
		}
	})
}

func TestEveryOperationAndTripIsInSomePeriod(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		model := compiled(t, anyPlant(t, everything))
		plan, listed := planned(t, model, engine.Options{Search: quickSearch(t)}).Plan, map[engine.Item]bool{}
		for _, period := range report.Periods(picture.Show(model, plan)) {
			for _, items := range period.Items {
				for _, item := range items {
					listed[item] = true
				}
			}
		}
		if len(listed) != len(plan.Operations)+len(plan.Trips) {
			t.Fatalf("%d of %d are listed", len(listed), len(plan.Operations)+len(plan.Trips))
		}
	})
}
