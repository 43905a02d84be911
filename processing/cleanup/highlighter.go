package cleanup

import (
	"context"
	"math"

	"inklift/processing/internal/region"
	"inklift/processing/raster"
)

const (
	highlightSamples = 160_000
	narrowestBand    = 15 // pixels
)

// swatch is a regular sample of a page's pixels, each as a percentage of the paper's tone.
type swatch struct {
	percent *raster.Gray
	paper   int
}

func newSwatch(g *raster.Gray, stride int) swatch {
	picked := raster.NewGray(g.W/stride, g.H/stride)
	for y := range picked.H {
		src, dst := g.Row(y*stride+stride/2), picked.Row(y)
		for x := range dst {
			dst[x] = src[x*stride+stride/2]
		}
	}
	paper := max(picked.Histogram().Quantile(0.7), 1)
	return swatch{picked.Map(scaling(100, paper)), paper}
}

// scaling returns the table that multiplies by a fraction.
func scaling(numerator, denominator int) *[256]uint8 {
	var table [256]uint8
	for level := range table {
		table[level] = uint8(min((level*numerator+denominator/2)/denominator, 255))
	}
	return &table
}

// withoutHighlighter returns the grey page with the bands of a highlighter taken
// out, or nil if there are none. A highlighter lets one colour through almost
// whole, and seen in that colour the writing beneath it lies on plain paper.
func withoutHighlighter(ctx context.Context, gray *raster.Gray, color *raster.Image, insist bool) (*raster.Gray, error) {
	if color == nil || len(color.Planes) != 3 {
		return nil, nil
	}
	stride := max(1, int(math.Sqrt(float64(len(gray.Pix))/highlightSamples)))
	if min(gray.W, gray.H) < stride {
		return nil, nil
	}
	grey := newSwatch(gray, stride)
	var channels [3]swatch
	for i, plane := range color.Planes {
		channels[i] = newSwatch(plane, stride)
	}
	var out *raster.Gray
	for i, tinted := range tints(grey, channels) {
		bands, err := highlights(ctx, tinted, channels[i].percent, max(2, narrowestBand/2/stride), insist)
		if err != nil {
			return nil, err
		}
		if bands == nil {
			continue
		}
		if out == nil {
			out = gray.Clone()
		}
		table := scaling(grey.paper, channels[i].paper)
		area := enlarge(dilate(bands, 3), stride, gray.W, gray.H)
		for y := range out.H {
			src, dst := color.Planes[i].Row(y), out.Row(y)
			eachSet(area.Row(y), func(x int) { dst[x] = max(dst[x], table[src[x]]) })
		}
	}
	return out, nil
}

// tints returns, for each channel, where the page is darker than paper in grey
// but hardly so in that channel.
func tints(grey swatch, channels [3]swatch) (tinted [3]*raster.Bitmap) {
	w := grey.percent.W
	for i := range tinted {
		tinted[i] = raster.NewBitmap(w, grey.percent.H)
	}
	for i, tone := range grey.percent.Pix {
		if tone > 85 {
			continue
		}
		red, green, blue := int(channels[0].percent.Pix[i]), int(channels[1].percent.Pix[i]), int(channels[2].percent.Pix[i])
		// Stains and old ink are brown, which is a dull orange.
		if brown := red >= green && green > blue+5 && (red < 85 || red < green+28); brown {
			continue
		}
		if best := max(red, green, blue); best >= 78 && best >= int(tone)+15 {
			for channel, percent := range [3]int{red, green, blue} {
				tinted[channel].Set(i%w, i/w, percent == best)
			}
		}
	}
	return tinted
}

// highlights returns the broad tinted bands that have writing under them, or nil.
// Coloured ink is tinted too, but it is narrow, or has nothing beneath.
func highlights(ctx context.Context, tinted *raster.Bitmap, through *raster.Gray, radius int, insist bool) (*raster.Bitmap, error) {
	const shortest = 16
	if tinted.Count() < radius*shortest {
		return nil, nil
	}
	writing := through.Threshold(77).And(opening(tinted.Invert(), 5).Invert()) // with tint on both sides
	broad := opening(tinted.Or(writing), radius)
	parts, err := region.Label(ctx, broad)
	if err != nil {
		return nil, err
	}
	tint, ink := parts.Overlap(tinted.AndNot(through.Threshold(82))), parts.Overlap(through.Threshold(70).AndNot(dilate(broad.Invert(), 1)))
	bands := parts.Keep(func(i int) bool {
		area, size := parts.Area(i), parts.Box(i).Size()
		length := max(size.X, size.Y)
		long := length >= shortest && 2*length*length >= 5*area && 2*area >= size.X*size.Y
		return 2*int(tint[i]) >= area && (insist || long && 50*int(ink[i]) >= area)
	})
	if bands.Count() == 0 {
		return nil, nil
	}
	return bands, nil
}
