package geometry

import (
	"encoding/json"
	"fmt"
	"image"
	"math"
	"math/bits"
	"slices"
	"strings"

	"inklift/processing/raster"
	"inklift/processing/setting"
)

// Side says which part of a master is a page.
type Side string

// The sides of a master. Left and Right are as seen with the gutter's Top at the
// top, so that a page keeps its pixels when it is turned.
const (
	Whole Side = ""
	Left  Side = "left"
	Right Side = "right"
)

// Other returns the side that faces Left or Right.
func (s Side) Other() Side {
	if s == Left {
		return Right
	}
	return Left
}

// ReadingOrder returns the sides of a spread in the order that RightToLeft gives.
func ReadingOrder(values setting.Values) [2]Side {
	if values.On(RightToLeft) {
		return [2]Side{Right, Left}
	}
	return [2]Side{Left, Right}
}

// Gutter is the fold of a spread: the line through two points on the master.
// The zero value stands for none.
type Gutter struct{ Top, Bottom Point }

// Known reports whether the gutter is a line.
func (g Gutter) Known() bool { return g.Top != g.Bottom }

// Map returns the gutter with both points moved.
func (g Gutter) Map(move func(x, y float64) (float64, float64)) Gutter {
	ends := Polygon{g.Top, g.Bottom}.Map(move)
	return Gutter{ends[0], ends[1]}
}

// Scaled returns the gutter for a master that is factor times as wide and high.
func (g Gutter) Scaled(factor float64) Gutter {
	return g.Map(func(x, y float64) (float64, float64) { return x * factor, y * factor })
}

// Depth returns how many pixels a point lies inside a side. It is negative on the facing page.
func (g Gutter) Depth(p Point, side Side) float64 {
	along := Point{g.Bottom.X - g.Top.X, g.Bottom.Y - g.Top.Y}
	depth := cross(along, Point{p.X - g.Top.X, p.Y - g.Top.Y}) / math.Hypot(along.X, along.Y)
	if side == Right {
		return -depth
	}
	return depth
}

// Clip returns the part of a polygon that lies on one side (Sutherland and Hodgman).
func (g Gutter) Clip(p Polygon, side Side) Polygon {
	var part Polygon
	for i, a := range p {
		b := p[(i+1)%len(p)]
		depthA, depthB := g.Depth(a, side), g.Depth(b, side)
		if depthA >= 0 {
			part = append(part, a)
		}
		if (depthA >= 0) != (depthB >= 0) {
			t := depthA / (depthA - depthB)
			part = append(part, Point{a.X + float64(t*(b.X-a.X)), a.Y + float64(t*(b.Y-a.Y))})
		}
	}
	return part
}

// Cover paints the masked pixels of a page that the caller owns with the tone that
// it has on one side of the gutter, so that a method finds nothing there. The
// gutter is given on the page.
func (g Gutter) Cover(page *raster.Gray, mask *raster.Bitmap, side Side) {
	const (
		stretches = 32  // along the gutter, each with a tone of its own
		samples   = 24  // each way, in a stretch
		nearest   = 0.5 // the strip that is sampled begins past the fold's shadow,
		farthest  = 2.5 // counted in the lengths of a stretch
		paper     = 0.6 // the quantile that lies above the writing
	)
	length := math.Hypot(g.Bottom.X-g.Top.X, g.Bottom.Y-g.Top.Y)
	along := Point{(g.Bottom.X - g.Top.X) / length, (g.Bottom.Y - g.Top.Y) / length}
	inward := Point{-along.Y, along.X}
	if side == Right {
		inward = Point{along.Y, -along.X}
	}
	position := func(p Point) float64 { return float64((p.X-g.Top.X)*along.X) + float64((p.Y-g.Top.Y)*along.Y) }
	first, last := math.Inf(1), math.Inf(-1)
	for _, corner := range Corners(page.Bounds()) {
		first, last = min(first, position(corner)), max(last, position(corner))
	}
	stretch := (last - first) / stretches

	var tones [stretches + 2]float64
	for i := range tones {
		var counts raster.Histogram
		for n := range samples * samples {
			down := first + float64((float64(i)-0.5+float64(n/samples)/samples)*stretch)
			in := (nearest + (farthest-nearest)*float64(n%samples)/samples) * stretch
			at := image.Pt(int(g.Top.X+float64(down*along.X)+float64(in*inward.X)), int(g.Top.Y+float64(down*along.Y)+float64(in*inward.Y)))
			if at = image.Pt(min(max(at.X, 0), page.W-1), min(max(at.Y, 0), page.H-1)); !mask.At(at.X, at.Y) {
				counts[page.At(at.X, at.Y)]++
			}
		}
		if tones[i] = float64(counts.Quantile(paper)); counts.Total() == 0 && i > 0 {
			tones[i] = tones[i-1]
		}
	}
	for y := range page.H {
		for i, word := range mask.Row(y) {
			for ; word != 0; word &= word - 1 {
				x := i*64 + bits.TrailingZeros64(word)
				whole, part := math.Modf((position(Point{float64(x) + 0.5, float64(y) + 0.5}) - first) / stretch)
				before, after := tones[int(whole)], tones[int(whole)+1]
				page.Row(y)[x] = uint8(before + float64(part*(after-before)) + 0.5)
			}
		}
	}
}

// MarshalJSON writes [x, y, x, y], the top first.
func (g Gutter) MarshalJSON() ([]byte, error) {
	return json.Marshal([]float64{g.Top.X, g.Top.Y, g.Bottom.X, g.Bottom.Y})
}

// UnmarshalJSON refuses anything but two points at least a pixel apart, or null.
func (g *Gutter) UnmarshalJSON(data []byte) error {
	const farthest = 1 << 28 // far beyond any page, and safe to compute with
	var n []float64
	err := json.Unmarshal(data, &n)
	if err == nil && n == nil {
		return nil
	}
	if err != nil || len(n) != 4 || max(slices.Max(n), -slices.Min(n)) > farthest || math.Hypot(n[2]-n[0], n[3]-n[1]) < 1 {
		return fmt.Errorf("%s is not a gutter: write its top and its bottom as [x, y, x, y]", strings.Join(strings.Fields(string(data)), " "))
	}
	*g = Gutter{Point{n[0], n[1]}, Point{n[2], n[3]}}
	return nil
}
