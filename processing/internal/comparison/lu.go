package comparison

import (
	"context"
	"slices"

	"inklift/internal/cache"
	"inklift/internal/parallel"
	"inklift/processing/internal/job"
	"inklift/processing/internal/levels"
	"inklift/processing/internal/region"
	"inklift/processing/internal/window"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

var luEdge = &setting.Setting{
	Key: "edge", Label: "Edge strength", Help: "Lower keeps fainter ink; higher drops stains and writing from the other side.",
	Kind: setting.Whole, Min: 2, Max: 250, Default: 40, Auto: true, Log: true,
	Grid: []float64{15, 25, 40, 60, 90}, Useful: setting.Span{Min: 10, Max: 120},
}

var (
	backgroundStage = method.Stage{Name: "background", Title: "Background", Help: "The paper alone, as smooth curves along the rows and columns."}
	normalizedStage = method.Stage{Name: "normalized", Title: "Normalized", Help: "The page divided by its background, so that the paper is even."}
)

// A pixel is ink if its window holds enough stroke edges, and it is no lighter than their mean.
var lu = job.Windowed(method.Method{
	Name: "lu", Title: "Lu", Group: Group,
	Summary:  "Evens out the paper and keeps what is darker than the stroke edges nearby: good on stains, but drops faint strokes.",
	Citation: "S. Lu, B. Su and C. L. Tan, Document image binarization using background estimation and stroke edges, 2010" + ourReading,
	Settings: []*setting.Setting{luEdge, job.Window},
	Stages:   []method.Stage{backgroundStage, normalizedStage, edgesStage, job.ThresholdStage},
}, 4, func(ctx context.Context, j job.Job, size int) (*raster.Bitmap, error) {
	page, err := evenPages.Run(ctx, j.Cache, j.Gray)
	if err != nil {
		return nil, err
	}
	peaks := *page.peaks.Histogram()
	peaks[0] = 0
	edges := page.peaks.Threshold(int(j.Auto(luEdge, float64(levels.Otsu(&peaks))))).Invert()
	j.Show(backgroundStage, page.paper)
	j.Show(normalizedStage, page.even)
	j.Show(edgesStage, edges)

	limits := raster.NewGray(j.Gray.W, j.Gray.H)
	err = window.ScanChosen(ctx, page.even, edges, size, func(y int, sums window.Sums) {
		limit := limits.Row(y)
		for x, count := range sums.Count {
			if count >= float64(size) {
				limit[x] = job.ClampLevel(int(sums.Levels[x]/count) + 1)
			}
		}
	})
	if err != nil {
		return nil, err
	}
	ink, err := page.dropFaint(ctx, j.Below(page.even, limits))
	if err != nil {
		return nil, err
	}
	return smoothOutline(ink), nil
})

// evenPage is a page whose paper was brought to one level.
type evenPage struct {
	paper, even *raster.Gray
	level       int          // of the paper in even
	peaks       *raster.Gray // the variation where it peaks along a row or a column, and 0 elsewhere
}

func newEvenPage(ctx context.Context, g *raster.Gray, level int) (*evenPage, error) {
	paper, err := polynomialBackground(ctx, g)
	if err != nil {
		return nil, err
	}
	p := &evenPage{paper: paper, even: raster.NewGray(g.W, g.H), level: level, peaks: raster.NewGray(g.W, g.H)}
	across, down := raster.NewGray(g.W, g.H), raster.NewGray(g.W, g.H)
	for _, pass := range []func(y int){
		func(y int) {
			out, under := p.even.Row(y), paper.Row(y)
			for x, v := range g.Row(y) {
				out[x] = job.ClampLevel(((level+1)*(int(v)+1)+int(under[x])/2)/(int(under[x])+1) - 1)
			}
		},
		func(y int) {
			above, row, below := rowsAround(p.even, y)
			dx, dy := across.Row(y), down.Row(y)
			for x := range row {
				dx[x], dy[x] = distance(row[max(x-1, 0)], row[min(x+1, g.W-1)]), distance(above[x], below[x])
			}
		},
		func(y int) {
			above, dy, below := rowsAround(down, y)
			dx, out := across.Row(y), p.peaks.Row(y)
			for x := range out {
				if dx[x] >= max(dx[max(x-1, 0)], dx[min(x+1, g.W-1)]) || dy[x] >= max(above[x], below[x]) {
					out[x] = job.ClampLevel(int(dx[x]) + int(dy[x]))
				}
			}
		},
	} {
		if err := parallel.Each(ctx, g.H, pass); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// rowsAround returns a row and its neighbours, which at the edge are the row itself.
func rowsAround(g *raster.Gray, y int) (above, row, below []uint8) {
	return g.Row(max(y-1, 0)), g.Row(y), g.Row(min(y+1, g.H-1))
}

func distance(a, b uint8) uint8 { return max(a, b) - min(a, b) }

// dropFaint removes the marks of a few pixels, and those that stand out from the paper far less than most.
func (p *evenPage) dropFaint(ctx context.Context, ink *raster.Bitmap) (*raster.Bitmap, error) {
	const largestSpeck, faintest = 3, 0.3
	marks, err := region.Label(ctx, ink)
	if err != nil {
		return nil, err
	}
	depths := make([]float64, marks.Len())
	marks.EachPixel(ink, func(i, x, y int) { depths[i] += float64(p.level - int(p.even.At(x, y))) })
	var sorted []float64
	for i := range depths {
		if depths[i] /= float64(marks.Area(i)); marks.Area(i) > largestSpeck {
			sorted = append(sorted, depths[i])
		}
	}
	slices.Sort(sorted)
	return marks.Keep(func(i int) bool { return marks.Area(i) > largestSpeck && depths[i] >= faintest*sorted[len(sorted)/2] }), ctx.Err()
}

// smoothOutline fills holes and notches of one pixel, and removes bumps of one pixel from the sides of strokes.
func smoothOutline(ink *raster.Bitmap) *raster.Bitmap {
	out, blank := raster.NewBitmap(ink.W, ink.H), make([]uint64, ink.Stride)
	// beside returns a word of a row, and the same as seen from a pixel to the left and to the right.
	beside := func(y, i int) (left, own, right uint64) {
		row := blank
		if y >= 0 && y < ink.H {
			row = ink.Row(y)
		}
		left, right = row[i]<<1, row[i]>>1
		if i > 0 {
			left |= row[i-1] >> 63
		}
		if i+1 < len(row) {
			right |= row[i+1] << 63
		}
		return left, row[i], right
	}
	for y := range ink.H {
		for i := range out.Row(y) {
			nw, n, ne := beside(y-1, i)
			w, own, e := beside(y, i)
			sw, s, se := beside(y+1, i)
			notch := n&s&(w|e) | w&e&(n|s)
			bump := ^(w|e)&(nw&n&ne&^(sw|s|se)|sw&s&se&^(nw|n|ne)) | ^(n|s)&(nw&w&sw&^(ne|e|se)|ne&e&se&^(nw|w|sw))
			out.Row(y)[i] = own&^bump | notch
		}
	}
	out.ClearPadding()
	return out
}

var evenPages = cache.NewStage(func(ctx context.Context, g *raster.Gray) (*evenPage, error) {
	// The paper is brought to the median, unless a dark surround would then crush the writing.
	return newEvenPage(ctx, g, max(g.Histogram().Quantile(0.5), 128))
})
