// Package review finds the pages that need a look, without ground truth. Each
// page is held against what Inklift's networks make of it, once, and its doubts
// come from those measures.
package review

import (
	"context"
	"errors"
	"image"
	"math"

	"inklift/app/chain"
	"inklift/internal/guard"
	"inklift/processing/cleanup"
	"inklift/processing/metric"
	"inklift/processing/neural"
	"inklift/processing/note"
	"inklift/processing/pagemap"
	"inklift/processing/raster"
	"inklift/processing/reason"
)

// Measures is what Doubts needs to know of a page. Project files store it.
type Measures struct {
	Ink          float64     `json:"ink"`                 // share of the page that is ink
	Stroke       float64     `json:"stroke"`              // mean width of the strokes, in pixels
	Disagreement float64     `json:"disagreement"`        // share of the ink that the network is sure is none
	Doubt        float64     `json:"doubt,omitempty"`     // share of the ink that the network is unsure of
	Decisions    []note.Kind `json:"decisions,omitempty"` // the automatic ones that would ruin the page if wrong
	Hint         note.Kind   `json:"hint,omitempty"`      // the method's own advice
	Examples     []note.Note `json:"examples,omitempty"`  // those that did less than they asked for
	Blank        bool        `json:"blank,omitempty"`

	// Dropped is how much that might be writing was left out where that is densest,
	// in squares of a stroke's width. A letter has about ten.
	Dropped float64 `json:"dropped,omitempty"`

	// Missing is how much of the writing on the page map the ink lacks, and Undecided how much the
	// map could not tell from show-through. Each is in cells of the map, where it is densest.
	// A word has about ten.
	Missing   float64 `json:"missing,omitempty"`
	Undecided float64 `json:"undecided,omitempty"`

	// Where on the master each is densest.
	DisagreementAt image.Rectangle `json:"disagreement_at,omitzero"`
	DoubtAt        image.Rectangle `json:"doubt_at,omitzero"`
	DroppedAt      image.Rectangle `json:"dropped_at,omitzero"`
	MissingAt      image.Rectangle `json:"missing_at,omitzero"`
	UndecidedAt    image.Rectangle `json:"undecided_at,omitzero"`

	// SurroundAt is a strip of the master that may not be the leaf, and was left alone.
	SurroundAt image.Rectangle `json:"surround_at,omitzero"`
	// PictureAt is a part of the master that may be a picture, and was left black and white.
	PictureAt image.Rectangle `json:"picture_at,omitzero"`

	Pictures   bool `json:"pictures,omitempty"`    // some of the page keeps its tones
	LeafMissed bool `json:"leaf_missed,omitempty"` // as in chain.Result

	UnsureCurve bool `json:"unsure_curve,omitempty"` // it was to be flattened, but was left alone
}

const (
	// leastInk is the share of the page to which shares of the ink refer at the
	// least, so that a few specks on a nearly empty leaf raise no alarm.
	leastInk = 0.002

	thinnestStroke = 3.0 // pixels; places are not scaled down for thinner ones
)

