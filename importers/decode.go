package importers

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"flexplan/engine"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
)

// field is one cell on its way between text and a value.
type field struct {
	grid.Cell
	column *Column
	scale  float64 // of the heading's unit; 0 when there is none
	mark   cell.Mark
	order  cell.Order
	plant  *engine.Plant
}

// complaint is why a cell cannot be read.
type complaint struct {
	engine.Text
	ask string
}

func complain(phrase engine.Phrase, values ...any) *complaint {
	return &complaint{Text: engine.Say(phrase, values...)}
}

func toTime(ms float64) engine.Time { return engine.Time(math.Round(min(max(ms, -1e17), 1e17))) }

// ambiguity returns the complaint for text that could be read in two ways, or nil for any other error.
func (f field) ambiguity(err error) *complaint {
	switch {
	case errors.Is(err, cell.ErrAmbiguousMark):
		return &complaint{engine.Say("“%v” could have a decimal mark or a thousands separator. Retype it as a number, or set Decimal mark in Settings to point or comma.", f.Text), "Decimal mark"}
	case errors.Is(err, cell.ErrAmbiguousDate):
		return &complaint{engine.Say("“%v” could have the day or the month first. Retype it as 2027-03-25, or set Date order in Settings to day first or month first.", f.Text), "Date order"}
	}
	return nil
}

func (f field) plainNumber() (float64, error) {
	if f.Number {
		return strconv.ParseFloat(f.Text, 64)
	}
	mark := f.mark
	if mark == 0 && f.column.Kind != Count && !strings.Contains(f.Text, ",") {
		mark = '.'
	}
	return cell.Number(f.Text, mark)
}

func (f field) number() (float64, *complaint) {
	scale := f.scale
	if i := strings.LastIndexAny(f.Text, "0123456789"); !f.Number && (f.column.Kind == Length || f.column.Kind == Speed) {
		if own := scaleOf(f.column.Kind, strings.TrimSpace(f.Text[i+1:])); own > 0 {
			scale, f.Text = own, f.Text[:i+1]
		}
	}
	x, err := f.plainNumber()
	if c := f.ambiguity(err); c != nil {
		return 0, c
	} else if err != nil {
		return 0, complain("“%v” is not a number. Type one, such as 12 or 2.5.", f.Text)
	}
	if scale > 0 {
		x *= scale
	}
	return x, nil
}

func (f field) count(least int) (int, *complaint) {
	x, c := f.number()
	switch {
	case c != nil:
		return least, c
	case x != math.Trunc(x) || x < float64(least):
		return least, complain("“%v” is not possible here. Type a whole number, %v or more.", f.Text, least)
	}
	return int(min(x, 2e9)), nil
}

func (f field) duration() (engine.Time, *complaint) {
	x, err := f.plainNumber()
	if err == nil && f.scale > 0 {
		return toTime(x * f.scale), nil
	} else if err == nil {
		return toTime(x * float64(f.plant.TimeUnit())), nil
	}
	if errors.Is(err, cell.ErrUnreadable) {
		mark := f.mark
		if mark == 0 && !strings.Contains(f.Text, ",") {
			mark = '.'
		}
		if x, err = cell.Duration(f.Text, mark); err == nil {
			return toTime(x), nil
		}
	}
	if c := f.ambiguity(err); c != nil {
		return 0, c
	}
	return 0, complain("“%v” is not a length of time. Type a number, or a time such as 1:30 or 1h 30m.", f.Text)
}

func (f field) date(zone *time.Location) (time.Time, *complaint) {
	date, exact, err := cell.Date(f.Text, f.order)
	switch c := f.ambiguity(err); {
	case c != nil:
		return date, c
	case err != nil:
		return date, complain("“%v” is not a date. Type one such as 2027-03-25 14:00.", f.Text)
	case exact:
		return date.In(zone), nil
	}
	return engine.WallClock(date, zone), nil
}

func (f field) moment() (engine.Time, *complaint) {
	dated := !f.plant.Start.IsZero()
	if f.Number {
		return f.duration()
	}
	date, notDate := f.date(f.plant.Start.Location())
	switch {
	case notDate == nil && dated:
		return f.plant.Moment(date), nil
	case notDate == nil:
		return 0, complain("A date needs a calendar. Give Start in Settings a date and time.")
	case notDate.ask != "":
		return 0, notDate
	}
	t, notDuration := f.duration()
	switch {
	case notDuration != nil && notDuration.ask == "" && dated:
		return 0, notDate
	case notDuration == nil && dated && strings.Contains(f.Text, ":"):
		return 0, complain("“%v” has no date. Type one such as 2027-03-25 14:00.", f.Text)
	}
	return t, notDuration
}

func (f field) timeOfDay() (engine.Time, *complaint) {
	text := f.Text
	if x, err := f.plainNumber(); f.Number && err == nil && x > 0 && x < 1 {
		// A time cell that has lost its format.
		return toTime(x * cell.Day), nil
	} else if f.Number && x != math.Trunc(x) {
		text = ""
	}
	ms, err := cell.TimeOfDay(text)
	if err != nil {
		return 0, complain("“%v” is not a time of day. Type one such as 06:00.", f.Text)
	}
	return toTime(ms), nil
}

func (f field) days() ([]time.Weekday, *complaint) {
	days, err := cell.Days(f.Text)
	if err != nil {
		return nil, complain("“%v” does not name days of the week. Type them as Mon-Fri, or Mon, Wed, Sat.", f.Text)
	}
	return days, nil
}

func (f field) yesNo() (bool, *complaint) {
	yes, ok := cell.YesNo(f.Text)
	if !ok {
		return false, complain("“%v” is not possible here. Type yes or no.", f.Text)
	}
	return yes, nil
}

func (f field) choice() (string, *complaint) {
	choices := f.column.Choices
	if i := slices.IndexFunc(choices, func(c string) bool { return fit(stem(f.Text), c, choiceAliases[c]) != noFit }); i >= 0 {
		return choices[i], nil
	}
	return "", complain("“%v” is not possible here. Type one of: %v.", f.Text, terms(choices))
}

func joinNames(names []string) string { return strings.Join(names, ", ") }

// terms lists names of columns or choices so that each can be translated.
func terms(names []string) engine.Text {
	list := engine.Say(engine.Phrase(names[0]))
	for _, name := range names[1:] {
		list = engine.Say("%v, %v", list, engine.Phrase(name))
	}
	return list
}

// ParseMoment reads a moment as it would be read in a cell. Its error is a Problems.
func ParseMoment(plant *engine.Plant, text string) (engine.Time, error) {
	t, c := field{Cell: typed(text), column: &Column{Kind: Moment}, plant: plant}.moment()
	if c != nil {
		return 0, fileProblem(c.Text)
	}
	return t, nil
}
