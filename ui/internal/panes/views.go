package panes

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/layout"

	"inklift/processing/method"
)

// arrangement is a view: which stages the panes show, and how they are laid out.
type arrangement struct {
	name     string // of the action that switches it on and off
	shortcut fyne.KeyboardShortcut
	legend   string // explains its colours above the panes; may be empty

	// pick is given the ordinary stages, or the enlarged one alone.
	pick   func(stages []method.Stage) []method.Stage
	layout func(count int) fyne.Layout
}

// views lists the views. The first is shown while no other is switched on.
var views = []*arrangement{
	sideBySide,
	checkView,
}

func (a *arrangement) Pick(stages []method.Stage) []method.Stage { return a.pick(stages) }

var sideBySide = &arrangement{pick: func(stages []method.Stage) []method.Stage { return stages }, layout: grid}

func grid(count int) fyne.Layout { return layout.NewGridLayoutWithColumns(columnsFor(count)) }

func columnsFor(count int) int {
	switch {
	case count <= 2:
		return count
	case count <= 4:
		return 2
	case count <= 6 || count == 9:
		return 3
	}
	return 4
}
