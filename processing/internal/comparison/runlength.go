package comparison

import (
	"context"
	"slices"

	"inklift/internal/cache"
	"inklift/processing/internal/job"
	"inklift/processing/internal/levels"
	"inklift/processing/method"
	"inklift/processing/raster"
)

var runsStage = method.Stage{
	Name: "runs", Title: "Run lengths", Help: "How often ink runs for each number of pixels at the automatic threshold; writing peaks at its stroke width.",
}

var runLength = job.Global(method.Method{
	Name: "run-length", Title: "Run length", Group: Group,
	Summary:  "Takes the one threshold for the whole page at which the ink looks most like strokes.",
	Citation: "Y. Liu and S. N. Srihari, Document image binarization based on texture features, 1997" + ourReading,
	Stages:   []method.Stage{runsStage},
}, func(ctx context.Context, j job.Job) (int, error) {
	best, err := bestTextures.Run(ctx, j.Cache, j.Gray)
	j.Result.Views[runsStage.Name] = func(context.Context) (method.View, error) {
		chart := &method.Chart{First: 1, Axis: "Run length in pixels"}
		for _, count := range best.runs[1:longestRun] {
			chart.Bars = append(chart.Bars, float64(count))
		}
		return method.View{Chart: chart}, nil
	}
	return best.level, err
})

// longestRun is the length from which runs are counted together.
const longestRun = 128

// texture describes the ink at one threshold by its runs along rows and columns.
type texture struct {
	level  int
	runs   [longestRun + 1]int // by length
	pixels int                 // in all runs
}

// bestTexture takes its candidates from Otsu's method, applied again and again to
// the darker class. It moves on to a darker one as long as that is clearly less noisy.
func bestTexture(ctx context.Context, g *raster.Gray, h raster.Histogram) (texture, error) {
	const candidates, clearly = 3, 0.2
	best := texture{level: -1}
	for range candidates {
		level := levels.Otsu(&h)
		if level < 0 {
			break
		}
		next, err := measureTexture(ctx, g, level)
		if err != nil {
			return best, err
		}
		if best.level >= 0 && next.noise() > best.noise()-clearly {
			break
		}
		best = next
		clear(h[level+1:])
	}
	return best, nil
}

func measureTexture(ctx context.Context, g *raster.Gray, level int) (texture, error) {
	t := texture{level: level}
	end := func(run *int) {
		if *run > 0 {
			t.runs[min(*run, longestRun)]++
			t.pixels += *run
			*run = 0
		}
	}
	down := make([]int, g.W)
	for y := 0; y < g.H && ctx.Err() == nil; y++ {
		across := 0
		for x, v := range g.Row(y) {
			if int(v) <= level {
				across++
				down[x]++
			} else {
				end(&across)
				end(&down[x])
			}
		}
		end(&across)
	}
	for x := range down {
		end(&down[x])
	}
	return t, ctx.Err()
}

// noise returns the share of the ink that is in runs unlike a stroke's: single
// pixels, and runs ten times as long as the commonest, which is the stroke width.
func (t texture) noise() float64 {
	width := 2 + slices.Index(t.runs[2:longestRun], slices.Max(t.runs[2:longestRun]))
	strokes := 0
	for length := 2; length < min(10*width, longestRun); length++ {
		strokes += length * t.runs[length]
	}
	return 1 - float64(strokes)/float64(t.pixels)
}

var bestTextures = cache.NewStage(func(ctx context.Context, g *raster.Gray) (texture, error) { return bestTexture(ctx, g, *g.Histogram()) })
