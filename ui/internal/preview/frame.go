package preview

import (
	"context"
	"image"
	"image/color"
	"time"

	"inklift/app/chain"
	"inklift/internal/guard"
	"inklift/processing/method"
	"inklift/processing/metric"
	"inklift/processing/raster"
	"inklift/processing/reason"
	"inklift/ui/internal/view"
)

// The panes that are made from several stages.
const (
	CheckStage   = "check"   // the result over the original, in colour
	ErrorStage   = "errors"  // the result against the truth
	RemovedStage = "removed" // the final page with what the clean-up took
)

// Colours that people with any common colour blindness can tell apart.
var (
	lostInk   = color.RGBA{R: 255, G: 40, B: 20, A: 255}
	keptStain = color.RGBA{R: 20, G: 130, B: 255, A: 255}
)

// Frame answers a request. It does not change once delivered.
type Frame struct {
	Request Request
	Result  *chain.Result // nil if Err is set
	Panes   map[string]Pane
	Cut     *chain.Frame   // what an export is cut to; nil if that is the whole page
	Scores  *metric.Scores // against Request.Truth; a second frame brings them
	Took    time.Duration
	Err     error

	layers map[raster.Picture]*view.Layer
	check  checkBase
}

// Pane is what one pane shows. Boxes and Points are in page pixels.
type Pane struct {
	Scene  view.Scene
	Detail bool // it has its own coordinates and does not share the zoom
	Boxes  []image.Rectangle
	Points []image.Point
	Chart  *method.Chart
}

// painter turns a result into panes, reusing the pyramids of unchanged pictures.
type painter struct {
	*Frame
	last *Frame
}

func compute(ctx context.Context, r Request, last *Frame, draft bool) *Frame {
	start := time.Now()
	p := painter{&Frame{Request: r, Panes: map[string]Pane{}, layers: map[raster.Picture]*view.Layer{}}, last}
	if err := p.paint(ctx, draft); err != nil {
		return &Frame{Request: r, Err: err, Panes: map[string]Pane{ScanStage: p.Panes[ScanStage]}}
	}
	p.Took = time.Since(start)
	return p.Frame
}

func (p painter) paint(ctx context.Context, draft bool) (err error) {
	defer guard.Catch(&err)
	r := p.Request
	if r.Scan != nil {
		if p.Panes[ScanStage], err = r.Scan.pane(ctx); err != nil {
			return err
		}
	}
	switch {
	case !draft:
		p.Result, err = r.Chain.Run(ctx, r.Recipe)
	case p.last == nil:
		p.Result, err = r.Chain.Draft(ctx, r.Recipe, r.View, nil)
	default:
		p.Result, err = r.Chain.Draft(ctx, r.Recipe, r.View, p.last.Result)
	}
	for _, stage := range r.Stages {
		if err == nil {
			p.Panes[stage], err = p.pane(ctx, stage)
		}
	}
	if err != nil {
		return err
	}
	return p.findCut(ctx)
}

// findCut follows the frame settings. A draft has no frame, and shows the last one.
func (p painter) findCut(ctx context.Context) error {
	if p.Result.Draft {
		if p.last != nil && p.last.Result.Placement == p.Result.Placement {
			p.Cut = p.last.Cut
		}
		return nil
	}
	cut, err := p.Result.Frame(ctx, p.Request.Resolution)
	if whole := p.Result.Region; cut.Box != whole || cut.Content != whole {
		p.Cut = &cut
	}
	return err
}

func (p painter) layer(picture raster.Picture) *view.Layer {
	layer := p.layers[picture]
	if layer == nil && p.last != nil && !p.Result.Draft {
		layer = p.last.layers[picture]
	}
	if layer == nil {
		layer = view.NewLayer(picture, p.Result.Region.Min, p.Result.Level)
	}
	p.layers[picture] = layer
	return layer
}

// unchanged returns the last exact frame's pane, if that page had the same placement.
func (p painter) unchanged(stage string) (Pane, bool) {
	if p.last == nil || p.last.Result.Placement != p.Result.Placement {
		return Pane{}, false
	}
	pane, found := p.last.Panes[stage]
	return pane, found
}

func (p painter) pane(ctx context.Context, stage string) (Pane, error) {
	result := p.Result
	switch stage {
	case chain.OriginalStage:
		if pane, ok := p.unchanged(stage); ok {
			return pane, nil
		}
	case RemovedStage:
		removed, err := result.Where(ctx, reason.Margin, reason.Speck)
		if err != nil {
			return Pane{}, err
		}
		return Pane{Scene: view.Scene{Base: p.layer(result.Ink), Tints: []view.Tint{{Mask: p.layer(removed), Color: lostInk}}}}, nil
	case CheckStage:
		return p.checkPane(ctx)
	case ErrorStage:
		return p.errorMap(ctx)
	}
	shown, err := result.View(ctx, stage)
	if err != nil {
		return Pane{}, err
	}
	pane := Pane{Detail: shown.Detail, Chart: shown.Chart}
	switch {
	case shown.Picture == nil:
	case shown.Detail:
		pane.Scene.Base = view.NewLayer(shown.Picture, image.Point{}, 0)
	default:
		pane.Scene.Base = p.layer(shown.Picture)
		toPage := func(at image.Point) image.Point { return at.Mul(1 << result.Level).Add(result.Region.Min) }
		for _, box := range shown.Boxes {
			pane.Boxes = append(pane.Boxes, image.Rectangle{Min: toPage(box.Min), Max: toPage(box.Max)})
		}
		for _, point := range shown.Points {
			pane.Points = append(pane.Points, toPage(point))
		}
	}
	return pane, nil
}

func (p painter) errorMap(ctx context.Context) (Pane, error) {
	if p.Result.Draft || p.Request.Truth == nil {
		pane, _ := p.unchanged(ErrorStage)
		return pane, nil
	}
	truth, err := p.Request.Truth.placed(ctx, p.Result.Placement)
	if err != nil {
		return Pane{}, err
	}
	ink := p.Result.Ink
	return Pane{Scene: view.Scene{Base: p.layer(ink.And(truth.ink)), Tints: []view.Tint{
		{Mask: p.layer(truth.ink.AndNot(ink)), Color: lostInk},
		{Mask: p.layer(ink.AndNot(truth.ink)), Color: keptStain},
	}}}, nil
}

func (f *Frame) awaitsScores() bool { return f.Err == nil && f.Request.Truth != nil && f.Scores == nil }

func (f *Frame) scored(ctx context.Context) *Frame {
	scores, err := f.Request.Truth.score(ctx, f.Result)
	if err != nil {
		return &Frame{Request: f.Request, Err: err}
	}
	next := *f
	next.Scores = &scores
	return &next
}
