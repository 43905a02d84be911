package comparison

import (
	"context"
	"image"
	"math"
	"sync"

	"inklift/internal/cache"
	"inklift/internal/parallel"
	"inklift/processing/internal/canny"
	"inklift/processing/internal/job"
	"inklift/processing/internal/mincut"
	"inklift/processing/internal/window"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

var howePenalty = &setting.Setting{
	Key: "c", Label: "Smoothness (c)", Help: "Lower keeps strokes with broken outlines, and more specks.",
	Kind: setting.Whole, Min: 5, Max: 2000, Default: 160, Auto: true, Log: true,
	Grid: []float64{40, 160, 640}, Useful: setting.Span{Min: 15, Max: 1000},
}

var howeEdge = &setting.Setting{
	Key: "edge", Label: "Edge strength", Help: "Lower keeps fainter ink; higher drops stains and writing from the other side.",
	Min: 0.1, Max: 0.9, Default: 0.4, Auto: true,
	Grid: []float64{0.15, 0.25, 0.4, 0.55}, Useful: setting.Span{Min: 0.15, Max: 0.7},
}

var (
	laplacianStage = method.Stage{Name: "laplacian", Title: "Laplacian", Help: "Dark where a pixel is darker than its neighbours, which speaks for ink."}
	brightStage    = method.Stage{Name: "bright", Title: "Sure paper", Help: "Marks the pixels that are far lighter than their surroundings.", Extra: true}
	edgesStage     = method.Stage{Name: "edges", Title: "Edges", Help: "The pixels sharp enough to be the edge of a stroke."}
)

var howe = job.Define(method.Method{
	Name: "howe", Title: "Howe", Group: Group,
	Summary: "Fills the outlines of sharp edges: clean, solid strokes, but slow, and it can drop a faint word whole.",
	Citation: "N. R. Howe, A Laplacian energy for document binarization, 2011, and Document binarization with automatic parameter tuning, 2013" +
		ourReading + ". A large page is tuned on a sample and cut in overlapping tiles",
	Settings: []*setting.Setting{howeEdge, howePenalty},
	Stages:   []method.Stage{laplacianStage, brightStage, edgesStage},
}, func(ctx context.Context, j job.Job) (*raster.Bitmap, error) {
	e, err := energies.Run(ctx, j.Cache, j.Gray)
	if err != nil {
		return nil, err
	}
	high, penalty, err := e.tune(ctx, j)
	if err != nil {
		return nil, err
	}
	edges, err := e.edges(ctx, high)
	if err != nil {
		return nil, err
	}
	j.Draw(laplacianStage, e.drawLaplacian)
	j.Show(brightStage, e.bright)
	j.Show(edgesStage, edges)
	return e.minimize(ctx, edges, penalty, cutTile)
})

const (
	edgeSigma    = 0.6
	weakEdge     = 0.1 // Canny's lower threshold, as a share of the steepest edge
	brightWindow = 71  // as wide as the paper's Gaussian of σ 20
	brightCost   = 500

	cutTile, cutMargin = 512, 48
)

// energy is the cost of calling some pixels ink. Each earns its Laplacian, or pays
// dearly if it is bright. Each pair of unlike neighbours pays a penalty, unless
// the darker of them is an edge.
type energy struct {
	page, ridges *raster.Gray
	bright       *raster.Bitmap
	steepest     int
}

func newEnergy(ctx context.Context, g *raster.Gray) (*energy, error) {
	ridges, err := canny.Ridges(ctx, g, edgeSigma)
	if err != nil {
		return nil, err
	}
	// Bright is two deviations above the mean, which on the negative is Niblack's ink.
	bright, err := window.Niblack(ctx, g.Invert(), brightWindow, -2)
	return &energy{page: g, ridges: ridges, bright: bright, steepest: ridges.Histogram().Quantile(1)}, err
}

// edges returns those that somewhere reach the share high of the steepest.
func (e *energy) edges(ctx context.Context, high float64) (*raster.Bitmap, error) {
	level := func(share float64) int { return int(math.Round(share * float64(e.steepest))) }
	return canny.Edges(ctx, e.ridges, level(weakEdge), level(high))
}

// load makes grid the network whose minimum cut minimizes the energy of an area, with ink on the source's side.
//
// The Laplacian is the sum of the differences to the neighbours. Sending each
// difference along its link therefore settles nearly all pixels before the search begins.
func (e *energy) load(grid *mincut.Grid, area image.Rectangle, edges *raster.Bitmap, penalty int) {
	grid.Reset(area.Dx(), area.Dy())
	link := func(x, y int, d mincut.Direction, nx, ny int) {
		rise := int(e.page.At(nx, ny)) - int(e.page.At(x, y))
		gx, gy := x-area.Min.X, y-area.Min.Y
		grid.Supply(gx, gy, rise)
		grid.Supply(nx-area.Min.X, ny-area.Min.Y, -rise)
		if parted := rise > 0 && edges.At(x, y) || rise <= 0 && edges.At(nx, ny); !parted {
			grid.Link(gx, gy, d, penalty, rise)
		}
	}
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if x+1 < area.Max.X {
				link(x, y, mincut.Right, x+1, y)
			}
			if y+1 < area.Max.Y {
				link(x, y, mincut.Down, x, y+1)
			}
			if e.bright.At(x, y) {
				grid.Supply(x-area.Min.X, y-area.Min.Y, -brightCost)
			}
		}
	}
}

var grids = sync.Pool{New: func() any { return new(mincut.Grid) }}

// minimize cuts the page in tiles, each with a margin, so that a core holds one
// small network whatever the page's size. The side must be a multiple of 64, so
// that no two tiles share a word of the result.
func (e *energy) minimize(ctx context.Context, edges *raster.Bitmap, penalty, side int) (*raster.Bitmap, error) {
	ink, all := raster.NewBitmap(e.page.W, e.page.H), tiles(e.page.Bounds(), side)
	return ink, parallel.Each(ctx, len(all), func(i int) {
		grid := grids.Get().(*mincut.Grid)
		defer grids.Put(grid)
		tile, area := all[i], all[i].Inset(-cutMargin).Intersect(ink.Bounds())
		if e.load(grid, area, edges, penalty); grid.Cut(ctx) != nil {
			return // Each reports it
		}
		for y := tile.Min.Y; y < tile.Max.Y; y++ {
			for x := tile.Min.X; x < tile.Max.X; x++ {
				if grid.OnSourceSide(x-area.Min.X, y-area.Min.Y) {
					ink.Set(x, y, true)
				}
			}
		}
	})
}

func tiles(bounds image.Rectangle, side int) (all []image.Rectangle) {
	for y := 0; y < bounds.Max.Y; y += side {
		for x := 0; x < bounds.Max.X; x += side {
			all = append(all, image.Rect(x, y, x+side, y+side).Intersect(bounds))
		}
	}
	return all
}

func (e *energy) drawLaplacian(ctx context.Context) (*raster.Gray, error) {
	g := e.page
	out := raster.NewGray(g.W, g.H)
	return out, parallel.Each(ctx, g.H, func(y int) {
		above, row, below, drawn := g.Row(max(y-1, 0)), g.Row(y), g.Row(min(y+1, g.H-1)), out.Row(y)
		for x, level := range row {
			around := int(above[x]) + int(below[x]) + int(row[max(x-1, 0)]) + int(row[min(x+1, g.W-1)])
			drawn[x] = job.ClampLevel(128 - 2*(around-4*int(level)))
		}
	})
}

var energies = cache.NewStage(newEnergy)
