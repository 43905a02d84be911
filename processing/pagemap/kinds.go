package pagemap

import (
	"slices"

	"inklift/processing/internal/morph"
	"inklift/processing/internal/rowwise"
	"inklift/processing/raster"
)

// Probabilities, in percent.
const (
	possibleWriting, likelyWriting, sureWriting, plainWriting = 40, 70, 80, 97
	// Given that it is writing, that it is mirrored.
	noMirror, possibleMirror, likelyMirror, sureMirror = 1, 25, 70, 80
)

// Marks are the paper's own unless they are deeper than this part of the usual
// writing's depth, and than this many times the grain's.
const palest, aboveGrain = 14, 1.5

// cell is what the network and the picture say of one cell.
type cell struct {
	writing, mirror int // in percent
	depth           int // the range of its grey levels
}

// cells judges the way that each cell reads together with those around it, since a letter or two says little of that.
func (r *reading) cells() []cell {
	const reach = 2
	writing, mirrored := localMean(r.writing, r.w, r.h, reach), localMean(r.mirrored, r.w, r.h, reach)
	cells := make([]cell, len(r.writing))
	for i, depth := range depths(r.shrunk, r.w, r.h) {
		mirror := min(100*mirrored[i]/max(writing[i], 1), 100*r.mirrored[i]/max(r.writing[i], 1))
		cells[i] = cell{int(100 * r.writing[i] / certain), int(mirror), int(depth)}
	}
	return cells
}

// judge fills in the kinds. Grain and stains can look a little like writing, so
// that must be sure, or lie beside some that is.
func (m *Map) judge(cells []cell) {
	if mirroredIsAsDark(cells) {
		for i := range cells {
			cells[i].mirror = min(cells[i].mirror, likelyMirror-1)
		}
	}
	var written, bare raster.Histogram
	for _, c := range cells {
		if c.writing >= sureWriting {
			written[c.depth]++
		} else {
			bare[c.depth]++
		}
	}
	usual := written.Quantile(0.75)
	least, through := max(usual/palest, int(aboveGrain*float64(bare.Quantile(0.25)))), showThroughDepth(cells, usual)
	sure := raster.NewBitmap(m.w, m.h)
	m.kinds, m.ShowsThrough = make([]Kind, len(cells)), through > 0
	m.marked, m.pale = raster.NewBitmap(m.w, m.h), raster.NewBitmap(m.w, m.h)
	for i, c := range cells {
		// Show-through beside dark writing is easily taken to read as that does.
		behind := c.depth < through && (c.writing < plainWriting || c.mirror > noMirror)
		sure.Set(i%m.w, i/m.w, c.writing >= sureWriting && c.mirror < likelyMirror && c.depth >= least && !behind)
		m.pale.Set(i%m.w, i/m.w, 2*c.depth < usual)
		m.marked.Set(i%m.w, i/m.w, c.depth >= max(least, through, leastDepth))
	}
	near := morph.Dilate(sure)
	for i, c := range cells {
		switch {
		case c.writing < possibleWriting:
		case c.mirror >= likelyMirror:
			m.kinds[i] = Mirrored
		case !near.At(i%m.w, i/m.w):
		case c.mirror >= possibleMirror || c.writing < likelyWriting:
			m.kinds[i] = Undecided
		default:
			m.kinds[i] = Forwards
		}
	}
}

// mirroredIsAsDark reports whether what reads mirrored is the smaller part of the writing, and
// as dark as the rest. Show-through is paler, so this is a script that the network misreads.
func mirroredIsAsDark(cells []cell) bool {
	const asDark = 80 // percent
	var mirrored, rest raster.Histogram
	for _, c := range cells {
		if c.writing >= sureWriting && c.mirror >= likelyMirror {
			mirrored[c.depth]++
		} else if c.writing >= sureWriting {
			rest[c.depth]++
		}
	}
	return mirrored.Total() < rest.Total() && 100*mirrored.Quantile(0.5) >= asDark*rest.Quantile(0.5)
}

// leastDepth is the slightest mark that the eye makes out, in grey levels.
const leastDepth = 6

// showThroughDepth returns the depth that a page's show-through stays under, or 0 if
// hardly any is dark enough to matter beside writing of the usual depth.
func showThroughDepth(cells []cell, usual int) int {
	const faintest, fewest = 6, 30 // parts of the usual depth, and of the writing
	var mirrored raster.Histogram
	written := 0
	for _, c := range cells {
		if c.writing >= likelyWriting {
			if written++; c.mirror >= sureMirror && faintest*c.depth >= usual {
				mirrored[c.depth]++
			}
		}
	}
	if fewest*mirrored.Total() <= written {
		return 0
	}
	return min(mirrored.Quantile(0.9), usual*3/4)
}

// depths returns for each cell of a shrunk page the range of its grey levels.
func depths(shrunk *raster.Gray, w, h int) []uint8 {
	out := make([]uint8, w*h)
	darkest, lightest := make([]uint8, shrunk.W), make([]uint8, shrunk.W)
	for y := range min(h, shrunk.H/cellPixels) {
		copy(darkest, shrunk.Row(y*cellPixels))
		copy(lightest, darkest)
		for row := 1; row < cellPixels; row++ {
			rowwise.Lower(darkest, darkest, shrunk.Row(y*cellPixels+row))
			rowwise.Higher(lightest, lightest, shrunk.Row(y*cellPixels+row))
		}
		for x := range min(w, shrunk.W/cellPixels) {
			out[y*w+x] = slices.Max(lightest[x*cellPixels:][:cellPixels]) - slices.Min(darkest[x*cellPixels:][:cellPixels])
		}
	}
	return out
}
