//go:build linux && !ci

package main

import (
	"bufio"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"flexplan/engine"
	"flexplan/importers"
)

// user runs programs in a folder of her own, away from the checkout.
type user struct {
	*testing.T
	folder string
	env    []string
}

func (u user) command(name string, args ...string) *exec.Cmd {
	c := exec.CommandContext(u.Context(), name, args...)
	c.Dir, c.Env = u.folder, append(os.Environ(), u.env...)
	return c
}

func (u user) must(err error) {
	u.Helper()
	if err != nil {
		u.Fatal(err)
	}
}

func (u user) run(name string, args ...string) string {
	u.Helper()
	out, err := u.command(name, args...).CombinedOutput()
	if err != nil {
		u.Fatalf("%s %v: %v\n%s", name, args, err, out)
	}
	return string(out)
}

// install commits the source to a new repository, clones that, installs from the clone and removes both.
func install(t *testing.T) (program string) {
	u := user{t, t.TempDir(), []string{"GOBIN=" + t.TempDir()}}
	origin := filepath.Join(u.folder, "origin")
	u.must(filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (path == ".git" || path == "bin" || path == "dist"):
			return fs.SkipDir
		case entry.IsDir():
			return os.MkdirAll(filepath.Join(origin, path), 0o700)
		case !entry.Type().IsRegular() || path == ".git":
			return nil
		}
		data, err := os.ReadFile(path)
		u.must(err)
		return os.WriteFile(filepath.Join(origin, path), data, 0o600)
	}))
	u.run("git", "-C", origin, "init")
	u.run("git", "-C", origin, "add", ".")
	u.run("git", "-C", origin, "-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false",
		"commit", "-m", "Source")
	u.run("git", "clone", "file://"+origin, "clone")
	u.run("go", "-C", "clone", "install", ".")
	u.must(os.RemoveAll(u.folder))
	return filepath.Join(strings.TrimPrefix(u.env[0], "GOBIN="), "flexplan")
}

func TestTheInstalledProgram(t *testing.T) {
	for _, tool := range []string{"git", "Xvfb", "xdotool", "pdftotext"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skipf("%s is not installed", tool)
		}
	}
	flexplan := install(t)
	newUser := func(t *testing.T, env ...string) user {
		return user{t, t.TempDir(),
			append([]string{"FLEXPLAN_HOME=home", "FLEXPLAN_LANG=", "LANGUAGE=", "LC_ALL=C", "DISPLAY="}, env...)}
	}
	t.Run("has its samples, fonts and translations", func(t *testing.T) {
		u := newUser(t, "LC_ALL=pl_PL.UTF-8")
		u.run(flexplan, "template", "a.xlsx", "--sample", "job-shop")
		u.run(flexplan, "schedule", "a.xlsx", "--iterations", "1000", "--out", "a.xlsx")
		u.run(flexplan, "print", "a.xlsx", "--out", "a.pdf")
		if text := u.run("pdftotext", "a.pdf", "-"); !strings.Contains(text, "Przegląd") {
			t.Errorf("the pages are not in Polish: %.300s", text)
		}
	})
	t.Run("plans in the terminal with no display", func(t *testing.T) {
		u := newUser(t)
		if out := u.run(flexplan, "--sample", "small"); !strings.HasPrefix(out, "There is no display") ||
			!strings.Contains(u.run(flexplan, "check", "small-plan.xlsx"), "keeps every rule") {
			t.Errorf("it says: %s", out)
		}
	})
	t.Run("says what to do with no OpenGL", func(t *testing.T) {
		u := newUser(t, "DISPLAY="+startDisplay(t, "-extension", "GLX"))
		if out, err := u.command(flexplan).CombinedOutput(); err == nil ||
			!strings.Contains(string(out), "graphics driver") {
			t.Errorf("it says: %s", out)
		}
	})
	t.Run("opens, drags, undoes and saves", func(t *testing.T) {
		workTheWindow(newUser(t, "DISPLAY="+startDisplay(t)), flexplan)
	})
}

func startDisplay(t *testing.T, options ...string) string {
	u := user{T: t}
	server := u.command("Xvfb",
		append(options, "-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", "1280x720x24")...)
	server.Cancel = func() error { return server.Process.Signal(os.Interrupt) }
	out, err := server.StdoutPipe()
	u.must(err)
	u.must(server.Start())
	t.Cleanup(func() { _ = server.Wait() })
	number, err := bufio.NewReader(out).ReadString('\n')
	u.must(err)
	return ":" + strings.TrimSpace(number)
}

// awaitTitle waits for the window's title to tell that something has happened, and returns the window.
func (u user) awaitTitle(pattern string) string {
	u.Helper()
	for range 1200 {
		if id, err := u.command("xdotool", "search", "--onlyvisible", "--name", pattern).Output(); err == nil {
			return strings.Fields(string(id))[0]
		}
		time.Sleep(100 * time.Millisecond)
	}
	u.Fatalf("no window has the title %s", pattern)
	return ""
}

func workTheWindow(u user, flexplan string) {
	const unsaved, saved = `^\*plant.xlsx - Flexplan$`, `^plant.xlsx - Flexplan$`
	path := filepath.Join(u.folder, "plant.xlsx")
	// Its one operation fills the chart's first row.
	data, err := importers.FromPlant(&engine.Plant{Machines: []engine.Machine{{Name: "Saw"}},
		Jobs:  []engine.Job{{Name: "J1"}},
		Steps: []engine.Step{{Part: "J1", Number: 1, Machine: "Saw", Time: engine.Hour}}}).Bytes()
	u.must(err)
	u.must(os.WriteFile(path, data, 0o600))
	save := func() engine.Operation {
		u.awaitTitle(unsaved)
		u.run("xdotool", "key", "--delay", "100", "ctrl+s")
		u.awaitTitle(saved)
		data, err := os.ReadFile(path)
		u.must(err)
		book, err := importers.Read(data, path, importers.Vocabulary{})
		u.must(err)
		return book.Interpret().Plan.Operations[0]
	}
	window := u.command(flexplan, path)
	u.must(window.Start())
	id := u.awaitTitle(unsaved)
	u.run("xdotool", "windowmove", id, "0", "0", "windowfocus", "--sync", id)
	planned := save()
	u.run("xdotool",
		strings.Fields("mousemove 400 230 sleep 0.5 mousedown 1 sleep 0.3 mousemove 450 230 sleep 0.3 mousemove 600 "+
			"230 sleep 0.3 mousemove 700 230 sleep 0.3 mouseup 1")...)
	dragged := save()
	u.run("xdotool", "key", "--delay", "100", "ctrl+z")
	if undone := save(); planned.Start != 0 || dragged.Start < 5*engine.Minute || dragged.Pin != engine.PinTime ||
		undone != planned {
		u.Errorf("planned %+v, dragged %+v, undone %+v", planned, dragged, undone)
	}
	u.run("xdotool", "key", "--delay", "100", "ctrl+q")
	u.must(window.Wait())
}
