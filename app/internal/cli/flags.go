package cli

import (
	"errors"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"flexplan/app/internal/region"
	"flexplan/app/internal/words"
	"flexplan/engine"
)

const defaultTime = 10 * time.Second

// searchFlags are the flags of every command that searches.
type searchFlags struct {
	set        *pflag.FlagSet
	time       timeFlag
	iterations int64
	seed       int64
	threads    int
	method     string
	parameters map[string]string
	out        string
	json       bool
}

// timeFlag is a duration that may also be a plain number of seconds.
type timeFlag time.Duration

func (t *timeFlag) String() string { return time.Duration(*t).String() }

func (*timeFlag) Type() string { return "duration" }

func (t *timeFlag) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	length, err := time.ParseDuration(text)
	if err == nil && length <= 0 {
		return errors.New("not positive")
	}
	*t = timeFlag(length)
	return err
}

func defineBudget(flags *pflag.FlagSet) *searchFlags {
	s := &searchFlags{set: flags, time: timeFlag(defaultTime)}
	flags.Var(&s.time, "time", words.T("wall-clock time for the whole command, such as 500ms, 10s or 2m"))
	flags.Int64Var(&s.iterations, "iterations",
		0, words.T("stop after `N` tries on each thread; the same seed, threads and count give the same result"))
	flags.Int64Var(&s.seed, "seed", 1, words.T("whole number `N` that fixes the random choices"))
	flags.IntVar(&s.threads, "threads", 0, words.T("search on `N` threads (default: all cores)"))
	flags.BoolVar(&s.json, "json", false, words.T("write the result as JSON"))
	return s
}

func defineMethod(s *searchFlags) *searchFlags {
	s.set.StringVar(&s.method, "method", "auto", words.T("the method's `NAME`; flexplan methods lists them"))
	s.set.StringToStringVar(&s.parameters, "set", nil, words.T("set a parameter of the method, as `NAME=VALUE`"))
	s.set.Lookup("set").DefValue = ""
	return s
}

func defineSearch(flags *pflag.FlagSet) *searchFlags {
	s := defineMethod(defineBudget(flags))
	flags.StringVar(&s.out, "out", "", words.T("write the input with the result added to `FILE.xlsx`"))
	return s
}

func (s *searchFlags) validate() error {
	switch {
	case s.set.Changed("iterations") && s.iterations < 1:
		return misuse("%v must be 1 or more.", "--iterations")
	case s.set.Changed("threads") && s.threads < 1:
		return misuse("%v must be 1 or more.", "--threads")
	}
	for name, text := range s.parameters {
		if _, err := strconv.ParseFloat(text, 64); err != nil {
			return misuse("“%v” is not a number for the parameter %v.", text, name)
		}
	}
	return needExtension(s.out, true, workbookEndings...)
}

// needExtension checks the name of the file that --out gives.
func needExtension(path string, optional bool, extensions ...string) error {
	switch {
	case path == "" && !optional:
		return misuse("Name the file to write with --out, ending in %v.", strings.Join(extensions, ", "))
	case path != "" && !slices.Contains(extensions, strings.ToLower(filepath.Ext(path))):
		return misuse("The file's name must end in %v.", strings.Join(extensions, ", "))
	}
	return nil
}

func hasExtension(path, extension string) bool {
	return strings.EqualFold(filepath.Ext(path), extension)
}

// search returns the search that the flags ask for. It leaves time to finish the command, which takes longer the more
// there is to write.
func (s *searchFlags) search(c *call, plant *engine.Plant) engine.Search {
	search := engine.Search{Iterations: s.iterations, Seed: uint64(s.seed), Threads: s.threads, Method: s.method,
		Parameters: map[string]float64{}}
	for name, text := range s.parameters {
		search.Parameters[name], _ = strconv.ParseFloat(text, 64)
	}
	if s.iterations > 0 && !s.set.Changed("time") {
		return search
	}
	pallets, read := 0, time.Since(c.began)
	for i := range plant.Jobs {
		pallets += plant.Jobs[i].Pallets()
	}
	finish := 10*time.Millisecond + time.Duration(pallets)*50*time.Microsecond
	if s.out != "" {
		finish += 30*time.Millisecond + read + time.Duration(pallets)*400*time.Microsecond
	}
	search.Time = max(time.Duration(s.time)-read-finish, time.Millisecond)
	return search
}

// defineRegional is for the commands that write CSV.
func defineRegional(flags *pflag.FlagSet) {
	flags.BoolFunc("regional", words.T("write CSV with the system's list separator, decimal mark, dates and clock"),
		func(value string) error {
			on, err := strconv.ParseBool(value)
			if on {
				words.UseRegion(new(region.System()))
			}
			return err
		})
}
