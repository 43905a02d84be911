package panes

import (
	"fyne.io/fyne/v2"

	"inklift/processing/method"
	"inklift/ui/internal/action"
	"inklift/ui/internal/preview"
)

// checkView shows the result over the original, in colour.
var checkView = &arrangement{
	name: action.Check, shortcut: action.Ctrl(fyne.KeyK), layout: grid,
	legend: "Red is lost ink, and blue is paper kept as ink. Hold the space bar to see the original.",
	pick: func([]method.Stage) []method.Stage {
		return []method.Stage{{Name: preview.CheckStage, Title: "Check", Help: "Red is ink that was lost, and blue is paper that was kept as ink."}}
	},
}
