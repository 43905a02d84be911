package chain

import (
	"context"
	"fmt"
	"image"
	"slices"

	"inklift/app/recipe"
	"inklift/processing/cleanup"
	"inklift/processing/geometry"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

const (
	// DraftPixels is the most that a draft works on, whatever the page's size.
	DraftPixels = 600_000

	// draftMargin is the pixels added around the view, so that local thresholds at
	// its edge have a whole neighbourhood.
	draftMargin = 32
)

// Draft returns a quick likeness of the part of the page in view, shrunk if
// that part is large. What cannot be estimated from a part is taken from last, the
// latest exact result. Without one the surround stays, since finding the leaf would
// double the time. An empty view stands for the whole page.
func (c *Chain) Draft(ctx context.Context, r recipe.Recipe, view image.Rectangle, last *Result) (*Result, error) {
	return c.runDraft(ctx, r, view, last, last != nil)
}

// WholeDraft is a first Draft of the whole page that takes the time to find the leaf.
func (c *Chain) WholeDraft(ctx context.Context, r recipe.Recipe) (*Result, error) {
	return c.runDraft(ctx, r, image.Rectangle{}, nil, true)
}

func (c *Chain) runDraft(ctx context.Context, r recipe.Recipe, view image.Rectangle, last *Result, findLeaf bool) (*Result, error) {
	// Never decide "blank" on a shrunk copy, on which fine writing can vanish.
	pinned, estimates := r.Set(cleanup.Blank, r.Values.Or(cleanup.Blank, 0)), setting.Values{}
	if last != nil {
		pinned, estimates = pin(r, last), last.Estimates
	}
	placement, err := c.placeDraft(ctx, r, angleOf(r, estimates), last)
	if err != nil {
		return nil, err
	}
	pinned = pinned.Reset(geometry.Dewarp)
	pinned.Curve = placement.Curve
	region := placement.Bounds()
	if part := view.Inset(-draftMargin).Intersect(region); !view.Empty() && placement.shows(part) {
		region = part
	}
	level := 0
	for region.Dx()*region.Dy()>>(2*level) > DraftPixels {
		level++
	}

	pinned = pinned.Complete().Set(geometry.Angle, placement.Angle)
	pinned = pinAreas(pinned, r, last, region != placement.Bounds(), findLeaf)
	if region != placement.Bounds() {
		pinned.Crop = placement.CropToMaster(region)
	}
	pinned = pinned.Scaled(1 / float64(int(1)<<level))
	small, err := lend(ctx, c.shrunk(level), r, last, placement, level)
	if err != nil {
		return nil, err
	}
	result, err := small.Run(ctx, pinned)
	if err != nil {
		return nil, err
	}
	region = placement.covered(result.Placement, level)
	result.Recipe, result.Placement, result.Region, result.Level, result.Draft = r, placement, region, level, true
	result.Estimates, result.Facts, result.Decided, result.Hint, result.Training = nil, nil, nil, "", nil
	result.Examples, result.segmentation, result.memo = nil, nil, nil
	result.Leaf, result.LeafMissed, result.FoundPictures, result.UnsurePictures = r.Leaf, false, nil, nil
	if last != nil {
		result.Decided = last.Decided
		if r.Leaf == nil {
			result.Leaf = last.Leaf
		}
		if searchesPictures(r) {
			result.FoundPictures = last.FoundPictures
		}
		if last.Recipe.Method == r.Method {
			result.Estimates, result.Facts = last.Estimates, last.Facts
		}
	}
	return result, nil
}

// covered returns the part of the page that a draft shows, given the draft's own placement.
func (p Placement) covered(draft Placement, level int) image.Rectangle {
	if draft.Crop.Empty() {
		return p.Bounds()
	}
	return p.move(image.Rectangle{Min: draft.Crop.Min.Mul(1 << level), Max: draft.Crop.Max.Mul(1 << level)}, p.Transform.ToPage)
}

// shows reports whether a part of the page holds enough of this leaf to be a crop.
func (p Placement) shows(part image.Rectangle) bool {
	if !p.CropToMaster(part).Overlaps(image.Rectangle{Max: p.Size}) {
		return false
	}
	return p.Side == geometry.Whole || slices.ContainsFunc(geometry.Corners(part).Map(p.ToMaster), func(corner geometry.Point) bool {
		return p.Gutter.Depth(corner, p.Side) > draftMargin
	})
}

// pin fixes what the whole page decided, so that a part does not decide otherwise.
func pin(r recipe.Recipe, last *Result) recipe.Recipe {
	settings := cleanup.Decisions
	if last.Recipe.Method == r.Method {
		settings = r.Settings()
		if last.Training != nil && last.Recipe.Patch == r.Patch {
			r.Patch, r.Training = image.Rectangle{}, last.Training
		}
	}
	for _, s := range settings {
		if last.Estimates.Has(s) && !r.Values.Has(s) && !last.Recipe.Values.Has(s) {
			r = r.Set(s, last.Estimates[s.Key])
		}
	}
	return r
}

// pinAreas gives pinned, the recipe of a draft of r, the leaf and the pictures that
// the exact page found. A part never looks for its own: its edges are not the leaf's.
func pinAreas(pinned, r recipe.Recipe, last *Result, part, findLeaf bool) recipe.Recipe {
	known := last != nil && last.Recipe.Crop == r.Crop && last.Recipe.Side == r.Side && last.Recipe.Gutter == r.Gutter
	if known && (r.Leaf == nil && last.Recipe.Leaf == nil || last.LeafMissed && slices.Equal(r.Leaf, last.Recipe.Leaf)) {
		pinned.Leaf = last.Leaf
	}
	switch {
	case pinned.Leaf != nil && !r.Values.Has(cleanup.Bed):
		pinned = pinned.Reset(cleanup.Bed)
	case pinned.Leaf == nil && (part || !findLeaf):
		pinned = pinned.Set(cleanup.Bed, 0)
	}
	if known && searchesPictures(r) && searchesPictures(last.Recipe) {
		return adopt(pinned, last.FoundPictures)
	}
	pinned.OwnPictures = pinned.OwnPictures || part
	return pinned
}

// shrunk returns the chain that drafts use at one level. It is never c itself,
// whose stages a draft would displace.
func (c *Chain) shrunk(level int) *Chain {
	small, _ := method.Remember(c.memo, fmt.Sprint("level ", level), true, func() (*Chain, error) {
		master := c.master
		if level > 0 {
			even := (level - 1) &^ 1 // an odd level is kept only if it is used, since the first is a quarter of the master
			master = c.shrunk(even).master
			for range level - even {
				master = master.EachPlane((*raster.Gray).Halve)
			}
		}
		return &Chain{master: master, memo: &method.Memo{}, draft: true}, nil
	}) // halving cannot fail
	return small
}
