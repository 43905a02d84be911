package session

import (
	"slices"

	"inklift/processing/marks"
)

// AddExample adds an example of marks to keep or drop, whose box is on the master.
func (e *Editor) AddExample(example marks.Example) {
	label := "Drop marks"
	if example.Keep {
		label = "Keep marks"
	}
	e.Edit(label, e.pages.Recipe().WithExample(example))
}

// RemoveExample removes example i of the page in view.
func (e *Editor) RemoveExample(i int) {
	r := e.pages.Recipe()
	r.Examples = slices.Delete(slices.Clone(r.Examples), i, i+1)
	e.Edit("Remove example", r)
}
