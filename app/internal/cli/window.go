package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"github.com/spf13/pflag"

	"flexplan/app/internal/files"
	"flexplan/app/internal/words"
)

func defineWindow(flags *pflag.FlagSet) func(*call) error {
	sample := flags.String("sample", "", words.T("open the sample `NAME`: %v", sampleNames()))
	return func(c *call) error {
		if c.path != "" && filepath.Ext(c.path) == "" && !files.Exists(c.path) {
			return misuse("“%v” is not a command.", c.path)
		}
		if c.path != "" && *sample != "" {
			return misuse("Choose one of %v and %v.", "FILE", "--sample")
		}
		if _, err := sampleNamed(*sample); *sample != "" && err != nil {
			return err
		}
		reason := words.T("This build of Flexplan has no window.")
		if c.window != nil {
			err := c.window(c.path, *sample)
			if !errors.Is(err, ErrNoDisplay) {
				return err
			}
			reason = words.T("There is no display to open the window on.")
		}
		if *sample == "" {
			return misuse("%v To plan in the terminal, use: flexplan schedule FILE", reason)
		}
		c.warn(reason + " " + words.T("Planning the sample in the terminal."))
		return c.planSample(*sample)
	}
}

// planSample stands in for the window: it plans a sample and saves it in the current folder, under a name that is free.
func (c *call) planSample(name string) error {
	sample, _ := sampleNamed(name)
	w, err := c.interpret(sample.Book(time.Now()))
	if err != nil {
		return err
	}
	s := &scheduleFlags{searchFlags: defineSearch(pflag.NewFlagSet("", pflag.ContinueOnError))}
	s.time, s.out = timeFlag(3*time.Second), name+"-plan.xlsx"
	for n := 2; files.Exists(s.out); n++ {
		s.out = fmt.Sprintf("%s-plan-%d.xlsx", name, n)
	}
	defer c.catchInterrupt()()
	return c.schedule(w, s)
}
