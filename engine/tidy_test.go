package engine_test

import (
	"slices"
	"testing"

	"flexplan/engine"
)

func due(p *plant, minutes ...engine.Time) *plant {
	for j, m := range minutes {
		p.Jobs[j].Due = new(m * minute)
	}
	return p
}

func jobsOn(x *plan, machine string) (jobs []string) {
	for _, op := range x.Operations {
		if op.Machine == machine {
			jobs = append(jobs, op.Job)
		}
	}
	return jobs
}

// With J1 first, J2 and the plan end at 12, which leaves J2 4 to spare. With J2 first, it has 5 and the plan ends at
// 21.
func TestAMarginComesBeforeTheMakespan(t *testing.T) {
	for margin, want := range map[engine.Time]engine.Time{0: 12, 5: 21} {
		p := due(shop("J1: A 1, B 10", "J2: A 10, B 1"), 100, 16)
		p.Margin = margin * minute
		wantMinutes(t, "the makespan", schedule(t, p).End(), want)
	}
}

func TestAMarginNeverCostsLateness(t *testing.T) {
	p := due(shop("J1: A 10", "J2: A 10"), 10, 21)
	p.Margin, p.Jobs[1].Priority = 10*minute, new(100.0)
	wantMinutes(t, "the end of J1", operation(schedule(t, p), "J1", 1).End, 10)
}

func TestTheSoonerDueGoesFirstWhereThatCostsNothing(t *testing.T) {
	p := due(shop("J1: A 10, B 10", "J2: A 10, B 10", "J3: A 10, B 10"), 300, 200, 100)
	p.Objective = engine.Makespan
	x := schedule(t, p)
	for _, machine := range []string{"A", "B"} {
		if got := jobsOn(x, machine); !slices.Equal(got, []string{"J3", "J2", "J1"}) {
			t.Errorf("%s runs %v", machine, got)
		}
	}
	// With J2 first the plan would end at 21, not 12.
	x = schedule(t, due(shop("J1: A 1, B 10", "J2: A 10, B 1"), 200, 100))
	wantMinutes(t, "the makespan", x.End(), 12)
}

// The long job on B decides the makespan, so any order on A is as good. One changeover is enough.
func TestNoChangeoverIsNeedless(t *testing.T) {
	p := due(shop("J1: A 5", "J2: A 5", "J3: A 5", "J4: A 5", "J5: B 500"), 600, 700, 800, 900)
	p.Jobs[1].Family, p.Jobs[3].Family = "Y", "Y"
	from := schedule(t, p)
	p.Changeovers = []engine.Changeover{{Machine: "A", From: "*", To: "*", Time: minute}}
	got := jobsOn(replan(t, p, engine.Options{From: from}).Plan, "A")
	if !slices.Equal(got, []string{"J1", "J3", "J2", "J4"}) {
		t.Errorf("A runs %v", got)
	}
}

func TestAJobThatIsLateEvenAloneIsSaidToBe(t *testing.T) {
	// J1's three pallets pass A by 30, and the last leaves B at 35. J2 alone would end at 10.
	p := due(shop("J1: A 10, B 5", "J2: A 10"), 30, 10)
	p.Jobs[0].Quantity, p.Jobs[0].PerPallet, p.Jobs[0].Priority = 3, 1, new(9.0)
	analysis := compile(t, p).Analyse(schedule(t, p))
	earliest, is := analysis.Hopeless("J1")
	wantMinutes(t, "the earliest end", earliest, 35)
	if _, too := analysis.Hopeless("J2"); !is || too || analysis.Jobs[1].Late == 0 {
		t.Errorf("J1 is hopeless: %v, and J2, which is %v late: %v", is, analysis.Jobs[1].Late, too)
	}
}
