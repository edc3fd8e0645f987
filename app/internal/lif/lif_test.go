package lif

import (
	"math"
	"strings"
	"testing"
	"time"

	"flexplan/app/internal/samples"
	"flexplan/app/internal/words"
	"flexplan/engine"
)

func TestATrackComesBackAsItWasWritten(t *testing.T) {
	sample, _ := samples.Named("traffic")
	p := sample.Plant(time.Now())
	p.Routes[0].Time, p.Routes[1].OneWay = new(engine.Minute), true
	data, _, err := Write(p, time.Now())
	if err != nil {
		t.Fatal(err)
	}
	track, err := Read(data, p)
	if err != nil || len(track.Notices) > 0 || len(track.Routes) != len(p.Routes) ||
		len(track.Machines) != len(p.Machines) {
		t.Fatalf("%v: %+v", err, track)
	}
	for i, want := range p.Routes {
		if got := track.Routes[i]; got.From != want.From || got.To != want.To || got.OneWay != want.OneWay ||
			(got.Time == nil) != (want.Time == nil) || got.Time != nil && *got.Time != *want.Time {
			t.Errorf("%+v has become %+v", want, got)
		}
	}
	for i, want := range p.Points {
		if got := track.Points[i]; *got.Position != *want.Position || got.Holds != want.Holds ||
			got.Chargers != want.Chargers {
			t.Errorf("%+v has become %+v", want, got)
		}
	}
}

// A quarter of a circle of radius 2, from the lathe's node to one with a number for its ID.
const curved = `{"layouts": [{"nodes": [
	{"nodeId": "n1", "nodePosition": {"x": "2", "y": 0}},
	{"nodeId": 2, "nodePosition": {"x": 0, "y": "2.0"},
	"vehicleTypeNodeProperties": [{"actions": [{"actionType": "startCharging"}]}]}],
	"edges": [{"edgeId": "e", "startNodeId": "n1", "endNodeId": 2, "vehicleTypeEdgeProperties": [{"maxSpeed": "0.5",
	"loadRestriction": {"loaded": false, "unloaded": true},
	"trajectory": {"degree": 2, "knotVector": [0, 0, 0, 1, 1, 1],
	"controlPoints": [{"x": 2, "y": 0}, {"x": 2, "y": 2, "weight": 0.70710678}, {"x": 0, "y": 2}]}}]}],
	"stations": [{"stationId": "s", "stationName": "LATHE", "interactionNodeIds": ["n1"]}]}]}`

func twoMachines() *engine.Plant {
	return &engine.Plant{Machines: []engine.Machine{{Name: "Lathe"}, {Name: "Mill"}}}
}

func TestCurvesStationsAndNumbersAsTextAreRead(t *testing.T) {
	track, err := Read([]byte(curved), twoMachines())
	if err != nil {
		t.Fatal(err)
	}
	if r := track.Routes[0]; r.From != "Lathe" || r.To != "2" || !r.OneWay || math.Abs(*r.Distance-math.Pi) > 0.002 ||
		*r.Time/10 != 628 || track.Points[0].Chargers != 1 {
		t.Errorf("%+v, %v m, %v ms", track, *r.Distance, *r.Time)
	}
	if len(track.Notices) != 2 || !strings.Contains(words.Text(track.Notices[1]), "Mill") {
		t.Errorf("the load restriction and the machine that is left out should be named: %v", track.Notices)
	}
}

func TestAFileThatIsNoTrackIsRefusedWithTheReason(t *testing.T) {
	for text, want := range map[string]string{
		"":               "not JSON",
		"{}":             "no layout",
		`{"layouts": 3}`: "layouts",
		strings.Replace(curved, `"x": "2"`, `"x": "two"`, 1):           "two",
		strings.Replace(curved, `"endNodeId": 2`, `"endNodeId": 3`, 1): "no node",
		strings.Replace(curved, `"nodeId": 2`, `"nodeId": "N1"`, 1):    "ID of its own",
	} {
		if _, err := Read([]byte(text), twoMachines()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
