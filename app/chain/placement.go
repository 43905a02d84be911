package chain

import (
	"context"
	"image"
	"math"

	"inklift/app/recipe"
	"inklift/processing/geometry"
	"inklift/processing/raster"
)

// Placement is the geometry.Mapping from the master to the page: Curve, if there
// is one, and then Transform, whose Crop is therefore on the flattened master.
// For a page of a spread, that crop ends at the gutter.
type Placement struct {
	geometry.Transform
	Curve *geometry.Curve // the recipe's own, or else the one found; nil if there is neither

	// UnsureCurve is set if the page may be curved, and was left as it is.
	UnsureCurve bool

	Side   geometry.Side
	Gutter geometry.Gutter // on the master; zero for a whole one
}

// place lays a recipe out at an angle. It fails if nothing of the master is left.
func place(master image.Point, r recipe.Recipe, angle float64) (p Placement, ok bool) {
	whole := image.Rectangle{Max: master}
	if !r.Crop.Empty() && !r.Crop.Overlaps(whole) {
		return p, false
	}
	p = Placement{Transform: geometry.Transform{Size: master, Turns: r.Values.Int(geometry.Turns), Angle: angle}, Curve: r.Curve}
	if p.Crop = p.enclose(r.Crop); angle == 0 && r.Curve == nil {
		p.Crop = p.Crop.Intersect(whole)
	}
	cropped := !p.Crop.Empty()
	if r.Side == geometry.Whole && (cropped || r.Curve == nil) {
		return p, true
	}

	outline := geometry.Corners(whole)
	if cropped {
		outline = p.outlineOnMaster()
	}
	if r.Side != geometry.Whole {
		p.Side, p.Gutter = r.Side, r.Gutter
		outline = p.Gutter.Clip(outline, p.Side)
	}
	bounds := p.PolygonToPage(outline).Bounds()
	if bounds.Empty() {
		return p, false
	}
	if angle != 0 {
		bounds = bounds.Inset(-1) // the crop's centre is rounded
	}
	if cropped {
		bounds = bounds.Intersect(p.Bounds())
	}
	p.Crop = p.move(bounds, p.Transform.ToMaster)
	return p, true
}

// ToPage returns where a position on the master lies on the page.
func (p Placement) ToPage(x, y float64) (float64, float64) {
	if p.Curve != nil {
		x, y = p.Curve.ToPage(x, y)
	}
	return p.Transform.ToPage(x, y)
}

// ToMaster returns where a position on the page lies on the master.
func (p Placement) ToMaster(x, y float64) (float64, float64) {
	if x, y = p.Transform.ToMaster(x, y); p.Curve != nil {
		return p.Curve.ToMaster(x, y)
	}
	return x, y
}

// Apply returns the page, resampled at most once, or img itself if nothing
// changes. What shows of the facing page is covered with the tone of this one.
func (p Placement) Apply(ctx context.Context, img *raster.Image) (page *raster.Image, err error) {
	if p.Curve == nil {
		page, err = p.Transform.Apply(ctx, img)
	} else if err = p.Check(img); err == nil {
		page, err = geometry.Resample(ctx, img, p, p.Bounds().Size())
	}
	if err != nil {
		return nil, err
	}
	if facing := p.Facing(); facing != nil {
		if page == img {
			page = img.EachPlane((*raster.Gray).Clone)
		}
		for _, plane := range page.Planes {
			p.Gutter.Map(p.ToPage).Cover(plane, facing, p.Side)
		}
	}
	return page, nil
}

// Facing returns the pixels of the page that lie beyond a slanted gutter, or nil if none do.
func (p Placement) Facing() *raster.Bitmap {
	if p.Side == geometry.Whole {
		return nil
	}
	mask := raster.NewBitmap(p.Bounds().Dx(), p.Bounds().Dy())
	p.PolygonToPage(p.Gutter.Clip(p.outlineOnMaster(), p.Side.Other())).Fill(mask, true)
	if mask.Count() == 0 {
		return nil
	}
	return mask
}

func (p Placement) outlineOnMaster() geometry.Polygon {
	return p.PolygonToMaster(geometry.Corners(p.Bounds()))
}

// PolygonToPage moves an outline from the master to the page, with more corners
// where a curve bends its edges.
func (p Placement) PolygonToPage(outline geometry.Polygon) geometry.Polygon {
	return p.subdivide(outline, true).Map(p.ToPage)
}

// PolygonToMaster is the inverse of PolygonToPage.
func (p Placement) PolygonToMaster(outline geometry.Polygon) geometry.Polygon {
	return p.subdivide(outline, true).Map(p.ToMaster)
}

// ZoneToPage returns a zone's outline on the page.
func (p Placement) ZoneToPage(zone recipe.Zone) geometry.Polygon {
	if outline := zone.Outline(); outline != nil {
		return p.PolygonToPage(outline)
	}
	return geometry.Corners(p.RectToPage(zone.Area))
}

