// Package geometry turns, straightens and crops a page, and maps positions
// between the master and the result.
package geometry

import "inklift/processing/setting"

// The settings that place a page.
var (
	// Turns counts quarter turns clockwise.
	Turns = &setting.Setting{
		Key: "rotate", Label: "Rotate", Kind: setting.Choice, Choices: []string{"0", "90", "180", "270"},
		Help: "Turns the page clockwise by this many degrees, with no loss of sharpness.",
	}
	// Deskew says whether Angle counts.
	Deskew = &setting.Setting{
		Key: "deskew", Label: "Straighten", Kind: setting.Switch,
		Help: "Turns a crooked page until its lines are level.",
	}
	// Angle is in degrees clockwise. Skew estimates it.
	Angle = &setting.Setting{
		Key: "deskew.angle", Label: "Angle", Min: -45, Max: 45, Auto: true,
		Help: "How many degrees clockwise the page is turned when it is straightened.",
	}
)

// Settings lists them in the order in which they apply.
var Settings = []*setting.Setting{Turns, Deskew, Angle}
