package comparison

import (
	"context"
	"image"
	"math"
	"slices"

	"inklift/internal/cache"
	"inklift/internal/parallel"
	"inklift/processing/internal/job"
	"inklift/processing/internal/mincut"
	"inklift/processing/raster"
)

// penalties are the values of c that tuning tries, each √2 times the last.
var penalties = []int{10, 14, 20, 28, 40, 57, 80, 113, 160, 226, 320, 453, 640, 905, 1280}

const (
	lowEdge, highEdge       = 0.25, 0.5 // the two edge strengths that tuning chooses from
	sampleSide, sampleTiles = 192, 12
)

// trial is the steadiest result for one edge strength.
type trial struct {
	high    float64
	penalty int
	ink     []*raster.Bitmap // of each tile of the sample
}

type penaltyInput struct {
	energy *energy
	high   float64
}

var (
	tunedBoth    = cache.NewStage(func(ctx context.Context, e *energy) (trial, error) { return e.steadierEdge(ctx) })
	tunedPenalty = cache.NewStage(func(ctx context.Context, in penaltyInput) (trial, error) { return in.energy.steadiest(ctx, in.high) })
)

// tune returns the edge strength and the penalty to use. Howe's rule for both is
// that near a good value, a change of it changes few pixels.
func (e *energy) tune(ctx context.Context, j job.Job) (high float64, penalty int, err error) {
	high, penalty = j.Values.Real(howeEdge), j.Values.Int(howePenalty)
	if j.Draft {
		return high, penalty, nil
	}
	var best trial
	switch {
	case !j.Values.Has(howeEdge):
		best, err = tunedBoth.Run(ctx, j.Cache, e)
		high = j.Auto(howeEdge, best.high)
	case !j.Values.Has(howePenalty):
		best, err = tunedPenalty.Run(ctx, j.Cache, penaltyInput{e, high})
	default:
		return high, penalty, nil
	}
	return high, int(j.Auto(howePenalty, float64(best.penalty))), err
}

// steadierEdge tries the two edge strengths, and returns the one that differs less from the strength between them.
func (e *energy) steadierEdge(ctx context.Context) (_ trial, err error) {
	var trials [3]trial
	for i, high := range []float64{lowEdge, (lowEdge + highEdge) / 2, highEdge} {
		if trials[i], err = e.steadiest(ctx, high); err != nil {
			return trial{}, err
		}
	}
	if changes(trials[0].ink, trials[1].ink) < changes(trials[2].ink, trials[1].ink) {
		return trials[0], nil
	}
	return trials[2], nil
}

// steadiest cuts the sample at every penalty, and returns the one in the deepest valley of change.
func (e *energy) steadiest(ctx context.Context, high float64) (trial, error) {
	edges, err := e.edges(ctx, high)
	if err != nil {
		return trial{}, err
	}
	sample := e.sample()
	inks := make([][]*raster.Bitmap, len(penalties))
	for step := range inks {
		inks[step] = make([]*raster.Bitmap, len(sample))
	}
	err = parallel.Each(ctx, len(sample), func(i int) {
		grid := grids.Get().(*mincut.Grid)
		defer grids.Put(grid)
		e.load(grid, sample[i], edges, penalties[0])
		for step, penalty := range penalties {
			if step > 0 {
				grid.Widen(penalty - penalties[step-1])
			}
			if grid.Cut(ctx) != nil {
				return // Each reports it
			}
			ink := raster.NewBitmap(sample[i].Dx(), sample[i].Dy())
			for y := range ink.H {
				for x := range ink.W {
					if grid.OnSourceSide(x, y) {
						ink.Set(x, y, true)
					}
				}
			}
			inks[step][i] = ink
		}
	})
	if err != nil {
		return trial{}, err
	}
	instability := make([]int, len(penalties)-1)
	for step := range instability {
		instability[step] = changes(inks[step], inks[step+1])
	}
	step := deepestValley(instability)
	return trial{high, penalties[step], inks[step]}, nil
}

// sample returns tiles from all over the page, the likelier the more edges they hold.
func (e *energy) sample() []image.Rectangle {
	all := tiles(e.page.Bounds(), sampleSide)
	if len(all) <= sampleTiles {
		return all
	}
	edges := e.ridges.Threshold(int(math.Round(lowEdge * float64(e.steepest)))).Invert()
	counts, total := make([]int, len(all)), 0
	for i, tile := range all {
		counts[i] = edges.Crop(tile).Count() + 1
		total += counts[i]
	}
	var chosen []image.Rectangle
	passed := total / (2 * sampleTiles)
	for i, tile := range all {
		before := passed * sampleTiles / total
		if passed += counts[i]; passed*sampleTiles/total > before {
			chosen = append(chosen, tile)
		}
	}
	return chosen
}

func changes(a, b []*raster.Bitmap) (count int) {
	for i := range a {
		count += a[i].AndNot(b[i]).Count() + b[i].AndNot(a[i]).Count()
	}
	return count
}

// deepestValley smooths a curve, and returns the inner point that lies furthest
// below the highest points on its two sides.
func deepestValley(curve []int) int {
	smooth := make([]int, len(curve))
	for i, v := range curve {
		smooth[i] = curve[max(i-1, 0)] + 2*v + curve[min(i+1, len(curve)-1)]
	}
	best, deepest := 0, math.MinInt
	for i := 1; i < len(smooth)-1; i++ {
		if depth := slices.Max(smooth[:i]) + slices.Max(smooth[i+1:]) - 2*smooth[i]; depth > deepest {
			best, deepest = i, depth
		}
	}
	return best
}
