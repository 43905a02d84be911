package threshold

import (
	"context"
	"math"

	"inklift/internal/cache"
	"inklift/processing/internal/job"
	"inklift/processing/internal/levels"
	"inklift/processing/internal/morph"
	"inklift/processing/internal/window"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

var gatosQ = &setting.Setting{
	Key: "q", Label: "q", Help: job.LowerKeeps, Min: 0.1, Max: 1.5, Default: 0.6,
	Grid:   []float64{0.4, 0.5, 0.6, 0.7, 0.85},
	Useful: setting.Span{Min: 0.3, Max: 1},
}

var gatosK = &setting.Setting{
	Key: "k", Label: "k", Help: "Lower lets fainter ink into the first, rough result.", Min: 0.01, Max: 1, Default: 0.11, Auto: true,
	Grid:   []float64{0.05, 0.1, 0.2, 0.3},
	Useful: setting.Span{Min: 0.03, Max: 0.5},
}

var gatosUpsample = &setting.Setting{
	Key: "upsample", Label: "Upsample", Help: "Finds the outlines at twice the resolution, which makes them smoother; the page keeps its size.",
	Kind: setting.Switch, Default: 1, Advanced: true,
}

// gatosSwell starts off: made for OCR, it leaves strokes far bolder than they were written.
var gatosSwell = &setting.Setting{
	Key: "shrink-swell", Label: "Shrink and swell", Help: "Removes specks, closes breaks and makes strokes bolder, but can clog small letters.",
	Kind: setting.Switch, Advanced: true,
}

var (
	smoothedStage   = method.Stage{Name: "wiener", Title: "Grain removed", Help: "The page with the grain of the paper evened out."}
	roughStage      = method.Stage{Name: "rough", Title: "Rough ink", Help: "A first guess at the ink, by Sauvola's method."}
	backgroundStage = method.Stage{Name: "background", Title: "Background", Help: "The paper alone, with the rough ink painted out."}
)

var gatos = job.Windowed(method.Method{
	Name: "gatos", Title: "Gatos", Group: method.Stained,
	Summary:  "Works out the bare paper first and keeps what is clearly darker: good on grainy, stained pages.",
	Citation: "B. Gatos, I. Pratikakis and S. J. Perantonis, Adaptive degraded document image binarization, 2006",
	Settings: []*setting.Setting{gatosQ, gatosK, job.Window, gatosUpsample, gatosSwell},
	Stages:   []method.Stage{smoothedStage, roughStage, backgroundStage, job.ThresholdStage},
}, 7, func(ctx context.Context, j job.Job, size int) (*raster.Bitmap, error) {
	smoothed, err := gatosSmoothed.Run(ctx, j.Cache, j.Gray)
	if err != nil {
		return nil, err
	}
	paper, err := gatosPaper.Run(ctx, j.Cache, roughInput{smoothed, size, j.ByContrast(gatosK, 0)})
	if err != nil {
		return nil, err
	}
	j.Show(smoothedStage, smoothed)
	j.Show(roughStage, paper.rough)
	j.Show(backgroundStage, paper.surface)
	limits := paper.surface.Map(paper.limits(j.Values.Real(gatosQ)))
	return finishGatos(ctx, j, j.Below(smoothed, limits), smoothed, limits)
})

// finishGatos takes the paper's last two steps, and brings the ink back to the page's size.
func finishGatos(ctx context.Context, j job.Job, ink *raster.Bitmap, smoothed, limits *raster.Gray) (_ *raster.Bitmap, err error) {
	height := 0
	if j.Values.On(gatosSwell) {
		if height, err = characterHeight(ctx, ink, j.Writing.Width); err != nil {
			return nil, err
		}
	}
	if j.Values.On(gatosUpsample) {
		height *= 2
		if ink, err = upsample(ctx, ink, smoothed, limits); err != nil {
			return nil, err
		}
	}
	if n := 15*height/100 | 1; n > 1 {
		if ink, err = shrinkAndSwell(ctx, ink, n); err != nil {
			return nil, err
		}
	}
	if j.Values.On(gatosUpsample) {
		ink = downsample(ink)
	}
	return ink, nil
}

// barePaper is a page without its ink.
type barePaper struct {
	rough   *raster.Bitmap // the ink that was taken out
	surface *raster.Gray
	level   float64 // the mean of the paper
	depth   float64 // how far the rough ink lies below the surface, on average
}

// findPaper replaces the ink that Sauvola finds with the mean of the paper near it.
func findPaper(ctx context.Context, g *raster.Gray, size int, k float64) (*barePaper, error) {
	rough, err := window.Binarize(ctx, g, size, sauvolaFormula(k, sauvolaR.Default))
	if err != nil {
		return nil, err
	}
	paper := &barePaper{rough: rough, surface: g.Clone()}
	inkCount, inkSum := rough.Count(), sumUnder(g, rough)
	paper.level = (levels.Whole(g.Histogram()).Sum - inkSum) / float64(max(len(g.Pix)-inkCount, 1))
	err = window.ScanChosen(ctx, g, rough.Invert(), size, func(y int, sums window.Sums) {
		row := paper.surface.Row(y)
		morph.EachSet(rough.Row(y), func(x int) {
			level := paper.level
			if sums.Count[x] > 0 {
				level = sums.Levels[x] / sums.Count[x]
			}
			row[x] = uint8(level + 0.5)
		})
	})
	if err != nil {
		return nil, err
	}
	paper.depth = (sumUnder(paper.surface, rough) - inkSum) / float64(max(inkCount, 1))
	return paper, nil
}

// limits returns, for each level of the surface, the level that ink is below.
// The margin is q times the ink's depth on light paper, and less on dark.
func (p *barePaper) limits(q float64) *[256]uint8 {
	const p1, p2 = 0.5, 0.8
	var table [256]uint8
	for level := range table {
		darkness := 1 + math.Exp(2*(1+p1)/(1-p1)-4*float64(level)/(max(p.level, 1)*(1-p1)))
		margin := q * max(p.depth, 0) * ((1-p2)/darkness + p2)
		table[level] = job.ClampLevel(level - int(margin))
	}
	return &table
}

// sumUnder adds up the levels of the ink's pixels.
func sumUnder(g *raster.Gray, ink *raster.Bitmap) float64 {
	var sum int64
	for y := range g.H {
		row := g.Row(y)
		morph.EachSet(ink.Row(y), func(x int) { sum += int64(row[x]) })
	}
	return float64(sum)
}

type roughInput struct {
	page *raster.Gray
	size int
	k    float64
}

var (
	gatosSmoothed = cache.NewStage(wiener)
	gatosPaper    = cache.NewStage(func(ctx context.Context, in roughInput) (*barePaper, error) {
		return findPaper(ctx, in.page, in.size, in.k)
	})
)
