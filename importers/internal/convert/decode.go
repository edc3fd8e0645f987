package convert

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/heading"
	"flexplan/importers/internal/schema"
)

// field is one cell on its way between text and a value.
type field struct {
	grid.Cell
	conventions
	column *schema.Column
	scale  float64 // of the heading's unit; 0 when there is none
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
		return &complaint{engine.Say("“%v” could have a decimal mark or a thousands separator. "+
			"Retype it as a number, or set Decimal mark in Settings to point or comma.", f.Text), "Decimal mark"}
	case errors.Is(err, cell.ErrAmbiguousDate):
		return &complaint{engine.Say("“%v” could have the day or the month first. "+
			"Retype it as 2027-03-25, or set Date order in Settings to day first or month first.", f.Text),
			"Date order"}
	}
	return nil
}

// decimalMark returns the mark by which to read the cell. With nothing to go by, a point is taken at its face,
// except in a count, where 1.200 is likelier to be 1200.
func (f field) decimalMark() cell.Mark {
	plain := f.mark == 0 && !f.markInDoubt && f.column.Kind != schema.Count && !strings.Contains(f.Text, ",")
	if f.Shown || plain {
		return '.'
	}
	return f.mark
}

func (f field) plainNumber() (float64, error) {
	if f.Number {
		return strconv.ParseFloat(f.Text, 64)
	}
	return cell.Number(f.Text, f.decimalMark())
}

func (f field) number() (float64, *complaint) {
	scale := f.scale
	if i := strings.LastIndexAny(f.Text, "0123456789"); !f.Number &&
		(f.column.Kind == schema.Length || f.column.Kind == schema.Speed) {
		if own := heading.Scale(f.column.Kind, strings.TrimSpace(f.Text[i+1:])); own > 0 {
			scale, f.Text = own, f.Text[:i+1]
		}
	}
	if share, isPercent := strings.CutSuffix(f.Text, "%"); isPercent {
		scale, f.Text = 0.01, strings.TrimSpace(share)
	} else if amount, unit, _ := strings.Cut(f.Text, " "); f.column.Kind == schema.Count &&
		heading.Choice(unit, "piece") == 0 {
		f.Text = amount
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
	case c != nil && strings.ContainsAny(f.Text, "0123456789"):
		return least, c
	case c != nil || x != math.Trunc(x) || x < float64(least):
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
		x, err = cell.Duration(f.Text, f.decimalMark())
		if err == nil {
			return toTime(x), nil
		}
	}
	if c := f.ambiguity(err); c != nil {
		return 0, c
	}
	return 0, complain("“%v” is not a length of time. Type a number, or a time such as 1:30 or 1h 30m.", f.Text)
}

func (f field) date(zone *time.Location) (time.Time, *complaint) {
	date, exact, err := cell.Date(f.dated(), f.order)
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

// A date with no year is the next such day, unless that day was less than so many months before Start.
const monthsOverdue = 4

// dated returns the cell's text, with a year put in if it is a date that lacks one.
func (f field) dated() string {
	if !f.yearless || f.Number || f.plant.Start.IsZero() {
		return f.Text
	}
	earliest := f.plant.Start.AddDate(0, -monthsOverdue, 0)
	for year := earliest.Year(); year <= earliest.Year()+1; year++ {
		text, _ := cell.WithYear(f.Text, year)
		date, _, err := cell.Date(text, f.order)
		if err == nil && !date.Before(earliest) || errors.Is(err, cell.ErrAmbiguousDate) {
			return text
		}
	}
	return f.Text
}

// due reads a moment. One with no time of day lasts to the end of that day.
func (f field) due() (engine.Time, *complaint) {
	t, c := f.moment()
	if c != nil || !f.isWholeDay() {
		return t, c
	}
	return f.plant.Closure(engine.Holiday{Date: f.plant.Date(t)}).To, nil
}

func (f field) isWholeDay() bool {
	text := f.dated()
	return !f.plant.Start.IsZero() && !strings.Contains(text, ":") && isDateIn(text, f.order) && !cell.HasClock(text)
}

func isDateIn(text string, order cell.Order) bool {
	_, _, err := cell.Date(text, order)
	return err == nil
}

// day reads a date alone, at midnight UTC.
func (f field) day() (time.Time, *complaint) {
	date, c := f.date(time.UTC)
	return date.Truncate(24 * time.Hour), c
}

// step reads a step's number, which may stand in a name such as OP20.
func (f field) step() (float64, *complaint) {
	if f.Number {
		return f.number()
	}
	if number, found := cell.Trailing(f.Text); found {
		return number, nil
	}
	return f.number()
}

// share reads a percentage, which may be 0.
func (f field) share() (float64, *complaint) {
	x, c := f.number()
	if strings.HasSuffix(f.Text, "%") || f.shares {
		x, _ = strconv.ParseFloat(cell.FormatShown(100*x), 64)
	}
	return x, c
}

func (f field) percent() (float64, *complaint) {
	x, c := f.share()
	if c == nil && x <= 0 {
		return 0, complain("Type a percentage from 1 to 10,000, such as 85.")
	}
	return x, c
}

// people reads a number of people for which a blank has a meaning of its own, so that 0 would be misread.
func (f field) people() (float64, *complaint) {
	x, c := f.number()
	if c == nil && x <= 0 {
		return 0, complain("Type a number above 0, such as 1 or 0.5. For nobody, name no crew.")
	}
	return x, c
}

// per reads what a time is for.
func (f field) per() (pieces float64, lot engine.Lot, c *complaint) {
	if i := heading.Choice(f.Text, "piece", "pallet", "job"); !f.Number && i >= 0 {
		return 0, []engine.Lot{"", engine.WholePallet, engine.WholeJob}[i], nil
	}
	pieces, c = f.number()
	if c != nil && c.ask == "" || c == nil && pieces <= 0 {
		return 0, "", complain("“%v” is not possible here. Type a number of pieces above 0, pallet or job.", f.Text)
	}
	return pieces, "", c
}

// priority reads a number, or a word such as high.
func (f field) priority() (float64, *complaint) {
	i := heading.Choice(f.Text, "low", "normal", "high", "urgent")
	switch {
	case f.Number || i < 0:
		return f.number()
	case f.plant.Priority == engine.ByRank:
		return float64(4 - i), nil
	}
	return []float64{1, 2, 3, 5}[i], nil
}

func (f field) moment() (engine.Time, *complaint) {
	dated := !f.plant.Start.IsZero()
	if f.Number && (!dated || len(f.Text) < len("20270305") || !isDateIn(f.Text, f.order)) {
		return f.duration()
	}
	date, notDate := f.date(f.plant.Start.Location())
	switch {
	case notDate == nil && dated:
		return f.plant.Moment(date), nil
	case notDate == nil && strings.Trim(f.Text, "0123456789") == "":
		return f.duration()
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
	if i := heading.Choice(f.Text, choices...); i >= 0 {
		return choices[i], nil
	}
	return "", complain("“%v” is not possible here. Type one of: %v.", f.Text, book.Terms(choices))
}

// ParseMoment reads a moment as it would be read in a cell. Its error is a Problems.
func ParseMoment(plant *engine.Plant, text string) (engine.Time, error) {
	t, c := field{Cell: book.Typed(text), column: &schema.Column{Kind: schema.Moment}, plant: plant}.moment()
	if c != nil {
		return 0, book.FileProblem(c.Text)
	}
	return t, nil
}
