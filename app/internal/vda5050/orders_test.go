package vda5050

import (
	"encoding/json"
	"testing"
	"time"

	"flexplan/app/internal/picture"
	"flexplan/app/internal/samples"
	"flexplan/engine"
)

func planned(t *testing.T, name string, now engine.Time) picture.Shown {
	sample, _ := samples.Named(name)
	p := sample.Plant(time.Date(2027, 3, 1, 0, 0, 0, 0, time.UTC))
	result, err := engine.Schedule(t.Context(), p, engine.Options{Search: engine.Search{Iterations: 1, Threads: 1}})
	if err != nil {
		t.Fatal(err)
	}
	p.Now = now
	model, err := engine.Compile(p)
	if err != nil {
		t.Fatal(err)
	}
	return picture.Show(model, result.Plan)
}

func TestOrdersJoinUpAndHaveEveryTripAndCharge(t *testing.T) {
	for _, s := range []picture.Shown{planned(t, "traffic", 0), planned(t, "traffic", engine.Hour),
		planned(t, "job-shop", engine.Hour)} {
		files, err := Orders(s, time.Now())
		if err != nil {
			t.Fatal(err)
		}
		counts, ends, now := map[string]int{}, map[string]string{}, s.Model.Plant().Now
		for _, file := range files {
			var o order
			if err := json.Unmarshal(file.Data, &o); err != nil || !FileName.MatchString(file.Name) ||
				len(o.Edges) != len(o.Nodes)-1 {
				t.Fatalf("%s: %v", file.Name, err)
			}
			if end, known := ends[o.SerialNumber]; known && end != o.Nodes[0].ID {
				t.Errorf("%s begins at %s, and the vehicle is at %s", file.Name, o.Nodes[0].ID, end)
			}
			for i, n := range o.Nodes {
				if n.Sequence != 2*i || i > 0 && (o.Edges[i-1].Sequence != 2*i-1 || o.Edges[i-1].To != n.ID) {
					t.Errorf("%s is out of sequence at %s", file.Name, n.ID)
				}
				for _, a := range n.Actions {
					counts[a.Type]++
				}
				ends[o.SerialNumber] = n.ID
			}
		}
		for _, trip := range s.Plan.Trips {
			if trip.Start >= now {
				counts[pick], counts[drop] = counts[pick]-1, counts[drop]-1
			}
		}
		for _, c := range s.Plan.Charges {
			if c.End > now {
				counts[charge]--
			}
		}
		if counts[pick] != 0 || counts[drop] != 0 || counts[charge] != 0 {
			t.Errorf("%s has too many or too few actions: %v", s.Model.Plant().Name, counts)
		}
	}
}
