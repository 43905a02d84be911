package chain

import (
	"context"
	"image"
	"slices"

	"inklift/app/recipe"
	"inklift/internal/cache"
	"inklift/internal/weights"
	"inklift/processing/cleanup"
	"inklift/processing/filter"
	"inklift/processing/geometry"
	"inklift/processing/marks"
	"inklift/processing/pagemap"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

// Prepared is a page after its automatic decisions.
type Prepared struct {
	Gray    *raster.Gray
	Color   *raster.Image // nil for a grey scan
	Map     *pagemap.Map  // of the page before them; nil if a raw run that keeps no stages was spared it
	Blank   bool
	Decided []cleanup.Decision

	// Leaf is the outline in force, the user's or the one found, on the master. It is
	// nil if the leaf fills the page. LeafMissed says that the user's lies off the page.
	Leaf       geometry.Polygon
	LeafMissed bool

	// UnsureSurround holds strips of the pictures that may be surround, but were left alone.
	UnsureSurround []image.Rectangle

	// FoundPictures are the outlines that picture.Setting found, on the master. They
	// lie under the recipe's zones. UnsurePictures, on the page, were left black and white.
	FoundPictures  []geometry.Polygon
	UnsurePictures []image.Rectangle

	bed       *raster.Bitmap
	leafDrawn bool
	applied   setting.Values // each of cleanup.Decisions
}

type greyInput struct {
	original *raster.Image
	from     float64 // the value of filter.Grey
}

var greyStage = cache.NewStage(func(_ context.Context, in greyInput) (*raster.Gray, error) {
	return filter.ToGray(in.original, setting.Values{filter.Grey.Key: in.from}), nil
})

type mapInput struct {
	gray    *raster.Gray
	weights *weights.Set
}

var mapStage = cache.NewStage(func(ctx context.Context, in mapInput) (*pagemap.Map, error) {
	return pagemap.Read(ctx, in.gray, in.weights)
})

// mapPage finds the writing, and the way that it reads.
func (c *Chain) mapPage(ctx context.Context, r recipe.Recipe, gray *raster.Gray) (*pagemap.Map, error) {
	if r.Raw && !c.options.KeepStages {
		return nil, nil
	}
	return mapStage.Run(ctx, c.cache, mapInput{gray, c.options.Weights})
}

type decisionsInput struct {
	original *raster.Image
	gray     *raster.Gray
	pageMap  *pagemap.Map
	raw      bool
	values   values
	leaf     cache.Frozen[[]image.Point] // that the user drew
}

var decisionsStage = cache.NewStage(decide)

func decide(ctx context.Context, in decisionsInput) (*cleanup.Prepared, error) {
	color := in.original
	if len(color.Planes) == 1 {
		color = nil
	}
	if in.raw {
		return &cleanup.Prepared{Gray: in.gray, Color: color}, nil
	}
	return cleanup.Prepare(ctx, in.gray, color, in.values.Get(), cleanup.Known{Map: in.pageMap, Outline: in.leaf.Get()})
}

// without returns the input with a decision turned off.
func (in decisionsInput) without(decision *setting.Setting) decisionsInput {
	changed := in.values.Get()
	changed[decision.Key] = 0
	in.values = cache.Freeze(changed)
	return in
}

// prepare finds the leaf, takes the other decisions, and looks for pictures if r asks for that.
func (c *Chain) prepare(ctx context.Context, r recipe.Recipe, layout Layout, gray *raster.Gray, pageMap *pagemap.Map) (Prepared, error) {
	drawn, missed := c.drawnLeaf(r, layout.Placement)
	in := decisionsInput{layout.Original, gray, pageMap, r.Raw, valuesOf(r, cleanup.Decisions...), cache.Freeze(drawn)}
	if !r.Values.Has(cleanup.Blank) && slices.ContainsFunc(r.Examples, func(e marks.Example) bool { return e.Keep && !e.Box.Empty() }) {
		in = in.without(cleanup.Blank) // the user sees marks on it
	}
	page, err := decisionsStage.Run(ctx, c.cache, in)
	d := decided{page: page}
	if err == nil && searchesPictures(r) && !r.Values.On(cleanup.Blank) {
		d, err = picturesStage.Run(ctx, c.cache, picturesInput{in, page})
	}
	if err != nil {
		return Prepared{}, err
	}

	leaf := r.Leaf
	if drawn == nil || d.page.Outline == nil {
		leaf = layout.Placement.leafOnMaster(d.page.Outline)
	}
	var pictures []geometry.Polygon
	for _, area := range d.pictures.Areas {
		pictures = append(pictures, layout.Placement.PolygonToMaster(area))
	}
	return Prepared{
		Gray: d.page.Gray, Color: d.page.Color, Map: pageMap, Blank: d.page.Blank, Decided: d.page.Decided,
		Leaf: leaf, LeafMissed: missed, UnsureSurround: d.page.Unsure, FoundPictures: pictures, UnsurePictures: d.pictures.Unsure,
		bed: d.page.Bed, leafDrawn: drawn != nil && !c.draft, applied: d.page.Estimates,
	}, nil
}

// drawnLeaf returns the user's outline of the leaf on the page, or nil. One that
// was drawn for another page and all but misses this one is not followed, since it
// would whiten the page.
func (c *Chain) drawnLeaf(r recipe.Recipe, p Placement) (outline []image.Point, missed bool) {
	const leastShare = 4 // the two must have this part of the smaller one in common
	if len(r.Leaf) < 3 {
		return nil, false
	}
	drawn := p.PolygonToPage(r.Leaf)
	area := func(r image.Rectangle) float64 { return float64(r.Dx()) * float64(r.Dy()) }
	if shared := area(drawn.Bounds().Intersect(p.Bounds())); !c.draft && leastShare*shared <= min(area(drawn.Bounds()), area(p.Bounds())) {
		return nil, true
	}
	for _, corner := range drawn {
		outline = append(outline, image.Pt(round(corner.X), round(corner.Y)))
	}
	return outline, false
}

func (p Placement) leafOnMaster(onPage []image.Point) geometry.Polygon {
	if onPage == nil {
		return nil
	}
	outline := make(geometry.Polygon, len(onPage))
	for i, corner := range onPage {
		outline[i] = geometry.Point{X: float64(corner.X), Y: float64(corner.Y)}
	}
	return p.PolygonToMaster(outline)
}
