package chain

import (
	"context"
	"image"
	"slices"

	"inklift/app/recipe"
	"inklift/internal/cache"
	"inklift/processing/cleanup"
	"inklift/processing/geometry"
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
	placement, err := c.placeDraft(ctx, r, angleOf(r, estimates[geometry.Angle.Key]), last)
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
	small, err := c.shrunk(level).withExamplesOf(ctx, last, r, placement, level)
	if err != nil {
		return nil, err
	}
	result, err := small.Run(ctx, pinned)
	if err != nil {
		return nil, err
	}
	return result.asDraft(r, placement, level, last), nil
}

// asDraft returns the result of a pinned recipe as a draft of r. What a part cannot tell is last's.
func (r Result) asDraft(of recipe.Recipe, placement Placement, level int, last *Result) *Result {
	r.Recipe, r.Placement, r.Region, r.Level, r.Draft = of, placement, placement.covered(r.Placement, level), level, true
	r.Estimates, r.Facts, r.Decided, r.Hint, r.Training = nil, nil, nil, "", nil
	r.Examples, r.segmented = nil, segmented{}
	r.Leaf, r.LeafMissed, r.FoundPictures, r.UnsurePictures = of.Leaf, false, nil, nil
	if last != nil {
		r.Decided = last.Decided
		if of.Leaf == nil {
			r.Leaf = last.Leaf
		}
		if searchesPictures(of) {
			r.FoundPictures = last.FoundPictures
		}
		if last.Recipe.Method == of.Method {
			r.Estimates, r.Facts = last.Estimates, last.Facts
		}
	}
	return &r
}

// ForDrafts returns what Draft needs of its last result, which is no picture.
func (r *Result) ForDrafts() *Result {
	return &Result{
		Recipe: r.Recipe, Layout: Layout{Placement: r.Placement}, Binarized: Binarized{Training: r.Training}, Estimates: r.Estimates, Facts: r.Facts,
		Prepared: Prepared{Leaf: r.Leaf, LeafMissed: r.LeafMissed, FoundPictures: r.FoundPictures, Decided: r.Decided},
	}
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
		return AdoptPictures(pinned, last.FoundPictures)
	}
	pinned.OwnPictures = pinned.OwnPictures || part
	return pinned
}

type halvingInput struct {
	master *raster.Image
	times  int
}

var halvingStage = cache.NewStage(func(_ context.Context, in halvingInput) (*raster.Image, error) {
	for range in.times {
		in.master = in.master.EachPlane((*raster.Gray).Halve)
	}
	return in.master, nil
})

type draftLevel int

// shrunk returns the chain that drafts use at one level. It never shares c's stages,
// which a draft would displace.
func (c *Chain) shrunk(level int) *Chain {
	small := &Chain{master: c.master, options: c.options, cache: cache.For(c.cache, draftLevel(level)), draft: true}
	if level > 0 {
		even := (level - 1) &^ 1                                                                                                 // an odd level is kept only if it is used, since the first is a quarter of the master
		small.master, _ = halvingStage.Run(context.Background(), small.cache, halvingInput{c.shrunk(even).master, level - even}) // it cannot fail
	}
	return small
}
