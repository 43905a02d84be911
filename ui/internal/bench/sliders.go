package main

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"image/color"
	"log"
	"slices"
	"time"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/processing"
	"inklift/processing/geometry"
	"inklift/processing/raster"
	"inklift/ui/internal/preview"
	"inklift/ui/internal/view"
)

// paneSize is that of one of six panes on a screen of 1366×768.
var paneSize = image.Pt(330, 290)

// moves is the length of a drag.
const moves = 7

// slider is a drag: it rests at from, and goes on in steps.
type slider struct {
	method, key string
	from, step  float64
}

var dragged = []slider{
	{"combined", "k", -0.5, 0.04},
	{"combined", "window", 15, 4},
	{"combined", "filter.sigma", 0.5, 0.3},
	{"combined", "filter.iterations", 2, 2},
	{"combined", "filter.median", 0, 3},
	{"combined", "filter.kuwahara", 0, 3},
	{"combined", "despeckle", 4, 4},
	{"combined", "holes", 4, 4},
	{"combined", "weight", -3, 1},
	{"combined", "deskew.angle", 0.5, 0.2},
	{"neural", "sensitivity", 30, 5},
	{"neural", "filter.sigma", 0.5, 0.3},
	{"stroke-width", "offset", -10, 3},
	{"toggle", "iterations", 6, 2},
	{"sauvola", "window", 31, 10},
}

// drag is how long each move of a slider took to show, in rising order.
type drag struct {
	name  string
	waits []time.Duration
}

func (d drag) median() time.Duration  { return d.waits[len(d.waits)/2] }
func (d drag) longest() time.Duration { return d.waits[len(d.waits)-1] }

// panes stands in for the window: it asks the real previewer, and draws what comes.
type panes struct {
	chain     *chain.Chain
	previewer *preview.Previewer
	frames    chan *preview.Frame
	viewport  view.Viewport
	screen    *image.RGBA
}

// sliders measures the wait from each move of a slider to new pixels in the panes.
func sliders(ctx context.Context, page *raster.Gray) ([]measurement, error) {
	var all []measurement
	fit := view.Fit(page.Bounds(), paneSize)
	actual := fit
	actual.Zoom = 1
	for _, zoom := range []struct {
		name     string
		viewport view.Viewport
	}{{"whole page in view", fit}, {"at 1:1", actual}} {
		drags, err := dragAll(ctx, page, zoom.viewport)
		if err != nil {
			return nil, err
		}
		for _, d := range drags {
			log.Printf("  %s, %s: median %s, longest %s", d.name, zoom.name, d.median(), d.longest())
		}
		slices.SortFunc(drags, func(a, b drag) int { return cmp.Compare(a.median(), b.median()) })
		worst := drags[len(drags)-1]
		jerkiest := slices.MaxFunc(drags, func(a, b drag) int { return cmp.Compare(a.longest(), b.longest()) })
		work := "Slider to new pixels, " + zoom.name
		all = append(all,
			measurement{Work: work + ": median slider", Value: float64(drags[len(drags)/2].median())},
			measurement{Work: fmt.Sprintf("%s: worst slider (%s)", work, worst.name), Value: float64(worst.median())},
			measurement{Work: fmt.Sprintf("%s: longest single wait (%s)", work, jerkiest.name), Value: float64(jerkiest.longest())})
	}
	return all, nil
}

func dragAll(ctx context.Context, page *raster.Gray, viewport view.Viewport) ([]drag, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	p := &panes{
		chain: chain.New(raster.NewImage(page)), frames: make(chan *preview.Frame, moves),
		viewport: viewport, screen: image.NewRGBA(image.Rectangle{Max: viewport.Size}),
	}
	p.previewer = preview.Start(ctx, func(frame *preview.Frame) {
		select {
		case p.frames <- frame:
		case <-ctx.Done():
		}
	})
	drags := make([]drag, len(dragged))
	for i, s := range dragged {
		waits, err := p.drag(ctx, s)
		if err != nil {
			return nil, err
		}
		drags[i] = drag{fmt.Sprintf("`%s` of `%s`", s.key, s.method), waits}
	}
	return drags, nil
}

func (p *panes) drag(ctx context.Context, s slider) ([]time.Duration, error) {
	m, err := processing.Find(s.method)
	if err != nil {
		return nil, err
	}
	r := recipe.Default().WithMethod(m)
	moved, err := r.Find(s.key)
	if err != nil {
		return nil, err
	}
	if moved == geometry.Angle {
		r = r.Set(geometry.Deskew, 1)
	}
	r = r.Set(moved, s.from)
	if err := p.show(ctx, r, true); err != nil {
		return nil, err
	}
	var waits []time.Duration
	for move := 1.0; move <= moves; move++ {
		next := r.Set(moved, s.from+move*s.step)
		if next.Equal(r) {
			break // the end of the slider
		}
		start := time.Now()
		if err := p.show(ctx, next, false); err != nil {
			return nil, err
		}
		waits, r = append(waits, time.Since(start)), next
	}
	slices.Sort(waits)
	return waits, nil
}

// show asks for a recipe, and draws every pane of its first frame or of its exact one.
func (p *panes) show(ctx context.Context, r recipe.Recipe, exact bool) error {
	request := preview.Request{Chain: p.chain, Recipe: r, View: p.viewport.Visible()}
	for _, stage := range chain.Stages(r.Method) {
		if !stage.Extra {
			request.Stages = append(request.Stages, stage.Name)
		}
	}
	p.previewer.Request(request)
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case frame := <-p.frames:
			if !frame.Request.SameWork(request) || frame.Err == nil && exact && frame.Result.Draft {
				continue
			}
			for _, pane := range frame.Panes {
				viewport := p.viewport
				if pane.Detail && pane.Scene.Base != nil {
					viewport = view.Fit(pane.Scene.Base.Bounds(), paneSize)
				}
				pane.Scene.Draw(p.screen, viewport, color.RGBA{A: 255})
			}
			return frame.Err
		}
	}
}
