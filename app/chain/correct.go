package chain

import (
	"context"
	"image"
	"math"
	"math/bits"
	"slices"

	"inklift/app/recipe"
	"inklift/internal/cache"
	"inklift/internal/weights"
	"inklift/processing/cleanup"
	"inklift/processing/filter"
	"inklift/processing/geometry"
	"inklift/processing/method"
	"inklift/processing/picture"
	"inklift/processing/raster"
	"inklift/processing/reason"
	"inklift/processing/setting"
)

// Final is the page that an export frames.
type Final struct {
	Ink      *raster.Bitmap // in black and white, under its pictures too
	Pictures *raster.Bitmap // where it keeps the scan's tones; nil if nowhere
	Surround *raster.Bitmap // what is not this leaf; nil if there is none

	reasons reason.Record
}

// correct whitens a blank leaf, lays the pictures, the zones and the brush strokes
// over the ink, and clears what shows of the facing page.
func (c *Chain) correct(ctx context.Context, r recipe.Recipe, p Placement, page Prepared, ink *raster.Bitmap) (f Final, err error) {
	f = Final{Ink: ink, Surround: page.bed}
	if page.Blank {
		f.Ink = raster.NewBitmap(page.Gray.W, page.Gray.H)
		f.reasons = reason.Record{drawn(reason.BlankLeaf, cleanup.Blank, p, func(all *raster.Bitmap) { all.Fill(all.Bounds(), true) })}
	}
	if r = AdoptPictures(r, page.FoundPictures); len(r.Zones)+len(r.Strokes) > 0 {
		if f, err = c.withZones(ctx, f, r, p, page); err != nil {
			return f, err
		}
		f = withStrokes(f, r.Strokes, p)
	}
	// A leaf that the user drew cuts a picture; one that was found gives way to it.
	if f.Pictures != nil && f.Surround != nil {
		if page.leafDrawn {
			f.Pictures = f.Pictures.AndNot(f.Surround)
		} else {
			f.Surround = f.Surround.AndNot(f.Pictures)
		}
	}
	f.reasons = append(f.reasons, reason.For(reason.Surround, cleanup.Bed, f.Surround))
	if facing := p.Facing(); facing != nil {
		f = withoutFacing(f, facing)
	}
	if f.Pictures != nil && f.Pictures.Count() == 0 {
		f.Pictures = nil
	}
	f.reasons = append(f.reasons, reason.For(reason.Picture, picture.Setting, f.Pictures))
	return f, nil
}

// drawn returns an entry for the pixels that draw sets on an empty page.
func drawn(kind reason.Kind, s *setting.Setting, p Placement, draw func(*raster.Bitmap)) reason.Entry {
	return reason.Lazy(kind, s, func(context.Context) (*raster.Bitmap, error) {
		pixels := raster.NewBitmap(p.Bounds().Dx(), p.Bounds().Dy())
		draw(pixels)
		return pixels, nil
	})
}

// withZones returns f with an Ink and Pictures of its own.
func (c *Chain) withZones(ctx context.Context, f Final, r recipe.Recipe, p Placement, page Prepared) (_ Final, err error) {
	before := f.Ink
	f.Ink, f.Pictures = before.Clone(), raster.NewBitmap(before.W, before.H)
	for i, zone := range r.Zones {
		outline := p.ZoneToPage(zone)
		outline.Fill(f.Pictures, zone.Is() == recipe.PictureZone)
		area := outline.Bounds().Intersect(before.Bounds())
		outline.Fill(f.Ink, false)
		if zone.Is() == recipe.WhiteZone || area.Empty() {
			continue
		}
		own := before.Crop(area)
		if zone.Is() == recipe.LookZone {
			in := zoneInput{page.Gray, page.Color, page.bed, r.Values.Real(filter.Grey), area, lookOf(*zone.Look), c.options.Weights}
			if own, err = zoneStage.Run(ctx, cache.For(c.cache, zoneNumber(i)), in); err != nil {
				return f, err
			}
		}
		inside := raster.NewBitmap(own.W, own.H)
		outline.Map(geometry.Window{From: area, Size: area.Size()}.ToPage).Fill(inside, true)
		paste(f.Ink, own.And(inside), area.Min)
	}
	onTop := func(kinds ...recipe.ZoneKind) func(*raster.Bitmap) {
		return func(pixels *raster.Bitmap) {
			for _, zone := range r.Zones {
				p.ZoneToPage(zone).Fill(pixels, slices.Contains(kinds, zone.Is()))
			}
		}
	}
	f.reasons = append(f.reasons, drawn(reason.Zone, nil, p, onTop(recipe.WhiteZone, recipe.LookZone)), drawn(reason.ZoneInk, nil, p, onTop(recipe.LookZone)))
	return f, nil
}

