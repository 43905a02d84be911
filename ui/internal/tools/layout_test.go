package tools

import (
	"image"
	"math"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"inklift/app/project"
	"inklift/app/recipe"
	"inklift/processing/geometry"
	"inklift/testkit/fixture"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/session"
	"inklift/ui/internal/uitest"
)

// take chooses a layout tool, and waits for the panes that it works on.
func (h *hand) take(name string) {
	h.choose(name)
	h.Settle()
}

func (h *hand) says(text string) bool { return strings.Contains(uitest.Texts(h.Side()), text) }

// takeSplit opens spreads, and waits until the gutter of the first is found.
func takeSplit(t *testing.T, spreads int) *hand {
	h := handOf(uitest.OpenFolder(t, fixture.Book(t, 0, spreads)))
	h.take(splitName)
	h.Until("the gutter", func() bool { return h.says("This scan is a spread") })
	return h
}

func TestTheWorkOfEachLayoutToolIsLiveOneStepSharedAndSaved(t *testing.T) {
	for _, c := range []struct {
		tool  string
		drag  func(h *hand) (from, to image.Point)
		live  bool
		holds func(r recipe.Recipe) bool
	}{
		{
			leafName, func(*hand) (from, to image.Point) { return image.Pt(0, 0), image.Pt(40, 30) }, true,
			func(r recipe.Recipe) bool { return slices.Contains(r.Leaf, geometry.Point{X: 40, Y: 30}) },
		},
		{
			angleName, func(*hand) (from, to image.Point) { return image.Pt(50, 40), image.Pt(250, 47) }, false,
			func(r recipe.Recipe) bool { return hasOwnAngle(r) && r.Values.Real(geometry.Angle) == -2 },
		},
		{
			curveName, func(h *hand) (from, to image.Point) {
				handle := h.Viewer.Result().Placement.FlatCurve().Points[0]
				return image.Pt(int(handle.X), int(handle.Y)), image.Pt(int(handle.X), int(handle.Y)+12)
			}, true,
			func(r recipe.Recipe) bool { return r.Curve != nil && r.Curve.Points[0].Y-r.Curve.Points[1].Y == 12 },
		},
		{
			cropName, func(*hand) (from, to image.Point) { return image.Pt(30, 20), image.Pt(300, 200) }, false,
			func(r recipe.Recipe) bool { return r.Crop == image.Rect(30, 20, 300, 200) },
		},
		{
			frameName, func(*hand) (from, to image.Point) { return image.Pt(30, 20), image.Pt(300, 200) }, false,
			func(r recipe.Recipe) bool { return framesContent(r) && r.Content == image.Rect(30, 20, 300, 200) },
		},
		{
			pictureName, func(*hand) (from, to image.Point) { return image.Pt(30, 20), image.Pt(130, 90) }, false,
			func(r recipe.Recipe) bool {
				return len(r.Zones) == 1 && isPicture(r.Zones[0]) && r.Zones[0].Area == image.Rect(30, 20, 130, 90)
			},
		},
	} {
		t.Run(c.tool, func(t *testing.T) {
			h := handOf(uitest.Open(t, 2))
			h.take(c.tool)
			from, to := c.drag(h)
			h.Box.Press(h.at(from))
			h.Move(h.at(from.Add(to).Div(2)))
			if h.Move(h.at(to)); c.holds(h.Pages.Recipe()) != c.live {
				t.Errorf("before the button is let go: %s", h.Pages.Recipe().Text())
			}
			h.Release()
			if h.Settle(); !c.holds(h.Pages.Recipe()) {
				t.Fatalf("got %s", h.Pages.Recipe().Text())
			}
			if h.History.Undo(); h.Pages.Page().Own != 0 {
				t.Errorf("one undo left %s", h.Pages.Recipe().Text())
			}
			h.History.Redo()
			h.Settle()

			h.Tap(h.Side(), "Apply to…")
			drawn := slices.IndexFunc(h.asked.choices, func(a session.Aspect) bool { return a.Drawn })
			h.Editor.Share(h.asked.choices[max(drawn, 0)], session.AllPages, false)
			if err := h.Saver.Flush(); err != nil {
				t.Fatal(err)
			}
			saved, err := project.Load(h.Saver.Path())
			if err != nil {
				t.Fatal(err)
			}
			for i := range saved.Document.Pages {
				if r := saved.Document.Recipe(i); !c.holds(r) {
					t.Errorf("page %d was saved as %s", i+1, r.Text())
				}
			}

			h.Settle()
			if h.Tap(h.Side(), "Automatic"); c.tool != cropName && c.holds(h.Pages.Recipe()) {
				t.Errorf("Automatic left %s", h.Pages.Recipe().Text())
			}
		})
	}
}

