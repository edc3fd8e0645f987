//go:build !windows

package app

// attachConsole has nothing to do where programs always have their terminal.
func attachConsole() {}
