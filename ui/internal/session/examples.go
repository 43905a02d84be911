package session

import (
	"context"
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

// ExpectExample starts the slow part of Keep and Drop for the page in view, while
// the user aims. It returns the function that stops it.
func (e *Editor) ExpectExample() (stop func()) {
	page, r := e.loader.current(), e.pages.Recipe()
	ctx, stop := context.WithCancel(e.loader.worker.ctx)
	if page != nil {
		e.loader.worker.start(func(func(func())) {
			_ = page.Segment(ctx, r) // the preview meets the same fault, and reports it
		})
	}
	return stop
}

// RemoveExample removes example i of the page in view.
func (e *Editor) RemoveExample(i int) {
	r := e.pages.Recipe()
	r.Examples = slices.Delete(slices.Clone(r.Examples), i, i+1)
	e.Edit("Remove example", r)
}
