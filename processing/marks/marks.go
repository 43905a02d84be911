// Package marks corrects a method's ink by example: keep marks like this one, drop
// marks like that one. A Segmentation cuts the page into pieces of strokes and describes
// each by its Traits. An example's pieces are summed up in a few prototypes, and
// every piece of the page follows the prototype nearest to it.
package marks

import (
	"context"
	"errors"
	"image"
	"math"
	"slices"

	"inklift/processing/internal/stroke"
	"inklift/processing/raster"
)

// Example says that marks like those in Box are to be kept or dropped.
type Example struct {
	Keep    bool
	Box     image.Rectangle // if IsPoint, it stands for the mark nearest to it
	Learned *Lesson         // from another page; used when Box is empty
}

// IsPoint reports whether Box is so small that it points at a mark, as a click does.
func (e Example) IsPoint() bool {
	const largest = 4 // pixels
	return !e.Box.Empty() && max(e.Box.Dx(), e.Box.Dy()) <= largest
}

// Lesson is what an example taught, fit to carry to other pages.
type Lesson struct {
	Like   []Traits `json:"like"`             // the marks that it is about
	Unlike []Traits `json:"unlike,omitempty"` // others in its box, which it leaves alone
}

// Check refuses a lesson that no example can have taught.
func (l *Lesson) Check() error {
	const most = 1e6
	if len(l.Like) == 0 || len(l.Like)+len(l.Unlike) > 8*mostPrototypes || slices.ContainsFunc(slices.Concat(l.Like, l.Unlike), func(t Traits) bool {
		return min(t.Darkness, t.Width, t.Blur, t.Straightness) < 0 || max(t.Darkness, t.Straightness, math.Abs(t.Red), math.Abs(t.Blue)) > 1 ||
			max(t.Width, t.Blur, math.Abs(t.Odds)) > most
	}) {
		return errors.New("what an example taught is damaged: remove it and draw the example again")
	}
	return nil
}

// Scaled returns the lesson for a page that is factor times as wide and high. It keeps nil.
func (l *Lesson) Scaled(factor float64) *Lesson {
	if l == nil {
		return nil
	}
	scaled := &Lesson{slices.Clone(l.Like), slices.Clone(l.Unlike)}
	for _, list := range [][]Traits{scaled.Like, scaled.Unlike} {
		for i := range list {
			list[i].Width *= factor
			list[i].Blur *= factor
		}
	}
	return scaled
}

// Trouble is why an example did less than it asked for.
type Trouble int

// The troubles.
const (
	NoTrouble    Trouble = iota
	NoMarks              // there is nothing to keep, or no ink to drop
	LikeWriting          // the marks to drop cannot be told from the page's writing
	MostlyKept           // the marks left out are few beside the ink, and may not be meant
	Contradicted         // an example of the other kind shows the same marks
)

// Finding is what became of one example.
type Finding struct {
	Area    image.Rectangle // its box, or the mark that it points at; empty if it has no box
	Learned *Lesson         // nil if it taught nothing
	Trouble Trouble
}

// Outcome is what examples make of a page.
type Outcome struct {
	Kept     *raster.Bitmap // marks like those to keep, whether the method found them or not
	Dropped  *raster.Bitmap // marks like those to drop, with the paper around them
	Findings []Finding      // one for each example
}

// Apply returns ink with the outcome laid over it.
func (o *Outcome) Apply(ink *raster.Bitmap) *raster.Bitmap { return ink.AndNot(o.Dropped).Or(o.Kept) }

// StrokeWidth returns the width of a page's typical stroke in pixels, measured
// without any method. It is 0 if the page has no strokes.
func StrokeWidth(ctx context.Context, page *raster.Gray) (float64, error) {
	writing, err := stroke.Measure(ctx, page)
	if writing.Contrast == 0 {
		return 0, err
	}
	return writing.Width, err
}