// Paint draws a brush stroke, given on the master, on a bitmap of the page.
func (p Placement) Paint(page *raster.Bitmap, stroke recipe.Stroke) {
	var path geometry.Polygon
	for _, point := range stroke.Points {
		path = append(path, geometry.Point(point))
	}
	stroke.Points = nil
	for _, point := range p.subdivide(path, false) {
		stroke.Points = append(stroke.Points, recipe.Point(point))
	}
	Paint(page, stroke, p.ToPage)
}

// subdivide cuts a path into pieces so short that the curve leaves each straight.
func (p Placement) subdivide(path geometry.Polygon, closed bool) geometry.Polygon {
	const (
		longest    = 16   // pixels
		mostPieces = 2048 // of one edge, however far off the page it ends
	)
	if p.Curve == nil {
		return path
	}
	var fine geometry.Polygon
	for i, a := range path {
		b, pieces := path[(i+1)%len(path)], 1
		if closed || i+1 < len(path) {
			pieces = min(int(math.Hypot(b.X-a.X, b.Y-a.Y)/longest)+1, mostPieces)
		}
		for n := range pieces {
			fine = append(fine, geometry.Point{X: a.X + (b.X-a.X)*float64(n)/float64(pieces), Y: a.Y + (b.Y-a.Y)*float64(n)/float64(pieces)})
		}
	}
	return fine
}

// RectToPage moves a rectangle from the master to the page. It is exact for
// quarter turns. Under a deskew the rectangle stays upright about its centre, and
// under a curve each of its edges follows its own midpoint.
func (p Placement) RectToPage(r image.Rectangle) image.Rectangle {
	return p.move(p.flatten(r), p.Transform.ToPage)
}

// RectToMaster is the inverse of RectToPage, under a curve to about a pixel.
func (p Placement) RectToMaster(r image.Rectangle) image.Rectangle {
	if r = p.move(r, p.Transform.ToMaster); p.Curve != nil {
		return moveEdges(r, p.Curve.ToMaster)
	}
	return r
}

// CropToPage is RectToPage for a crop. Under a curve, the result holds all that
// the crop does on the master, so that flattening cuts nothing off.
func (p Placement) CropToPage(crop image.Rectangle) image.Rectangle {
	return p.move(p.enclose(crop), p.Transform.ToPage)
}

// CropToMaster is the inverse of CropToPage, to a few pixels. A rectangle that is
// thinner than the curve sags comes back larger.
func (p Placement) CropToMaster(r image.Rectangle) image.Rectangle {
	want := p.move(r, p.Transform.ToMaster)
	if p.Curve == nil || want.Empty() {
		return want
	}
	inner := want
	for range 6 {
		got := p.enclose(moveEdges(inner, p.Curve.ToMaster))
		next := image.Rectangle{Min: inner.Min.Add(want.Min.Sub(got.Min)), Max: inner.Max.Add(want.Max.Sub(got.Max))}
		if next.Empty() {
			break
		}
		inner = next
	}
	return moveEdges(inner, p.Curve.ToMaster)
}

// enclose returns the rectangle around what the curve makes of r.
func (p Placement) enclose(r image.Rectangle) image.Rectangle {
	if p.Curve == nil || r.Empty() {
		return r
	}
	return p.subdivide(geometry.Corners(r), true).Map(p.Curve.ToPage).Bounds()
}

func (p Placement) flatten(r image.Rectangle) image.Rectangle {
	if p.Curve != nil {
		return moveEdges(r, p.Curve.ToPage)
	}
	return r
}

func moveEdges(r image.Rectangle, to func(x, y float64) (float64, float64)) image.Rectangle {
	if r.Empty() {
		return image.Rectangle{}
	}
	x, y := float64(r.Min.X+r.Max.X)/2, float64(r.Min.Y+r.Max.Y)/2
	left, _ := to(float64(r.Min.X), y)
	right, _ := to(float64(r.Max.X), y)
	_, top := to(x, float64(r.Min.Y))
	_, bottom := to(x, float64(r.Max.Y))
	return image.Rect(round(left), round(top), max(round(right), round(left)+1), max(round(bottom), round(top)+1))
}

// move carries a rectangle through Transform, or back.
func (p Placement) move(r image.Rectangle, to func(x, y float64) (float64, float64)) image.Rectangle {
	if r.Empty() {
		return image.Rectangle{}
	}
	x, y := to(float64(r.Min.X+r.Max.X)/2, float64(r.Min.Y+r.Max.Y)/2)
	size := r.Size()
	if p.Turns%2 == 1 {
		size.X, size.Y = size.Y, size.X
	}
	corner := image.Pt(round(x-float64(size.X)/2), round(y-float64(size.Y)/2))
	return image.Rectangle{Min: corner, Max: corner.Add(size)}
}

func round(v float64) int { return int(math.Round(v)) }
