//go:build unix

package files

import (
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"time"
)

func replace(target, temporary string) error { return os.Rename(temporary, target) }

// ownersDay is how long an owner file is believed. A crashed Excel or LibreOffice leaves its own behind for good.
const ownersDay = 12 * time.Hour

// isHeld goes by the file's locks. Those of a program on another computer may not show, so a recent owner file counts
// too.
func isHeld(path string) bool {
	folder, name := filepath.Split(path)
	for _, owner := range []string{"~$" + name, ".~lock." + name + "#"} {
		if info, err := os.Stat(filepath.Join(folder, owner)); err == nil && time.Since(info.ModTime()) < ownersDay {
			return true
		}
	}
	return outlast(func() bool { return isLocked(path) })
}

func isLocked(path string) bool {
	file, err := os.OpenFile(path, os.O_RDWR|syscall.O_NONBLOCK, 0)
	if err != nil {
		return errors.Is(err, syscall.EBUSY) // as a Windows share answers
	}
	defer func() { _ = file.Close() }()
	lock := syscall.Flock_t{Type: syscall.F_WRLCK}
	return syscall.FcntlFlock(file.Fd(), syscall.F_GETLK, &lock) == nil && lock.Type != syscall.F_UNLCK ||
		errors.Is(syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK)
}
