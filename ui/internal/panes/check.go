package panes

import (
	"fyne.io/fyne/v2"

	"inklift/processing/method"
	"inklift/ui/internal/action"
	"inklift/ui/internal/preview"
)

// checkView shows the result over the original, in colour.
var checkView = &arrangement{
	name: action.Check, shortcut: action.Ctrl(fyne.KeyK), layout: newRow,
	legend: "Kept: black, or blue where Inklift is unsure. Left out: orange, or red where it may be writing.",
	pick: func([]method.Stage) []method.Stage {
		return []method.Stage{{
			Name: preview.CheckStage, Title: "Check",
			Help: "Look for words in red or orange, and for stains in blue or black. Hold the space bar to see the original.",
		}}
	},
}