func TestAGutterIsProposedCutSlantedAndFoundAgain(t *testing.T) {
	h := takeSplit(t, 1)
	found, _ := h.Spreads.Found()
	if h.drag(240, 160, 260, 160); h.History.NextUndo() != "" {
		t.Errorf("moving the line on a whole scan made the step %q", h.History.NextUndo())
	}
	h.Tap(h.Side(), "Split here")
	h.Settle()
	if width := h.Viewer.Result().Ink.W; h.Pages.Count() != 2 || width < 258 || width > 263 {
		t.Fatalf("%d pages, and the first is %d wide", h.Pages.Count(), width)
	}
	h.drag(260, 0, 230, 0)
	if g := h.Pages.Document().Pages[1].Gutter; math.Abs(g.Bottom.X-g.Top.X-30) > 3 || g != h.Pages.Page().Gutter {
		t.Errorf("the pages have the gutters %v and %v", h.Pages.Page().Gutter, g)
	}
	if h.Tap(h.Side(), "Automatic"); h.Pages.Page().Gutter != found.Gutter {
		t.Errorf("got %v, and found was %v", h.Pages.Page().Gutter, found.Gutter)
	}
	uitest.All[*kit.Picker](h.Side())[0].SetSelectedIndex(1)
	if first := h.Pages.Document().Pages[0]; first.Side != geometry.Right {
		t.Errorf("from right to left, %s comes first", first.Name())
	}
	if h.Tap(h.Side(), "Join again"); h.Pages.Count() != 1 {
		t.Errorf("joining left %d pages", h.Pages.Count())
	}
}

func TestALineThatLeavesNoPageIsNoGutter(t *testing.T) {
	size, upright := image.Pt(400, 300), geometry.Gutter{Top: geometry.Point{X: 200}, Bottom: geometry.Point{X: 200, Y: 300}}
	turned := geometry.Gutter{Top: geometry.Point{X: 400, Y: 150}, Bottom: geometry.Point{Y: 150}}
	for _, c := range []struct {
		name   string
		a, b   geometry.Point
		before geometry.Gutter
		want   geometry.Gutter
	}{
		{"drawn upwards", geometry.Point{X: 220, Y: 200}, geometry.Point{X: 210, Y: 100}, upright, geometry.Gutter{Top: geometry.Point{X: 200}, Bottom: geometry.Point{X: 230, Y: 300}}},
		{"on a turned scan", geometry.Point{X: 100, Y: 90}, geometry.Point{X: 200, Y: 90}, turned, geometry.Gutter{Top: geometry.Point{X: 400, Y: 90}, Bottom: geometry.Point{Y: 90}}},
		{"athwart", geometry.Point{X: 100, Y: 90}, geometry.Point{X: 200, Y: 100}, upright, geometry.Gutter{}},
		{"at the edge", geometry.Point{X: 2, Y: 10}, geometry.Point{X: 2, Y: 200}, upright, geometry.Gutter{}},
	} {
		if got, ok := across(c.a, c.b, c.before, size); ok != c.want.Known() || ok && got != c.want {
			t.Errorf("%s: got %v, %v", c.name, got, ok)
		}
	}
}

func TestAnOutlineGoesOnlyToPagesOnTheSameSideOfTheirSpread(t *testing.T) {
	h := takeSplit(t, 2)
	h.Host.RunTask("Splitting", h.Survey.Accept(session.Treatment{Split: true}, func(session.Gutters) {}))
	h.take(leafName)
	h.drag(20, 20, 210, 300)
	h.Tap(h.Side(), "Apply to…")
	h.Editor.Share(h.asked.choices[0], session.AllPages, false)
	for i, page := range h.Pages.Document().Pages {
		if has := h.Pages.Document().Recipe(i).Leaf != nil; has != (page.Side == geometry.Left) {
			t.Errorf("%s has an outline: %v", page.Name(), has)
		}
	}
}

func TestTheMarginIsDraggedInMillimetres(t *testing.T) {
	h := newHand(t)
	h.take(frameName)
	h.drag(130, 100, 230, 140)
	const perMillimetre = 300 / 25.4
	h.drag(130-int(math.Round(5*perMillimetre)), 120, 130-int(math.Round(8*perMillimetre)), 120)
	if r := h.Pages.Recipe(); r.Values.Real(geometry.Margin) != 8 || r.Content != image.Rect(130, 100, 230, 140) || !h.says("24×19 mm") {
		t.Errorf("got %s, and it says %q", r.Text(), uitest.Texts(h.Side()))
	}
}

func TestAPictureAreaIsReshapedGivenACornerAndRemoved(t *testing.T) {
	h := newHand(t)
	h.take(pictureName)
	h.drag(30, 20, 130, 90)
	h.drag(130, 90, 160, 120)
	if kept := h.Viewer.Result().Pictures; kept == nil || kept.Count() != 130*100 {
		t.Fatalf("got %s", h.Pages.Recipe().Text())
	}
	h.DoubleClick(h.at(image.Pt(90, 120)))
	h.drag(90, 120, 90, 200)
	if kept := h.Viewer.Result().Pictures; !kept.At(90, 180) || kept.At(40, 180) {
		t.Errorf("the new corner was not drawn out: %s", h.Pages.Recipe().Text())
	}
	h.actions.Key(fyne.KeyDelete)
	if h.Settle(); h.Viewer.Result().Pictures != nil {
		t.Errorf("after Delete: %s", h.Pages.Recipe().Text())
	}
}
