package files

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func oldFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "plant.xlsx")
	if err := os.WriteFile(path, []byte("old"), 0o640); err != nil {
		t.Fatal(err)
	}
	return path
}

func wantContents(t *testing.T, path, want string) {
	t.Helper()
	if got, err := Read(path); string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", filepath.Base(path), got, err, want)
	}
}

func TestAKillInMidSaveLeavesTheOldFileWhole(t *testing.T) {
	if path := os.Getenv("SAVE_UNTIL_KILLED"); path != "" {
		_ = WriteWith(path, func(w io.Writer) error {
			_, _ = io.WriteString(w, "half of the new")
			fmt.Println("midway")
			_, err := io.ReadAll(os.Stdin)
			return err
		})
		return
	}
	path, saver := oldFile(t), exec.Command(os.Args[0], "-test.run", t.Name())
	saver.Env = append(os.Environ(), "SAVE_UNTIL_KILLED="+path)
	_, _ = saver.StdinPipe()
	said, _ := saver.StdoutPipe()
	if err := saver.Start(); err != nil {
		t.Fatal(err)
	}
	line, _ := bufio.NewReader(said).ReadString('\n')
	if err := saver.Process.Kill(); err != nil || line != "midway\n" || saver.Wait() == nil {
		t.Fatalf("the saver said %q and was not killed: %v", line, err)
	}
	wantContents(t, path, "old")
}

func TestAFullDiskLeavesTheOldFileAndNoLitter(t *testing.T) {
	path := oldFile(t)
	err := WriteWith(path, func(w io.Writer) error {
		_, _ = io.WriteString(w, "half")
		return &os.PathError{Op: "write", Path: path, Err: syscall.ENOSPC}
	})
	if entries, _ := os.ReadDir(filepath.Dir(path)); err == nil || !strings.Contains(err.Error(), "disk is full") ||
		len(entries) != 1 {
		t.Errorf("got %v, and the folder holds %v", err, entries)
	}
	wantContents(t, path, "old")
}

func TestAnOldOwnerFileDoesNotBlockSaving(t *testing.T) {
	path, longAgo := oldFile(t), time.Now().AddDate(0, -1, 0)
	owner := filepath.Join(filepath.Dir(path), "~$plant.xlsx")
	if err := errors.Join(Write(owner, nil), os.Chtimes(owner, longAgo, longAgo), CheckWritable(path)); err != nil {
		t.Error(err)
	}
}

func TestAFileThatIsHeldIsNoticed(t *testing.T) {
	path := oldFile(t)
	held, err := Hold(path)
	if err != nil {
		t.Fatal(err)
	}
	if err := CheckWritable(path); err == nil || !strings.Contains(err.Error(), "open in Excel") {
		t.Errorf("got %v", err)
	}
	time.AfterFunc(briefHold/20, func() { _ = held.Close() })
	if err := Write(path, []byte("new")); err != nil {
		t.Errorf("a brief hold is not outlasted: %v", err)
	}
	wantContents(t, path, "new")
}

func TestAPanicBecomesAMessageAndALog(t *testing.T) {
	t.Setenv("FLEXPLAN_HOME", t.TempDir())
	err := Guard(func() error { panic("index out of range") })
	if log, _ := Read(Home(logName)); err == nil || strings.Contains(err.Error(), "index") ||
		!strings.Contains(string(log), "index out of range") {
		t.Errorf("the user is told %v, and the log has %s", err, log)
	}
}
