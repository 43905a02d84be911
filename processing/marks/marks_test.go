package marks

import (
	"context"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"inklift/processing/filter"
	"inklift/processing/raster"
)

const pageW, pageH = 800, 520

// layer is one kind of mark on a drawn page.
type layer struct {
	shape  *raster.Bitmap
	takes  [3]float64 // shares of red, green and blue
	blur   float64
	odds   uint8 // what the network is made to say of it
	inked  bool  // by the method
	varies float64
}

// scribble draws rows of loops, like writing, with a round pen.
func scribble(seed uint64, radius float64, rows ...image.Rectangle) *raster.Bitmap {
	shape, random := raster.NewBitmap(pageW, pageH), rand.New(rand.NewPCG(seed, 1))
	for _, row := range rows {
		for left := row.Min.X; left+70 <= row.Max.X; left += 85 {
			pace, phase := 0.3+random.Float64()/5, 6*random.Float64()
			for t := 0.0; t < 56; t += 0.05 {
				x := float64(left) + 7 + t + 6*math.Cos(pace*t+phase)
				y := float64(row.Min.Y) + float64(row.Dy())*(0.5+0.4*math.Sin(pace*t+phase))
				for dy := -3; dy <= 3; dy++ {
					for dx := -3; dx <= 3; dx++ {
						if math.Hypot(float64(dx), float64(dy)) <= radius {
							shape.Set(int(x)+dx, int(y)+dy, true)
						}
					}
				}
			}
		}
	}
	return shape
}

func row(n int) image.Rectangle { return image.Rect(20, 20+60*n, 780, 56+60*n) }

type drawn struct {
	layers       map[string]*layer
	ink          *raster.Bitmap
	segmentation *Segmentation
}

// draw returns a page whose method lost the pencil and a smudge, and kept ruling,
// a stamp and show-through. The network is stood in for, and errs like the method.
func draw(t *testing.T, seed uint64) *drawn {
	t.Helper()
	ruling := raster.NewBitmap(pageW, pageH)
	for _, y := range []int{50, 110, 190, 370} {
		for x := range pageW {
			ruling.Fill(image.Rect(x, y+x/80, x+1, y+x/80+3), true)
		}
	}
	stamp := scribble(seed+4, 2.5, row(7), image.Rect(560, 130, 780, 166))
	stamp.Fill(image.Rect(420, 484, 780, 489), true)
	d := &drawn{ink: raster.NewBitmap(pageW, pageH), layers: map[string]*layer{
		"writing":      {scribble(seed, 2, row(0), row(1), row(2), row(3)), [3]float64{0.68, 0.72, 0.75}, 0.6, 10, true, 0.1},
		"pencil":       {scribble(seed+1, 1.5, row(4)), [3]float64{0.2, 0.2, 0.19}, 0.5, 190, false, 0.25},
		"smudge":       {scribble(seed+2, 3, row(5)), [3]float64{0.14, 0.17, 0.22}, 2.5, 220, false, 0.2},
		"show-through": {scribble(seed+3, 2.5, row(6)), [3]float64{0.33, 0.37, 0.42}, 1.2, 50, true, 0.15},
		"stamp":        {stamp, [3]float64{0.6, 0.65, 0.15}, 0.7, 10, true, 0.3},
		"ruling":       {ruling, [3]float64{0.55, 0.58, 0.6}, 0.6, 10, true, 0.1},
	}}
	light, odds := [3][]float64{}, raster.NewGray(pageW, pageH).Invert()
	for c, tone := range []float64{228, 218, 196} {
		light[c] = slices.Repeat([]float64{tone}, pageW*pageH)
	}
	for _, l := range d.layers {
		cover, err := filter.Gaussian(t.Context(), l.shape.Gray(), l.blur)
		if err != nil {
			t.Fatal(err)
		}
		for i, level := range cover.Pix {
			if level == 255 {
				continue
			}
			for c := range light {
				light[c][i] *= 1 - l.takes[c]*(1+l.varies*math.Sin(float64(i%pageW)/37))*float64(255-level)/255
			}
			if l.shape.At(i%pageW, i/pageW) {
				odds.Pix[i] = min(odds.Pix[i], l.odds)
			}
		}
		if l.inked {
			d.ink = d.ink.Or(l.shape)
		}
	}
	page, random := raster.NewImage(odds.Clone(), odds.Clone(), odds.Clone()), rand.New(rand.NewPCG(seed, 2))
	for i := range odds.Pix {
		grain := 4 * random.NormFloat64()
		for c, plane := range page.Planes {
			plane.Pix[i] = uint8(min(max(light[c][i]+grain, 0), 255))
		}
	}
	var err error
	if d.segmentation, err = Segment(t.Context(), page.Luma(), page, odds); err != nil {
		t.Fatal(err)
	}
	return d
}

