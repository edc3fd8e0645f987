package traffic

import (
	"math"
	"testing"

	"flexplan/engine"
)

// crossing has two pallets swap the ends of a lane, A - P - B, whose two parts take 2 and 6 minutes.
func crossing(t *testing.T) *Traffic {
	p := &engine.Plant{Machines: []engine.Machine{{Name: "A"}, {Name: "B"}}, Points: []engine.Point{{Name: "P"}},
		AGVs: []engine.AGV{{Name: "V1", Start: "A"}, {Name: "V2", Start: "B"}},
		Routes: []engine.Route{{From: "A", To: "P", Time: new(2 * engine.Minute), Distance: new(20.0)},
			{From: "P", To: "B", Time: new(6 * engine.Minute), Distance: new(60.0)}},
		Jobs: []engine.Job{{Name: "There"}, {Name: "Back"}},
		Steps: []engine.Step{{Part: "There", Number: 1, Machine: "A"}, {Part: "There", Number: 2, Machine: "B"},
			{Part: "Back", Number: 1, Machine: "B"}, {Part: "Back", Number: 2, Machine: "A"}}}
	model, err := engine.Compile(p)
	if err != nil {
		t.Fatal(err)
	}
	result, err := model.Schedule(t.Context(), engine.Options{Search: engine.Search{Iterations: 1000, Threads: 1}})
	if err != nil {
		t.Fatal(err)
	}
	return Of(model, result.Plan, model.Analyse(result.Plan))
}

func TestAVehicleFollowsItsPath(t *testing.T) {
	traffic := crossing(t)
	if at := traffic.At(0, 5*engine.Minute); at.From != "P" || at.To != "B" || math.Abs(at.Share-0.5) > 1e-6 {
		t.Errorf("after 5 minutes V1 is at %+v, want half way from P to B", at)
	}
	if all, empty := traffic.Metres(0); all != 80 || empty != 0 || traffic.Passes()[SegmentOf("P", "A")] != 2 {
		t.Errorf("V1 drives %v m, %v of them empty; the passes are %v", all, empty, traffic.Passes())
	}
}

func TestVehiclesMeetHeadOnHalfWay(t *testing.T) {
	meetings := crossing(t).Meetings()
	if len(meetings) != 1 || meetings[0].Segment != SegmentOf("P", "B") ||
		math.Abs(float64(meetings[0].At-4*engine.Minute)) > 1 {
		t.Errorf("the meetings are %+v, want one between P and B after 4 minutes", meetings)
	}
}

func TestAPlantWithNoCoordinatesIsDrawnByItsTravelTimes(t *testing.T) {
	site := crossing(t).Site
	if near, far := site.Spots["A"].Distance(site.Spots["P"]),
		site.Spots["P"].Distance(site.Spots["B"]); site.ToScale || near == 0 || far < 1.5*near {
		t.Errorf("2 minutes are drawn as %v, and 6 as %v", near, far)
	}
}
