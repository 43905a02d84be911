package cleanup_test

import (
	"image"
	"math"
	"strings"
	"testing"

	"inklift/processing/cleanup"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

type rgb [3]float64

var (
	cream  = rgb{226, 218, 196}
	black  = rgb{24, 22, 22}
	white  = rgb{246, 246, 246}
	blue   = rgb{30, 60, 150}
	orange = rgb{235, 135, 30}
	yellow = rgb{232, 214, 70}
)

// canvas is a colour page that remembers which of its pixels are content.
type canvas struct {
	w, h    int
	pixels  []rgb
	content *raster.Bitmap
}

func newCanvas(w, h int, ground rgb) *canvas {
	c := &canvas{w, h, make([]rgb, w*h), raster.NewBitmap(w, h)}
	for i := range c.pixels {
		c.pixels[i] = ground
	}
	return c
}

// newPage returns a leaf with lines of print in a rectangle.
func newPage(text image.Rectangle) *canvas { return newCanvas(720, 960, cream).print(text, black) }

func (c *canvas) bounds() image.Rectangle { return image.Rect(0, 0, c.w, c.h) }

func (c *canvas) shade(r image.Rectangle, content bool, colour func(x, y int, was rgb) rgb) *canvas {
	r = r.Intersect(c.bounds())
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			c.pixels[y*c.w+x] = colour(x, y, c.pixels[y*c.w+x])
		}
	}
	c.content.Fill(r, content)
	return c
}

func (c *canvas) solid(r image.Rectangle, ink rgb) *canvas {
	return c.shade(r, true, func(int, int, rgb) rgb { return ink })
}

func (c *canvas) ground(r image.Rectangle, colour rgb) *canvas {
	return c.shade(r, false, func(int, int, rgb) rgb { return colour })
}

func (c *canvas) frame(r image.Rectangle, width int, ink rgb) *canvas {
	in := r.Inset(width)
	return c.solid(image.Rect(r.Min.X, r.Min.Y, r.Max.X, in.Min.Y), ink).solid(image.Rect(r.Min.X, in.Max.Y, r.Max.X, r.Max.Y), ink).
		solid(image.Rect(r.Min.X, r.Min.Y, in.Min.X, r.Max.Y), ink).solid(image.Rect(in.Max.X, r.Min.Y, r.Max.X, r.Max.Y), ink)
}

func mix(a, b rgb, share float64) (c rgb) {
	for i := range c {
		c[i] = a[i] + (b[i]-a[i])*share
	}
	return c
}

func (c *canvas) writeWithin(r image.Rectangle, text string, size float64, at image.Point, ink rgb) *canvas {
	letters := lettering(c.w, c.h, text, size, at)
	for i, level := range letters.Pix {
		if p := image.Pt(i%c.w, i/c.w); level < 255 && p.In(r) {
			c.pixels[i] = mix(ink, c.pixels[i], float64(level)/255)
			c.content.Set(p.X, p.Y, level < 128 || c.content.At(p.X, p.Y))
		}
	}
	return c
}

func (c *canvas) write(text string, size float64, x, y int, ink rgb) *canvas {
	return c.writeWithin(c.bounds(), text, size, image.Pt(x, y), ink)
}

func (c *canvas) print(r image.Rectangle, ink rgb) *canvas {
	const size, line = 18, "the keeper of the rolls gave judgment by writ, and five clerks copied it out "
	var text strings.Builder
	for i := range r.Dy() / (3 * size / 2) {
		text.WriteString((line + line + line)[i*17%len(line):] + "\n")
	}
	return c.writeWithin(r, text.String(), size, r.Min.Add(image.Pt(0, size)), ink)
}

// photograph paints soft shapes between two greys, with thin highlights.
func (c *canvas) photograph(r image.Rectangle, dark, light float64) *canvas {
	return c.shade(r, true, func(x, y int, _ rgb) rgb {
		u, v := float64(x), float64(y)
		shape := 0.5 + 0.3*math.Sin(u/47+2*math.Sin(v/61)) + 0.2*math.Sin(v/33+u/90)
		tone := dark + (light-dark)*shape
		if math.Sin(u/9+3*math.Sin(v/50)) > 0.97 && shape > 0.55 {
			tone += 45
		}
		return rgb{tone, tone, tone}
	})
}