func (d *drawn) follow(t *testing.T, examples ...Example) (*raster.Bitmap, []Finding) {
	t.Helper()
	outcome, err := d.segmentation.Follow(t.Context(), d.ink, examples)
	if err != nil {
		t.Fatal(err)
	}
	return outcome.Apply(d.ink), outcome.Findings
}

// expect checks that the named layers have changed sides, and that no other has.
func (d *drawn) expect(t *testing.T, ink *raster.Bitmap, changed ...string) {
	t.Helper()
	for name, l := range d.layers {
		own := l.shape
		if name != "writing" {
			own = own.AndNot(d.layers["writing"].shape)
		}
		share := float64(own.And(ink).Count()) / float64(own.Count())
		if l.inked {
			share = 1 - share
		}
		if moved := slices.Contains(changed, name); moved && share < 0.8 || !moved && share > 0.03 {
			t.Errorf("%.0f%% of the %s changed sides", 100*share, name)
		}
	}
}

// on returns a point on a layer, in an area.
func (d *drawn) on(name string, area image.Rectangle) image.Rectangle {
	for x := area.Min.X + area.Dx()/2; x < area.Max.X; x++ {
		for y := area.Min.Y; y < area.Max.Y; y++ {
			if d.layers[name].shape.At(x, y) {
				return image.Rect(x, y, x+1, y+1)
			}
		}
	}
	return image.Rectangle{}
}

func word(n int) image.Rectangle { return image.Rect(100, row(n).Min.Y, 270, row(n).Max.Y) }

func TestOneExampleMovesOneKindOfMarkOnThisPageAndAnother(t *testing.T) {
	d, other := draw(t, 1), draw(t, 20)
	for name, e := range map[string]Example{
		"pencil": {Keep: true, Box: word(4)}, "show-through": {Box: word(6)}, "stamp": {Box: word(7)}, "ruling": {Box: image.Rect(100, 184, 300, 198)},
	} {
		t.Run(name, func(t *testing.T) {
			ink, findings := d.follow(t, e)
			if d.expect(t, ink, name); findings[0].Trouble != NoTrouble || findings[0].Learned.Check() != nil {
				t.Fatalf("got %+v", findings[0])
			}
			carried := Example{Keep: e.Keep, Learned: findings[0].Learned}
			if again, _ := d.follow(t, carried); !again.Equal(ink) {
				t.Error("what was learned gives another page than the box")
			}
			ink, _ = other.follow(t, carried)
			other.expect(t, ink, name)
		})
		t.Run(name+" by a click", func(t *testing.T) {
			e.Box = d.on(name, e.Box)
			ink, findings := d.follow(t, e)
			if d.expect(t, ink, name); !e.Box.In(findings[0].Area) || findings[0].Area == e.Box {
				t.Errorf("a click at %v marks %v", e.Box, findings[0].Area)
			}
		})
	}
}

