//go:build !ci

package app

import (
	"errors"
	"log"
	"os"
	"runtime"
	"runtime/debug"

	"fyne.io/fyne/v2"
	fyneapp "fyne.io/fyne/v2/app"

	"flexplan/app/internal/cli"
	"flexplan/app/internal/files"
	_ "flexplan/app/internal/hush" // before Fyne
	"flexplan/app/internal/region"
	"flexplan/app/internal/ui"
	"flexplan/app/internal/words"
)

const appID = "flexplan.planner"

func hasDisplay() bool {
	return runtime.GOOS == "windows" || runtime.GOOS == "darwin" || os.Getenv("DISPLAY") != ""
}

func openWindow(path, sample string) error {
	if !hasDisplay() {
		return cli.ErrNoDisplay
	}
	if faults, err := files.OpenLog(); err == nil {
		_ = debug.SetCrashOutput(faults, debug.CrashOptions{}) // without it, a crash only reaches standard error
		log.SetOutput(faults)
	}
	if err := probeGraphics(); err != nil {
		if !errors.Is(err, cli.ErrNoDisplay) {
			alert(err.Error())
		}
		return err
	}
	words.UseRegion(new(region.System()))
	// An installed program does not find FyneApp.toml, so what Fyne needs of it is given here.
	fyneapp.SetMetadata(fyne.AppMetadata{ID: appID, Name: "Flexplan", Version: cli.Version, Icon: ui.Icon(),
		Migrations: map[string]bool{"fyneDo": true}})
	app := fyneapp.NewWithID(appID)
	window := ui.New(app, cli.Version, fyne.Do)
	app.Lifecycle().SetOnStarted(func() { window.Start(path, sample) })
	window.Window.ShowAndRun()
	return nil
}
