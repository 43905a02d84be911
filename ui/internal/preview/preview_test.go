package preview

import (
	"image"
	"image/color"
	"slices"
	"strings"
	"testing"
	"time"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/processing"
	"inklift/processing/codec"
	"inklift/processing/filter"
	"inklift/processing/raster"
	"inklift/processing/setting"
	"inklift/testkit/corpus"
	"inklift/ui/internal/view"
)

const samplePath, truthPath = "../../../assets/sample.png", "../../../assets/sample-truth.png"

func sample(t *testing.T) *raster.Image {
	t.Helper()
	page, err := codec.ReadPage(samplePath, 0)
	if err != nil {
		t.Fatal(err)
	}
	return page.Image
}

func start(t *testing.T) (*Previewer, <-chan *Frame) {
	frames := make(chan *Frame, 1000)
	return Start(t.Context(), func(frame *Frame) { frames <- frame }), frames
}

func await(t *testing.T, frames <-chan *Frame, wanted func(*Frame) bool) *Frame {
	t.Helper()
	for {
		select {
		case frame := <-frames:
			if frame.Err != nil {
				t.Fatal(frame.Err)
			}
			if wanted(frame) {
				return frame
			}
		case <-time.After(3 * time.Minute):
			t.Fatal("the frame never came")
		}
	}
}

func TestADragSettlesOnItsLastValue(t *testing.T) {
	master := sample(t)
	previewer, frames := start(t)
	request := Request{Chain: chain.New(master), Stages: []string{chain.OriginalStage, "niblack", chain.FinalStage}}
	for step := range 30 {
		request.Recipe = recipe.Default().Set(filter.Sigma, float64(step)/10)
		previewer.Request(request)
		time.Sleep(time.Duration(step%4) * 15 * time.Millisecond)
	}
	shown := -1.0
	last := await(t, frames, func(frame *Frame) bool {
		sigma := frame.Request.Recipe.Value(filter.Sigma)
		if sigma < shown {
			t.Errorf("σ went back from %v to %v", shown, sigma)
		}
		shown = sigma
		return frame.Request.SameWork(request) && !frame.Result.Draft
	})
	want, err := chain.Once(t.Context(), master, request.Recipe)
	if err != nil || !last.Result.Ink.Equal(want.Ink) || len(last.Panes) != 3 {
		t.Fatalf("the last frame is not the export: %v", err)
	}
	select {
	case frame := <-frames:
		t.Fatalf("a frame followed the exact one: %+v", frame.Request)
	case <-time.After(4 * dragPause):
	}
}

func TestATruthBringsScoresAndAnErrorMap(t *testing.T) {
	master := sample(t)
	if _, err := LoadTruth(truthPath, image.Pt(10, 20)); err == nil || !strings.Contains(err.Error(), "the page is 10×20") {
		t.Errorf("a truth of another size: got %v", err)
	}
	truth, err := LoadTruth(truthPath, master.Bounds().Size())
	if err != nil {
		t.Fatal(err)
	}
	r, _ := recipe.Default().SetText("rotate", "90")
	r.Crop = image.Rect(100, 150, 700, 600)
	previewer, frames := start(t)
	previewer.Request(Request{Chain: chain.New(master), Recipe: r, Stages: []string{ErrorStage}, Truth: truth})
	frame := await(t, frames, func(frame *Frame) bool { return frame.Scores != nil })
	if frame.Scores.FM < 85 || len(frame.Panes[ErrorStage].Scene.Tints) != 2 {
		t.Fatalf("the truth did not follow the page: %+v", frame.Scores)
	}
}

func TestTheCheckViewTellsLostInkFromKeptStains(t *testing.T) {
	// Paper that darkens to the right, with two strokes; one is erased, and a blot is added.
	gray := raster.NewGray(400, 100)
	for i := range gray.Pix {
		if x := i % 400; x%200 >= 100 && x%200 < 106 {
			gray.Pix[i] = 30
		} else {
			gray.Pix[i] = uint8(230 - x/4)
		}
	}
	sauvola, _ := processing.Find("sauvola")
	r := recipe.Default().WithMethod(sauvola)
	r.Raw = true
	r.Zones = []recipe.Zone{{Area: image.Rect(290, 0, 320, 100)}}
	r.Strokes = []recipe.Stroke{{Ink: true, Radius: 5, Points: []recipe.Point{{X: 200, Y: 50}}}}
	frame := compute(t.Context(), Request{Chain: chain.New(raster.NewImage(gray)), Recipe: r, Stages: []string{CheckStage}}, nil, false)
	dst := image.NewRGBA(gray.Bounds())
	frame.Panes[CheckStage].Scene.Draw(dst, view.Fit(gray.Bounds(), dst.Rect.Size()), color.RGBA{A: 255})
	kept, lost, stain, paper := dst.RGBAAt(103, 50), dst.RGBAAt(303, 50), dst.RGBAAt(200, 50), dst.RGBAAt(370, 50)
	if max(kept.R, kept.G, kept.B) > 60 || lost.R < 250 || lost.B > 80 || stain != keptStain || paper.G != 255 {
		t.Fatalf("kept %v, lost %v, stain %v, dark paper %v", kept, lost, stain, paper)
	}
}

func TestAGridSpreadsValidValuesAroundThePresentOne(t *testing.T) {
	for _, m := range processing.Methods() {
		for _, s := range recipe.Default().WithMethod(m).Settings() {
			if s.Kind == setting.Switch || s.Kind == setting.Choice {
				continue
			}
			for _, now := range []float64{s.Min, s.Default, s.Max} {
				values := spread(s, now, 4)
				if len(slices.Compact(slices.Clone(values))) < 3 || !slices.IsSorted(values) || !slices.Contains(values, now) ||
					slices.ContainsFunc(values, func(v float64) bool { return s.Check(v) != nil }) {
					t.Errorf("%s %s around %v: %v", m.Name, s.Key, now, values)
				}
			}
		}
	}
}

func TestAGalleryFillsEveryTile(t *testing.T) {
	master, tiles := raster.NewImage(corpus.Noise(1, 90, 60)), EveryMethod(recipe.Default())
	var filled []int
	err := Fill(t.Context(), master, nil, master.Bounds(), tiles, func(i int, scene view.Scene, draft bool) {
		if !draft && scene.Base.Bounds() == master.Bounds() {
			filled = append(filled, i)
		}
	})
	if err != nil || len(filled) != len(processing.Methods()) {
		t.Fatalf("filled %v, %v", filled, err)
	}
}

func TestThumbnailsAreMadeOnDemandAndTurned(t *testing.T) {
	ready := make(chan struct{}, 1)
	thumbnails, key := StartThumbnails(t.Context(), func() { ready <- struct{}{} }), ThumbnailKey{Path: samplePath, Turns: 1}
	if thumbnails.Get(key) != nil {
		t.Fatal("a thumbnail before anyone asked")
	}
	<-ready
	if size := thumbnails.Get(key).Bounds().Size(); size.Y != thumbnailSide || size.X >= size.Y {
		t.Fatalf("got %v", size)
	}
}
