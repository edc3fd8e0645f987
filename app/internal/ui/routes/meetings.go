package routes

import (
	"flexplan/app/internal/words"
	"flexplan/widgets"
)

func (t *Tab) listMeetings() {
	r, p := t.routes, t.routes.Model.Plant()
	t.lists.Items[1].Text = words.T("Head-on: %v", len(r.Meetings))
	t.aboutMeetings.SetText(words.T(
		"Here two vehicles meet on one segment. To plan round that, set Traffic to reserved."))
	t.meetings.Empty = words.T("No two vehicles meet head-on.")
	t.meetings.SetItems(len(r.Meetings), func(i int) widgets.ListItem {
		m := r.Meetings[i]
		return widgets.ListItem{Text: words.Joined(p.AGVs[m.Vehicles[0]].Name+", "+p.AGVs[m.Vehicles[1]].Name,
			m.Segment[0]+" – "+m.Segment[1]), Detail: words.Brief(p, m.At)}
	})
}

func (t *Tab) listLosses() {
	r, p := t.routes, t.routes.Model.Plant()
	t.lists.Items[1].Text = words.T("Time lost")
	t.aboutMeetings.SetText(words.T("The lanes that vehicles wait for. Click one to see its longest wait."))
	t.meetings.Empty = words.T("No vehicle waits for another.")
	t.meetings.SetItems(len(r.Losses), func(i int) widgets.ListItem {
		l := r.Losses[i]
		return widgets.ListItem{Text: l.Segment[0] + " – " + l.Segment[1],
			Detail: words.Duration(p, l.Time) + " (" + words.Count(l.Count) + " ×)"}
	})
}

func (t *Tab) selectMeeting(i int) {
	t.meetings.Mark(i)
	if r := t.routes; r.IsReserved() {
		t.MoveCursor((r.Losses[i].Longest.From + r.Losses[i].Longest.To) / 2)
	} else {
		t.MoveCursor(r.Meetings[i].At)
	}
}
