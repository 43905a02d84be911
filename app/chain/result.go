package chain

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"image"
	"maps"
	"slices"

	"inklift/app/recipe"
	"inklift/internal/cache"
	"inklift/internal/guard"
	"inklift/processing/cleanup"
	"inklift/processing/frame"
	"inklift/processing/geometry"
	"inklift/processing/marks"
	"inklift/processing/method"
	"inklift/processing/note"
	"inklift/processing/raster"
	"inklift/processing/reason"
	"inklift/processing/setting"
)

// The stages that every method has.
const (
	OriginalStage = "original"
	MapStage      = "map"
	FilteredStage = "smoothed"
	DroppedStage  = "dropped"
	FinalStage    = "final"
)

// Result is a page and the outputs of the steps that made it. It never changes.
type Result struct {
	Recipe recipe.Recipe
	Layout
	Prepared
	Binarized
	Final

	// The pictures cover Region of the page, each of their pixels standing for
	// 2^Level of the page's each way. Only a draft is less than the whole, exact page.
	Region image.Rectangle
	Level  int
	Draft  bool

	// What the steps found, together.
	Estimates setting.Values
	Facts     []method.Fact
	reasons   reason.Record

	odds func(context.Context) (*raster.Gray, error)
}

// result gathers the outputs of a run.
func (c *Chain) result(ctx context.Context, r recipe.Recipe, layout Layout, page Prepared, binarized Binarized, final Final) (_ *Result, err error) {
	found, odds := cmp.Or(binarized.found, &method.Result{}), c.oddsOf(page, binarized.Likelihood)
	out := &Result{
		Recipe: r, Layout: layout, Prepared: page, Binarized: binarized, Final: final, Region: layout.Placement.Bounds(),
		Estimates: setting.Values{}, odds: odds,
		reasons: slices.Concat(reason.Record{faintMarks(r.Method, odds, final.Ink)}, binarized.reasons, final.reasons),
	}
	if findsAngle(r) {
		out.Estimates[geometry.Angle.Key] = layout.Placement.Angle
	}
	maps.Copy(out.Estimates, page.applied)
	maps.Copy(out.Estimates, found.Estimates)
	out.Facts, err = c.withStrokeWidth(ctx, found.Facts, page.Gray)
	return out, err
}

var strokeWidthStage = cache.NewStage(marks.StrokeWidth)

// withStrokeWidth puts the page's own stroke width among the facts, in place of the
// method's, since each method measures in its own way. A single run is spared the
// work if its method reports none.
func (c *Chain) withStrokeWidth(ctx context.Context, facts []method.Fact, page *raster.Gray) ([]method.Fact, error) {
	const name = "stroke"
	others := slices.DeleteFunc(slices.Clone(facts), func(fact method.Fact) bool { return fact.Name == name })
	if c.draft || !c.options.KeepStages && len(others) == len(facts) {
		return facts, nil
	}
	width, err := strokeWidthStage.Run(ctx, c.cache, page)
	if width > 0 {
		others = slices.Insert(others, 0, method.Fact{Name: name, Value: width, Unit: "px"})
	}
	return others, err
}

// Notes returns the method's Hint, and then the ExampleNotes.
func (r *Result) Notes() []note.Note {
	if r.Hint == "" {
		return r.ExampleNotes()
	}
	return append([]note.Note{{Kind: r.Hint}}, r.ExampleNotes()...)
}

// Stages lists what there is to see of a method, from the original to the final page.
func Stages(m *method.Method) []method.Stage {
	stages := []method.Stage{
		{Name: OriginalStage, Title: "Original", Help: "The scan, rotated and cropped."},
		{Name: MapStage, Title: "Page map", Help: "Where there is writing: blue reads forwards, red is mirrored, and yellow is undecided. Blue and yellow are kept, however pale.", Extra: true},
		{Name: FilteredStage, Title: "Smoothed", Help: "The grey page as the method sees it.", Extra: true},
	}
	return slices.Concat(stages, m.Stages, []method.Stage{
		{Name: DroppedStage, Title: "Dropped marks", Help: "In red, the marks that were left out; in grey, the ink that was kept.", Extra: true},
		{Name: FinalStage, Title: "Final", Help: "The page that an export gives."},
	})
}

// View computes one of the Stages. The result's chain must keep them.
func (r *Result) View(ctx context.Context, stage string) (view method.View, err error) {
	defer guard.Catch(&err)
	switch {
	case stage == OriginalStage:
		return method.View{Picture: r.Original}, nil
	case stage == FinalStage:
		return method.View{Picture: r.Page()}, nil
	case stage == MapStage && r.Map != nil:
		return method.View{Picture: r.Map.Over(r.Gray)}, nil
	case stage == FilteredStage && r.Filtered != nil:
		return method.View{Picture: r.Filtered}, nil
	case stage == DroppedStage:
		return r.drawDropped(ctx)
	case r.found != nil && r.found.Views[stage] != nil:
		return r.found.Views[stage](ctx)
	}
	return view, fmt.Errorf("%s has no stage %q for this page", r.Recipe.Method.Title, stage)
}

// Page returns Ink, or an Image if the page has picture areas. Output frames it.
func (r *Result) Page() raster.Picture {
	if r.Pictures == nil {
		return r.Ink
	}
	return frame.Overlay(r.Ink.Gray(), []frame.Area{{Image: r.pictureTones(), Shape: r.Pictures}})
}

func (r *Result) pictureTones() *raster.Image {
	if r.applied.On(cleanup.Negative) {
		return r.Original.EachPlane((*raster.Gray).Invert)
	}
	return r.Original
}

// Digest returns a short text that is the same for two results only if they have
// the same ink and picture areas.
func (r *Result) Digest() string {
	sum := sha256.New()
	fmt.Fprintln(sum, r.Ink.W, r.Ink.H)
	var row []byte
	for _, layer := range []*raster.Bitmap{r.Ink, r.Pictures} {
		for y := 0; layer != nil && y < layer.H; y++ {
			row = row[:0]
			for _, word := range layer.Row(y) {
				row = binary.LittleEndian.AppendUint64(row, word)
			}
			sum.Write(row)
		}
	}
	return hex.EncodeToString(sum.Sum(nil)[:8])
}

// Resolution returns the page's resolution, given the master's: the user's
// choice if there is one, and turned with the page.
func (r *Result) Resolution(master raster.Resolution) raster.Resolution {
	if r.Recipe.Resolution.Known() {
		return r.Recipe.Resolution
	}
	if r.Placement.Turns%2 == 1 {
		master.X, master.Y = master.Y, master.X
	}
	return master
}
