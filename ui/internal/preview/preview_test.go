package preview

import (
	"image"
	"image/color"
	"slices"
	"strings"
	"testing"
	"time"

	"inklift/app/chain"
	"inklift/app/project"
	"inklift/app/recipe"
	"inklift/processing"
	"inklift/processing/codec"
	"inklift/processing/filter"
	"inklift/processing/geometry"
	"inklift/processing/raster"
	"inklift/processing/setting"
	"inklift/testkit/corpus"
	drawn "inklift/testkit/sample"
	"inklift/ui/internal/view"
)

const samplePath, truthPath = "../../../assets/sample.png", "../../../assets/sample-truth.png"

func sample(t *testing.T) *raster.Image {
	t.Helper()
	page, err := codec.Read(t.Context(), samplePath, 0)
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
	if _, err := LoadTruth(t.Context(), truthPath, image.Pt(10, 20)); err == nil || !strings.Contains(err.Error(), "the page is 10×20") {
		t.Errorf("a truth of another size: got %v", err)
	}
	truth, err := LoadTruth(t.Context(), truthPath, master.Bounds().Size())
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

func TestTheCheckViewClaimsNothingAboutTheSurround(t *testing.T) {
	scan, leaf := raster.NewGray(500, 600), drawn.Paper(400, 500)
	drawn.Typeset(leaf, leaf.Bounds().Inset(40), 0, 1)
	drawn.Paste(scan, leaf, image.Pt(50, 50))
	frame := compute(t.Context(), Request{Chain: chain.New(raster.NewImage(scan)), Recipe: recipe.Default(), Stages: []string{CheckStage}}, nil, false)
	dst := image.NewRGBA(scan.Bounds())
	frame.Panes[CheckStage].Scene.Draw(dst, view.Fit(dst.Rect, dst.Rect.Size()), color.RGBA{A: 255})
	if bed, margin := dst.RGBAAt(20, 300), dst.RGBAAt(70, 300); bed != offLeaf || margin == offLeaf {
		t.Errorf("the bed is %v, and the margin %v", bed, margin)
	}
}

func TestTheCheckViewShowsWhatWasKeptAndWhatWasLeftOut(t *testing.T) {
	page, err := codec.Read(t.Context(), samplePath, 0)
	if err != nil {
		t.Fatal(err)
	}
	master := raster.NewImage(page.Image.Luma().Crop(image.Rect(0, 0, 480, 320).Add(page.Image.Bounds().Size().Div(3))))
	otsu, _ := processing.Find("otsu")
	at := func(level float64) recipe.Recipe {
		r := recipe.Default().WithMethod(otsu).Set(otsu.Settings[0], level)
		r.Raw = true
		return r
	}
	var last *Frame
	// count returns how many pixels of the writing and of the rest have each colour.
	c, writing := chain.New(master), compute(t.Context(), Request{Chain: chain.New(master), Recipe: recipe.Default()}, nil, false).Result.Ink
	count := func(r recipe.Recipe) (onWriting, onPaper map[color.RGBA]int) {
		last = compute(t.Context(), Request{Chain: c, Recipe: r, Stages: []string{CheckStage}}, last, false)
		dst := image.NewRGBA(master.Bounds())
		last.Panes[CheckStage].Scene.Draw(dst, view.Fit(dst.Rect, dst.Rect.Size()), color.RGBA{A: 255})
		onWriting, onPaper = map[color.RGBA]int{}, map[color.RGBA]int{}
		for y := range dst.Rect.Dy() {
			for x := range dst.Rect.Dx() {
				pixel := dst.RGBAAt(x, y)
				if kept := pixel == keptInk || pixel == keptStain; kept != last.Result.Ink.At(x, y) {
					t.Fatalf("(%d, %d) is %v", x, y, pixel)
				}
				if writing.At(x, y) {
					onWriting[pixel]++
				} else {
					onPaper[pixel]++
				}
			}
		}
		return onWriting, onPaper
	}
	all := writing.Count()
	if onWriting, onPaper := count(at(0)); onWriting[lostInk] < all*8/10 || onPaper[lostInk] > all/2 {
		t.Errorf("with nothing kept, %d of %d pixels of writing are red, and %d of paper", onWriting[lostInk], all, onPaper[lostInk])
	}
	if onWriting, onPaper := count(at(255)); onWriting[keptStain] > all/10 || onPaper[keptStain] < onPaper[keptInk] {
		t.Errorf("with all kept, %d of %d pixels of writing are blue, and %d of paper", onWriting[keptStain], all, onPaper[keptStain])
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

func TestEveryThumbnailGetsADraftBeforeAnyIsMadeExact(t *testing.T) {
	otsu, _ := processing.Find("otsu")
	ready, master, r := make(chan struct{}, 1), project.Master{Path: samplePath}, recipe.Default().WithMethod(otsu)
	thumbnails := StartThumbnails(t.Context(), func() { ready <- struct{}{} })
	requests := []ThumbnailRequest{ // as the sides of a spread, of one master
		{ThumbnailKey: ThumbnailKey{1, master, "upright"}, Recipe: r},
		{ThumbnailKey: ThumbnailKey{2, master, "turned"}, Recipe: r.Set(geometry.Turns, 1)},
	}
	var made []int
	pictures := make([]image.Image, 2)
	for len(made) < 4 {
		thumbnails.Ask(requests[0])
		thumbnails.Ask(requests[1])
		<-ready
		for i, request := range requests {
			if picture, _ := thumbnails.Get(request.ThumbnailKey); picture != pictures[i] {
				pictures[i], made = picture, append(made, i)
			}
		}
	}
	_, current := thumbnails.Get(ThumbnailKey{1, master, "edited"})
	if !slices.Equal(made, []int{0, 1, 0, 1}) || pictures[0].Bounds().Dx() != pictures[1].Bounds().Dy() || current {
		t.Errorf("made %v, of %v and %v; current after an edit: %v", made, pictures[0].Bounds(), pictures[1].Bounds(), current)
	}
}
