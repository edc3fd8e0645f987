package files

import (
	"errors"
	"os"
	"unsafe"

	"golang.org/x/sys/windows"
)

var replaceFile = windows.NewLazySystemDLL("kernel32.dll").NewProc("ReplaceFileW")

// replace keeps the old file's permissions and other marks, which a rename would lose.
func replace(target, temporary string) (err error) {
	outlast(func() bool {
		err = replaceOnce(target, temporary)
		return isHold(err)
	})
	if isHold(err) {
		return &Locked{target}
	}
	return err
}

func replaceOnce(target, temporary string) error {
	const ignoreMergeErrors = 0x2
	old, errOld := windows.UTF16PtrFromString(target)
	fresh, errFresh := windows.UTF16PtrFromString(temporary)
	if errOld != nil || errFresh != nil || !Exists(target) {
		return os.Rename(temporary, target)
	}
	done, _, err := replaceFile.Call(uintptr(unsafe.Pointer(old)), uintptr(unsafe.Pointer(fresh)), 0, ignoreMergeErrors,
		0, 0)
	switch {
	case done != 0:
		return nil
	case isHold(err) && Exists(target):
		return err
	}
	// Some shares cannot do it, and it may fail after it has removed the old file.
	return os.Rename(temporary, target)
}

func isHold(err error) bool {
	return errors.Is(err, windows.ERROR_SHARING_VIOLATION) || errors.Is(err, windows.ERROR_LOCK_VIOLATION) ||
		errors.Is(err, windows.ERROR_UNABLE_TO_REMOVE_REPLACED) || errors.Is(err, windows.ERROR_USER_MAPPED_FILE)
}

// isHeld asks for the rights that replacing takes. An owner file says nothing, since it outlives a crashed Excel.
func isHeld(path string) bool {
	name, err := windows.UTF16PtrFromString(path)
	return err == nil && outlast(func() bool {
		const shared = windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE | windows.FILE_SHARE_DELETE
		handle, err := windows.CreateFile(name, windows.GENERIC_WRITE|windows.DELETE, shared, nil,
			windows.OPEN_EXISTING, 0, 0)
		if err == nil {
			_ = windows.CloseHandle(handle)
		}
		return isHold(err)
	})
}
