package recipe

import (
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"

	"inklift/processing/marks"
)

// WithExample returns the recipe with one more example, whose box is on the master.
func (r Recipe) WithExample(e marks.Example) Recipe {
	r.Examples = append(slices.Clone(r.Examples), e)
	return r
}

// IsTrained reports whether the recipe holds a patch or a boxed example, which
// other pages can follow only as what was learned; see chain.Result.Portable.
func (r Recipe) IsTrained() bool {
	return !r.Patch.Empty() || slices.ContainsFunc(r.Examples, func(e marks.Example) bool { return !e.Box.Empty() })
}

// learnedOnly returns the examples without their boxes, and only those that taught something.
func learnedOnly(examples []marks.Example) (learned []marks.Example) {
	for _, e := range examples {
		if e.Learned != nil {
			learned = append(learned, marks.Example{Keep: e.Keep, Learned: e.Learned})
		}
	}
	return learned
}

func scaleExamples(examples []marks.Example, factor float64) (scaled []marks.Example) {
	for _, e := range examples {
		box := scaleRect(e.Box, factor)
		if e.IsPoint() {
			box.Max = box.Min.Add(image.Pt(1, 1))
		}
		scaled = append(scaled, marks.Example{Keep: e.Keep, Box: box, Learned: e.Learned.Scaled(factor)})
	}
	return scaled
}

type storedExample struct {
	Kind    string        `json:"kind"`
	Area    box           `json:"area,omitzero"`
	Learned *marks.Lesson `json:"learned,omitempty"`
}

const keepKind, dropKind = "keep", "drop"

func storeExample(e marks.Example) storedExample {
	if e.Keep {
		return storedExample{keepKind, box(e.Box), e.Learned}
	}
	return storedExample{dropKind, box(e.Box), e.Learned}
}

func (in storedExample) example() (marks.Example, error) {
	kind := strings.ToLower(strings.TrimSpace(in.Kind))
	e := marks.Example{Keep: kind == keepKind, Box: image.Rectangle(in.Area), Learned: in.Learned}
	switch {
	case kind != keepKind && kind != dropKind:
		return e, fmt.Errorf("an example cannot be of the kind %q: choose %s or %s", in.Kind, keepKind, dropKind)
	case e.Learned != nil:
		if len(e.Learned.Unlike) == 0 {
			e.Learned.Unlike = nil
		}
		return e, e.Learned.Check()
	case e.Box.Empty():
		return e, errors.New(`an example needs an "area" or what was "learned": give it one or remove it`)
	}
	return e, nil
}