// on returns the page laid on a ground, of which margins show.
func (c *canvas) on(ground rgb, left, top, right, bottom int) *canvas {
	out := newCanvas(c.w+left+right, c.h+top+bottom, ground)
	for y := range c.h {
		copy(out.pixels[(y+top)*out.w+left:], c.pixels[y*c.w:][:c.w])
		for x := range c.w {
			out.content.Set(x+left, y+top, c.content.At(x, y))
		}
	}
	return out
}

func (c *canvas) scan() *raster.Image {
	random, grain := seeded(c.w), make([]float64, len(c.pixels))
	for i := range grain {
		grain[i] = 2 * random.NormFloat64()
	}
	planes := make([]*raster.Gray, 3)
	for i := range planes {
		planes[i] = paint(c.w, c.h, func(x, y int) float64 { return c.pixels[y*c.w+x][i] + grain[y*c.w+x] })
	}
	return raster.NewImage(planes...)
}

func (c *canvas) prepare(t *testing.T, values setting.Values) *cleanup.Prepared {
	t.Helper()
	scan := c.scan()
	return must(cleanup.Prepare(t.Context(), scan.Luma(), scan, values, cleanup.Known{}))
}

var (
	body      = image.Rect(90, 170, 630, 860)
	wholePage = image.Rect(0, 0, 720, 960)
)

func mapPage() *canvas {
	c := newCanvas(720, 960, cream).shade(wholePage, false, func(x, y int, was rgb) rgb {
		if math.Abs(math.Sin(float64(x)/70+math.Sin(float64(y)/90))) < 0.02 {
			return black
		}
		return was
	})
	c.shade(image.Rect(0, 0, 150, 960), true, func(x, y int, was rgb) rgb {
		if float64(x) < 120+25*math.Sin(float64(y)/80) {
			return rgb{120, 160, 200}
		}
		return was
	})
	return c.write("North Sea", 18, 15, 400, black).write("Harwich\n\n\n\n  Colchester\n\n\n\n\n\nMaldon", 16, 300, 300, black)
}

