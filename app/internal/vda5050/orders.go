// Package vda5050 writes a plan's drives as orders of VDA 5050, version 2.1. They are files: nothing is sent.
package vda5050

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"regexp"
	"strconv"
	"time"

	"flexplan/app/internal/lif"
	"flexplan/app/internal/picture"
	"flexplan/app/internal/traffic"
	"flexplan/app/internal/words"
	"flexplan/engine"
)

type order struct {
	HeaderID     int    `json:"headerId"`
	Timestamp    string `json:"timestamp"`
	Version      string `json:"version"`
	Manufacturer string `json:"manufacturer"`
	SerialNumber string `json:"serialNumber"`
	ID           string `json:"orderId"`
	UpdateID     int    `json:"orderUpdateId"`
	Nodes        []node `json:"nodes"`
	Edges        []edge `json:"edges"`
}

type node struct {
	ID          string    `json:"nodeId"`
	Sequence    int       `json:"sequenceId"`
	Description string    `json:"nodeDescription,omitempty"`
	Released    bool      `json:"released"`
	Position    *position `json:"nodePosition,omitempty"`
	Actions     []action  `json:"actions"`
}

type position struct {
	X   float64 `json:"x"`
	Y   float64 `json:"y"`
	Map string  `json:"mapId"`
}

type edge struct {
	ID       string   `json:"edgeId"`
	Sequence int      `json:"sequenceId"`
	Released bool     `json:"released"`
	From     string   `json:"startNodeId"`
	To       string   `json:"endNodeId"`
	Actions  []action `json:"actions"`
}

type action struct {
	Type       string      `json:"actionType"`
	ID         string      `json:"actionId"`
	Blocking   string      `json:"blockingType"`
	Parameters []parameter `json:"actionParameters"`
}

type parameter struct {
	Key   string `json:"key"`
	Value string `json:"value"`
}

// File is one order.
type File struct {
	Name string
	Data []byte
}

// FileName matches the names of those.
var FileName = regexp.MustCompile(`^order-\d{3}-\d{5}\.json$`)

type writer struct {
	plant *engine.Plant
	site  *traffic.Site
}

// Orders returns an order for each trip that has not begun, with the driving and charging that lead to it.
// Their names sort by vehicle, and then in the order in which they are to be sent.
func Orders(s picture.Shown, now time.Time) (files []File, err error) {
	w := writer{s.Model.Plant(), traffic.SiteOf(s.Model.Plant())}
	stopsOf := quickestStops
	if w.plant.HasPaths() {
		stopsOf = plannedStops
	}
	for v, agv := range w.plant.AGVs {
		for i, errand := range errands(stopsOf(s, v)) {
			id := fmt.Sprintf("order-%03d-%05d", v+1, i+1)
			o := order{HeaderID: i, Version: "2.1.0", Manufacturer: "unknown", SerialNumber: agv.Name, ID: id,
				Timestamp: now.UTC().Format(timeLayout), Edges: []edge{}}
			for _, here := range errand {
				w.addStop(&o, here)
			}
			data, err := json.MarshalIndent(o, "", "  ")
			if err != nil {
				return nil, err
			}
			files = append(files, File{id + ".json", append(data, '\n')})
		}
	}
	if len(files) == 0 {
		return nil, words.Fail("The plan has no trips from Now on, so there are no orders to write.")
	}
	return files, nil
}

const timeLayout = "2006-01-02T15:04:05.000Z"

// moment writes a date, or with no Start the seconds since the plan began.
func (w writer) moment(t engine.Time) string {
	if w.plant.Start.IsZero() {
		return strconv.FormatFloat(float64(t)/float64(engine.Second), 'f', -1, 64)
	}
	return w.plant.Date(t).UTC().Format(timeLayout)
}

func (w writer) addStop(o *order, here stop) {
	n := node{ID: here.place, Sequence: 2 * len(o.Nodes), Released: true, Actions: []action{}}
	if len(o.Nodes) > 0 {
		from := o.Nodes[len(o.Nodes)-1].ID
		o.Edges = append(o.Edges, edge{lif.EdgeID(from, n.ID), n.Sequence - 1, true, from, n.ID, []action{}})
	}
	if spot := w.site.Spots[here.place]; w.site.ToScale {
		n.Position = &position{spot.X, spot.Y, lif.MapID}
	}
	if here.stay != nil {
		n.Description = "arrive " + w.moment(here.stay.Arrive)
		if here.stay.Leave < engine.Horizon {
			n.Description += ", leave " + w.moment(here.stay.Leave)
		}
	}
	act := func(kind string, at engine.Time, more ...parameter) {
		id := fmt.Sprintf("%s-%d-%d", o.ID, n.Sequence, len(n.Actions)+1)
		n.Actions = append(n.Actions, action{kind, id, "HARD", append(more, parameter{"plannedTime", w.moment(at)})})
	}
	for _, t := range here.tasks {
		if t.kind == charge {
			act(charge, t.From)
			act("stopCharging", t.To)
			continue
		}
		act(t.kind, t.From, parameter{"stationType", "floor"}, parameter{"stationName", here.place},
			parameter{"loadType", "pallet"}, parameter{"loadId", fmt.Sprintf("%s/%d", t.trip.Job, t.trip.Pallet)})
	}
	o.Nodes = append(o.Nodes, n)
}

// Zipped returns orders as one archive.
func Zipped(files []File) ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, f := range files {
		w, err := archive.Create(f.Name)
		if err != nil {
			return nil, err
		}
		_, _ = w.Write(f.Data) // to memory
	}
	err := archive.Close()
	return out.Bytes(), err
}
