// Package app is the Flexplan program: its commands and its window.
package app

import (
	"os"

	"flexplan/app/internal/cli"
	"flexplan/app/internal/words"
)

// Main runs the program with the arguments after its name, and returns its exit status.
func Main(args []string) int {
	attachConsole()
	words.Use(words.SystemLanguage())
	return cli.Run(args, cli.Terminal{Out: os.Stdout, Err: os.Stderr}, openWindow)
}
