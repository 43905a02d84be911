package processing_test

import (
	"image"
	"math/rand/v2"
	"testing"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goitalic"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"inklift/internal/cache"
	"inklift/processing/combined"
	"inklift/processing/filter"
	"inklift/processing/method"
	"inklift/processing/neural"
	"inklift/processing/raster"
)

// The pages here are set in the Go fonts, which the network never saw.
const pageWidth, pageHeight = 640, 480

var (
	upperHalf, lowerHalf = image.Rect(0, 0, pageWidth, 200), image.Rect(30, 240, pageWidth-30, pageHeight-30)

	paper, black = [3]int{228, 218, 196}, [3]int{38, 34, 32}
)

// typeset returns the cover of lines of words inside area: 255 is bare paper.
func typeset(t *testing.T, ttf []byte, size int, area image.Rectangle) *raster.Gray {
	t.Helper()
	parsed, err := opentype.Parse(ttf)
	if err != nil {
		t.Fatal(err)
	}
	face, err := opentype.NewFace(parsed, &opentype.FaceOptions{Size: float64(size), DPI: 72})
	if err != nil {
		t.Fatal(err)
	}
	const words = "Received of the parish, for mending five bridges; item, six shillings paid in July to the keeper. "
	cover := raster.NewGray(pageWidth, pageHeight).Invert()
	pen := font.Drawer{Dst: cover.Std().(*image.Gray).SubImage(area).(*image.Gray), Src: image.Black, Face: face}
	for y := area.Min.Y + size*5/4; y < area.Max.Y-size/4; y += size * 3 / 2 {
		pen.Dot = fixed.P(area.Min.X+15, y)
		pen.DrawString((words + words + words)[y%len(words):])
	}
	return cover
}

// repeated returns the cover of a rectangle, repeated at those steps across the lower half.
func repeated(size, step image.Point) *raster.Gray {
	ink := raster.NewBitmap(pageWidth, pageHeight)
	for y := lowerHalf.Min.Y; y < lowerHalf.Max.Y; y += step.Y {
		for x := lowerHalf.Min.X; x < lowerHalf.Max.X; x += step.X {
			ink.Fill(image.Rectangle{Max: size}.Add(image.Pt(x, y)).Intersect(lowerHalf), true)
		}
	}
	return ink.Gray()
}

func mirrored(cover *raster.Gray) *raster.Gray {
	out := cover.Clone()
	for i := range out.Pix {
		out.Pix[i] = cover.At(out.W-1-i%out.W, i/out.W)
	}
	return out
}

// layer is marks of one colour, blurred by a σ in pixels.
type layer struct {
	cover  *raster.Gray
	colour [3]int
	blur   float64
}

// scan returns the layers on slightly grainy paper.
func scan(t *testing.T, layers ...layer) *raster.Image {
	t.Helper()
	var planes []*raster.Gray
	for c := range paper {
		plane, random := raster.NewGray(pageWidth, pageHeight), rand.New(rand.NewPCG(1, 1))
		for i := range plane.Pix {
			plane.Pix[i] = uint8(paper[c])
		}
		for _, l := range layers {
			soft, err := filter.Gaussian(t.Context(), l.cover, l.blur)
			if err != nil {
				t.Fatal(err)
			}
			for i, bare := range soft.Pix {
				plane.Pix[i] = uint8((int(plane.Pix[i])*int(bare) + min(l.colour[c], int(plane.Pix[i]))*(255-int(bare))) / 255)
			}
		}
		for i := range plane.Pix {
			plane.Pix[i] += uint8(random.IntN(7) - 3)
		}
		planes = append(planes, plane)
	}
	return raster.NewImage(planes...)
}

// share returns the percentage of the covered pixels that are ink.
func share(ink *raster.Bitmap, cover *raster.Gray) int {
	covered := cover.Threshold(100)
	return 100 * ink.And(covered).Count() / covered.Count()
}

