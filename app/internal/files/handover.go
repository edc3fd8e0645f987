package files

import (
	"os"
	"path/filepath"
	"time"

	"flexplan/app/internal/words"
)

// HandOver gives a PDF to the system's default printer or, if asked or if there is none, to its viewer.
// It reports whether the printer took it. The file gets a name of Flexplan's own, so no user's text reaches a command
// line.
func HandOver(pdf []byte, toPrinter bool) (printed bool, err error) {
	folder, err := filepath.Abs(Home("printed"))
	if err != nil {
		return false, explain(folder, err)
	}
	// The viewer needs the file after Flexplan is done with it, so old ones are cleared on a later day.
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > 24*time.Hour {
			_ = os.Remove(filepath.Join(folder, entry.Name()))
		}
	}
	path := filepath.Join(folder, time.Now().Format("schedule-20060102-150405.000")+".pdf")
	if err := Keep(path, pdf); err != nil {
		return false, err
	}
	if toPrinter && sendToPrinter(path) == nil {
		return true, nil
	}
	if openInViewer(path) != nil {
		return false, words.Fail("No printer or PDF viewer took the pages. They are saved as %v.", path)
	}
	return false, nil
}
