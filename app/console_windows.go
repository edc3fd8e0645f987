package app

import (
	"os"

	"golang.org/x/sys/windows"
)

// attachConsole lets a build that opens no console of its own print into the one that it was started from.
// Output that is redirected to a file or a pipe stays so.
func attachConsole() {
	const parentProcess = ^uint32(0)
	isRedirected := func(file *os.File) bool {
		kind, err := windows.GetFileType(windows.Handle(file.Fd()))
		return err == nil && (kind == windows.FILE_TYPE_DISK || kind == windows.FILE_TYPE_PIPE)
	}
	keepOut, keepErr := isRedirected(os.Stdout), isRedirected(os.Stderr)
	if attached, _, _ := windows.NewLazySystemDLL("kernel32.dll").NewProc("AttachConsole").Call(
		uintptr(parentProcess)); attached == 0 {
		return
	}
	console, err := os.OpenFile("CONOUT$", os.O_RDWR, 0)
	if err == nil && !keepOut {
		os.Stdout = console
	}
	if err == nil && !keepErr {
		os.Stderr = console
	}
}
