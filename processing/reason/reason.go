// Package reason records why each mark of a page was kept or removed.
package reason

import (
	"context"
	"image"
	"slices"

	"inklift/processing/raster"
	"inklift/processing/setting"
)

// Kind is one reason. The zero value stands for bare paper.
type Kind int

// The reasons to remove a mark. Those from Surround on are given for areas, with the
// paper in them.
const (
	Faint       Kind = iota + 1 // it may be writing, by the network's odds
	ShowThrough                 // it is on the other side of the leaf
	Stain                       // it does not look like writing
	Margin                      // it is a remnant of the leaf's edge, or dust
	Speck
	Thinned // it is the rim of a stroke

	Surround
	BlankLeaf
	Drop
	Zone // that is white, or has settings of its own
	Eraser
)

// The reasons to keep a mark.
const (
	Ink      Kind = iota + Eraser + 1 // the method found it
	Forwards                          // it is writing that reads forwards
	Hole                              // inside a stroke
	Thickened

	Keep
	ZoneInk // by the settings of its zone
	Brush
	Picture
)

// Kept reports whether this is a reason to keep.
func (k Kind) Kept() bool { return k >= Ink }

// Reason is why a mark was kept or removed.
type Reason struct {
	Kind    Kind
	Setting *setting.Setting // governs it; nil for what the user drew
}

// Entry gives a reason for some pixels. They are worked out only when asked for, so
// that a record which nobody reads costs nothing. They may be nil.
type Entry struct {
	Reason
	Pixels func(context.Context) (*raster.Bitmap, error)
}

// Lazy returns an entry whose pixels take work to find.
func Lazy(kind Kind, s *setting.Setting, pixels func(context.Context) (*raster.Bitmap, error)) Entry {
	return Entry{Reason{kind, s}, pixels}
}

// For returns an entry for pixels that are at hand.
func For(kind Kind, s *setting.Setting, pixels *raster.Bitmap) Entry {
	return Lazy(kind, s, func(context.Context) (*raster.Bitmap, error) { return pixels, nil })
}

// Difference returns an entry for the pixels of with that without lacks.
func Difference(kind Kind, s *setting.Setting, with, without *raster.Bitmap) Entry {
	return Lazy(kind, s, func(context.Context) (*raster.Bitmap, error) { return with.AndNot(without), nil })
}

// Record lists what the stages did, in their order.
type Record []Entry

// At returns the last reason that was given for a pixel's being kept, or removed.
func (r Record) At(ctx context.Context, at image.Point, kept bool) (Reason, error) {
	for _, entry := range slices.Backward(r) {
		if entry.Kind.Kept() != kept {
			continue
		}
		if pixels, err := entry.Pixels(ctx); err != nil || pixels != nil && pixels.At(at.X, at.Y) {
			return entry.Reason, err
		}
	}
	return Reason{}, nil
}

// Union returns the pixels of a page of that size for which any of the reasons was
// given, even if a later stage overruled it.
func (r Record) Union(ctx context.Context, size image.Point, kinds ...Kind) (*raster.Bitmap, error) {
	union := raster.NewBitmap(size.X, size.Y)
	for _, entry := range r {
		if !slices.Contains(kinds, entry.Kind) {
			continue
		}
		pixels, err := entry.Pixels(ctx)
		if err != nil {
			return nil, err
		}
		if pixels != nil {
			union = union.Or(pixels)
		}
	}
	return union, nil
}
