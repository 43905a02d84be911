package cleanup

import "inklift/processing/raster"

const (
	overviewPixels = 600_000 // the overview is the first halving with no more than this
	smallestPixels = 150_000
)

// sheet is a page at successive halvings, finest first. Decisions look mostly at
// the small ones, which keeps them quick and blind to the resolution.
type sheet struct {
	levels   []*raster.Gray
	overview int            // index into levels
	covered  *raster.Bitmap // where a bed was painted over; may be nil
}

func newSheet(g *raster.Gray, covered *raster.Bitmap) *sheet {
	s := &sheet{levels: []*raster.Gray{g}, covered: covered}
	for len(g.Pix) > smallestPixels || len(s.levels) < 2 {
		if len(g.Pix) > overviewPixels {
			s.overview++
		}
		g = g.Halve()
		s.levels = append(s.levels, g)
	}
	return s
}

// leafLevels counts a picture of one level's size, but not over the bed, whose
// cover has no grain.
func (s *sheet) leafLevels(level int, g *raster.Gray) *raster.Histogram {
	if s.covered == nil {
		return g.Histogram()
	}
	var counts raster.Histogram
	for y := range g.H {
		for x, tone := range g.Row(y) {
			if !s.covered.At(x<<level, y<<level) {
				counts[tone]++
			}
		}
	}
	if counts.Total() == 0 {
		return g.Histogram()
	}
	return &counts
}

func (s *sheet) full() *raster.Gray { return s.levels[0] }

func (s *sheet) small() *raster.Gray { return s.levels[s.overview] }
