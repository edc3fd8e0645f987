package desk

import (
	"encoding/json"
	"slices"
	"time"

	"flexplan/app/internal/files"
	"flexplan/app/internal/words"
)

// Preferences are what the window remembers from one start to the next.
type Preferences struct {
	Width    float32  `json:"width"`
	Height   float32  `json:"height"`
	Theme    string   `json:"theme"`    // light, dark, or empty to follow the system
	Language string   `json:"language"` // empty to follow the system
	Seconds  float64  `json:"seconds"`  // for a search
	Letter   bool     `json:"letter"`
	Recent   []string `json:"recent"`
}

const (
	preferencesName = "preferences.json"
	mostRecent      = 8
)

// LoadPreferences returns the saved preferences, or the defaults.
func LoadPreferences() *Preferences {
	p := &Preferences{Width: 1280, Height: 720, Seconds: 10, Letter: words.Formats().Letter}
	if data, err := files.Read(files.Home(preferencesName)); err == nil {
		_ = json.Unmarshal(data, p) // what cannot be read keeps its default
	}
	p.Width, p.Height = min(max(p.Width, 800), 8000), min(max(p.Height, 500), 5000)
	return p
}

// Save writes the preferences. They are a convenience, so a failure is passed over.
func (p *Preferences) Save() {
	if data, err := json.MarshalIndent(p, "", "  "); err == nil {
		_ = files.Keep(files.Home(preferencesName), data)
	}
}

// Budget returns the time for a search.
func (p *Preferences) Budget() time.Duration {
	return time.Duration(min(max(p.Seconds, 0.1), 86400) * float64(time.Second))
}

// Remember puts a file at the top of the recent ones.
func (p *Preferences) Remember(path string) {
	others := slices.DeleteFunc(p.Recent, func(other string) bool { return other == path })
	p.Recent = append([]string{path}, others[:min(len(others), mostRecent-1)]...)
	p.Save()
}
