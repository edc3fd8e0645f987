//go:build ci

package app

import "flexplan/app/internal/cli"

// The build without graphics libraries has no window.
var openWindow cli.Window
