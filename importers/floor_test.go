package importers_test

import (
	"strings"
	"testing"
)

const (
	twoPallets = "Operations\nJob|Step|Machine|Time\nJ1|1|Saw|1\nJ1|2|Mill|4\nJ2|1|Saw|1\nJ2|2|Mill|4"
	sawToMill  = "From|To|Time\nSaw|Mill|2"
)

func TestBuffersAndBatteriesAreReadUnderOtherHeadings(t *testing.T) {
	// The flat vehicle charges 8 minutes for each trip and the way home: the second pallet comes at 22, and takes 4.
	book := read(t, bytesOf(t, spreadsheet(t, twoPallets, "Routes\n"+sawToMill,
		"Machines\nMachine|Buffer size|Charging stations\nSaw||1\nMill|0",
		"AGVs\nAGV|Start|Akumulator|Czas ładowania|State of charge\nV|Saw|10|20|0")))
	wantMakespan(t, book, 26)
	if p := book.Interpret().Plant; !p.HasBuffers() || read(t, saved(t, book)).Setting("Format") != "2" {
		t.Errorf("the buffer or the format is lost: %+v", p.Machines)
	}
}

func TestHerOwnPathsAndChargesAreNotTakenForAPlans(t *testing.T) {
	book := read(t, bytesOf(t, spreadsheet(t, machines, twoPallets, "Paths\n"+sawToMill,
		"Charges\nCustomer|Start|End|Fee\nAcme|1|2|30")))
	for range 2 {
		wantMakespan(t, book, 11)
		if book.Table("Charges").Len()+book.Table("Paths").Len() > 0 {
			t.Fatal("her sheets are read as results")
		}
		book = read(t, saved(t, book))
	}
}

func TestMistakesInTheRulesOfTheFloorNameTheirCells(t *testing.T) {
	const reserved = "Settings\nSetting|Value\nTraffic|reserved"
	for want, sheets := range map[string][]string{
		"AGVs C2":     {"AGVs\nAGV|Battery|Charge time\nV|10|0", "Points\nPoint|Chargers\nP|1"},
		"Points B2":   {reserved, "Points\nPoint|Holds\nP|0"},
		"Settings B3": {reserved + "\nHeadway|0\nFormat|2"},
	} {
		book := read(t, bytesOf(t, spreadsheet(t, append(sheets, machines, twoPallets)...)))
		if mistakes := book.Interpret().Problems.Mistakes(); !strings.Contains(mistakes.Error(), want) {
			t.Errorf("got %v, want a mistake in %s", mistakes, want)
		}
	}
}
