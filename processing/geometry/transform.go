package geometry

import (
	"context"
	"fmt"
	"image"
	"math"

	"inklift/processing/raster"
)

// slack, in pixels, keeps a rounding error from adding a row or a column to a page.
const slack = 1e-6

// Transform is the rigid Mapping from a master to a page: it turns the master by
// quarters, rotates it by Angle about its centre, and cuts out an upright
// rectangle. With a Crop, that has the size of Crop (axes swapped for odd Turns)
// and lies where Crop's centre went. Without one, it is large enough to lose no
// part of the master.
//
// Positions are continuous, with the corners of pixels at whole numbers.
type Transform struct {
	Size  image.Point     // of the master
	Turns int             // quarter turns clockwise
	Angle float64         // degrees clockwise
	Crop  image.Rectangle // in the master's pixels; empty for none
}

func (t Transform) quarters() int { return t.Turns & 3 }

func (t Transform) master() image.Rectangle { return image.Rectangle{Max: t.Size} }

// source is the part of the master on which the page is centred.
func (t Transform) source() image.Rectangle {
	if t.Crop.Empty() {
		return t.master()
	}
	return t.Crop
}

// rotation returns the sine and cosine of the whole turn. The quarters are added
// by swapping, which keeps them exact.
func (t Transform) rotation() (sin, cos float64) {
	sin, cos = math.Sincos(t.Angle * (math.Pi / 180))
	for range t.quarters() {
		sin, cos = cos, -sin
	}
	return sin, cos
}

func centre(r image.Rectangle) (x, y float64) {
	return float64(r.Min.X+r.Max.X) / 2, float64(r.Min.Y+r.Max.Y) / 2
}

// rotate turns (x, y) clockwise about the origin. The conversions keep
// processors from fusing the products, which would change the last bit.
func rotate(x, y, sin, cos float64) (float64, float64) {
	return float64(x*cos) - float64(y*sin), float64(x*sin) + float64(y*cos)
}

// Bounds returns the rectangle that the page covers. Its origin is (0, 0).
func (t Transform) Bounds() image.Rectangle {
	size := t.source().Size()
	if t.Crop.Empty() && t.Angle != 0 {
		sin, cos := t.rotation()
		sin, cos = math.Abs(sin), math.Abs(cos)
		w, _ := rotate(float64(size.X), -float64(size.Y), sin, cos)
		_, h := rotate(float64(size.X), float64(size.Y), sin, cos)
		return image.Rect(0, 0, int(math.Ceil(w-slack)), int(math.Ceil(h-slack)))
	}
	if t.quarters()%2 == 1 {
		size.X, size.Y = size.Y, size.X
	}
	return image.Rectangle{Max: size}
}

// ToPage returns where a position on the master lies on the page.
func (t Transform) ToPage(x, y float64) (float64, float64) {
	sin, cos := t.rotation()
	return carry(x, y, t.source(), t.Bounds(), sin, cos)
}

// ToMaster returns where a position on the page lies on the master.
func (t Transform) ToMaster(x, y float64) (float64, float64) {
	sin, cos := t.rotation()
	return carry(x, y, t.Bounds(), t.source(), -sin, cos)
}

// carry rotates a position about the centre of from, and moves that to the centre of to.
func carry(x, y float64, from, to image.Rectangle, sin, cos float64) (float64, float64) {
	fromX, fromY := centre(from)
	toX, toY := centre(to)
	x, y = rotate(x-fromX, y-fromY, sin, cos)
	return x + toX, y + toY
}

// Apply returns the page, which is img itself if nothing changes. Without an
// Angle every pixel keeps its value. What the master does not cover continues
// the tone of its nearest edge, so that no method finds an outline there.
func (t Transform) Apply(ctx context.Context, img *raster.Image) (*raster.Image, error) {
	if err := t.Check(img); err != nil {
		return nil, err
	}
	if t.Angle == 0 && t.quarters() == 0 && t.source() == t.master() {
		return img, nil
	}
	place := t.resample
	if t.Angle == 0 && t.source().In(t.master()) {
		place = t.turn
	}
	planes := make([]*raster.Gray, len(img.Planes))
	for i, plane := range img.Planes {
		bounds := t.Bounds()
		planes[i] = raster.NewGray(bounds.Dx(), bounds.Dy())
		if err := place(ctx, planes[i], plane); err != nil {
			return nil, err
		}
	}
	return raster.NewImage(planes...), nil
}

// Check returns the error with which Apply would refuse img.
func (t Transform) Check(img *raster.Image) error {
	if size := img.Bounds().Size(); size != t.Size {
		return fmt.Errorf("the page has %d×%d pixels, but its rotation and crop are for %d×%d: set them again", size.X, size.Y, t.Size.X, t.Size.Y)
	}
	if math.IsNaN(t.Angle) || math.IsInf(t.Angle, 0) {
		return Angle.Check(t.Angle)
	}
	// A crop drawn on a rotated page may overhang the master, but never by this much.
	if reach := t.master().Inset(-t.Size.X - t.Size.Y); !t.source().Overlaps(t.master()) || !t.source().In(reach) {
		return fmt.Errorf("the crop lies outside the page, which has %d×%d pixels: draw it again or remove it", t.Size.X, t.Size.Y)
	}
	return nil
}
