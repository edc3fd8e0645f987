// Package cli is Flexplan's command line.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/pflag"

	"flexplan/app/internal/files"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/importers"
)

// Version is the program's version. FyneApp.toml repeats it for packagers.
const Version = "1.0.0"

// Terminal is where results (Out) and progress and warnings (Err) go.
type Terminal struct{ Out, Err io.Writer }

// Window opens the window on a file, on a sample, or with neither on the welcome page. It returns when the window
// closes.
type Window func(path, sample string) error

// ErrNoDisplay is a Window's error when there is no screen to open on.
var ErrNoDisplay = errors.New("no display")

// The exit statuses.
const (
	done = iota
	badData
	badUsage
)

// command is one of the program's commands. Its define adds the flags, and returns what runs once they are parsed.
type command struct {
	name, operand string
	about         engine.Phrase
	define        func(flags *pflag.FlagSet) func(*call) error
}

// call is one run of a command.
type call struct {
	Terminal
	ctx      context.Context
	began    time.Time
	path     string
	window   Window
	answers  []importers.Answer // from --map
	out      target
	searches bool
	reread   func() (*importers.Book, error) // reads the input again
}

func commands() []command {
	return []command{
		{"schedule", "FILE", "Plan the machines and AGVs.", defineSchedule},
		{"layout", "FILE", "Arrange the hall.", defineLayout},
		{"batches", "FILE", "Split the jobs into batches and load the magazines.", defineBatches},
		{"check", "FILE", "List what is wrong with the data and with any plan in it.", defineCheck},
		{"fleet", "FILE", "Show how the plan changes with the number of AGVs.", defineFleet},
		{"promise", "FILE", "Say when a new order can be ready.", definePromise},
		{"load", "FILE", "Show the saved plan's load against capacity.", defineLoad},
		{"whatif", "FILE", "Rank what one more person, machine, fixture or shift would gain.", defineWhatIf},
		{"compare", "FILE", "Run several methods on one plant.", defineCompare},
		{"print", "FILE", "Write the saved plan's shift schedules as PDF.", definePrint},
		{"plot", "FILE", "Draw a chart.", definePlot},
		{"export", "FILE", "Write a report workbook or a CSV table of the saved plan.", defineExport},
		{"import", "FILE", "Take a table from a CSV file or workbook, or convert a benchmark case.", defineImport},
		{"methods", "", "List the methods and their parameters.", defineMethods},
		{"template", "NEW.xlsx", "Write an empty workbook with notes, or a sample.", defineTemplate},
	}
}

// usageError is a command line that makes no sense.
type usageError struct{ error }

func (u usageError) Unwrap() error { return u.error }

func misuse(phrase engine.Phrase, values ...any) error {
	return usageError{words.Fail(phrase, values...)}
}

// errReported ends a command that has already said what is wrong.
var errReported = errors.New("reported")

// Run runs a command line and returns the exit status. With a nil window, only the commands work.
func Run(args []string, terminal Terminal, window Window) int {
	c := &call{Terminal: terminal, ctx: context.Background(), began: time.Now(), window: window}
	chosen := command{about: "Open the window.", operand: "[FILE]", define: defineWindow}
	if len(args) > 0 && args[0] == "help" {
		args = append(slices.Clone(args[1:]), "--help")
	}
	all := commands()
	if i := slices.IndexFunc(all, func(x command) bool { return len(args) > 0 && x.name == args[0] }); i >= 0 {
		chosen, args = all[i], args[1:]
	}
	defer words.UseRegion(nil)
	err := files.Guard(func() error { return c.run(chosen, args) })
	if err == nil {
		return done
	}
	if !errors.Is(err, errReported) {
		c.warnAll(words.Lines(err))
	}
	if errors.As(err, &usageError{}) {
		c.warn(words.T("See: %v", strings.Join(strings.Fields("flexplan "+chosen.name+" --help"), " ")))
		return badUsage
	}
	return badData
}

func (c *call) run(chosen command, args []string) error {
	flags := pflag.NewFlagSet(chosen.name, pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.SortFlags = false
	action := chosen.define(flags)
	maps := new([]string)
	if chosen.operand == "FILE" {
		maps = defineMap(flags)
	}
	help := flags.BoolP("help", "h", false, words.T("show this help"))
	version := flags.Bool("version", false, words.T("show the version"))
	if err := flags.Parse(args); err != nil {
		return explainFlagError(err)
	}
	switch {
	case *help:
		c.help(chosen, flags)
		return nil
	case *version:
		c.say("Flexplan " + Version)
		return nil
	case flags.NArg() > 1 && chosen.name == "":
		return misuse("“%v” is not a command.", flags.Arg(0))
	case flags.NArg() > 1:
		return misuse("Name one file only. Put a name with spaces in quotes.")
	case flags.NArg() == 0 && chosen.name != "" && chosen.operand != "":
		return misuse("Name the workbook: flexplan %v %v", chosen.name, chosen.operand)
	}
	if out := flags.Lookup("out"); out != nil {
		c.out = targetAt(out.Value.String())
	}
	var err error
	c.answers, err = answersOf(*maps)
	if err != nil {
		return err
	}
	c.path = flags.Arg(0)
	c.searches = flags.Lookup("time") != nil
	if c.searches {
		if err := c.checkTarget(); err != nil {
			return err
		}
		defer c.catchInterrupt()()
	}
	return action(c)
}

// catchInterrupt lets Ctrl-C end the search and not the program. A second Ctrl-C ends the program.
func (c *call) catchInterrupt() (release func()) {
	ctx, stop := signal.NotifyContext(c.ctx, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	c.ctx = ctx
	return stop
}

func explainFlagError(err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		if short := unknown.GetSpecifiedShortnames(); short != "" {
			return misuse("There is no flag %v. Flags begin with two dashes.", "-"+short)
		}
		return misuse("There is no flag %v here.", "--"+unknown.GetSpecifiedName())
	}
	if missing, ok := errors.AsType[*pflag.ValueRequiredError](err); ok {
		return misuse("%v needs a value.", "--"+missing.GetSpecifiedName())
	}
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		return misuse("“%v” is not possible for %v: %v.", invalid.GetValue(), "--"+invalid.GetFlag().Name,
			strings.ReplaceAll(invalid.GetFlag().Usage, "`", ""))
	}
	return misuse("The command line cannot be understood: %v", err)
}

func (c *call) help(chosen command, flags *pflag.FlagSet) {
	if chosen.name == "" {
		c.say(words.T("Flexplan plans a plant's machines and AGVs together.") + "\n")
		rows := [][]string{{"  flexplan [FILE]", words.T(chosen.about)}}
		for _, x := range commands() {
			rows = append(rows, []string{"  flexplan " + x.name + " " + x.operand, words.T(x.about)})
		}
		c.table(rows)
		c.say("\n" + words.T(
			"Each command has its own --help. Exit status: 0 done, 1 bad data or nothing feasible, 2 wrong usage."))
	} else {
		c.say(fmt.Sprintf("flexplan %s %s\n\n%s", chosen.name, chosen.operand, words.T(chosen.about)))
	}
	c.say("\n" + strings.TrimRight(flags.FlagUsagesWrapped(110), "\n"))
}
