package chain

import (
	"image"
	"slices"
	"testing"

	"inklift/app/recipe"
	"inklift/processing/frame"
	"inklift/processing/geometry"
	"inklift/processing/raster"
)

func quick() recipe.Recipe { return recipe.Recipe{Method: plain().Method} }

func TestTheUsersLeafIsFollowedUnlessItMissesThePage(t *testing.T) {
	master, leaf, r := small(), image.Rect(40, 30, 200, 180), quick().Set(geometry.Turns, 1)
	r.Leaf = geometry.Corners(leaf)
	result := once(t, master, r.Set(geometry.Frame, geometry.FrameLeaf))
	f, err := result.Frame(t.Context(), raster.Resolution{})
	if err != nil || result.Placement.RectToMaster(f.Box) != leaf || !frame.Bounds(result.Ink).In(f.Box) || !slices.Equal(result.Leaf, r.Leaf) {
		t.Errorf("the frame is %v and the leaf %v (%v)", f.Box, result.Leaf, err)
	}
	r.Leaf = geometry.Corners(image.Rect(310, 0, 700, 240))
	if result = once(t, master, r); !result.LeafMissed || result.Ink.Count() != once(t, master, quick()).Ink.Count() {
		t.Error("an outline beside the page was followed")
	}
}

func TestAZoomedDraftHasTheExactPagesLeaf(t *testing.T) {
	leaf := image.Rect(150, 150, 950, 1050)
	cached := New(raster.NewImage(scanOnBed(leaf)))
	exact, err := cached.Run(t.Context(), quick())
	if err != nil || !exact.Leaf.Bounds().In(leaf.Inset(-8)) || !leaf.Inset(30).In(exact.Leaf.Bounds()) {
		t.Fatalf("the leaf is %v (%v)", exact.Leaf, err)
	}
	for _, view := range []image.Rectangle{image.Rect(0, 0, 400, 400), image.Rect(0, 0, 60, 60)} {
		draft, err := cached.Draft(t.Context(), quick(), view, exact)
		if err != nil {
			t.Fatal(err)
		}
		if ink := frame.Bounds(draft.Ink).Add(draft.Region.Min); !ink.In(leaf) || ink.Empty() == view.Overlaps(leaf) {
			t.Errorf("the draft of %v has ink in %v", view, ink)
		}
	}
}

func TestOnlyAWholeDraftFindsTheLeafByItself(t *testing.T) {
	leaf := image.Rect(150, 150, 950, 1050)
	cached := New(raster.NewImage(scanOnBed(leaf)))
	if first, err := cached.Draft(t.Context(), quick(), image.Rectangle{}, nil); err != nil || first.Surround != nil {
		t.Errorf("the first draft has a surround, or %v", err)
	}
	whole, err := cached.WholeDraft(t.Context(), quick())
	if err != nil {
		t.Fatal(err)
	}
	if ink := frame.Bounds(whole.Ink); whole.Level != 1 || ink.Empty() || !ink.In(image.Rectangle{leaf.Min.Div(2), leaf.Max.Div(2)}) {
		t.Errorf("the whole draft has ink in %v, at level %d", ink, whole.Level)
	}
}

// scanOnBed lays a leaf of the sample's writing on a dark bed.
func scanOnBed(leaf image.Rectangle) *raster.Gray {
	scan, writing := raster.NewGray(leaf.Max.X+leaf.Min.X, leaf.Max.Y+leaf.Min.Y), samplePage().Luma()
	paper := uint8(writing.Histogram().Quantile(0.6))
	for i := range scan.Pix {
		switch at := image.Pt(i%scan.W, i/scan.W); {
		case at.In(leaf.Inset(70)):
			scan.Pix[i] = writing.At(at.X, at.Y)
		case at.In(leaf):
			scan.Pix[i] = paper
		default:
			scan.Pix[i] = 25
		}
	}
	return scan
}
