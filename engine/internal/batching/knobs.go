package batching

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
