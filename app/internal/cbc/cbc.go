// Package cbc solves integer programs with the CBC solver, when that is installed.
package cbc

import (
	"cmp"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"time"

	"flexplan/app/internal/files"
	"flexplan/app/internal/words"
)

// Stopped early, CBC gets this long to hand over its best solution before it is killed.
const grace = 500 * time.Millisecond

// Solve returns the values of a program's variables in the best solution found within the limit, or nil when there is
// none.
func Solve(ctx context.Context, _, program string, limit time.Duration) (map[string]float64, error) {
	values, _, err := solveAndProve(ctx, program, limit)
	return values, err
}

// solveAndProve is like Solve, and also reports whether the solution is proven optimal.
func solveAndProve(ctx context.Context, program string,
	limit time.Duration) (values map[string]float64, optimal bool, err error) {
	solver, err := exec.LookPath("cbc")
	if err != nil {
		return nil, false,
			words.Fail(
				"This method needs the CBC solver, which is not on the PATH. " +
					"On Debian or Ubuntu install coinor-cbc, on macOS run brew install cbc, and on Windows unpack " +
					"COIN-OR's Cbc and add its bin folder to the PATH. The method auto needs no solver.")
	}
	folder, err := os.MkdirTemp("", "flexplan-cbc-")
	if err != nil {
		return nil, false, words.Fail("There is no room for temporary files. Free some disk space.")
	}
	defer func() { _ = os.RemoveAll(folder) }()
	if err := files.Write(filepath.Join(folder, "program.lp"), []byte(program)); err != nil {
		return nil, false, err
	}
	// CBC looks at its own limit only now and then.
	ctx, cancel := context.WithTimeout(ctx, limit+limit/10)
	defer cancel()
	command := exec.CommandContext(ctx, solver, "program.lp", "timeMode", "elapsed", "seconds",
		strconv.FormatFloat(max(limit.Seconds(), 0.01), 'f', 3, 64),
		"solve", "solution", "solution.txt")
	command.Dir, command.WaitDelay = folder, grace
	if runtime.GOOS != "windows" {
		command.Cancel = func() error { return command.Process.Signal(os.Interrupt) }
	}
	runErr := command.Run()
	solution, err := os.ReadFile(filepath.Join(folder, "solution.txt"))
	if err != nil && ctx.Err() == nil {
		return nil, false, words.Fail("The CBC solver gave no answer (%v). Reinstall it, or choose the method auto.",
			cmp.Or(runErr, err))
	}
	values, optimal = parse(string(solution))
	return values, optimal, nil
}

// parse reads a status line, and then a line for each variable that is not 0: its number, name and value.
func parse(solution string) (values map[string]float64, optimal bool) {
	status, lines, _ := strings.Cut(solution, "\n")
	optimal = strings.HasPrefix(status, "Optimal")
	if !optimal && (!strings.HasPrefix(status, "Stopped") || strings.Contains(status, "no integer solution")) {
		return nil, false
	}
	values = map[string]float64{}
	for line := range strings.Lines(lines) {
		if fields := strings.Fields(strings.TrimPrefix(line, "**")); len(fields) >= 3 {
			values[fields[1]], _ = strconv.ParseFloat(fields[2], 64)
		}
	}
	return values, optimal
}
