package cleanup

import "inklift/processing/raster"

// Sizes of a pyramid's levels, in pixels.
const (
	overviewPixels = 600_000 // about 75 dpi on A4: strokes still show, and a pass is quick
	smallestPixels = 150_000 // here even a headline's strokes are narrower than markWindow
)

// pyramid is a page at successive halvings, finest first. Decisions look mostly at
// the small ones, which keeps them quick and independent of the resolution.
type pyramid struct {
	levels   []*raster.Gray
	overview int            // index of the first level with at most overviewPixels
	covered  *raster.Bitmap // where the surround was painted over; may be nil
}

func newPyramid(g *raster.Gray, covered *raster.Bitmap) *pyramid {
	p := &pyramid{levels: []*raster.Gray{g}, covered: covered}
	for len(g.Pix) > smallestPixels || len(p.levels) < 2 {
		if len(g.Pix) > overviewPixels {
			p.overview++
		}
		g = g.Halve()
		p.levels = append(p.levels, g)
	}
	return p
}

// onLeaf reports whether a pixel of a level was not painted over.
func (p *pyramid) onLeaf(level, x, y int) bool {
	return p.covered == nil || !p.covered.At(x<<level, y<<level)
}

// leafLevels counts a picture of one level's size, but not over the surround,
// whose cover has no grain.
func (p *pyramid) leafLevels(level int, g *raster.Gray) *raster.Histogram {
	if p.covered == nil {
		return g.Histogram()
	}
	var counts raster.Histogram
	for y := range g.H {
		for x, tone := range g.Row(y) {
			if p.onLeaf(level, x, y) {
				counts[tone]++
			}
		}
	}
	if counts.Total() == 0 {
		return g.Histogram()
	}
	return &counts
}

func (p *pyramid) full() *raster.Gray { return p.levels[0] }

func (p *pyramid) small() *raster.Gray { return p.levels[p.overview] }

// coarsest returns the index of the smallest level.
func (p *pyramid) coarsest() int { return len(p.levels) - 1 }
