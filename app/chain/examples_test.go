package chain

import (
	"image"
	"slices"
	"testing"

	"inklift/app/recipe"
	"inklift/processing"
	"inklift/processing/geometry"
	"inklift/processing/marks"
	"inklift/processing/method"
	"inklift/processing/metric"
	"inklift/processing/note"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

// stamped returns a page of black bars, with blue ones in the two areas returned.
func stamped() (page *raster.Image, first, second image.Rectangle) {
	first, second = image.Rect(20, 20, 120, 60), image.Rect(180, 180, 280, 220)
	page = raster.NewImage(raster.NewGray(320, 240), raster.NewGray(320, 240), raster.NewGray(320, 240))
	for i := range page.Planes[0].Pix {
		at, tones := image.Pt(i%320, i/320), [3]uint8{225, 220, 205}
		if x, y := at.X%20, at.Y%40; at.In(page.Bounds().Inset(20)) && y >= 24 && y < 39 && (x >= 4 && x < 8 || x >= 4 && x < 15 && y < 28) {
			if tones = [3]uint8{45, 40, 40}; at.In(first) || at.In(second) {
				tones = [3]uint8{50, 60, 190}
			}
		}
		for c, plane := range page.Planes {
			plane.Pix[i] = tones[c] + uint8(i*7%5)
		}
	}
	return page, first, second
}

func TestADropFollowsTheLayoutAndCarriesWithEveryMethod(t *testing.T) {
	master, first, second := stamped()
	for _, name := range []string{"combined", "neural", "stroke-width", "otsu"} {
		m, err := processing.Find(name)
		if err != nil {
			t.Fatal(err)
		}
		r := recipe.Default().WithMethod(m).Set(geometry.Turns, 1)
		before, after := once(t, master, r), once(t, master, r.WithExample(marks.Example{Box: first}))
		want := before.Ink.Clone()
		want.Fill(before.Placement.RectToPage(first), false)
		want.Fill(before.Placement.RectToPage(second), false)
		if score := metric.FMeasure(after.Ink, want); score < 99 || want.Equal(before.Ink) || after.ExampleNotes() != nil {
			t.Errorf("%s: %.1f, with the notes %v", name, score, after.Notes())
		}
		carried, err := recipe.Parse(after.Portable().Text())
		if err != nil || carried.IsTrained() || !once(t, master, carried).Ink.Equal(after.Ink) {
			t.Errorf("%s: %v, or another page from %s", name, err, carried.Text())
		}
	}
}

// This card has a blurred pencil note, and stains and an edge that are much like it.
func TestKeepOnBlurredPencilLeavesStainsAndEdgesOut(t *testing.T) {
	page, err := corpus.ReadPage(corpus.Path(t), "2016", "H01")
	if err != nil {
		t.Fatal(err)
	}
	c, r := New(page.Image), recipe.Default()
	before, after := mustRun(t, c, r), mustRun(t, c, r.WithExample(marks.Example{Keep: true, Box: image.Rect(200, 100, 360, 200)}))
	note, strays := image.Rect(190, 125, 480, 230), after.Ink.AndNot(before.Ink).AndNot(page.Truth)
	strays.Fill(note, false)
	if kept := after.Ink.Crop(note).Count(); kept < 1000 || strays.Count() > kept/10 {
		t.Errorf("%d pixels of the note are kept, and %d others came with it", kept, strays.Count())
	}
}

func mustRun(t *testing.T, c *Chain, r recipe.Recipe) *Result {
	t.Helper()
	result, err := c.Run(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestAnotherExampleRepeatsNeitherTheMethodNorTheSegmentation(t *testing.T) {
	master, first, second := stamped()
	c, r := New(master), recipe.Default().WithExample(marks.Example{Box: first})
	ahead := mustRun(t, c, recipe.Default().WithMethod(processing.Methods()[5]).WithExample(marks.Example{})) // as Segment does
	last := mustRun(t, c, r)
	if last.segmented.pieces != ahead.segmented.pieces {
		t.Error("the segmentation made ahead, with another method, was not used")
	}
	draft, err := c.Draft(t.Context(), r, second, last)
	if err != nil || draft.Region.Overlaps(first) || metric.FMeasure(draft.Ink, last.Ink.Crop(draft.Region)) < 95 ||
		draft.Ink.Crop(second.Sub(draft.Region.Min)).Count() > 0 {
		t.Errorf("the draft misses an example that is out of view: %v", err)
	}
	r = r.WithExample(marks.Example{Keep: true, Box: image.Rect(0, 0, 300, 15)})
	next, err := c.Run(t.Context(), r)
	if err != nil || next.found != last.found || next.segmented != last.segmented {
		t.Fatalf("work was repeated, or %v", err)
	}
	if !next.Ink.Equal(last.Ink) || !next.Ink.Equal(once(t, master, r).Ink) || !slices.Equal(next.Notes(), []note.Note{{Kind: note.NothingToKeep, Keep: true, Place: r.Examples[1].Box}}) {
		t.Errorf("an empty box changed the page, or has the notes %v", next.Notes())
	}
}

// Compare the two: an example should answer as quickly as a move of k.
func BenchmarkAnswer(b *testing.B) {
	master := raster.NewImage(corpus.A4(b))
	k, err := recipe.Default().Find("k")
	if err != nil {
		b.Fatal(err)
	}
	c, word := New(master), image.Rect(400, 400, 560, 500)
	example := func(step int) recipe.Recipe {
		return recipe.Default().WithExample(marks.Example{Keep: true, Box: word}).WithExample(marks.Example{Box: word.Add(image.Pt(300+step%2, 0))})
	}
	for name, move := range map[string]func(step int) recipe.Recipe{
		"k":       func(step int) recipe.Recipe { return recipe.Default().Set(k, -0.4+0.1*float64(step%2)) },
		"example": example,
	} {
		b.Run(name, func(b *testing.B) {
			run := func(step int) {
				if _, err := c.Run(b.Context(), move(step)); err != nil {
					b.Fatal(err)
				}
			}
			run(1)
			for step := 0; b.Loop(); step++ {
				run(step)
			}
		})
	}
}

func TestThePageHasOneStrokeWidth(t *testing.T) {
	c := New(small())
	var widths []float64
	for _, m := range processing.Methods() {
		result, err := c.Run(t.Context(), recipe.Default().WithMethod(m))
		if err != nil {
			t.Fatal(err)
		}
		for _, fact := range slices.DeleteFunc(slices.Clone(result.Facts), func(f method.Fact) bool { return f.Name != "stroke" }) {
			widths = append(widths, fact.Value)
		}
	}
	if len(widths) != len(processing.Methods()) || slices.Min(widths) != slices.Max(widths) || widths[0] < 2 || widths[0] > 8 {
		t.Errorf("got %v", widths)
	}
}
