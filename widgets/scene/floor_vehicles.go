package scene

import "slices"

func (d *floorPainter) drawVehicles() {
	for _, v := range d.Vehicles {
		at, edge := v.Spot(d.Lens, d.size), d.Ink
		if v.Selected {
			edge = d.Accent
			disc(d, at, 1.1*d.size, Faded(d.Accent, 0.4))
		}
		if v.HeldUp {
			disc(d, at, d.size, blockColour)
		}
		disc(d, at, 0.72*d.size, edge)
		disc(d, at, 0.55*d.size, d.Background)
		if v.Load != nil {
			disc(d, at, 0.55*d.size, *v.Load)
		}
		if v.Charging {
			bolt(d, at, 0.5*d.size, chargeColour)
		}
		d.drawBattery(v.Battery, at)
		d.labels = append(d.labels, Rect{X: at.X, Y: at.Y}.Inset(-0.72*d.size))
	}
	for i := range d.Machines {
		d.labels = append(d.labels, d.Area(d.Machines[i].Rect))
	}
	for _, v := range d.Vehicles {
		at, font := v.Spot(d.Lens, d.size), Font{Size: 0.85 * d.size, Bold: true}
		aside := d.Width(v.Name, font)/2/d.size + 1
		for _, by := range []Point{{0, -1.4}, {0, 1.4}, {0, -1.9}, {0, 1.9}, {aside, 0}, {-aside, 0},
			{aside, -0.7}, {-aside, -0.7}, {aside, 0.7}, {-aside, 0.7}, {0, -2.5}, {0, 2.5},
			{0, -3.6}, {0, 3.6}} {
			if v.Name == "" || d.tag(Point{at.X + by.X*d.size, at.Y + by.Y*d.size}, v.Name, font, d.Ink) {
				break
			}
		}
	}
}

// drawBattery draws a gauge under a vehicle, or above it where a machine is there.
func (d *floorPainter) drawBattery(level *float64, at Point) {
	const low = 0.2
	if level == nil {
		return
	}
	gauge, colour := Rect{at.X - 0.7*d.size, at.Y + 0.82*d.size, 1.4 * d.size, 0.42 * d.size}, chargeColour
	if slices.ContainsFunc(d.Machines, func(m Block) bool { return !gauge.Within(d.Area(m.Rect)).empty() }) {
		gauge.Y = at.Y - 0.82*d.size - gauge.H
	}
	if *level < low {
		colour = d.Alarm
	}
	d.Fill(gauge, d.Background)
	d.Fill(Rect{gauge.X, gauge.Y, gauge.W * *level, gauge.H}, colour)
	Outline(d, gauge, d.hair, d.Ink)
	d.labels = append(d.labels, gauge)
}

func (d *floorPainter) drawStops() {
	font := Font{Size: 0.8 * d.size}
	for _, stop := range d.Stops {
		at := d.At(stop.At)
		if stop.Charger {
			sign := Point{at.X - 1.5*d.size, at.Y}
			disc(d, sign, 0.65*d.size, chargeColour)
			bolt(d, sign, 0.48*d.size, RGB(0xffffff))
			d.labels = append(d.labels, Rect{X: sign.X, Y: sign.Y}.Inset(-0.65*d.size))
		}
		if stop.Name != "" {
			d.tag(Point{at.X - d.Width(stop.Name, font)/2 - 0.7*d.size, at.Y + 1.3*d.size}, stop.Name, font, d.Faint)
		}
	}
}
