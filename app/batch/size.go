package batch

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"sync"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/internal/guard"
	"inklift/processing/geometry"
)

// PageSize is the size of a page in millimetres.
type PageSize struct{ Width, Height float64 }

// Set returns r with its frame widened and deepened to the size.
func (s PageSize) Set(r recipe.Recipe) recipe.Recipe {
	return r.Set(geometry.FrameWidth, s.Width).Set(geometry.FrameHeight, s.Height)
}

// CommonSize returns the smallest size, in whole millimetres, that holds the frame
// of every page but the blank ones. It cleans each page to find out, and passes over
// those that fail. Of the options it uses Jobs, Memory and Progress.
func CommonSize(ctx context.Context, pages []Page, options Options) (PageSize, error) {
	r := &run{pages: pages, masters: new(checksums), meter: newMeter(len(pages), options.Progress)}
	r.Memory = cmp.Or(max(options.Memory, 0), DefaultMemory)
	r.resetEntries()
	var mutex sync.Mutex
	var common PageSize
	r.each(ctx, cmp.Or(max(options.Jobs, 0), runtime.GOMAXPROCS(0)), func(j *job) {
		sides, divideErr := r.divide(ctx, j, nil)
		for _, page := range sides {
			if page.settle(ctx, Written, nil); divideErr != nil {
				continue
			}
			if size, err := r.sizeOf(ctx, page); err == nil {
				mutex.Lock()
				common = PageSize{max(common.Width, size.Width), max(common.Height, size.Height)}
				mutex.Unlock()
			}
		}
		r.step(j)
	})
	return common, ctx.Err()
}

func (r *run) sizeOf(ctx context.Context, j *job) (size PageSize, err error) {
	defer guard.Catch(&err)
	page, err := r.decode(j)
	if err != nil {
		return size, err
	}
	result, err := chain.Once(ctx, page.Image, PageSize{}.Set(j.recipe()))
	if err != nil || result.Blank && result.Ink.Count() == 0 {
		return size, err
	}
	frame, err := result.Frame(ctx, page.Resolution)
	return PageSize{math.Ceil(frame.Width), math.Ceil(frame.Height)}, err
}
