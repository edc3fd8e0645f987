package document

import (
	"slices"

	"flexplan/app/internal/lif"
	"flexplan/engine"
	"flexplan/importers"
)

// WithTrack returns the book with a LIF file's track in place of its Points and Routes.
func WithTrack(book *importers.Book, data []byte) (*importers.Book, []engine.Text, error) {
	p := *book.Interpret().Plant
	track, err := lif.Read(data, &p)
	if err != nil {
		return nil, nil, err
	}
	notices := []engine.Text{engine.Say("Points: %v, in place of %v. Routes: %v, in place of %v.", len(track.Points),
		len(p.Points), len(track.Routes), len(p.Routes))}
	machines := book.Table("Machines")
	for _, m := range p.Machines {
		at, isOn := track.Machines[m.Name]
		row, column := RowNamed(machines, m.Name), machines.Sheet.Column
		if isOn && row >= 0 && m.Position == nil {
			machines = machines.WithLength(row, column("X"), at.X).WithLength(row, column("Y"), at.Y)
		}
		if row >= 0 && m.Chargers == 0 && slices.Contains(track.Chargers, m.Name) {
			machines = machines.Set(importers.Entry{Row: row, Column: column("Chargers"), Text: "1"})
		}
	}
	p.Points, p.Routes = track.Points, track.Routes
	return book.With(machines).WithRows("Points", &p).WithRows("Routes", &p), append(notices, track.Notices...), nil
}