// contentPages are leaves on which everything is content.
var contentPages = map[string]func() *canvas{
	"dark plate with caption": func() *canvas {
		return newCanvas(720, 960, cream).photograph(image.Rect(40, 40, 680, 860), 10, 90).write("The harbour by night", 20, 250, 905, black)
	},
	"dark plate without caption": func() *canvas { return newCanvas(720, 960, cream).photograph(image.Rect(40, 40, 680, 920), 10, 110) },
	"dark plate to the edges":    func() *canvas { return newCanvas(720, 960, cream).photograph(wholePage, 10, 130) },
	"photograph off the top": func() *canvas {
		return newPage(image.Rect(90, 380, 630, 860)).photograph(image.Rect(0, 0, 720, 330), 10, 120)
	},
	"photograph off one side": func() *canvas {
		return newPage(image.Rect(240, 90, 660, 860)).photograph(image.Rect(0, 0, 200, 960), 10, 160)
	},
	"photograph off a corner": func() *canvas {
		return newPage(image.Rect(90, 380, 630, 860)).photograph(image.Rect(260, 0, 720, 330), 10, 80)
	},
	"black band with a title": func() *canvas {
		return newPage(body).solid(image.Rect(0, 0, 720, 120), black).write("Annual report", 40, 90, 75, cream)
	},
	"black band with a number": func() *canvas {
		return newPage(body).solid(image.Rect(0, 900, 720, 960), black).write("47", 20, 640, 938, cream)
	},
	"blue band with a title": func() *canvas {
		return newPage(body).solid(image.Rect(0, 0, 720, 120), blue).write("Annual report", 40, 90, 75, white)
	},
	"bare blue band": func() *canvas { return newPage(body).solid(image.Rect(0, 0, 50, 960), blue) },
	"band under a heading": func() *canvas {
		return newPage(body).solid(image.Rect(0, 70, 720, 130), black).write("Minutes", 20, 90, 45, black)
	},
	"orange band, two inks": func() *canvas {
		return newPage(body).solid(image.Rect(40, 50, 680, 120), orange).write("Annual report", 34, 60, 98, cream).write("of the keeper", 34, 380, 98, black)
	},
	"graded band with a title": func() *canvas {
		return newPage(image.Rect(90, 260, 630, 860)).shade(image.Rect(0, 0, 720, 220), true, func(_, y int, _ rgb) rgb {
			return mix(black, cream, float64(y)/220)
		}).write("Annual report of the keeper", 44, 70, 70, cream)
	},
	"box at the edge": func() *canvas { return newPage(body).solid(image.Rect(0, 0, 480, 110), black) },
	"large reversed box": func() *canvas {
		return newPage(image.Rect(90, 820, 630, 900)).solid(image.Rect(50, 50, 670, 790), black).print(image.Rect(90, 90, 630, 760), cream)
	},
	"lone solid":      func() *canvas { return newCanvas(720, 960, cream).solid(image.Rect(200, 300, 520, 660), black) },
	"mourning border": func() *canvas { return newPage(body).frame(wholePage.Inset(22), 26, black) },
	"ruled frame":     func() *canvas { return newPage(body).frame(wholePage.Inset(40), 2, black) },
	"empty ledger": func() *canvas {
		c := newPage(image.Rect(200, 170, 520, 400))
		for _, x := range []int{60, 130, 560, 620, 680} {
			c.solid(image.Rect(x, 0, x+1, 960), rgb{190, 110, 110})
		}
		return c
	},
	"notes at the very edge": func() *canvas {
		return newPage(body).write("12", 16, 694, 22, rgb{170, 165, 150}).write("see\nf. 9", 16, 8, 500, black).write("and", 18, 680, 950, black)
	},
	"orange headings": func() *canvas {
		return newPage(body).write("HEADING IN ORANGE", 56, 70, 120, orange).write("Received", 60, 200, 500, orange)
	},
	"dark paper": func() *canvas { return newCanvas(720, 960, rgb{92, 74, 58}).print(body, black) },
	"map":        mapPage,
}

func TestContentIsLeftAsItIs(t *testing.T) {
	for name, draw := range contentPages {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if p := draw().prepare(t, nil); p.Decided != nil {
				t.Errorf("decided %q", decided(p))
			}
		})
	}
}

func TestContentStaysWhenTheBedGoes(t *testing.T) {
	for _, name := range []string{
		"dark plate with caption", "blue band with a title", "band under a heading", "large reversed box", "mourning border",
		"ruled frame", "notes at the very edge", "dark paper", "map",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := contentPages[name]().on(rgb{8, 8, 10}, 50, 40, 60, 45)
			p := c.prepare(t, nil)
			// What runs off the leaf loses the blur of its edge, and a thin line its tip.
			inner := raster.NewBitmap(c.w, c.h)
			inner.Fill(wholePage.Add(image.Pt(50, 40)).Inset(6), true)
			if lost := share(p.Bed, c.content.And(inner)); decided(p) != "bed" || lost > 0.002 {
				t.Errorf("decided %q, and %.2f%% of the content is lost", decided(p), 100*lost)
			}
		})
	}
}

func TestLetteringOnAGroundAllRoundStays(t *testing.T) {
	c := newCanvas(720, 960, blue).ground(body.Inset(-30), cream).print(body, black).write("Annual report of the keeper", 30, 90, 80, white)
	if p := c.prepare(t, nil); share(p.Bed, c.content) > 0 || p.Unsure == nil {
		t.Errorf("decided %q, unsure of %v, and %.2f%% is lost", decided(p), p.Unsure, 100*share(p.Bed, c.content))
	}
}

