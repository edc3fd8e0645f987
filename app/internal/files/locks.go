package files

import (
	"os"
	"path/filepath"
	"time"

	"flexplan/app/internal/words"
)

// Locked is the error for a file that another program has open.
type Locked struct{ Path string }

func (l *Locked) Error() string { return l.Unwrap().Error() }

func (l *Locked) Unwrap() error {
	return words.Fail("%v is open in Excel or another program. Close it there, or save under another name.",
		filepath.Base(l.Path))
}

// A virus scanner or an indexer lets go of a file within so long.
const briefHold = 2 * time.Second

// outlast repeats an attempt for as long as a brief hold may be the reason that it fails.
func outlast(attempt func() (held bool)) (held bool) {
	for waited, pause := time.Duration(0), 10*time.Millisecond; ; waited, pause = waited+pause,
		min(2*pause, briefHold/8) {
		if !attempt() {
			return false
		}
		if waited >= briefHold {
			return true
		}
		time.Sleep(pause)
	}
}

// CheckUnlocked returns a Locked error when another program has a file open.
func CheckUnlocked(path string) error {
	if Exists(path) && isHeld(path) {
		return &Locked{path}
	}
	return nil
}

// CheckWritable returns the error that writing a file would give, as far as that can be told without touching it.
func CheckWritable(path string) error {
	file, _, err := beginWriting(path)
	if err != nil {
		return err
	}
	_ = file.Close()
	_ = os.Remove(file.Name())
	return CheckUnlocked(path)
}
