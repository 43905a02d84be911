package session

import (
	"slices"

	"inklift/app/project"
)

// stepsKept bounds memory: a step shares its pages with its neighbours, but
// holds a list of them all.
const stepsKept = 1000

// History is undo and redo. Every change to the document goes through it.
type History struct {
	pages      *Pages
	onReplaced func(otherPages bool) // otherPages: pages were added, removed or reordered

	undo, redo []step
	gesture    string // the label of the drag under way, whose changes make one step
	restored   bool   // earlier work came back with the scans, and nothing was changed since
}

// step is a document to go back, or forward, to.
type step struct {
	label    string
	document project.Document
	page     int // ID of the page that was in view
}

// commit makes a change that one undo takes back.
func (h *History) commit(label string, document project.Document) {
	h.EndGesture()
	h.commitGesture(label, document)
	h.EndGesture()
}

// commitGesture makes a change that joins those of the same label before it,
// until EndGesture.
func (h *History) commitGesture(label string, document project.Document) {
	if h.gesture != label {
		h.undo = append(h.undo, step{label, h.pages.Document(), h.pages.Page().ID})
		h.undo = slices.Delete(h.undo, 0, max(len(h.undo)-stepsKept, 0))
	}
	h.gesture, h.redo, h.restored = label, nil, false
	h.replace(document, h.pages.Page().ID)
}

// EndGesture ends a drag, so that the next change is a step of its own.
func (h *History) EndGesture() { h.gesture = "" }

// replace installs a document without making a step, and shows the page with that ID.
func (h *History) replace(document project.Document, page int) {
	same := slices.EqualFunc(document.Pages, h.pages.Document().Pages, func(a, b *project.Page) bool { return a.ID == b.ID })
	h.pages.replace(document, page)
	h.onReplaced(!same)
}

// rewrite changes the document of every step.
func (h *History) rewrite(change func(project.Document) project.Document) {
	for _, steps := range [][]step{h.undo, h.redo} {
		for i := range steps {
			steps[i].document = change(steps[i].document)
		}
	}
}

// NextUndo names the step that Undo would take back; it is empty if there is none.
func (h *History) NextUndo() string { return lastLabel(h.undo) }

// NextRedo names the step that Redo would repeat; it is empty if there is none.
func (h *History) NextRedo() string { return lastLabel(h.redo) }

func lastLabel(steps []step) string {
	if len(steps) == 0 {
		return ""
	}
	return steps[len(steps)-1].label
}

// Undo takes back the last step and shows the page where it was made.
func (h *History) Undo() { h.move(&h.undo, &h.redo) }

// Redo repeats the last step that was undone.
func (h *History) Redo() { h.move(&h.redo, &h.undo) }

// move goes to the last step of from, and adds the present document to to.
func (h *History) move(from, to *[]step) {
	if len(*from) == 0 {
		return
	}
	h.EndGesture()
	last := (*from)[len(*from)-1]
	*from, *to = (*from)[:len(*from)-1], append(*to, step{last.label, h.pages.Document(), last.page})
	h.replace(last.document, last.page)
}

// Restored reports whether work from an earlier day came back with the scans.
func (h *History) Restored() bool { return h.restored }
