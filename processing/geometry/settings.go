// Package geometry splits, turns, straightens, flattens and crops a page, and
// maps positions between the master and the result.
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
	// Angle is in degrees clockwise. FindSkew estimates it.
	Angle = &setting.Setting{
		Key: "deskew.angle", Label: "Angle", Min: -45, Max: 45, Auto: true,
		Help: "How many degrees clockwise the page is turned when it is straightened.",
	}
	// AngleFrom says which lines Angle is estimated from.
	AngleFrom = &setting.Setting{
		Key: "deskew.from", Label: "Straighten by", Kind: setting.Choice, Choices: []string{"page", "scan"}, Advanced: true,
		Help: "Whether the angle is found from the page's own lines, or from the whole scan before it is split and cropped; the window has no control for it.",
	}
	// Dewarp says whether a Curve is looked for. One that the user gave counts either way.
	Dewarp = &setting.Setting{
		Key: "dewarp", Label: "Flatten", Kind: setting.Choice, Choices: []string{"off", "auto"},
		Help: "Straightens the lines of a curved or photographed page; a flat page stays as it is.",
	}
)

// The settings that say what the finished page is cut to.
var (
	Frame = &setting.Setting{
		Key: "frame", Label: "Frame", Kind: setting.Choice, Choices: []string{"scan", "leaf", "content"}, Advanced: true,
		Help: "Keeps the scan's size, or cuts the exported page to the leaf, or to its content with a margin.",
	}
	Margin = &setting.Setting{
		Key: "margin", Label: "Margin", Max: 100, Default: 5, Advanced: true, Useful: setting.Span{Max: 25},
		Help: "Millimetres of white on each side of the content, when the frame is content.",
	}
	FrameWidth = &setting.Setting{
		Key: "frame.width", Label: "Page width", Max: 2000, Advanced: true, Useful: setting.Span{Min: 100, Max: 450},
		Help: "Widens the margins of a narrower page to this many millimetres; 0 leaves each page its own width.",
	}
	FrameHeight = &setting.Setting{
		Key: "frame.height", Label: "Page height", Max: 2000, Advanced: true, Useful: setting.Span{Min: 100, Max: 450},
		Help: "Deepens the margins of a shorter page to this many millimetres; 0 leaves each page its own height.",
	}
)

// Settings lists both kinds in the order in which they apply.
var Settings = []*setting.Setting{Turns, Deskew, Angle, AngleFrom, Dewarp, Frame, Margin, FrameWidth, FrameHeight}

// The values of Frame.
const (
	FrameScan = iota
	FrameLeaf
	FrameContent
)

// The values of AngleFrom.
const (
	FromPage = iota
	FromScan
)

// The values of Dewarp.
const (
	DewarpOff = iota
	DewarpAuto
)

// The values of Split.
const (
	SplitOff = iota
	SplitAuto
	SplitOn
)

// The settings that decide which pages a master gives.
var (
	Split = &setting.Setting{
		Key: "split", Label: "Split spreads", Kind: setting.Choice, Choices: []string{"off", "auto", "on"},
		Help: "Cuts a scan of two facing pages at its gutter: auto only where one is found, and on every scan.",
	}
	// RightToLeft is 1 if the right page of a spread is read first.
	RightToLeft = &setting.Setting{
		Key: "split.order", Label: "Reading order", Kind: setting.Choice, Choices: []string{"ltr", "rtl"},
		Help: "Whether the left page of a spread comes first, or the right one, as in Arabic and Hebrew books.",
	}
)

// SplitSettings lists them.
var SplitSettings = []*setting.Setting{Split, RightToLeft}
