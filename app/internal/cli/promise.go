package cli

import (
	"cmp"

	"github.com/spf13/pflag"

	"flexplan/app/internal/document"
	"flexplan/app/internal/study"
	"flexplan/app/internal/words"
)

type promiseJSON struct {
	Job      string    `json:"job"`
	Earliest offerJSON `json:"earliest"`
	Rush     offerJSON `json:"rush"`
}

type offerJSON struct {
	End    float64     `json:"end"`
	Delays []delayJSON `json:"delays"`
}

type delayJSON struct {
	Job  string  `json:"job"`
	By   float64 `json:"by"`
	Late float64 `json:"late"`
}

func definePromise(flags *pflag.FlagSet) func(*call) error {
	var order study.Order
	flags.StringVar(&order.Part, "part", "", words.T("the `NAME` of the part to make"))
	flags.IntVar(&order.Quantity, "quantity", 1, words.T("make `N` pieces"))
	flags.StringVar(&order.Due, "due", "", words.T("the `MOMENT` for which it is wanted"))
	flags.StringVar(&order.Name, "job", "", words.T("the new job's `NAME` (default: the next number)"))
	rush := flags.Bool("rush", false, words.T("let --out take the rush, and not the date that delays nobody"))
	out := flags.String("out", "", words.T("write the input with the result added to `FILE.xlsx`"))
	asJSON := flags.Bool("json", false, words.T("write the result as JSON"))
	return func(c *call) error {
		if order.Part == "" {
			return misuse("Name the part with --part.")
		}
		if err := needExtension(*out, true, workbookEndings...); err != nil {
			return err
		}
		w, err := c.open()
		if err != nil {
			return err
		}
		if _, err := w.savedPlan(); err != nil {
			return err
		}
		order.Name = cmp.Or(order.Name, study.NextJobName(w.Plant))
		promise, err := study.Ask(document.NewState(w.book, nil), order)
		if err != nil {
			return err
		}
		accepted := promise.Gentle
		if *rush {
			accepted = promise.Rush
		}
		saveErr := c.save(accepted.State.Book(), *out)
		if *asJSON {
			result := promiseJSON{order.Name, offerJSONOf(promise.Gentle), offerJSONOf(promise.Rush)}
			return cmp.Or(writeJSON(c.Out, result), saveErr)
		}
		c.tellOffer(words.T("Without delaying others"), order.Name, promise.Gentle)
		if promise.Gains() {
			c.tellOffer(words.T("As a rush"), order.Name, promise.Rush)
		} else {
			c.say(words.T("A rush would be no sooner."))
		}
		return saveErr
	}
}

func (c *call) tellOffer(title, job string, offer study.Offer) {
	c.say(title)
	for _, line := range offer.Lines(job) {
		c.say("  " + line)
	}
}

func offerJSONOf(offer study.Offer) offerJSON {
	p := offer.State.Plant
	out := offerJSON{p.InUnits(offer.Ready), []delayJSON{}}
	for _, delay := range offer.Delays {
		out.Delays = append(out.Delays, delayJSON{delay.Job, p.InUnits(delay.By), p.InUnits(delay.Late)})
	}
	return out
}
