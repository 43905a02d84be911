// Package cleanup does what hard pages need around any method. Prepare comes
// before it and takes the automatic decisions; ClearMargins and Finish come after it
// and tidy the ink.
//
// Losing ink is the worst fault, so a decision in doubt is not taken.
package cleanup

import "inklift/processing/setting"

func decision(key, label, help string) *setting.Setting {
	return &setting.Setting{Key: key, Label: label, Help: help, Kind: setting.Switch, Auto: true}
}

// The automatic decisions. One that is absent from the values is detected.
var (
	Negative    = decision("negative", "Negative", "Turns light writing on a dark ground, as on microfilm, into dark on light.")
	Bed         = decision("bed", "Remove scanner bed", "Whitens all that is not the leaf: the scanner's bed, the cover, the gutter, the facing page, clamps and rulers.")
	Blank       = decision("blank", "Blank leaf", "Leaves the page white, because it holds no writing.")
	Shadow      = decision("shadow", "Lift gutter shadow", "Lightens the shadow that the binding casts along the page.")
	Highlighter = decision("highlighter", "Drop highlighter", "Takes out bands of highlighter pen and keeps the writing under them.")
	Sparse      = decision("sparse", "Nearly empty leaf", "Smooths away the grain of a leaf that holds very little, so that it is not taken for ink.")
	Faded       = decision("faded", "Restore faded ink", "Raises the contrast of a page on which everything is pale.")
)

// Decisions lists them in the order in which they are taken.
var Decisions = []*setting.Setting{Negative, Bed, Blank, Shadow, Highlighter, Sparse, Faded}

// The settings of ClearMargins and Finish. Each is off at 0, as all but Margins are by default.
var (
	Margins = &setting.Setting{
		Key: "clean-margins", Label: "Clean margins", Kind: setting.Switch, Default: 1,
		Help: "Where a surround was removed, also removes the remains of the leaf's edge, and dust far from any writing.",
	}
	Despeckle = &setting.Setting{
		Key: "despeckle", Label: "Despeckle", Kind: setting.Whole, Max: 400, Scaling: setting.Area,
		Help: "Removes specks of up to this many pixels, but spares the dots of letters, punctuation and rows of dots.",
	}
	Holes = &setting.Setting{
		Key: "holes", Label: "Fill holes", Kind: setting.Whole, Max: 400, Scaling: setting.Area,
		Help: "Fills white holes of up to this many pixels inside strokes.",
	}
	Weight = &setting.Setting{
		Key: "weight", Label: "Stroke weight", Kind: setting.Whole, Min: -5, Max: 5, Scaling: setting.Length,
		Help: "Higher makes strokes thicker and lower makes them thinner, by this many pixels on each side.",
	}
)

// Settings lists them in the order in which they apply.
var Settings = []*setting.Setting{Margins, Despeckle, Holes, Weight}
