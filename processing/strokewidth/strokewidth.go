// Package strokewidth binarizes by shape, after Shi, Ray and Zhang. It learns
// the widths of the strokes in one word, gives each part of the page the
// threshold whose strokes match them best, and joins those in a smooth surface.
//
// As published, the method depends heavily on the word. By default it therefore
// works on the page with its background evened out, and considers only
// thresholds that suit the word's contrast.
package strokewidth

import (
	"context"
	"image"

	"inklift/internal/cache"
	"inklift/processing/method"
	"inklift/processing/note"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

var (
	offset = &setting.Setting{
		Key: "offset", Label: "Offset",
		Help: "Higher keeps fainter ink and thickens strokes, by raising every threshold this many grey levels.",
		Kind: setting.Whole, Min: -60, Max: 60,
		Grid:   []float64{-20, -10, 0, 10, 20},
		Useful: setting.Span{Min: -36, Max: 36},
	}
	smallestRegion = &setting.Setting{
		Key: "region", Label: "Smallest region",
		Help: "Lower lets the threshold change over shorter distances; a region this many pixels across is not split again.",
		Kind: setting.Whole, Min: 8, Max: 1024, Default: 16, Log: true, Scaling: setting.Length, Advanced: true,
		Useful: setting.Span{Min: 32, Max: 1024}, // few regions are split further than this
	}
	published = &setting.Setting{
		Key: "published", Label: "As published",
		Help: "Follows the paper exactly, without evening out the background, which copes less well with stains and depends more on the patch.",
		Kind: setting.Switch, Max: 1, Advanced: true,
	}
)

// Method is thresholding by stroke width.
var Method = &method.Method{
	Name:     "stroke-width",
	Title:    "Stroke width",
	Summary:  "Learns from one clear word, which you can mark, and keeps the writing that looks like it.",
	Citation: "J. Shi, N. Ray and H. Zhang, Shape based local thresholding for binarization of document images, Pattern Recognition Letters, 2012",
	Group:    method.Recommended,
	Settings: []*setting.Setting{offset, smallestRegion, published},
	Stages: []method.Stage{
		{Name: "patch", Title: "Patch", Help: "The word that the method learns from, in black and white."},
		{Name: "histogram", Title: "Stroke widths", Help: "How much of the patch's ink lies at each distance from the paper."},
		{Name: "partition", Title: "Partition", Help: "The regions that each chose a threshold, and the points that hold the surface."},
		{Name: "surface", Title: "Threshold surface", Help: "The threshold at each pixel: whatever is as dark or darker becomes ink."},
		{Name: "normalized", Title: "Normalized", Help: "The page with its stains and shadows evened out.", Extra: true},
	},
	Trains: true,
	Run:    run,
}

var pageStatistics = cache.NewStage(newStatistics)

func run(ctx context.Context, in *method.Input) (*method.Result, error) {
	known, err := pageStatistics.Run(ctx, in.Cache, in.Gray)
	if err != nil {
		return nil, err
	}
	match := matcher{page: known.normalized, published: in.Values.On(published)}
	if match.published {
		match.page = known.original
	}
	learned := known.train(match.page, in.Patch, in.Training)
	if learned.guessed { // with no word to match, the published form would make ink of the paper's grain
		match = matcher{page: known.normalized}
	}
	match.widths, match.contrast = learned.training.Widths, known.expectedContrast(learned.training.Contrast)

	regions, err := partition(ctx, match, in.Values.Int(smallestRegion))
	if err != nil {
		return nil, err
	}
	points := supportPoints(regions)
	if len(points) == 0 {
		points = []support{{level: match.fallbackLevel()}}
		if learned.training == in.Training && len(known.words) > 0 {
			learned.hint = note.PatchUnlike
		}
	}
	thresholds, err := newSurface(ctx, match.page.Bounds().Size(), points, in.Values.Int(offset))
	if err != nil {
		return nil, err
	}
	ink, err := thresholds.binarize(ctx, match.page.Gray)
	if err != nil {
		return nil, err
	}
	return &method.Result{
		Ink: ink, Hint: learned.hint, Patch: learned.patch, Training: learned.training,
		Facts: []method.Fact{
			{Name: "stroke", Value: known.stroke, Unit: "px"},
			{Name: "contrast", Value: learned.training.Contrast},
		},
		Views: map[string]func(context.Context) (method.View, error){
			"patch": show(method.View{Picture: learned.ink, Detail: true}),
			"histogram": show(method.View{Chart: &method.Chart{
				Bars: learned.training.Widths, First: 1, Axis: "Distance from the paper, in pixels",
			}}),
			"partition":  show(partitionView(match.page.Gray, regions)),
			"surface":    thresholds.view,
			"normalized": method.Show(known.normalized.Gray),
		},
	}, nil
}

func show(view method.View) func(context.Context) (method.View, error) {
	return func(context.Context) (method.View, error) { return view, nil }
}

func partitionView(page *raster.Gray, regions []region) method.View {
	view := method.View{Picture: page}
	for _, r := range regions {
		view.Boxes = append(view.Boxes, r.box)
	}
	for _, p := range supportPoints(regions) {
		view.Points = append(view.Points, image.Pt(int(p.x), int(p.y)))
	}
	return view
}