// withStrokes paints on f's Ink and Pictures.
func withStrokes(f Final, strokes []recipe.Stroke, p Placement) Final {
	for _, stroke := range strokes {
		p.Paint(f.Ink, stroke)
		stroke.Ink = false // either brush shows on a picture too
		p.Paint(f.Pictures, stroke)
	}
	onTop := func(ink bool) func(*raster.Bitmap) {
		return func(pixels *raster.Bitmap) {
			for _, stroke := range strokes {
				stroke.Ink = stroke.Ink == ink
				p.Paint(pixels, stroke)
			}
		}
	}
	f.reasons = append(f.reasons, drawn(reason.Eraser, nil, p, onTop(false)), drawn(reason.Brush, nil, p, onTop(true)))
	return f
}

// withoutFacing whitens a part of the page, and counts it as surround.
func withoutFacing(f Final, facing *raster.Bitmap) Final {
	f.Ink, f.reasons = f.Ink.AndNot(facing), append(f.reasons, reason.For(reason.Surround, geometry.Split, facing))
	if f.Pictures != nil {
		f.Pictures = f.Pictures.AndNot(facing)
	}
	if f.Surround != nil {
		facing = facing.Or(f.Surround)
	}
	f.Surround = facing
	return f
}

type zoneNumber int

type zoneInput struct {
	gray     *raster.Gray
	color    *raster.Image
	bed      *raster.Bitmap
	greyFrom float64 // the value of filter.Grey that gave gray
	area     image.Rectangle
	look     look
	weights  *weights.Set
}

// look is as much of a zone's recipe as counts.
type look struct {
	method   *method.Method
	values   values
	raw      bool
	training cache.Frozen[*method.Training]
}

func lookOf(r recipe.Recipe) look {
	r = r.Set(cleanup.Margins, 0) // the sides of a zone are not the leaf's
	return look{r.Method, valuesOf(r, r.Settings()...), r.Raw, cache.Freeze(r.Training)}
}

// zoneStage treats the area as a page of its own, so that a faint note is
// not measured against the dark text beside it.
var zoneStage = cache.NewStage(func(ctx context.Context, in zoneInput) (*raster.Bitmap, error) {
	r := recipe.Recipe{Method: in.look.method, Values: in.look.values.Get(), Raw: in.look.raw, Training: in.look.training.Get()}
	part := Prepared{Gray: in.gray.Crop(in.area)}
	if in.color != nil {
		if part.Color = in.color.Crop(in.area); r.Values.Real(filter.Grey) != in.greyFrom {
			part.Gray = filter.ToGray(part.Color, r.Values)
		}
	}
	if in.bed != nil {
		part.bed = in.bed.Crop(in.area)
	}
	done, err := With(nil, Options{Weights: in.weights}).binarize(ctx, r, Placement{}, part)
	return done.ink, err
})

func paste(page, part *raster.Bitmap, at image.Point) {
	for y := range part.H {
		for i, word := range part.Row(y) {
			for ; word != 0; word &= word - 1 {
				page.Set(at.X+i*64+bits.TrailingZeros64(word), at.Y+y, true)
			}
		}
	}
}

// Paint draws a brush stroke on ink: every pixel whose centre is within the
// radius of the stroke's path, after move has put that path on the picture.
func Paint(ink *raster.Bitmap, stroke recipe.Stroke, move func(x, y float64) (float64, float64)) {
	for i, p := range stroke.Points {
		previous := stroke.Points[max(i-1, 0)]
		x0, y0 := move(previous.X, previous.Y)
		x1, y1 := move(p.X, p.Y)
		paintSegment(ink, x0, y0, x1-x0, y1-y0, stroke.Radius, stroke.Ink)
	}
}

// paintSegment fills one run of each row. That holds where the row crosses the discs at both
// ends, and the two edges between them.
func paintSegment(ink *raster.Bitmap, x0, y0, dx, dy, radius float64, black bool) {
	var acrossX, acrossY float64 // from the segment to an edge
	if dy != 0 {
		scale := radius / math.Hypot(dx, dy)
		acrossX, acrossY = dy*scale, -dx*scale
	}
	for y := max(int(y0+min(dy, 0)-radius-1), 0); y < min(int(y0+max(dy, 0)+radius+1), ink.H); y++ {
		row, left, right := float64(y)+0.5-y0, math.Inf(1), math.Inf(-1)
		for _, end := range [2][2]float64{{0, 0}, {dx, dy}} {
			if square := radius*radius - (row-end[1])*(row-end[1]); square >= 0 {
				half := math.Sqrt(square)
				left, right = min(left, end[0]-half), max(right, end[0]+half)
			}
		}
		for _, side := range [2]float64{-1, 1} {
			if along := (row - side*acrossY) / dy; along >= 0 && along <= 1 { // never, if dy is 0
				x := along*dx + side*acrossX
				left, right = min(left, x), max(right, x)
			}
		}
		if from, to := math.Ceil(x0+left-0.5), math.Floor(x0+right-0.5)+1; from < to {
			ink.Fill(image.Rect(int(from), y, int(to), y+1), black)
		}
	}
}