func TestABandAtTheEdgeIsReportedAsUnsure(t *testing.T) {
	p := contentPages["black band with a title"]().prepare(t, nil)
	if len(p.Unsure) != 1 || !image.Rect(0, 0, 720, 115).In(p.Unsure[0]) || p.Unsure[0].Overlaps(body) {
		t.Errorf("unsure of %v", p.Unsure)
	}
}

func TestLightWritingOnAnEvenGroundIsTurned(t *testing.T) {
	for name, c := range map[string]*canvas{
		"dark title page": newCanvas(720, 960, black).write("THE ROLLS\nOF THE\nMANOR", 60, 180, 300, cream),
		"blueprint":       newCanvas(720, 960, blue).frame(body, 2, white).frame(body.Inset(120), 2, white).write("Ground floor", 20, 280, 500, white),
	} {
		if p := c.prepare(t, nil); !p.Estimates.On(cleanup.Negative) || p.Blank || share(p.Bed, c.content) > 0 {
			t.Errorf("%s: decided %q, and %.2f%% is lost", name, decided(p), 100*share(p.Bed, c.content))
		}
		if p := c.prepare(t, setting.Values{"negative": 0}); p.Blank || p.Bed != nil {
			t.Errorf("%s, kept as it is: decided %q", name, decided(p))
		}
	}
}

// contrastLeft returns the part of the content's contrast with the paper that a
// prepared page has kept, in the colour where it was greatest.
func contrastLeft(c *canvas, p *cleanup.Prepared) float64 {
	depth := func(g *raster.Gray) (sum float64) {
		paper := float64(g.Histogram().Quantile(0.5))
		for i, level := range g.Pix {
			if c.content.At(i%c.w, i/c.w) {
				sum += paper - float64(level)
			}
		}
		return sum
	}
	before, after := 0.0, 0.0
	for i, plane := range c.scan().Planes {
		if d := depth(plane); d > before {
			before, after = d, depth(p.Color.Planes[i])
		}
	}
	return after / before
}

func TestAFewPaleOrColouredWordsSurvive(t *testing.T) {
	inks := map[string]rgb{
		"pencil": {206, 199, 180}, "yellow": {234, 222, 120}, "pale blue": {190, 222, 235}, "pink": {240, 195, 205}, "orange": orange,
	}
	for name, ink := range inks {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for dpi, text := range map[int]string{100: "seen by me", 150: "17", 300: "8", 600: "ii"} {
				c := newCanvas(2*dpi, 3*dpi/2, cream).write(text, 11*float64(dpi)/72, dpi/2, dpi/2, ink)
				if p := c.prepare(t, nil); p.Blank || p.Bed != nil || contrastLeft(c, p) < 0.9 {
					t.Errorf("%q at %d dpi: decided %q, and %.2f of its contrast is left", text, dpi, decided(p), contrastLeft(c, p))
				}
			}
		})
	}
}

func TestALoneTintIsNotWiped(t *testing.T) {
	c := newCanvas(720, 960, cream).solid(image.Rect(300, 300, 400, 400), yellow)
	if p := c.prepare(t, nil); p.Blank || contrastLeft(c, p) < 0.9 {
		t.Errorf("decided %q", decided(p))
	}
}

func TestWritingOfAHighlightersOwnHueStays(t *testing.T) {
	c := newPage(body).ground(image.Rect(300, 380, 500, 440), cream).write("in red ink", 30, 310, 420, rgb{226, 40, 40})
	red := c.content.Crop(image.Rect(300, 380, 500, 440))
	c.shade(image.Rect(80, 380, 640, 440), true, func(_, _ int, was rgb) rgb { return rgb{was[0], was[1] * 0.6, was[2] * 0.75} })
	p := c.prepare(t, nil)
	paper := p.Gray.Histogram().Quantile(0.7)
	if kept := share(p.Gray.Crop(image.Rect(300, 380, 500, 440)).Threshold(paper*4/5), red); decided(p) != "highlighter" || kept < 0.9 {
		t.Errorf("decided %q, and %.0f%% of the red writing is left", decided(p), 100*kept)
	}
}
