package leaf

import (
	"context"
	"image"
	"slices"

	"inklift/processing/internal/morph"
	"inklift/processing/internal/region"
	"inklift/processing/internal/window"
	"inklift/processing/pagemap"
	"inklift/processing/raster"
)

const (
	widestRule   = 13 // pixels; anything dark and broader is ground
	shortestRule = 60 // pixels: longer than a word runs without a gap
	faintestRule = 25 // percent of contrast
	dimmestLeaf  = 50 // percent of the paper's tone; darker ground parts the leaf from what lies beside it
	leastPage    = 4  // a sheet with less than this part of the largest one's area is a ruler or a label
)

// findContent finds the pixels of the overview that a cut must not take: the writing that
// reads forwards, and the ruling of a table that runs through it. The map may be nil.
func (f *search) findContent(ctx context.Context, page *pagemap.Map) error {
	f.writing, f.ruling, f.lines = raster.NewBitmap(f.w, f.h), raster.NewBitmap(f.w, f.h), raster.NewBitmap(f.w, f.h)
	if page == nil {
		return nil
	}
	for i := range f.marks {
		if m := &f.marks[i]; m.isWriting() {
			if at := m.middle().Mul(f.scale); page.At(at.X, at.Y) == pagemap.Forwards {
				f.writing.Fill(m.box, true)
			}
		}
	}
	ground, err := window.Closing(ctx, f.grey, widestRule)
	if err != nil {
		return err
	}
	sheets, err := region.Label4(ctx, ground.Threshold(dimmestLeaf*f.paper.grey()/100).Invert())
	if err != nil {
		return err
	}
	written, largest := sheets.Overlap(f.writing), 0
	for i := range sheets.Len() {
		if written[i] > 0 {
			largest = max(largest, sheets.Area(i))
		}
	}
	leaves := sheets.Keep(func(i int) bool { return written[i] > 0 && leastPage*sheets.Area(i) > largest })
	f.writing = f.writing.And(leaves)
	for y := range f.h {
		page.EachRun(y*f.scale, page.Size.X, func(kind pagemap.Kind, left, right int) {
			f.lines.Fill(image.Rect(left/f.scale, y, right/f.scale, y+1), kind == pagemap.Forwards)
		})
	}
	f.lines = f.lines.And(leaves)
	f.ruling, err = f.findRuling(ctx, ground, leaves, f.writing)
	return err
}

// findRuling returns the grids of long, thin lines on the leaves that run through the block of writing both across and down.
func (f *search) findRuling(ctx context.Context, ground *raster.Gray, leaves, writing *raster.Bitmap) (*raster.Bitmap, error) {
	thin := raster.NewBitmap(f.w, f.h)
	for y := range f.h {
		levels, grounds := f.grey.Row(y), ground.Row(y)
		morph.EachSet(leaves.Row(y), func(x int) {
			if 100*int(grounds[x]-levels[x]) >= faintestRule*(int(grounds[x])+darkFloor) {
				thin.Set(x, y, true)
			}
		})
	}
	thin = thin.AndNot(writing)
	across, down := longRuns(thin, image.Pt(1, 0)), longRuns(thin, image.Pt(0, 1))
	grids, err := region.Label(ctx, morph.Dilate(across.Or(down)))
	if err != nil {
		return nil, err
	}
	var box image.Rectangle
	for y := range f.h {
		morph.EachRun(writing.Row(y), func(left, right int) { box = box.Union(image.Rect(left, y, right, y+1)) })
	}
	block := raster.NewBitmap(f.w, f.h)
	block.Fill(box, true)
	level, upright := grids.Overlap(across.And(block)), grids.Overlap(down.And(block))
	return grids.Keep(func(i int) bool { return min(level[i], upright[i]) >= shortestRule }), nil
}

// longRuns returns the pixels of the unbroken paths of shortestRule steps or more in one
// direction. A path may lean by a pixel at each step.
func longRuns(pixels *raster.Bitmap, step image.Point) *raster.Bitmap {
	var set []image.Point
	for y := range pixels.H {
		morph.EachSet(pixels.Row(y), func(x int) { set = append(set, image.Pt(x, y)) })
	}
	slices.SortStableFunc(set, func(a, b image.Point) int { return (a.X-b.X)*step.X + (a.Y-b.Y)*step.Y })
	stride := pixels.W + 2
	index := func(p image.Point) int { return (p.Y+1)*stride + p.X + 1 }
	ahead, aside := step.Y*stride+step.X, step.X*stride+step.Y
	before, after := make([]uint16, stride*(pixels.H+2)), make([]uint16, stride*(pixels.H+2))
	for _, p := range set {
		i := index(p) - ahead
		before[i+ahead] = 1 + max(before[i-aside], before[i], before[i+aside])
	}
	long := raster.NewBitmap(pixels.W, pixels.H)
	for _, p := range slices.Backward(set) {
		i := index(p) + ahead
		after[i-ahead] = 1 + max(after[i-aside], after[i], after[i+aside])
		long.Set(p.X, p.Y, before[i-ahead]+after[i-ahead] > shortestRule)
	}
	return long
}

// begins returns, for each station, the first depth at or inside a path that holds any of some pixels.
func (s *side) begins(pixels *raster.Bitmap, from path) path {
	begins := slices.Repeat([]int{s.depth}, s.stations)
	for y := range pixels.H {
		morph.EachSet(pixels.Row(y), func(x int) {
			if station, depth := s.locate(image.Pt(x, y)); from == nil || depth >= from[station] {
				begins[station] = min(begins[station], depth)
			}
		})
	}
	return begins
}

// cuts reports whether more lies beyond a line than a cut can go round, of content that begins at those depths.
func (e *edge) cuts(begins path) bool {
	const mostStations = 6 // a word or two
	count := 0
	for station, depth := range begins {
		if depth < e.path[station]-edgeFringe {
			count++
		}
	}
	return count > mostStations
}

// spareContent moves the cut of a side outwards around the content. Only the ends of the
// facing page's lines, which the scan itself cuts short, are left beyond it.
func (f *search) spareContent(s *side, cut path) path {
	var from path
	if e := f.edges[s.which]; e != nil {
		if cut = f.spareLines(s, cut, e.path); e.cuts(f.writingBegins[s.which]) {
			from = e.path
		}
	}
	return shortOf(cut, s.begins(f.writing.Or(f.ruling), from))
}

// spareLines moves a cut outwards, but no further than its edge, where written lines run
// on. Their last letters are often too pale, or too deep in the fold's shadow, to be marks.
func (f *search) spareLines(s *side, cut, edge path) path {
	for station, depth := range shortOf(slices.Clone(cut), s.begins(f.lines, edge)) {
		cut[station] = min(cut[station], max(depth, edge[station]+1))
	}
	return cut
}

// shortOf moves a cut outwards wherever it would come near content that begins at those depths.
func shortOf(cut, begins path) path {
	for station := range cut {
		nearest := slices.Min(begins[max(station-1, 0):min(station+2, len(begins))])
		cut[station] = max(min(cut[station], nearest-groundDistance), 0)
	}
	return cut
}
