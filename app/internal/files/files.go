// Package files reads and writes files so that nothing is lost, and says in a planner's words what went wrong.
package files

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"

	"flexplan/app/internal/words"
)

const largestFile = 256 << 20

// Read returns a file's contents.
func Read(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, explain(path, err)
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, words.Fail("%v is a folder. Choose a file.", path)
	} else if err == nil && info.Size() > largestFile {
		return nil, words.Fail("%v is larger than the %v MB that Flexplan opens.", path, largestFile>>20)
	}
	data, err := io.ReadAll(io.LimitReader(file, largestFile))
	return data, explain(path, err)
}

// Write replaces a file at one stroke. If anything fails, or the program is killed, the old file stays whole.
func Write(path string, data []byte) error {
	return WriteWith(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// WriteWith is like Write, with the contents written by a function.
func WriteWith(path string, write func(io.Writer) error) error {
	file, target, err := beginWriting(path)
	if err != nil {
		return err
	}
	err = write(file)
	if err == nil {
		err = file.Sync()
	}
	err = cmp.Or(err, file.Close())
	if err == nil {
		err = replace(target, file.Name())
	}
	if err != nil {
		_ = os.Remove(file.Name())
	}
	return explain(path, err)
}

// beginWriting makes a temporary file beside the target, which is where a path leads.
func beginWriting(path string) (file *os.File, target string, err error) {
	target, mode := path, fs.FileMode(0o666)
	if linked, err := filepath.EvalSymlinks(path); err == nil {
		target = linked
	}
	old, err := os.Stat(target)
	switch {
	case err != nil:
	case old.Mode().Type()&^fs.ModeIrregular != 0: // a placeholder of OneDrive is irregular
		return nil, "", words.Fail("%v is a folder or a device. Choose a file's name.", path)
	case old.Mode().Perm()&0o200 == 0:
		return nil, "", words.Fail("%v is read-only. Save under another name.", path)
	default:
		mode = old.Mode().Perm()
	}
	temporary := filepath.Join(filepath.Dir(target), ".flexplan-"+strings.ToLower(rand.Text()[:8])+".tmp")
	file, err = os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, "", words.Fail("The folder %v does not exist. Create it, or choose another.", filepath.Dir(path))
	} else if err != nil {
		return nil, "", explain(path, err)
	}
	if old != nil {
		_ = file.Chmod(mode) // past the umask; some network drives refuse, and keep their own rights
	}
	return file, target, nil
}

// Windows' numbers for a file in use and a full disk.
const (
	sharingViolation = syscall.Errno(32)
	diskFull         = syscall.Errno(112)
)

func explain(path string, err error) error {
	var pathError *fs.PathError
	var linkError *os.LinkError
	windows := runtime.GOOS == "windows"
	switch {
	case err == nil:
		return nil
	case errors.Is(err, fs.ErrNotExist):
		return words.Fail("There is no file %v. Check the name and the folder.", path)
	case windows && (errors.Is(err, sharingViolation) || errors.As(err, &linkError)):
		return &Locked{path}
	case errors.Is(err, fs.ErrPermission), errors.Is(err, syscall.EROFS):
		return words.Fail("You have no permission to use %v. Choose another folder, or ask for access.", path)
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT), errors.Is(err, syscall.EFBIG), windows &&
		errors.Is(err, diskFull):
		return words.Fail("The disk is full, so %v is as it was. Free some space, or save elsewhere.", path)
	case errors.As(err, &pathError):
		return words.Fail("%v cannot be used: %v.", path, pathError.Err)
	}
	return err
}

// Exists reports whether there is anything at a path.
func Exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// Same reports whether two paths lead to one file.
func Same(a, b string) bool {
	x, errA := os.Stat(a)
	y, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(x, y)
}

// BackupOf returns where a file's backup is kept: beside it, under a name that Excel still opens.
func BackupOf(path string) string {
	extension := filepath.Ext(path)
	return strings.TrimSuffix(path, extension) + ".backup" + extension
}

// Beside returns a name that is not taken, next to a file's and with a word added.
func Beside(path, word string) string {
	extension := filepath.Ext(path)
	stem := strings.TrimSuffix(path, extension) + "." + word
	path = stem + extension
	for n := 2; Exists(path); n++ {
		path = fmt.Sprintf("%s-%d%s", stem, n, extension)
	}
	return path
}

// Backup copies a file, if it exists, to its backup.
func Backup(path string) error {
	if !Exists(path) {
		return nil
	}
	data, err := Read(path)
	if err != nil {
		return err
	}
	return Write(BackupOf(path), data)
}

// Home returns the path of a file in the folder where Flexplan keeps its preferences, logs and unsaved work.
// FLEXPLAN_HOME moves that folder.
func Home(name ...string) string {
	folder := os.Getenv("FLEXPLAN_HOME")
	if folder == "" {
		base, err := os.UserConfigDir()
		if err != nil {
			base = os.TempDir()
		}
		folder = filepath.Join(base, "Flexplan")
	}
	return filepath.Join(append([]string{folder}, name...)...)
}

// MakeFolder makes a folder, unless it is there.
func MakeFolder(path string) error { return explain(path, os.MkdirAll(path, 0o777)) }

// Remove deletes a file.
func Remove(path string) error { return explain(path, os.Remove(path)) }

// Keep writes a file under Home, making its folder first.
func Keep(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return explain(path, err)
	}
	return Write(path, data)
}
