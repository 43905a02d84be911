package pdf

import (
	"context"
	"image"
	"math"
	"slices"

	"inklift/processing/codec/internal/pageio"
	"inklift/processing/codec/internal/pdfium"
	"inklift/processing/codec/textlayer"
	"inklift/processing/raster"
)

// A page has two kinds of words. Painted ones are seen if painting them changes the page. The
// others stand for the writing of a scan, and are seen if the page still shows that writing.
// Both are found out by rendering, so that layers, clips, blending and covers of any kind count.

// wordsOfScan returns the words of a page that shows nothing but the scan that decode gives.
func (v *viewerPage) wordsOfScan(ctx context.Context, f frame, decode func(context.Context) (*pageio.Decoded, error)) (words pageio.Words, err error) {
	scan, err := decode(ctx)
	if err != nil {
		return words, pageio.Classify(err)
	}
	return words, v.with(ctx, image.Point{}, func(loaded view) error {
		all := linesOf(loaded.readCharacters(nil))
		words = wordsOf(moved(all, f.toPixels().after(loaded.toScreen[:]), f.size).Where(textlayer.WritingOf(scan.Image).Shows), all)
		return nil
	})
}

func moved(layer textlayer.Layer, m matrix, size image.Point) textlayer.Layer {
	return layer.Map(func(p textlayer.Point) textlayer.Point {
		to := m.apply(p.X, p.Y)
		return textlayer.Point{X: to.x, Y: to.y}
	}, size).Within(size)
}

func wordsOf(seen, all textlayer.Layer) pageio.Words {
	return pageio.Words{Layer: seen, Unseen: seen.LetterCount() < all.LetterCount()}
}

// seenWords returns the words that a reader can see on any page, in the pixels of a frame.
func (v *viewerPage) seenWords(ctx context.Context, f frame) (words pageio.Words, err error) {
	const finestScale, mostPixels, renderings = 200.0 / pointsPerInch, 16e6, 8
	return words, v.with(ctx, image.Pt(renderings*f.size.X, f.size.Y), func(loaded view) error {
		p := probe{view: loaded, contents: loaded.Contents()}
		p.frame = loaded.frameAt(min(max(f.scale.x, f.scale.y, finestScale/2), finestScale, math.Sqrt(mostPixels/loaded.shown.surface())))
		p.characters = loaded.readCharacters(p.contents.Objects)
		loaded.hideSeeThrough(p.contents)
		toFrame := p.frame.toPixels().inverse()
		words = wordsOf(moved(p.seen(), f.toPixels().after(toFrame[:]), f.size), linesOf(p.characters))
		return nil
	})
}

// probe renders parts of a page, to find out which characters can be seen.
type probe struct {
	view
	frame      frame
	contents   pdfium.Contents
	characters []pdfium.Character
}

func (p *probe) only(style pdfium.Style, shown func(index int, o pdfium.Object) bool) *raster.Gray {
	p.ShowOnly(p.contents, shown)
	return p.draw(p.frame, style).Luma()
}

// layerOf returns the characters that keep accepts, in the probe's pixels.
func (p *probe) layerOf(keep func(index int) bool) textlayer.Layer {
	kept := slices.Clone(p.characters)
	for i, c := range kept {
		if c.IsSet() && !keep(i) {
			kept[i] = pdfium.Character{Code: ' '}
		}
	}
	return moved(linesOf(kept), p.frame.toPixels().after(p.toScreen[:]), p.frame.size)
}

func (p *probe) seen() textlayer.Layer {
	page := p.only(pdfium.Style{}, func(int, pdfium.Object) bool { return true })
	writing, painted := textlayer.WritingOf(page), p.painted()
	layer := p.layerOf(func(i int) bool { return painted[i] }).Where(func(w textlayer.Word) bool { return !writing.Blots(w) })

	ofScan := p.mayBeOfScan(painted)
	if !slices.Contains(ofScan, true) {
		return layer
	}
	p.dropHiddenLayers(ofScan)
	recognised := p.layerOf(func(i int) bool { return ofScan[i] })
	// A picture after the words may be another scan, laid over theirs, or a layer of their own.
	last := 0
	for i, c := range p.characters {
		if ofScan[i] {
			last = max(last, c.Object)
		}
	}
	var scan *raster.Gray
	var written textlayer.Layer
	for _, before := range []int{last, len(p.contents.Objects)} {
		scan = p.scan(before)
		if written = recognised.Where(textlayer.WritingOf(scan).Shows); 2*written.LetterCount() > recognised.LetterCount() {
			break
		}
	}
	return append(written.Where(textlayer.WritingOf(scan).SurvivesOn(page)), layer...)
}

// middleOf returns the rows of a character that a cover has to leave for it to be read.
func (p *probe) middleOf(c pdfium.Character) image.Rectangle {
	r := p.pixelsOf(c.Glyph, p.frame)
	if math.Abs(p.toScreen.after(c.Matrix[:])[0]) < math.Abs(p.toScreen.after(c.Matrix[:])[1]) {
		return image.Rect(r.Min.X+r.Dx()/5, r.Min.Y, r.Max.X-r.Dx()/5, r.Max.Y)
	}
	return image.Rect(r.Min.X, r.Min.Y+r.Dy()/5, r.Max.X, r.Max.Y-r.Dy()/5)
}

