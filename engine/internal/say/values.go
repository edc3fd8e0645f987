package say

import (
	"math"
	"strconv"
	"time"

	"flexplan/engine/plant"
)

func Task(t plant.Task) plant.Text { return plant.Say("%v pallet %v step %v", t.Job, t.Pallet, t.Step) }

// Moment and durationText write times for messages, in a way that reads the same in every language.
func Moment(p *plant.Plant, t plant.Time) string {
	switch {
	case p.Start.IsZero():
		return Number(p.InUnits(t))
	case p.Date(t).Second() != 0:
		return p.Date(t).Format(time.DateTime)
	}
	return p.Date(t).Format("2006-01-02 15:04")
}

func Duration(p *plant.Plant, t plant.Time) string {
	switch p.TimeUnit() {
	case plant.Second:
		return Number(p.InUnits(t)) + " s"
	case plant.Hour:
		return Number(p.InUnits(t)) + " h"
	}
	return Number(float64(t)/float64(plant.Minute)) + " min"
}

func Number(x float64) string { return strconv.FormatFloat(math.Round(x*1e4)/1e4, 'f', -1, 64) }
