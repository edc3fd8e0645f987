package desk

import (
	"context"
	"errors"
	"sync"
	"time"

	"flexplan/app/internal/files"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/importers"
)

// Task is long work that shows progress and can be stopped. One runs at a time.
type Task struct {
	Name    string
	Began   time.Time
	Length  time.Duration // 0 when it is not known
	Context context.Context

	desk   *Desk
	cancel context.CancelFunc
}

// Task returns the task that is running, or nil.
func (d *Desk) Task() *Task { return d.task }

// Run does work in the background as the one task, in place of any other. The function that the work returns is
// then called on the window's goroutine, unless the task was interrupted. An error is shown.
// It waits for the edits made so far, so a caller that reads the state for it must itself wait with InTurn.
func (d *Desk) Run(name string, length time.Duration, work func(*Task) (then func(), err error)) {
	d.InTurn(func() { d.run(name, length, work) })
}

func (d *Desk) run(name string, length time.Duration, work func(*Task) (then func(), err error)) {
	d.Interrupt()
	t := &Task{Name: name, Began: time.Now(), Length: length, desk: d}
	t.Context, t.cancel = context.WithCancel(context.Background())
	d.task = t
	d.Watch(TaskChanged)
	d.Go(name, func() (func(), error) {
		var then func()
		err := files.Guard(func() (err error) {
			then, err = work(t)
			return err
		})
		stopped := t.Context.Err() != nil
		return func() {
			if d.task != t {
				return
			}
			d.Interrupt()
			switch {
			case err != nil && stopped && isStop(err):
				d.Say(words.T("Stopped before there was a result."))
			case err != nil:
				d.Say("")
				d.ShowError(name, err)
			case then != nil:
				then()
			}
		}, nil
	})
}

// isStop tells the engine's answer to being stopped early from a fault, such as a full disk.
func isStop(err error) bool {
	return errors.Is(err, context.Canceled) || errors.As(err, new(engine.Problems)) ||
		errors.As(err, new(importers.Problems))
}

// Stop asks the task to end with the best that it has, and gives up the edits that replan.
func (d *Desk) Stop() {
	if d.task != nil {
		d.task.cancel()
	}
	d.stopEdits()
}

// Interrupt ends the task, and ignores whatever it has yet to report.
func (d *Desk) Interrupt() {
	if d.task != nil {
		d.task.cancel()
		d.task = nil
		d.Watch(TaskChanged)
	}
}

// Show runs a function on the window's goroutine if the task is then still the one. It may be called from any
// goroutine.
func (t *Task) Show(update func()) {
	t.desk.Post(func() {
		if t.desk.task == t {
			update()
		}
	})
}

// Go does short work in the background, and calls the function that it returns on the window's goroutine.
// An error or a panic is shown under the title.
func (d *Desk) Go(title string, work func() (then func(), err error)) {
	d.background++
	go func() {
		var then func()
		err := files.Guard(func() (err error) {
			then, err = work()
			return err
		})
		d.Post(func() {
			d.background--
			if err != nil {
				d.ShowError(title, err)
			} else if then != nil {
				then()
			}
		})
	}()
}

// Idle reports whether nothing is going on in the background.
func (d *Desk) Idle() bool { return d.background == 0 }

// Latest does background work of which only the newest request matters, such as a preview that follows the pointer.
type Latest struct {
	running bool
	next    func() func()
}

// Go starts the work, or keeps it until what is running ends. A result is dropped if a newer request is waiting by
// then.
func (l *Latest) Go(d *Desk, work func() (then func())) {
	l.next = work
	if l.running {
		return
	}
	l.running, l.next = true, nil
	d.Go("", func() (func(), error) {
		var then func()
		err := files.Guard(func() error {
			then = work()
			return nil
		})
		return func() {
			l.running = false
			switch {
			case l.next != nil:
				l.Go(d, l.next)
			case err != nil:
				d.ShowError("", err)
			case then != nil:
				then()
			}
		}, nil
	})
}

// Follow passes a search's news on to prepare, which runs beside the search and returns what to do in the window.
// News that comes too fast is skipped, so that showing it never takes more than about a tenth of one core.
// Call end once the search is over.
func Follow[T any](t *Task, prepare func(T) func()) (offer func(T), end func()) {
	news, over := make(chan T, 1), make(chan struct{})
	var follower sync.WaitGroup
	follower.Go(func() {
		for {
			select {
			case <-over:
				return
			case item := <-news:
				began := time.Now()
				// A fault here shows again, and is reported, when the final result is prepared.
				_ = files.Guard(func() error {
					t.Show(prepare(item))
					return nil
				})
				select {
				case <-over:
				case <-time.After(max(150*time.Millisecond, 12*time.Since(began))):
				}
			}
		}
	})
	return func(item T) {
			select {
			case <-news:
			default:
			}
			news <- item
		}, func() {
			close(over)
			follower.Wait()
		}
}

// Search returns how to search for a question: with the time chosen in the toolbar and the method chosen under
// Advanced.
func (d *Desk) Search(q engine.Question) engine.Search {
	s := d.Methods[q]
	s.Time, s.Seed = d.Preferences.Budget(), uint64(time.Now().UnixNano())
	if d.Adjust != nil {
		d.Adjust(&s)
	}
	return s
}
