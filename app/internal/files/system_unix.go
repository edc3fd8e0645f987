//go:build unix

package files

import (
	"os"
	"os/exec"
	"runtime"
	"syscall"
	"time"
)

// Hold opens a file and locks it until it is closed or the program ends. It fails if it is held already.
func Hold(path string) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return nil, err
	}
	if err := syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); err != nil {
		_ = file.Close()
		return nil, err
	}
	return file, nil
}

// The path must be absolute, so that no program takes it for a flag.
func sendToPrinter(path string) error { return exec.Command("lp", path).Run() }

func openInViewer(path string) error {
	viewer := exec.Command("xdg-open", path)
	if runtime.GOOS == "darwin" {
		viewer = exec.Command("open", path)
	}
	if err := viewer.Start(); err != nil {
		return err
	}
	// xdg-open either fails at once, or stays for as long as the viewer does.
	ended := make(chan error, 1)
	go func() { ended <- viewer.Wait() }()
	select {
	case err := <-ended:
		return err
	case <-time.After(2 * time.Second):
		return nil
	}
}