// Measure looks at an exact result, not a draft. It runs the network if the
// page's method did not.
func Measure(ctx context.Context, result *chain.Result) (m Measures, err error) {
	defer guard.Catch(&err)
	if result.Draft {
		return m, errors.New("a draft cannot be measured; wait for the exact page")
	}
	for _, decision := range result.Decided {
		if decision.Setting == cleanup.Negative {
			m.Decisions = append(m.Decisions, decision.Note.Kind)
		}
	}
	ink, pixels := result.Ink, float64(result.Ink.W*result.Ink.H)
	m.Ink, m.Stroke = brief(float64(ink.Count())/pixels), brief(metric.StrokeWidth(ink))
	if m.Blank = result.Blank; m.Blank && result.Recipe.Values.Has(cleanup.Blank) {
		return m, ctx.Err()
	}
	if !m.Blank {
		m.Hint, m.Examples = result.Hint, result.ExampleNotes()
	}
	m.UnsureCurve = result.Placement.UnsureCurve
	if len(result.UnsureSurround) > 0 {
		m.SurroundAt = result.Placement.RectToMaster(result.UnsureSurround[0])
	}
	m.Pictures, m.LeafMissed = result.Pictures != nil, result.LeafMissed
	if m.PictureAt, err = unsurePicture(ctx, result); err != nil {
		return m, err
	}
	marks, err := Marks(ctx, result)
	if err != nil {
		return m, err
	}
	all, width := max(float64(ink.Count()), leastInk*pixels), max(m.Stroke, thinnestStroke)
	locate := func(pixels *raster.Bitmap) (int, image.Rectangle) {
		count, area := densest(pixels, width)
		return count, result.Placement.RectToMaster(area)
	}
	m.Disagreement, m.Doubt = brief(float64(marks.Unlikely.Count())/all), brief(float64(marks.Unsure.Count())/all)
	_, m.DisagreementAt = locate(marks.Unlikely)
	_, m.DoubtAt = locate(marks.Unsure)
	dropped, at := locate(marks.Dropped)
	m.Dropped, m.DroppedAt = brief(float64(dropped)/(width*width)), at
	inCells := func(pixels *raster.Bitmap) (float64, image.Rectangle) {
		count, at := locate(pixels)
		return brief(float64(count) / float64(marks.cell*marks.cell)), at
	}
	m.Missing, m.MissingAt = inCells(marks.Missing)
	m.Undecided, m.UndecidedAt = inCells(marks.Undecided)
	return m, ctx.Err()
}

// Doubtful holds the pixels on which the networks do not bear out a result.
type Doubtful struct {
	Dropped  *raster.Bitmap // marks that might be writing, and that the ink lacks
	Unsure   *raster.Bitmap // what could as well be ink as paper, whichever it became
	Unlikely *raster.Bitmap // ink that the network takes for paper

	// Whole cells of the page map.
	Missing, Undecided *raster.Bitmap
	cell               int
}

// settled lists the reasons that are not the method's to give.
var settled = []reason.Kind{reason.Surround, reason.Picture, reason.Zone, reason.Eraser, reason.Brush, reason.Keep, reason.Drop}

// Marks returns the doubtful pixels of an exact result, without those that the
// user has settled and those that are not on the leaf.
func Marks(ctx context.Context, result *chain.Result) (Doubtful, error) {
	odds, err := result.Odds(ctx)
	if err != nil {
		return Doubtful{}, err
	}
	dropped, err := result.Where(ctx, reason.Faint)
	if err != nil {
		return Doubtful{}, err
	}
	done, err := result.Where(ctx, settled...)
	if err != nil {
		return Doubtful{}, err
	}
	page := result.Map
	if page == nil {
		if page, err = pagemap.Read(ctx, result.Gray, nil); err != nil {
			return Doubtful{}, err
		}
	}
	return Doubtful{
		dropped.AndNot(done), neural.Unsure(odds).AndNot(done), neural.Unlikely(odds, result.Ink).AndNot(done),
		page.Pixels(page.Missing(result.Ink)).AndNot(done), page.Pixels(page.Unsettled()).AndNot(done), page.Cell,
	}, nil
}

// unsurePicture returns the first place that may be a picture and that the user has not settled.
func unsurePicture(ctx context.Context, result *chain.Result) (image.Rectangle, error) {
	if len(result.UnsurePictures) == 0 {
		return image.Rectangle{}, nil
	}
	done, err := result.Where(ctx, settled...)
	if err != nil {
		return image.Rectangle{}, err
	}
	for _, zone := range result.Recipe.Zones { // a text zone too says what it is
		result.Placement.ZoneToPage(zone).Fill(done, true)
	}
	for _, box := range result.UnsurePictures {
		if 2*done.Crop(box).Count() < box.Dx()*box.Dy() {
			return result.Placement.RectToMaster(box), nil
		}
	}
	return image.Rectangle{}, nil
}

// brief keeps project files short.
func brief(v float64) float64 { return math.Round(v*1e5) / 1e5 }
