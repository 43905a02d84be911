package kit

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// The colours of marks on the page, which must stand out on any scan.
var (
	PatchColor = color.RGBA{R: 0, G: 120, B: 255, A: 255}
	AutoColor  = color.RGBA{R: 0, G: 170, B: 140, A: 255}
	ZoneColor  = color.RGBA{R: 200, G: 60, B: 200, A: 255}
	FrameColor = color.RGBA{R: 110, G: 60, B: 230, A: 255}
	MarkColor  = color.RGBA{R: 255, G: 110, B: 0, A: 255}
)

// ColorBackdrop surrounds a page, on which white paper has an edge.
const ColorBackdrop fyne.ThemeColorName = "backdrop"

// colorTuned is a blue that can be read on a selected card.
const colorTuned fyne.ThemeColorName = "tuned"

// Theme is Fyne's theme, tightened to fit a small screen.
type Theme struct {
	Variant string // "light", "dark", or empty to follow the system
}

// Color implements fyne.Theme.
func (t Theme) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	switch t.Variant {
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
	case ColorBackdrop:
		return pick(212, 44)
	case colorTuned:
		if variant == theme.VariantDark {
			return color.RGBA{R: 130, G: 180, B: 255, A: 255}
		}
		return color.RGBA{R: 10, G: 80, B: 200, A: 255}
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

// Font implements fyne.Theme.
func (Theme) Font(style fyne.TextStyle) fyne.Resource { return theme.DefaultTheme().Font(style) }

// Icon implements fyne.Theme.
func (Theme) Icon(name fyne.ThemeIconName) fyne.Resource { return theme.DefaultTheme().Icon(name) }

// Size implements fyne.Theme.
func (Theme) Size(name fyne.ThemeSizeName) float32 {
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

// ThemeColor returns a colour of the present theme, made opaque.
func ThemeColor(name fyne.ThemeColorName) color.RGBA {
	r, g, b, _ := theme.Color(name).RGBA()
	return color.RGBA{R: uint8(r >> 8), G: uint8(g >> 8), B: uint8(b >> 8), A: 255}
}
