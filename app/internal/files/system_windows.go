package files

import (
	"os"

	"golang.org/x/sys/windows"
)

// Hold opens a file and locks it until it is closed or the program ends. It fails if it is held already.
func Hold(path string) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return nil, err
	}
	if err := windows.LockFileEx(windows.Handle(file.Fd()),
		windows.LOCKFILE_EXCLUSIVE_LOCK|windows.LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, &windows.Overlapped{}); err != nil {
		_ = file.Close()
		return nil, err
	}
	return file, nil
}

func askShell(verb, path string) error {
	file, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return err
	}
	return windows.ShellExecute(0, windows.StringToUTF16Ptr(verb), file, nil, nil, windows.SW_SHOWNORMAL)
}

func sendToPrinter(path string) error { return askShell("print", path) }

func openInViewer(path string) error { return askShell("open", path) }
