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
	overview int // index into levels
}

func newSheet(g *raster.Gray) *sheet {
	s := &sheet{levels: []*raster.Gray{g}}
	for len(g.Pix) > smallestPixels || len(s.levels) < 2 {
		if len(g.Pix) > overviewPixels {
			s.overview++
		}
		g = g.Halve()
		s.levels = append(s.levels, g)
	}
	return s
}

func (s *sheet) full() *raster.Gray { return s.levels[0] }

func (s *sheet) small() *raster.Gray { return s.levels[s.overview] }
