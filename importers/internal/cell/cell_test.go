package cell

import (
	"errors"
	"math"
	"slices"
	"testing"
	"time"
)

func TestNumbers(t *testing.T) {
	for text, want := range map[string]float64{"12": 12, "2,5": 2.5, "−0.5": -0.5, "1 250,5": 1250.5,
		"1,250.5": 1250.5, "1.250.000": 1250000, "0,125": 0.125, "1'000": 1000, "1e3": 1000} {
		if got, err := Number(text, 0); got != want || err != nil {
			t.Errorf("%q is %v (%v), want %v", text, got, err, want)
		}
	}
	for text, want := range map[string]error{"1,250": ErrAmbiguousMark, "": ErrUnreadable, "1,2,3": ErrUnreadable,
		"NaN": ErrUnreadable, "0x10": ErrUnreadable, "1 2": ErrUnreadable} {
		if _, err := Number(text, 0); !errors.Is(err, want) {
			t.Errorf("%q gives %v, want %v", text, err, want)
		}
	}
}

func TestDurationsAndTimesOfDay(t *testing.T) {
	for text, minutes := range map[string]float64{"1:30": 90, "30:00": 1800, "0:00:30": 0.5, "90 min": 90,
		"1h 30m": 90, "1,5 godz.": 90, "1d2h": 1560, "30m 1h": -1, "1:75": -1, "soon": -1} {
		if got, err := Duration(text, 0); (err != nil) != (minutes < 0) || err == nil && got != minutes*Minute {
			t.Errorf("%q is %v ms (%v), want %v minutes", text, got, err, minutes)
		}
	}
	for text, hours := range map[string]float64{"6": 6, "06:30": 6.5, "6.30": 6.5, "10 pm": 22, "12 am": 0,
		"24:00": 24, "24:01": -1, "13 pm": -1} {
		if got, err := TimeOfDay(text); (err != nil) != (hours < 0) || err == nil && got != hours*Hour {
			t.Errorf("%q is %v ms (%v), want %v hours", text, got, err, hours)
		}
	}
}

func TestDates(t *testing.T) {
	for _, text := range []string{"2027-03-25 14:00", "2027-03-25T15:00+01:00", "25.03.2027 14:00", "3/25/27 2:00 PM",
		"25 Mar 2027 14:00", "March 25, 2027 14:00", "25 marca 2027 14.00"} {
		if got, _, err := Date(text, UnknownOrder); err != nil ||
			!got.Equal(time.Date(2027, 3, 25, 14, 0, 0, 0, time.UTC)) {
			t.Errorf("%q is %v (%v)", text, got, err)
		}
	}
	for text, want := range map[string]error{"03/04/2027": ErrAmbiguousDate, "2027-02-30": ErrUnreadable,
		"25 Smarch 2027": ErrUnreadable} {
		if _, _, err := Date(text, UnknownOrder); !errors.Is(err, want) {
			t.Errorf("%q gives %v, want %v", text, err, want)
		}
	}
}

func TestDays(t *testing.T) {
	for text, want := range map[string]string{"Mon-Fri": "Mon-Fri", "pon – pt": "Mon-Fri",
		"Sat to Mon": "Mon, Sat-Sun", "wed; monday": "Mon, Wed", "daily": "Mon-Sun", "T": ""} {
		if days, _ := Days(text); FormatDays(days) != want {
			t.Errorf("%q is %q, want %q", text, FormatDays(days), want)
		}
	}
}

// FuzzValues gives any text to every parser. Whatever one reads must read the same once it has been written out.
func FuzzValues(f *testing.F) {
	for _, text := range []string{"1 250,5", "1h 30m", "30:00:01.5", "10 pm", "25.03.2027 14:00", "March 25, 2027",
		"2027-03-25T15:00+01:00", "Sat to Mon, wed"} {
		f.Add(text, uint8(0))
	}
	f.Fuzz(func(t *testing.T, text string, convention uint8) {
		text, mark := Clean(text), []Mark{0, '.', ','}[convention%3]
		if x, err := Number(text, mark); err == nil {
			if again, err := Number(FormatNumber(x), '.'); again != x || err != nil {
				t.Errorf("the number %v comes back as %v (%v)", x, again, err)
			}
		}
		if ms, err := Duration(text, mark); err == nil && ms < 1000*Day {
			if again, err := Duration(FormatClock(int64(math.Round(ms))), 0); ms < 0 || math.Abs(again-ms) > 0.51 ||
				err != nil {
				t.Errorf("the duration %v comes back as %v (%v)", ms, again, err)
			}
		}
		if ms, err := TimeOfDay(text); err == nil && (ms < 0 || ms > Day) {
			t.Errorf("%v is no time of day", ms)
		}
		if date, exact, err := Date(text, Order(convention%3)); err == nil && !exact && date.Year() < 10_000 {
			if again, _, err := Date(FormatDate(date), UnknownOrder); !again.Equal(date) || err != nil {
				t.Errorf("the date %v comes back as %v (%v)", date, again, err)
			}
		}
		if days, err := Days(text); err == nil {
			if again, _ := Days(FormatDays(days)); !slices.Equal(again, days) {
				t.Errorf("the days %v come back as %v", days, again)
			}
		}
	})
}
