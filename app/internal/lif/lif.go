// Package lif reads and writes guide paths in the VDMA's Layout Interchange Format.
package lif

import (
	"encoding/json"
	"math"
	"strconv"
	"strings"

	"flexplan/app/internal/words"
)

type file struct {
	Meta    meta     `json:"metaInformation"`
	Layouts []layout `json:"layouts"`
}

type meta struct {
	Project string `json:"projectIdentification"`
	Creator string `json:"creator"`
	Time    string `json:"exportTimestamp"`
	Version string `json:"lifVersion"`
}

type layout struct {
	ID       text      `json:"layoutId"`
	Version  text      `json:"layoutVersion"`
	Nodes    []node    `json:"nodes"`
	Edges    []edge    `json:"edges"`
	Stations []station `json:"stations"`
}

type node struct {
	ID       text           `json:"nodeId"`
	Name     text           `json:"nodeName,omitempty"`
	Map      text           `json:"mapId"`
	Position *position      `json:"nodePosition"`
	Vehicles []nodeProperty `json:"vehicleTypeNodeProperties"`
}

type position struct {
	X      number  `json:"x"`
	Y      number  `json:"y"`
	Weight *number `json:"weight,omitempty"` // of a control point
}

type nodeProperty struct {
	Type    text     `json:"vehicleTypeId"`
	Actions []action `json:"actions,omitempty"`
}

type action struct {
	Type        string `json:"actionType"`
	Requirement string `json:"requirementType"`
	Blocking    string `json:"blockingType"`
}

type edge struct {
	ID       text           `json:"edgeId"`
	From     text           `json:"startNodeId"`
	To       text           `json:"endNodeId"`
	Vehicles []edgeProperty `json:"vehicleTypeEdgeProperties"`
}

type edgeProperty struct {
	Type       text        `json:"vehicleTypeId"`
	Rotates    bool        `json:"rotationAllowed"`
	MaxSpeed   number      `json:"maxSpeed,omitempty"`
	Load       *loadRule   `json:"loadRestriction,omitempty"`
	Trajectory *trajectory `json:"trajectory,omitempty"`
}

type loadRule struct {
	Unloaded bool `json:"unloaded"`
	Loaded   bool `json:"loaded"`
}

type station struct {
	ID    text   `json:"stationId"`
	Name  text   `json:"stationName"`
	Nodes []text `json:"interactionNodeIds"`
}

// number may be written as text, as it is in the standard's own examples.
type number float64

func (n *number) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	x, err := strconv.ParseFloat(strings.Trim(string(data), `" `), 64)
	if err != nil || !(math.Abs(x) < 1e9) {
		return words.Fail("The track has %v where a number should be. Correct it in the file.", string(data))
	}
	*n = number(x)
	return nil
}

// text may be written as a number.
type text string

func (t *text) UnmarshalJSON(data []byte) error {
	var digits json.Number
	if data[0] != '"' && json.Unmarshal(data, &digits) == nil {
		*t = text(digits)
		return nil
	}
	return json.Unmarshal(data, (*string)(t))
}
