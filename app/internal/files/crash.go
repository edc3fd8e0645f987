package files

import (
	"fmt"
	"os"
	"runtime/debug"
	"time"

	"flexplan/app/internal/words"
)

// Guard runs work, and turns a panic into an error after writing it to the log.
func Guard(work func() error) (err error) {
	defer func() {
		cause := recover()
		if cause == nil {
			return
		}
		if log, openErr := OpenLog(); openErr == nil {
			_, _ = fmt.Fprintf(log, "%s panic: %v\n%s\n", time.Now().Format(time.RFC3339), cause, debug.Stack())
			_ = log.Close()
		}
		err = words.Fail("Flexplan ran into a fault of its own. Your data is unharmed. "+
			"The details are in %v; please report them.", Home(logName))
	}()
	return work()
}

const logName = "faults.log"

// OpenLog opens the log of faults for appending.
func OpenLog() (*os.File, error) {
	if err := os.MkdirAll(Home(), 0o700); err != nil {
		return nil, err
	}
	return os.OpenFile(Home(logName), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
}
