package geometry

import (
	"context"
	"image"
	"math"
	"slices"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

// Mapping is a smooth, invertible way from a master to a page. Both functions are
// defined on the whole plane, and each undoes the other. Positions are
// continuous, with the corners of pixels at whole numbers.
type Mapping interface {
	ToPage(x, y float64) (float64, float64)
	ToMaster(x, y float64) (float64, float64)
}

// Compose returns the mapping that takes the steps in turn, from the master to the page.
func Compose(steps ...Mapping) Mapping { return composition(slices.Clone(steps)) }

type composition []Mapping

func (c composition) ToPage(x, y float64) (float64, float64) {
	for _, step := range c {
		x, y = step.ToPage(x, y)
	}
	return x, y
}

func (c composition) ToMaster(x, y float64) (float64, float64) {
	for _, step := range slices.Backward(c) {
		x, y = step.ToMaster(x, y)
	}
	return x, y
}

// span is the distance, in pixels of the page, between the positions at which
// Resample evaluates a mapping. Taking the mapping as straight in between errs by
// span²/8r pixels where it bends with radius r: 1/64 of a pixel at r = 512.
const span = 8

// Resample returns the page of the given size that a mapping makes of img, by
// Catmull-Rom interpolation. It does not filter, so the mapping should not shrink
// by more than about half. What img does not cover continues the tone of its nearest edge.
func Resample(ctx context.Context, img *raster.Image, m Mapping, size image.Point) (*raster.Image, error) {
	page := img.EachPlane(func(*raster.Gray) *raster.Gray { return raster.NewGray(size.X, size.Y) })
	var surrounds []*surround
	for _, plane := range img.Planes {
		surrounds = append(surrounds, newSurround(plane))
	}
	type position struct{ x, y int64 }
	nodes := func(row int) []position {
		line := make([]position, (size.X+span-1)/span+1)
		for i := range line {
			x, y := m.ToMaster(float64(i*span)+0.5, float64(row)+0.5)
			line[i] = position{fixed(x + toPhase), fixed(y + toPhase)}
		}
		return line
	}
	err := parallel.Bands(ctx, (size.Y+span-1)/span, tile/span, func(from, to int) {
		below := nodes(from * span)
		for top := from * span; top < to*span && ctx.Err() == nil; top += span {
			above := below
			below = nodes(top + span)
			for row := top; row < min(top+span, size.Y); row++ {
				at := func(i int) (x, y int64) {
					a, b, down := above[i], below[i], int64(row-top)
					return a.x + (b.x-a.x)*down/span, a.y + (b.y-a.y)*down/span
				}
				x, y := at(0)
				for left := 0; left < size.X; left += span {
					nextX, nextY := at(left/span + 1)
					for i, around := range surrounds {
						around.line(page.Planes[i].Row(row)[left:min(left+span, size.X)], x, y, (nextX-x)/span, (nextY-y)/span)
					}
					x, y = nextX, nextY
				}
			}
		}
	})
	if err != nil {
		return nil, err
	}
	return page, nil
}

// Point is a continuous position: pixel (0, 0) has its centre at (0.5, 0.5).
type Point struct{ X, Y float64 }

// Polygon lists the corners of a closed outline. Where it crosses itself, the
// even-odd rule says what is inside.
type Polygon []Point

// Corners returns a rectangle's outline, clockwise from the top left.
func Corners(r image.Rectangle) Polygon {
	left, top, right, bottom := float64(r.Min.X), float64(r.Min.Y), float64(r.Max.X), float64(r.Max.Y)
	return Polygon{{left, top}, {right, top}, {right, bottom}, {left, bottom}}
}

// Map returns the polygon with every corner moved.
func (p Polygon) Map(move func(x, y float64) (float64, float64)) Polygon {
	moved := make(Polygon, len(p))
	for i, corner := range p {
		moved[i].X, moved[i].Y = move(corner.X, corner.Y)
	}
	return moved
}

// Bounds returns the smallest rectangle of whole pixels that holds the polygon.
func (p Polygon) Bounds() image.Rectangle {
	if len(p) == 0 {
		return image.Rectangle{}
	}
	low, high := p[0], p[0]
	for _, corner := range p {
		low, high = Point{min(low.X, corner.X), min(low.Y, corner.Y)}, Point{max(high.X, corner.X), max(high.Y, corner.Y)}
	}
	return image.Rectangle{
		Min: image.Pt(int(math.Floor(low.X+slack)), int(math.Floor(low.Y+slack))),
		Max: image.Pt(int(math.Ceil(high.X-slack)), int(math.Ceil(high.Y-slack))),
	}
}

// Fill sets the pixels of mask whose centres lie inside the polygon.
func (p Polygon) Fill(mask *raster.Bitmap, ink bool) {
	bounds := p.Bounds().Intersect(mask.Bounds())
	var crossings []int
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		centre := float64(y) + 0.5
		crossings = crossings[:0]
		for i, a := range p {
			if b := p[(i+1)%len(p)]; (a.Y <= centre) != (b.Y <= centre) {
				crossings = append(crossings, int(math.Ceil(a.X+(centre-a.Y)*(b.X-a.X)/(b.Y-a.Y)-0.5)))
			}
		}
		slices.Sort(crossings)
		for pair := range slices.Chunk(crossings, 2) {
			mask.Fill(image.Rect(pair[0], y, pair[1], y+1), ink)
		}
	}
}

// Window is the Mapping that cuts out From and stretches it to a page of Size.
type Window struct {
	From image.Rectangle
	Size image.Point
}

// ToPage returns where a position lies in the window.
func (w Window) ToPage(x, y float64) (float64, float64) {
	return (x - float64(w.From.Min.X)) * float64(w.Size.X) / float64(w.From.Dx()), (y - float64(w.From.Min.Y)) * float64(w.Size.Y) / float64(w.From.Dy())
}

// ToMaster is the inverse of ToPage.
func (w Window) ToMaster(x, y float64) (float64, float64) {
	return float64(w.From.Min.X) + x*float64(w.From.Dx())/float64(w.Size.X), float64(w.From.Min.Y) + y*float64(w.From.Dy())/float64(w.Size.Y)
}
