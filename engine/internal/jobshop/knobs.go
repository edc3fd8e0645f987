package jobshop

import (
	"os"
	"strconv"
	"strings"
)

var knobs = func() map[string]float64 {
	m := map[string]float64{}
	for _, kv := range strings.Fields(os.Getenv("KNOBS")) {
		k, v, _ := strings.Cut(kv, "=")
		m[k], _ = strconv.ParseFloat(v, 64)
	}
	return m
}()

func knob(name string, value float64) float64 {
	if len(knobs) == 0 {
		return value
	}
	if v, ok := knobs[name]; ok {
		return v
	}
	return value
}

func knobInt(name string, value int) int { return int(knob(name, float64(value))) }

var kLonger, kReach, kTenure, kTenure2, kNoTransfer = knob("LONGER", 0.2), knobInt("REACH", 3), knobInt("TENURE", 6), knobInt("TENURE2", 6), knob("NOTR", 0) > 0
var kEnds, kNoMach = uint64(knob("ENDS", 100)), knob("NOMACH", 0) > 0
var kNeutral, kLambda, kVTen = knob("NEUTRAL", 0) > 0, knob("LAMBDA", 0), knob("VTEN", 1)
