package cleanup

import (
	"context"
	"math"

	"inklift/processing/internal/morph"
	"inklift/processing/internal/region"
	"inklift/processing/raster"
)

const (
	highlightSamples = 160_000 // pixels that are looked at: about one a millimetre and a half on A4
	narrowestBand    = 15      // pixels: wider than a pen's stroke
)

// Tones in percent of the paper's.
const (
	palestBand     = 85 // in grey; no method takes a paler one for ink
	darkestThrough = 78 // in the colour that a highlighter lets through
	clearThrough   = 82 // the same, away from the writing
	inkThrough     = 70 // writing under a band, in that colour
	leastTint      = 15 // by which that colour is lighter than the grey
	barePaper      = 93 // in every colour: paper that no pen has touched
)

// sampling is a regular sample of a page's pixels, each as a percentage of the paper's tone.
type sampling struct {
	percent *raster.Gray
	paper   int
}

func newSampling(g *raster.Gray, stride int) sampling {
	const paperShare = 0.7 // above the median, because writing and bands pull that down
	picked := raster.NewGray(g.W/stride, g.H/stride)
	for y := range picked.H {
		src, dst := g.Row(y*stride+stride/2), picked.Row(y)
		for x := range dst {
			dst[x] = src[x*stride+stride/2]
		}
	}
	paper := max(picked.Histogram().Quantile(paperShare), 1)
	return sampling{picked.Map(scaling(100, paper)), paper}
}

// scaling returns the table that multiplies by a fraction.
func scaling(numerator, denominator int) *[256]uint8 {
	var table [256]uint8
	for level := range table {
		table[level] = uint8(min((level*numerator+denominator/2)/denominator, 255))
	}
	return &table
}

// dropHighlighter takes the bands of a highlighter out of the grey page, and leaves
// the colours alone. A highlighter lets one colour through almost whole, and seen
// in that colour the writing beneath it lies on plain paper.
func (p *preparation) dropHighlighter(ctx context.Context) error {
	const (
		margin   = 3    // samples around a band, for its ragged rim
		darkRuns = 0.15 // the share of a band that may be darker than the rest, where strokes overlap
	)
	gray, color := p.Gray, p.Color
	stride := max(1, int(math.Sqrt(float64(len(gray.Pix))/highlightSamples)))
	if p.refused(Highlighter) || color == nil || len(color.Planes) != 3 || min(gray.W, gray.H) < stride {
		return nil
	}
	grey := newSampling(gray, stride)
	var channels [3]sampling
	for i, plane := range color.Planes {
		channels[i] = newSampling(plane, stride)
	}
	for i, tinted := range tints(grey, channels) {
		bands, err := highlights(ctx, tinted, channels[i].percent, grey.percent, max(2, narrowestBand/2/stride), p.values.On(Highlighter))
		if err != nil {
			return err
		}
		if bands == nil {
			continue
		}
		if !p.applied[Highlighter] {
			p.Gray, p.applied[Highlighter] = gray.Clone(), true
		}
		// Writing of the band's own hue does not show in its colour, so no pixel
		// is lightened by more than the band took.
		through := scaling(grey.paper, channels[i].paper)
		lifted := scaling(100, max(levelsUnder(grey.percent, bands.And(tinted)).Quantile(darkRuns), 1))
		area := morph.Enlarge(dilate(bands, margin), stride, gray.W, gray.H)
		for y := range gray.H {
			src, before, dst := color.Planes[i].Row(y), gray.Row(y), p.Gray.Row(y)
			morph.EachSet(area.Row(y), func(x int) { dst[x] = max(dst[x], min(through[src[x]], lifted[before[x]])) })
		}
	}
	return nil
}

// tints returns, for each channel, where the page is darker than paper in grey
// but hardly so in that channel.
func tints(grey sampling, channels [3]sampling) (tinted [3]*raster.Bitmap) {
	w := grey.percent.W
	for i := range tinted {
		tinted[i] = raster.NewBitmap(w, grey.percent.H)
	}
	for i, tone := range grey.percent.Pix {
		red, green, blue := int(channels[0].percent.Pix[i]), int(channels[1].percent.Pix[i]), int(channels[2].percent.Pix[i])
		if tone > palestBand || isBrown(red, green, blue) {
			continue
		}
		if best := max(red, green, blue); best >= darkestThrough && best >= int(tone)+leastTint {
			for channel, percent := range [3]int{red, green, blue} {
				tinted[channel].Set(i%w, i/w, percent == best)
			}
		}
	}
	return tinted
}

// isBrown reports whether percentages of the paper's colours are those of a stain
// or of old ink: an orange that is dark or dull.
func isBrown(red, green, blue int) bool {
	const (
		leastYellow = 5  // by which green exceeds blue, unlike in pink
		orangeRed   = 85 // what an orange pen lets through
		orangeTint  = 28 // and by which that exceeds its green
	)
	return red >= green && green > blue+leastYellow && (red < orangeRed || red < green+orangeTint)
}

// highlights returns the broad tinted bands that have writing under them, or nil.
// Coloured ink is tinted too, but it is narrow, or has nothing beneath; and a
// printed band may have lettering of bare paper, which would go with it.
func highlights(ctx context.Context, tinted *raster.Bitmap, through, grey *raster.Gray, radius int, insist bool) (*raster.Bitmap, error) {
	const (
		shortest     = 16  // samples: a short word
		widestStroke = 5   // samples each way that writing under a band may cover
		elongation   = 2.5 // times as long as wide, at least
		leastInk     = 2   // percent of a band that is writing
		mostBare     = 1   // percent of a band that the pen may have skipped
	)
	if tinted.Count() < radius*shortest {
		return nil, nil
	}
	between := opening(tinted.Invert(), widestStroke).Invert() // tinted, or with tint on both sides
	broad := opening(tinted.Or(through.Threshold(darkestThrough-1).And(between)), radius)
	parts, err := region.Label(ctx, broad)
	if err != nil {
		return nil, err
	}
	whole, err := region.Label(ctx, between)
	if err != nil {
		return nil, err
	}
	bare := whole.Overlap(grey.Threshold(barePaper).Invert().AndNot(dilate(between.Invert(), 2)))
	lettered := parts.Overlap(whole.Keep(func(i int) bool { return 100*int(bare[i]) > mostBare*whole.Area(i) }))
	tint := parts.Overlap(tinted.AndNot(through.Threshold(clearThrough)))
	ink := parts.Overlap(through.Threshold(inkThrough).AndNot(dilate(broad.Invert(), 1)))
	bands := parts.Keep(func(i int) bool {
		area, size := parts.Area(i), parts.Box(i).Size()
		length := max(size.X, size.Y)
		long := length >= shortest && float64(length*length) >= elongation*float64(area) && 2*area >= size.X*size.Y
		return 2*int(tint[i]) >= area && 100*int(ink[i]) >= leastInk*area && (insist || long && lettered[i] == 0)
	})
	if bands.Count() == 0 {
		return nil, nil
	}
	return bands, nil
}
