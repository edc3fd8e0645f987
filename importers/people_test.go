package importers_test

import (
	"strings"
	"testing"
)

const (
	crewed = "Operations\nJob|Step|Machine|Time|Crew\nJ1|1|Saw|6|hands\nJ2|1|Mill|4|Hands"
	hands  = "Crews\nCrew|People\nHands|1"
)

func TestPeopleFixturesAndAssembliesAreReadUnderOtherHeadings(t *testing.T) {
	const apart = "Operations\nJob|Step|Machine|Time\nJ1|1|Saw|6\nJ2|1|Mill|4"
	for name, sheets := range map[string][]string{
		"our own": {crewed, hands},
		"teams":   {strings.Replace(crewed, "Crew", "Skill", 1), "Teams\nTeam|Headcount\nHands|1"},
		"Polish":  {strings.Replace(crewed, "Crew", "Brygada", 1), "Brygady\nBrygada|Liczba osób\nHands|1"},
		"moulds":  {strings.Replace(crewed, "Crew", "Mould", 1), "Moulds\nMould|Qty\nHands|1"},
		"depends": {apart, "Jobs\nJob|Depends on\nJ1\nJ2|j1"},
		"cooling": {"Operations\nJob|Step|Machine|Time|Cooling time\nJ1|1|Saw|2|4\nJ1|2|Mill|4"},
	} {
		t.Run(name, func(t *testing.T) {
			book := read(t, bytesOf(t, spreadsheet(t, append(sheets, machines)...)))
			wantMakespan(t, book, 10)
			if format := read(t, saved(t, book)).Setting("Format"); format != "2" {
				t.Errorf("it is saved as format %s", format)
			}
		})
	}
}

func TestAColumnOfHerOwnUnderANewNameIsLeftOutWithANotice(t *testing.T) {
	const own = "Operations\nJob|Step|Machine|Time|Crew|People\nJ1|1|Saw|6|night|3\nJ2|1|Mill|4|day|2"
	book := read(t, bytesOf(t, spreadsheet(t, machines, own)))
	for range 2 {
		wantMakespan(t, book, 6)
		if problems := book.Interpret().Problems; !strings.Contains(problems.Error(), "left out") {
			t.Errorf("the problems are %v", problems)
		}
		book = read(t, saved(t, book))
	}
}

func TestMistakesInTheNewRulesNameTheirCells(t *testing.T) {
	for want, sheets := range map[string][]string{
		"Operations E2": {strings.Replace(crewed, "hands", "Hnads", 1), hands},
		"Jobs B3":       {operations, "Jobs\nJob|After\nJ1|J2\nJ2|J1"},
		"Crews C2":      {crewed, "Crews\nCrew|People|Shift\nHands|1|Night"},
	} {
		book := read(t, bytesOf(t, spreadsheet(t, append(sheets, machines)...)))
		if mistakes := book.Interpret().Problems.Mistakes(); !strings.Contains(mistakes.Error(), want) {
			t.Errorf("got %v, want a mistake in %s", mistakes, want)
		}
	}
}
