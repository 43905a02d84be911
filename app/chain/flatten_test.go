package chain

import (
	"image"
	"math"
	"reflect"
	"testing"

	"inklift/app/recipe"
	"inklift/processing/geometry"
	"inklift/processing/raster"
	"inklift/testkit/sample"
)

var dipping = sample.Gutter(1, 0.08, -0.06)

func printedLeaf() *raster.Gray {
	leaf := sample.Paper(600, 700)
	sample.Typeset(leaf, image.Rect(60, 90, 540, 610), 0, 1)
	return leaf
}

func flattening() recipe.Recipe { return plain().Set(geometry.Dewarp, geometry.DewarpAuto) }

// tilt returns by how many pixels the top line of a bent leaf, which begins at left
// on the master, is off level on the page.
func tilt(p Placement, bend sample.Bend, left float64, turned func(x, y float64) (float64, float64)) float64 {
	low, high := math.Inf(1), math.Inf(-1)
	for x := 70.0; x < 530; x += 10 {
		y := 0.0
		for _, flat, _ := bend(x/600, 0); flat*700 < 110; _, flat, _ = bend(x/600, y/700) {
			y += 0.25
		}
		_, y = p.ToPage(turned(left+x, y))
		low, high = min(low, y), max(high, y)
	}
	return high - low
}

func TestFlatteningLosesNothingHoweverThePageIsLaidOut(t *testing.T) {
	scan := raster.NewImage(dipping.Scan(printedLeaf()))
	for turns := range 4 {
		turn := geometry.Transform{Size: image.Pt(600, 700), Turns: 4 - turns}
		master, err := turn.Apply(t.Context(), scan)
		if err != nil {
			t.Fatal(err)
		}
		r, kept := flattening().Set(geometry.Turns, float64(turns)).Set(geometry.Deskew, float64(turns/2)), master.Bounds()
		if turns == 1 {
			kept = kept.Inset(9)
			r.Crop = kept
		}
		p := once(t, master, r).Placement
		if off := tilt(p, dipping, 0, turn.ToPage); p.Curve == nil || p.UnsureCurve || off > 4 {
			t.Errorf("%d turns: the top line is %.1f pixels off level", turns, off)
		}
		if all := p.PolygonToPage(geometry.Corners(kept)).Bounds(); !all.In(p.Bounds()) {
			t.Errorf("%d turns: the master covers %v of a page of %v", turns, all, p.Bounds())
		}
	}
}

func TestACropDrawnOnAFlattenedPageStaysAsDrawn(t *testing.T) {
	p, drawn := once(t, raster.NewImage(dipping.Scan(printedLeaf())), flattening()).Placement, image.Rect(40, 70, 500, 400)
	if got := p.CropToPage(p.CropToMaster(drawn)); !got.In(drawn.Inset(-2)) || !drawn.Inset(2).In(got) {
		t.Errorf("%v comes back as %v", drawn, got)
	}
}

func TestEachPageOfASpreadHasItsOwnCurve(t *testing.T) {
	bends, spread := []sample.Bend{dipping.Mirrored(), sample.Gutter(0, 0.07, 0.07)}, raster.NewGray(1200, 700)
	for side, bend := range bends {
		page := bend.Scan(printedLeaf())
		for y := range page.H {
			copy(spread.Row(y)[600*side:], page.Row(y))
		}
	}
	master := raster.NewImage(spread)
	if curved, err := Curved(t.Context(), master, plain()); !curved || err != nil {
		t.Errorf("Curved gives %t, %v", curved, err)
	}
	division := Division{Gutter: geometry.Gutter{Top: geometry.Point{X: 600}, Bottom: geometry.Point{X: 600, Y: 700}}}
	for side, r := range division.Pages(flattening()) {
		p := once(t, master, r).Placement
		if off := tilt(p, bends[side], float64(600*side), geometry.Compose().ToPage); off > 4 || p.Bounds().Dx() > 800 {
			t.Errorf("the %s page covers %v, and its top line is %.1f pixels off level", r.Side, p.Bounds(), off)
		}
		if start := p.FlatCurve(); start.Check() != nil || !start.Area.In(image.Rect(600*side, 0, 600*side+600, 700)) {
			t.Errorf("the %s page's flat curve covers %v", r.Side, start.Area)
		}
	}
}

func TestAFlatOrDoubtfulPageIsUntouched(t *testing.T) {
	for unsure, leaf := range map[bool]*raster.Gray{false: printedLeaf(), true: dipping.Scan(sample.Paper(600, 700))} {
		master := raster.NewImage(leaf)
		if result := once(t, master, flattening()); result.Original != master || result.Placement.UnsureCurve != unsure {
			t.Errorf("want unsure %t, got %+v", unsure, result.Placement)
		}
		if curved, err := Curved(t.Context(), master, plain()); curved || err != nil {
			t.Errorf("Curved gives %t, %v", curved, err)
		}
	}
}

func TestTheFoundCurveIsReusedAndGivesWayToTheUsers(t *testing.T) {
	c, r := New(raster.NewImage(dipping.Scan(printedLeaf()))), flattening()
	exact, err := c.Run(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	cropped, view := r, image.Rect(0, 0, 200, 150)
	cropped.Crop = image.Rect(5, 5, 590, 690)
	draft, err := c.Draft(t.Context(), cropped, view, exact)
	if err != nil || draft.Placement.Curve != exact.Placement.Curve || !view.In(draft.Region.Inset(-2)) {
		t.Fatalf("the draft has another curve, or misses the view: %v", err)
	}
	if again, err := c.Run(t.Context(), r); err != nil || again.Original != exact.Original {
		t.Errorf("the page was laid out again: %v", err)
	}
	r.Curve = exact.Placement.FlatCurve()
	if own, err := c.Run(t.Context(), r); err != nil || !reflect.DeepEqual(own.Placement.Curve, r.Curve) {
		t.Errorf("the user's curve is not in force: %v", err)
	}
}
