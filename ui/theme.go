package ui

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// The colours of marks on the page, which must stand out on any scan.
var (
	patchColor = color.RGBA{R: 0, G: 120, B: 255, A: 255}
	autoColor  = color.RGBA{R: 0, G: 170, B: 140, A: 255}
	zoneColor  = color.RGBA{R: 200, G: 60, B: 200, A: 255}
	markColor  = color.RGBA{R: 255, G: 110, B: 0, A: 255}
	inkColor   = color.RGBA{A: 255}
	paperColor = color.RGBA{R: 255, G: 255, B: 255, A: 255}
)

// colorBackdrop is the mat around a page, on which white paper has an edge.
const colorBackdrop fyne.ThemeColorName = "backdrop"

// deskTheme is Fyne's theme, tightened to fit a small screen.
type deskTheme struct {
	variant string // "light", "dark", or empty to follow the system
}

func (t deskTheme) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	switch t.variant {
	case "light":
		variant = theme.VariantLight
	case "dark":
		variant = theme.VariantDark
	}
	pick := func(light, dark uint8) color.Color {
		if variant == theme.VariantDark {
			light = dark
		}
		return color.RGBA{R: light, G: light, B: light + 4, A: 255}
	}
	switch name {
	case colorBackdrop:
		return pick(212, 44)
	case theme.ColorNameDisabled: // also the colour of help, which must stay readable
		return pick(112, 150)
	case theme.ColorNameInputBorder:
		return pick(165, 100)
	case theme.ColorNameWarning:
		if variant == theme.VariantLight {
			return color.RGBA{R: 190, G: 95, A: 255}
		}
	case theme.ColorNameSuccess:
		if variant == theme.VariantLight {
			return color.RGBA{R: 20, G: 125, B: 50, A: 255}
		}
	case theme.ColorNameForeground:
		// Fyne draws a menu's shortcuts with the low byte of 95% of this alpha,
		// which for an opaque colour is almost invisible.
		r, g, b, _ := pick(28, 240).RGBA()
		return color.RGBA64{R: uint16(r), G: uint16(g), B: uint16(b), A: 65400}
	case theme.ColorNameMenuBackground:
		return pick(244, 56)
	case theme.ColorNameButton:
		return pick(234, 48)
	case theme.ColorNameInputBackground: // also the track of a slider
		return pick(236, 44)
	case theme.ColorNameSeparator:
		return pick(222, 72)
	}
	return theme.DefaultTheme().Color(name, variant)
}

func (deskTheme) Font(style fyne.TextStyle) fyne.Resource { return theme.DefaultTheme().Font(style) }

func (deskTheme) Icon(name fyne.ThemeIconName) fyne.Resource { return theme.DefaultTheme().Icon(name) }

func (deskTheme) Size(name fyne.ThemeSizeName) float32 {
	switch name {
	case theme.SizeNameText:
		return 13
	case theme.SizeNameInnerPadding:
		return 5
	case theme.SizeNamePadding:
		return 3
	case theme.SizeNameInlineIcon:
		return 18
	case theme.SizeNameLineSpacing:
		return 2
	}
	return theme.DefaultTheme().Size(name)
}

func themeColor(name fyne.ThemeColorName) color.RGBA {
	r, g, b, _ := theme.Color(name).RGBA()
	return color.RGBA{R: uint8(r >> 8), G: uint8(g >> 8), B: uint8(b >> 8), A: 255}
}

// toggleTheme switches to a variant, or from it back to the system's.
func (w *window) toggleTheme(variant string) {
	if w.prefs.Theme == variant {
		variant = ""
	}
	w.prefs.Theme = variant
	w.app.Settings().SetTheme(deskTheme{variant})
	w.savePrefs()
}
