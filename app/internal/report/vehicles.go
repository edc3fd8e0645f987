package report

import (
	"flexplan/app/internal/words"
	"flexplan/engine"
)

func (p *printer) addVehicleSheet(period *Period, r int) {
	var rows [][]string
	charges := p.chargesIn(period, r-len(p.plant.Machines))
	for _, item := range period.Items[r] {
		trip, setsOff := &p.Plan.Trips[item.Index], ""
		for ; len(charges) > 0 && charges[0].From < trip.End; charges = charges[1:] {
			rows = append(rows, p.chargeRow(period, charges[0]))
		}
		if empty := p.Analysis.EmptyDriveBefore[item.Index]; empty.To > empty.From {
			setsOff = p.clock(period, empty.From)
		}
		job, pallet, pieces := palletCells(p.Model, trip.Task)
		rows = append(rows, []string{setsOff, trip.From, p.clock(period, trip.Start), trip.To,
			p.clock(period, trip.End), job, pallet, pieces, edgeNote(period, withPreparation(p.Shown, item)), ""})
	}
	for _, c := range charges {
		rows = append(rows, p.chargeRow(period, c))
	}
	p.addTable(page{title: p.names[r], detail: p.downtimeNote(period, p.names[r]), period: period.Title(p.plant)},
		[]column{{title: p.timeHeading(words.T("Set off empty")).title}, {title: words.T("From")},
			p.timeHeading(words.T("Pick up")), {title: words.T("To")}, p.timeHeading(words.T("Put down")),
			{title: words.T("Job"), bold: true}, {title: words.T("Pallet")}, {title: words.T("Pieces"), right: true},
			{title: words.T("Note")}, {title: words.T("Done"), box: true}}, rows)
}

// charge is a vehicle's time at a charger, with the drive to it.
type charge struct {
	engine.Stint
	drive engine.Stint // the first stint of that drive; it has no Place where the vehicle is there already
}

// chargesIn returns the charges that a period's sheet lists.
func (p *printer) chargesIn(period *Period, vehicle int) (charges []charge) {
	if len(p.Plan.Charges) == 0 {
		return nil
	}
	stints := p.Analysis.Stints[vehicle]
	for i, s := range stints {
		if s.Doing != engine.Charging || s.To <= period.reach.From || s.From >= period.reach.To {
			continue
		}
		c := charge{Stint: s}
		for k := i - 1; k >= 0 && stints[k].Doing == engine.DrivingEmpty; k-- {
			c.drive = stints[k]
			if k > 0 && stints[k-1].To < c.drive.From {
				break
			}
		}
		charges = append(charges, c)
	}
	return charges
}

func (p *printer) chargeRow(period *Period, c charge) []string {
	setsOff := ""
	if c.drive.Place != "" {
		setsOff = p.clock(period, c.drive.From)
	}
	note := words.Joined(p.clock(period, c.From)+" – "+p.clock(period, c.To), words.T("to %v", words.Percent(c.Level)),
		edgeNote(period, c.Span))
	return []string{setsOff, c.drive.Place, "", c.Place, "", words.T("Charging"), "", "", note, ""}
}