// painted reports for each character whether painting it changes the page.
func (p *probe) painted() []bool {
	depths, deepest := p.depths()
	seen := make([]bool, len(p.characters))
	upTo := func(depth int) *raster.Gray {
		return p.only(pdfium.Style{}, func(i int, o pdfium.Object) bool { return !o.IsText || depths[i] > 0 && depths[i] <= depth })
	}
	var without *raster.Gray
	for depth := 1; depth <= deepest; depth++ {
		if without == nil {
			without = upTo(0)
		}
		with := upTo(depth)
		for i, c := range p.characters {
			if c.IsSet() && depths[c.Object] == depth {
				// Brackets, hyphens and the like fill little of their box.
				r := p.middleOf(c)
				seen[i] = 16*differing(with, without, r) > r.Dx()*r.Dy()
			}
		}
		without = with
	}
	p.followNeighbours(seen)
	return seen
}

// followNeighbours gives a character whose glyph has no extent, such as a joiner, the fate of the one before.
func (p *probe) followNeighbours(seen []bool) {
	for i, c := range p.characters {
		if i > 0 && c.IsSet() && (c.Glyph[0] == c.Glyph[2] || c.Glyph[1] == c.Glyph[3]) {
			seen[i] = seen[i-1]
		}
	}
}

// depths numbers the runs of painted text from 1, each above the earlier ones that it lies on.
// So a word that was whited out does not pass for the one that was typed in its place.
func (p *probe) depths() (depths []int, deepest int) {
	const most = 4
	cores := make([][]image.Rectangle, len(p.contents.Objects))
	for _, c := range p.characters {
		if c.IsSet() && !p.contents.Objects[c.Object].Invisible {
			r := p.middleOf(c)
			cores[c.Object] = append(cores[c.Object], r.Inset(min(r.Dx(), r.Dy())/4))
		}
	}
	depths = make([]int, len(cores))
	taken := raster.NewGray(p.frame.size.X, p.frame.size.Y)
	for i, run := range cores {
		for _, r := range run {
			depths[i] = max(depths[i], 1)
			for y := r.Min.Y; y < r.Max.Y && !r.Empty(); y++ {
				depths[i] = max(depths[i], min(most, 1+int(slices.Max(taken.Row(y)[r.Min.X:r.Max.X]))))
			}
		}
		for _, r := range run {
			for y := r.Min.Y; y < r.Max.Y; y++ {
				for x := r.Min.X; x < r.Max.X; x++ {
					taken.Row(y)[x] = uint8(depths[i])
				}
			}
		}
		deepest = max(deepest, depths[i])
	}
	return depths, deepest
}

// differing counts the pixels within r that a reader could tell apart.
func differing(a, b *raster.Gray, r image.Rectangle) (count int) {
	const leastDifference = 12
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			if max(a.At(x, y), b.At(x, y))-min(a.At(x, y), b.At(x, y)) >= leastDifference {
				count++
			}
		}
	}
	return count
}

// mayBeOfScan reports for each character whether it is set as recognised text is: invisibly
// on a page with a picture, or beneath a scan, which then hides most of the page's text.
func (p *probe) mayBeOfScan(painted []bool) []bool {
	share, surplus := 0.0, 0 // of unseen characters
	for _, picture := range p.pictures(p.contents.Pictures...) {
		share += picture.area.intersect(p.shown).surface() / p.shown.surface()
	}
	for i, c := range p.characters {
		if painted[i] {
			surplus--
		} else if c.IsSet() && !p.contents.Objects[c.Object].Invisible {
			surplus++
		}
	}
	ofScan := make([]bool, len(painted))
	for i, c := range p.characters {
		ofScan[i] = c.IsSet() && !painted[i] && share > 0 && (p.contents.Objects[c.Object].Invisible || share >= 0.5 && surplus > 0)
	}
	return ofScan
}

// dropHiddenLayers clears the characters of the runs that leave no mark when they are painted alone, in black.
func (p *probe) dropHiddenLayers(ofScan []bool) {
	runs := map[int]bool{}
	for i, c := range p.characters {
		if ofScan[i] && !runs[c.Object] {
			runs[c.Object] = true
			p.Blacken(p.contents.Objects[c.Object])
		}
	}
	marks := p.only(pdfium.Style{WithoutAnnotations: true}, func(i int, _ pdfium.Object) bool { return runs[i] })
	blank, hidden := raster.NewGray(marks.W, marks.H).Invert(), map[int]bool{}
	for i, c := range p.characters {
		// Where runs overlap, one character without a mark tells of the whole run.
		if r := p.pixelsOf(c.Glyph, p.frame); ofScan[i] && !hidden[c.Object] && !r.Empty() && differing(marks, blank, r) == 0 {
			hidden[c.Object] = p.HasOutline(p.contents.Objects[c.Object], c.Code)
		}
	}
	for i, c := range p.characters {
		ofScan[i] = ofScan[i] && !hidden[c.Object]
	}
}

// scan renders the pictures that come before an object, without the patches that are pasted on them.
func (p *probe) scan(before int) *raster.Gray {
	const largestPatch = 0.25 // of the picture beneath
	var beneath box
	return p.only(pdfium.Style{WithoutAnnotations: true}, func(i int, o pdfium.Object) bool {
		if i >= before || o.Picture == nil {
			return false
		}
		for _, picture := range p.pictures(*o.Picture) {
			// Compressors keep the letters of a page in small bitonal pictures.
			if beneath.covers(picture.area) && picture.area.surface() < largestPatch*beneath.surface() {
				return p.IsBitonal(picture.Picture)
			} else if picture.area.surface() > beneath.surface() {
				beneath = picture.area
			}
		}
		return true
	})
}
