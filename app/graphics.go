//go:build !ci

package app

import (
	"github.com/go-gl/glfw/v3.3/glfw"

	"flexplan/app/internal/cli"
	"flexplan/app/internal/words"
)

// probeGraphics opens a hidden window. Where that fails, Fyne would log a line and exit, with no word of what to do.
func probeGraphics() (err error) {
	// With no way to the screen, GLFW reports the cause to its log and panics at the next call.
	defer func() {
		if recover() != nil {
			err = cli.ErrNoDisplay
		}
	}()
	if glfw.Init() != nil {
		return cli.ErrNoDisplay
	}
	// GLFW stays connected: an X server may reset when its last client leaves.
	defer glfw.DefaultWindowHints()
	glfw.WindowHint(glfw.Visible, glfw.False)
	glfw.WindowHint(glfw.ContextVersionMajor, 2)
	glfw.WindowHint(glfw.ContextVersionMinor, 0)
	window, err := glfw.CreateWindow(16, 16, "", nil, nil)
	if err != nil || window == nil {
		return words.Fail(
			"The window needs OpenGL 2, which this screen does not offer. Update the graphics driver. " +
				"On Linux install libgl1-mesa-dri; in a Windows remote desktop or virtual machine, put Mesa's " +
				"opengl32.dll beside flexplan.exe. The commands work without it: see flexplan --help.")
	}
	window.Destroy()
	return nil
}
