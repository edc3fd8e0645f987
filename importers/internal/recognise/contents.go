package recognise

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/heading"
	"flexplan/importers/internal/schema"
)

// So many rows are enough to tell what a column holds.
const sampleRows = 300

// contents counts what the first cells of a column are.
type contents struct {
	filled, distinct int
	numbers, whole   int
	zeros, ones      int
	money, formulas  int
	dates, durations int
	numbered         int // names such as OP20
	withDigits       int
	units            int  // such as h or pcs/h
	choices          int  // words that some column of ours takes
	machines, jobs   int  // known names
	counts           bool // it runs 1, 2, 3
	sample           []string
}

var (
	moneyText  = regexp.MustCompile(`^[$€£] ?\d|\d ?(zł|€|PLN|EUR|USD)$`)
	ownChoices = []string{"pallet", "job", "piece", "low", "normal", "high", "urgent"}
)

// survey looks at a column's cells in some lines.
func (r *reader) survey(g *grid.Grid, at int, lines []int) (c contents) {
	seen := map[string]bool{}
	c.counts = true
	for _, line := range lines {
		value := g.Rows[line]
		if at >= len(value) || isDash(value[at].Text) && !value[at].Pending {
			continue
		}
		c.filled++
		if value[at].Formula {
			c.formulas++
		}
		if value[at].Pending {
			// Working it out could take long, for a column that may never be read.
			c.numbers, c.whole, c.counts = c.numbers+1, c.whole+1, false
			continue
		}
		text := value[at].Text
		if len(c.sample) < 6 {
			c.sample = append(c.sample, text)
		}
		seen[text], c.counts = true, c.counts && text == strconv.Itoa(c.filled)
		c.count(value[at], r)
	}
	c.distinct = len(seen)
	return c
}

func (c *contents) count(value grid.Cell, r *reader) {
	tally := func(count *int, is bool) {
		if is {
			*count++
		}
	}
	text := value.Text
	x, err := cell.Number(strings.TrimSpace(strings.TrimSuffix(text, "%")), '.')
	_, isNumbered := cell.Trailing(text)
	_, notDuration := cell.Duration(text, '.')
	dated, _ := cell.WithYear(text, 2000)
	tally(&c.numbers, err == nil)
	tally(&c.whole, err == nil && (x == math.Trunc(x) || !value.Number && thousands.MatchString(text)))
	tally(&c.zeros, err == nil && x == 0)
	tally(&c.ones, err == nil && x == 1)
	tally(&c.money, value.Money || moneyText.MatchString(text))
	tally(&c.dates, isDate(text) || !value.Number && isDate(dated))
	tally(&c.durations, notDuration == nil)
	tally(&c.numbered, isNumbered)
	tally(&c.withDigits, strings.ContainsAny(text, "0123456789"))
	tally(&c.units, len(text) < 20 && r.parse("("+text+")").IsOnlyUnit())
	tally(&c.choices, len(text) < 20 && heading.Choice(text, ownChoices...) >= 0)
	tally(&c.machines, r.machines[cell.Fold(text)] || r.machines[cell.Fold(firstOf(cell.List(text)))])
	tally(&c.jobs, r.jobs[cell.Fold(text)])
}

var thousands = regexp.MustCompile(`^\d{1,3}[.,]\d{3}$`)

func firstOf(texts []string) string {
	if len(texts) == 0 {
		return ""
	}
	return texts[0]
}

func isDate(text string) bool {
	_, _, dayFirst := cell.Date(text, cell.DayFirst)
	_, _, monthFirst := cell.Date(text, cell.MonthFirst)
	return dayFirst == nil || monthFirst == nil
}

func isDash(text string) bool { return text == "" || text == "-" || text == "–" || text == "—" }

func (c *contents) mostly(count int) bool { return c.filled > 0 && 2*count >= c.filled }

func (c *contents) holdsTimes() bool { return c.mostly(c.numbers+c.durations) && c.money == 0 }

// suits reports whether the contents could be those of a column, or with nil of a role. An empty column suits any.
func (c *contents) suits(meaning string, column *schema.Column) bool {
	switch {
	case c.filled == 0:
		return meaning != heading.Unit
	case meaning == heading.Unit:
		return c.mostly(c.units)
	case meaning == heading.Rate:
		return c.mostly(c.numbers) && c.money == 0
	case meaning == "Step":
		return c.mostly(c.numbers + c.numbered)
	case meaning == "Priority":
		return c.mostly(c.numbers + c.choices)
	case meaning == "Status":
		return !c.mostly(c.numbers + c.dates)
	case column == nil:
		return true
	}
	switch column.Kind {
	case schema.Name, schema.Names:
		return !c.mostly(c.dates-c.numbers) && c.money == 0 && !c.mostly(c.numbers-c.whole)
	case schema.Count:
		return c.mostly(c.whole) && c.money == 0
	case schema.Number, schema.Percent, schema.Length, schema.Speed:
		return c.mostly(c.withDigits) && c.money == 0 && !c.mostly(c.dates-c.numbers)
	case schema.Pieces:
		return c.mostly(c.numbers + c.choices)
	case schema.Duration, schema.TimeOfDay:
		return c.holdsTimes() || column.Kind == schema.TimeOfDay && c.mostly(c.withDigits-c.dates)
	case schema.Moment:
		return c.mostly(c.dates) || c.holdsTimes()
	case schema.Date:
		return c.mostly(c.dates)
	}
	return true
}