func forNetworkMethods(t *testing.T, page *raster.Image, check func(name string, ink *raster.Bitmap)) {
	t.Helper()
	store := new(cache.Store) // lets both share one run of the network
	for _, m := range []*method.Method{combined.Method, neural.Method} {
		result, err := m.Run(t.Context(), &method.Input{Gray: page.Luma(), Color: page, Shown: true, Cache: store})
		if err != nil {
			t.Fatal(err)
		}
		check(m.Name, result.Ink)
	}
}

func TestWhateverIsOnThisSideIsKeptBesideBlackPrint(t *testing.T) {
	text := layer{typeset(t, goregular.TTF, 36, upperHalf), black, 0.7}
	words, solid := typeset(t, goitalic.TTF, 36, lowerHalf), repeated(lowerHalf.Size(), lowerHalf.Size())
	reversed := solid.Clone()
	for i, bare := range typeset(t, gobold.TTF, 44, lowerHalf.Inset(20)).Pix {
		reversed.Pix[i] = max(reversed.Pix[i], 255-bare)
	}
	for name, marks := range map[string]layer{
		"pencil":        {words, [3]int{172, 170, 168}, 0.7},
		"faded ink":     {words, [3]int{192, 172, 140}, 0.7},
		"blurred ink":   {words, [3]int{130, 120, 105}, 1.8},
		"orange ink":    {words, [3]int{235, 150, 50}, 0.7},
		"red ink":       {words, [3]int{200, 70, 60}, 0.7},
		"violet ink":    {words, [3]int{160, 120, 190}, 0.7},
		"fine print":    {typeset(t, goregular.TTF, 17, lowerHalf), black, 0.5},
		"a headline":    {typeset(t, gobold.TTF, 135, lowerHalf), black, 0.7},
		"grey rules":    {repeated(image.Pt(pageWidth, 2), image.Pt(pageWidth, 70)), [3]int{130, 125, 118}, 0.7},
		"staves":        {repeated(image.Pt(pageWidth, 2), image.Pt(pageWidth, 18)), black, 0.7},
		"dot leaders":   {repeated(image.Pt(4, 4), image.Pt(18, 50)), black, 0.7},
		"a solid":       {solid, black, 0.7},
		"a black panel": {reversed, black, 0.7},
		"a blue panel":  {reversed, [3]int{30, 70, 140}, 0.7},
	} {
		around := raster.NewGray(pageWidth, pageHeight)
		for i := range around.Pix {
			around.Pix[i] = 255 - min(marks.cover.Pix[i], text.cover.Pix[i])
		}
		forNetworkMethods(t, scan(t, text, marks), func(method string, ink *raster.Bitmap) {
			if kept, printed, spilt := share(ink, marks.cover), share(ink, text.cover), share(ink, around); kept < 90 || printed < 97 || spilt > 9 {
				t.Errorf("%s, %s: %d%% of it is ink, %d%% of the print, and %d%% of the paper", name, method, kept, printed, spilt)
			}
		})
	}
}

func TestWhatIsNotOnThisSideGoes(t *testing.T) {
	text := layer{typeset(t, goregular.TTF, 36, upperHalf), black, 0.7}
	back := mirrored(typeset(t, goitalic.TTF, 36, lowerHalf))
	for name, layers := range map[string][]layer{
		"show-through":       {{back, [3]int{130, 120, 105}, 2.5}, text},
		"soaked-through ink": {{back, [3]int{110, 70, 30}, 2.2}, text},
		"show-through alone": {{back, [3]int{160, 150, 135}, 2.5}},
		"a stain":            {{repeated(image.Pt(150, 120), image.Pt(300, 300)), [3]int{170, 140, 90}, 6}, text},
		"a pale blue grid":   {{repeated(image.Pt(pageWidth, 1), image.Pt(pageWidth, 40)), [3]int{150, 190, 196}, 0.7}, text},
	} {
		forNetworkMethods(t, scan(t, layers...), func(method string, ink *raster.Bitmap) {
			if kept := share(ink, layers[0].cover); kept > 5 {
				t.Errorf("%s, %s: %d%% of it is ink", name, method, kept)
			}
		})
	}
}
