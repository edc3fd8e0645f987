package lif

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"flexplan/app/internal/traffic"
	"flexplan/app/internal/words"
	"flexplan/engine"
)

// MapID names the one floor in what Flexplan writes.
const MapID = "hall"

const vehicleType = "AGV"

// Write returns a plant's guide path, with a station for each machine.
func Write(p *engine.Plant, now time.Time) (data []byte, notices []engine.Text, err error) {
	routes := slices.DeleteFunc(slices.Clone(p.Routes), func(r engine.Route) bool { return r.Job != "" })
	if len(routes) == 0 {
		return nil, nil, words.Fail("The plant has no guide path. Fill in Routes, or make one on the Layout tab.")
	}
	site, l := traffic.SiteOf(p), layout{ID: MapID, Version: "1", Stations: []station{}}
	if !site.ToScale {
		notices = append(notices,
			engine.Say("Not all places have X and Y, so the positions are worked out and not to scale."))
	}
	for _, m := range p.Machines {
		l.Nodes = append(l.Nodes, nodeOf(site, m.Name, m.Chargers, "pick", "drop"))
		l.Stations = append(l.Stations, station{text(m.Name), text(m.Name), []text{text(m.Name)}})
	}
	for _, point := range p.Points {
		l.Nodes = append(l.Nodes, nodeOf(site, point.Name, point.Chargers))
	}
	l.Edges = edgesOf(site, routes)
	about := meta{cmp.Or(p.Name, "Flexplan"), "Flexplan", now.UTC().Format(time.RFC3339), "1.0.0"}
	data, err = json.MarshalIndent(file{about, []layout{l}}, "", "  ")
	return append(data, '\n'), notices, err
}

func nodeOf(site *traffic.Site, name string, chargers int, actions ...string) node {
	if chargers > 0 {
		actions = append(actions, "startCharging", "stopCharging")
	}
	property := nodeProperty{Type: vehicleType}
	for _, kind := range actions {
		property.Actions = append(property.Actions, action{kind, "CONDITIONAL", "HARD"})
	}
	at := &position{X: number(site.Spots[name].X), Y: number(site.Spots[name].Y)}
	return node{ID: text(name), Map: MapID, Position: at, Vehicles: []nodeProperty{property}}
}

// EdgeID names one direction of a route.
func EdgeID(from, to string) string { return fmt.Sprintf("%s > %s", from, to) }

// edgesOf gives a route's time, where it has one, as a speed limit.
func edgesOf(site *traffic.Site, routes []engine.Route) (edges []edge) {
	laid := map[[2]string]bool{}
	add := func(from, to string, r engine.Route) {
		if laid[[2]string{from, to}] || from == to {
			return
		}
		property := edgeProperty{Type: vehicleType, Rotates: true}
		if r.Time != nil && *r.Time > 0 {
			metres := site.Spots[from].Distance(site.Spots[to])
			property.MaxSpeed = number(metres * float64(engine.Second) / float64(*r.Time))
		}
		laid[[2]string{from, to}] = true
		edges = append(edges, edge{text(EdgeID(from, to)), text(from), text(to), []edgeProperty{property}})
	}
	for _, r := range routes {
		add(r.From, r.To, r)
	}
	for _, r := range routes {
		if !r.OneWay {
			add(r.To, r.From, r)
		}
	}
	return edges
}
