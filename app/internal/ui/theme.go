package ui

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"flexplan/widgets/scene"
)

// looks is Fyne's theme made denser, in the charts' colours.
type looks struct {
	fyne.Theme
	choice string // light, dark, or empty to follow the system
}

func (l looks) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	palette := scene.Light()
	if l.choice == "dark" || l.choice == "" && variant == theme.VariantDark {
		palette, variant = scene.Dark(), theme.VariantDark
	} else {
		variant = theme.VariantLight
	}
	switch name {
	case theme.ColorNameBackground, theme.ColorNameOverlayBackground:
		return palette.Background
	case theme.ColorNameMenuBackground, theme.ColorNameHeaderBackground, theme.ColorNameInputBackground,
		theme.ColorNameDisabledButton:
		return palette.Panel
	case theme.ColorNameButton:
		return scene.Mix(palette.Panel, palette.Rule, 0.35)
	case theme.ColorNameForeground:
		// Fyne draws a menu's shortcuts with the low byte of 95 % of this alpha, which for full opacity is nearly 0.
		r, g, b, _ := palette.Ink.RGBA()
		return color.RGBA64{R: uint16(r), G: uint16(g), B: uint16(b), A: 65400}
	case theme.ColorNamePrimary, theme.ColorNameHyperlink:
		return palette.Accent
	case theme.ColorNameForegroundOnPrimary:
		return scene.InkOn(palette.Accent)
	case theme.ColorNameError:
		return palette.Alarm
	case theme.ColorNameForegroundOnError:
		return scene.InkOn(palette.Alarm)
	case theme.ColorNameSeparator, theme.ColorNameInputBorder:
		return palette.Rule
	case theme.ColorNameDisabled, theme.ColorNamePlaceHolder:
		return scene.Mix(palette.Faint, palette.Background, 0.3)
	}
	return l.Theme.Color(name, variant)
}

func (l looks) Size(name fyne.ThemeSizeName) float32 {
	switch name {
	case theme.SizeNameText:
		return 13
	case theme.SizeNamePadding:
		return 3
	case theme.SizeNameInnerPadding:
		return 6
	case theme.SizeNameInlineIcon:
		return 18
	}
	return l.Theme.Size(name)
}
