package chain

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"image"

	"inklift/app/recipe"
	"inklift/internal/guard"
	"inklift/processing/cleanup"
	"inklift/processing/frame"
	"inklift/processing/geometry"
	"inklift/processing/marks"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

// The stages that every method has.
const (
	OriginalStage = "original"
	FilteredStage = "smoothed"
	FinalStage    = "final"
)

// Result is a page and what was found on the way to it.
type Result struct {
	Recipe    recipe.Recipe
	Placement Placement

	// The pictures cover Region of the page, each of their pixels standing for
	// 2^Level of the page's each way. Only a draft is less than the whole, exact page.
	Region image.Rectangle
	Level  int
	Draft  bool

	Original *raster.Image  // the master, laid out
	Gray     *raster.Gray   // after the automatic decisions
	Color    *raster.Image  // the same in colour; nil for a grey scan
	Filtered *raster.Gray   // what the method saw; nil if a blank leaf spared it the work
	Ink      *raster.Bitmap // the page in black and white, under its pictures too
	Removed  *raster.Bitmap // what despeckling took; nil when it is off
	Pictures *raster.Bitmap // where the page keeps the scan's tones; nil if nowhere
	Surround *raster.Bitmap // what is not this leaf; nil if there is none

	// UnsureSurround holds strips of the pictures that may be surround, but were left alone.
	UnsureSurround []image.Rectangle

	// Leaf is the outline in force, the user's or the one found, on the master. It is
	// nil if the leaf fills the page. LeafMissed says that the user's lies off the page.
	Leaf       geometry.Polygon
	LeafMissed bool

	// FoundPictures are the outlines that picture.Setting found, on the master. They
	// lie under the recipe's zones. UnsurePictures, on the page, were left black and white.
	FoundPictures  []geometry.Polygon
	UnsurePictures []image.Rectangle

	Likelihood *raster.Gray // as in method.Result

	Blank     bool
	Decided   []cleanup.Decision
	Estimates setting.Values
	Facts     []method.Fact
	Hint      string
	Doubt     float64
	Patch     image.Rectangle // where the method trained, on the pictures
	Training  *method.Training

	// Examples is what Keep and Drop did, before the clean-up, with a finding for each
	// of the recipe's examples. It is nil without examples, and in a draft.
	Examples *marks.Outcome

	segmentation *marks.Segmentation
	memo         *method.Memo // that keeps the segmentation and what the examples did
	found        *method.Result
	negative     bool // Gray is Original inverted
}

// Stages lists what there is to see of a method, from the original to the final page.
func Stages(m *method.Method) []method.Stage {
	stages := []method.Stage{
		{Name: OriginalStage, Title: "Original", Help: "The scan, rotated and cropped."},
		{Name: FilteredStage, Title: "Smoothed", Help: "The grey page as the method sees it.", Extra: true},
	}
	return append(append(stages, m.Stages...), method.Stage{Name: FinalStage, Title: "Final", Help: "The page that an export gives."})
}

// View computes one of the Stages. The result must come from a Chain's Run or Draft.
func (r *Result) View(ctx context.Context, stage string) (view method.View, err error) {
	defer guard.Catch(&err)
	switch draw := r.found.Views[stage]; {
	case stage == OriginalStage:
		return method.View{Picture: r.Original}, nil
	case stage == FinalStage:
		return method.View{Picture: r.Page()}, nil
	case stage == FilteredStage && r.Filtered != nil:
		return method.View{Picture: r.Filtered}, nil
	case draw != nil:
		return draw(ctx)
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
	if r.negative {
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

// Tones returns the cleaned grey page: the ink's own tones on white.
func (r *Result) Tones() *raster.Gray { return cleanup.Tones(r.Gray, r.Ink) }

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
