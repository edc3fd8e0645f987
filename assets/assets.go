// Package assets holds the files that are built into the program.
package assets

import "embed"

// Files holds the icon and, under translations/, one JSON file of phrases for each language.
//
//go:embed icon.png translations/*.json
var Files embed.FS
