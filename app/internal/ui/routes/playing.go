package routes

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"flexplan/app/internal/report"
	"flexplan/engine"
)

// How many times faster than life the plan can be played.
var speeds = []float64{1, 10, 60, 300, 1800, 10_000}

// Leave stops the playing when the tab goes out of view.
func (t *Tab) Leave() {
	if t.animation != nil {
		t.togglePlay()
	}
}

func (t *Tab) togglePlay() {
	if t.animation != nil {
		t.animation.Stop()
		t.animation = nil
		t.play.SetIcon(theme.MediaPlayIcon())
		return
	}
	if float64(t.now()) >= t.slider.Max {
		t.MoveCursor(0)
	}
	last := time.Now()
	t.animation = &fyne.Animation{Duration: time.Second, RepeatCount: fyne.AnimationRepeatForever, Tick: func(float32) {
		if elapsed := time.Since(last); elapsed >= 30*time.Millisecond && t.animation != nil {
			last = time.Now()
			t.advance(engine.Time(elapsed.Seconds() * speeds[t.speed.SelectedIndex()] * float64(engine.Second)))
		}
	}}
	t.play.SetIcon(theme.MediaPauseIcon())
	t.animation.Start()
}

// advance plays on, skipping the time in which nothing works.
func (t *Tab) advance(by engine.Time) {
	now, wakes := t.now()+by, engine.Time(t.slider.Max)
	for _, name := range report.ResourceNames(t.routes.Model.Plant()) {
		off := t.routes.Model.TimeOff(name, engine.Span{From: now, To: now + 30*engine.Day})
		if len(off) == 0 || off[0].From > now {
			wakes = min(now, wakes)
			break
		}
		wakes = min(wakes, off[0].To)
	}
	t.MoveCursor(wakes)
	if float64(wakes) >= t.slider.Max {
		t.togglePlay()
	}
}