func TestKeepDoesNotMakeTheWritingBolder(t *testing.T) {
	d := draw(t, 1)
	middles := d.segmentation.middles
	d.ink = d.ink.And(middles) // a method that draws thinner strokes than the network
	ink, _ := d.follow(t, Example{Keep: true, Box: word(0)})
	rims := d.segmentation.bodies.AndNot(middles).And(d.layers["writing"].shape)
	if added := ink.And(rims).Count(); rims.Count() < 100 || 10*added > rims.Count() {
		t.Errorf("%d of the %d pixels of the strokes' rims were added", added, rims.Count())
	}
}

func TestExamplesWorkTogether(t *testing.T) {
	d := draw(t, 1)
	ink, _ := d.follow(t, Example{Box: word(6)}, Example{Keep: true, Box: word(4)}, Example{Box: image.Rect(560, 130, 780, 166)})
	d.expect(t, ink, "pencil", "show-through", "stamp")
}

func TestABadExampleSaysWhyAndDoesNoHarm(t *testing.T) {
	d, paper := draw(t, 1), image.Rect(100, 485, 300, 515)
	for name, c := range map[string]struct {
		examples []Example
		want     Trouble
	}{
		"keep paper":    {[]Example{{Keep: true, Box: paper}}, NoMarks},
		"drop paper":    {[]Example{{Box: paper}}, NoMarks},
		"click paper":   {[]Example{{Keep: true, Box: image.Rect(200, 512, 201, 513)}}, NoMarks},
		"off the page":  {[]Example{{Keep: true, Box: image.Rect(5000, 0, 5100, 100)}}, NoMarks},
		"drop writing":  {[]Example{{Box: word(3)}}, LikeWriting},
		"keep too much": {[]Example{{Keep: true, Box: word(3).Union(word(5))}}, MostlyKept},
		"same place":    {[]Example{{Box: word(4)}, {Keep: true, Box: word(4)}}, Contradicted},
		"same marks":    {[]Example{{Box: word(6)}, {Keep: true, Box: word(6).Add(image.Pt(465, 0))}}, Contradicted},
	} {
		ink, findings := d.follow(t, c.examples...)
		if changed := ink.AndNot(d.ink).Count() + d.ink.AndNot(ink).Count(); findings[0].Trouble != c.want || changed > d.ink.Count()/500 {
			t.Errorf("%s: got the trouble %d, and %d pixels changed", name, findings[0].Trouble, changed)
		}
	}
}

func TestAnyPageCanBeSegmented(t *testing.T) {
	for _, size := range []image.Point{{1, 1}, {1, 70}, {65, 3}} {
		for _, page := range []*raster.Gray{raster.NewGray(size.X, size.Y), raster.NewGray(size.X, size.Y).Invert()} {
			s, err := Segment(t.Context(), page, nil, page)
			if err != nil {
				t.Fatal(err)
			}
			ink := page.Threshold(127)
			outcome, err := s.Follow(t.Context(), ink, []Example{{Keep: true, Box: page.Bounds()}})
			if err != nil || ink.AndNot(outcome.Apply(ink)).Count() > 0 {
				t.Errorf("%v: Keep lost ink, or failed: %v", size, err)
			}
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Segment(ended, raster.NewGray(99, 99), nil, raster.NewGray(99, 99)); err == nil {
		t.Error("a cancelled segmentation succeeded")
	}
}

func TestTheJoinsOfARunningHandAreNoRule(t *testing.T) {
	for stem, isRule := range map[int]bool{2: true, 9: false} {
		dark := raster.NewGray(400, 60)
		for x := range dark.W {
			for y := range dark.H {
				if y/2 == 20 || x%14 < stem && y > 15 && y < 50 {
					dark.Row(y)[x] = 150
				}
			}
		}
		seeds := []image.Point{{12, 40}}
		if got := cutRules(dark, make([]int32, len(dark.Pix)), seeds, 0, 5, 3); len(got) > len(seeds) != isRule {
			t.Errorf("under stems of %d pixels in 14, the line has %d pieces", stem, len(got)-len(seeds))
		}
	}
}
