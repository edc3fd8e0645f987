// Package hush silences the standard log before Fyne starts, which complains there of a locale such as C
// whatever the command. Go initialises packages in the order of their paths, so this one comes first.
package hush

import (
	"io"
	"log"
)

func init() { log.SetOutput(io.Discard) }
