//go:build !windows && !ci

package app

import (
	"os"
	"os/exec"

	"golang.org/x/term"
)

// alert tells a user who started the program from a menu, and so sees no standard error, why there is no window.
func alert(message string) {
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		_ = exec.Command("notify-send", "--", "Flexplan", message).Run() // where it is missing, standard error remains
	}
}
