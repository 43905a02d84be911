package pdf

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"

	"inklift/processing/codec/internal/pageio"
	"inklift/processing/codec/internal/pdfium"
	"inklift/processing/raster"
)

// pageFacts are what PDFium ignores of a page.
type pageFacts struct {
	unit              float64 // the UserUnit; zero until describe has found it
	hiddenAnnotations []int
	lineWidths        map[int]float64 // of annotations
}

// viewerPage is a page as PDFium sees it, with what our own parser found out.
type viewerPage struct {
	open  func() (*pdfium.Document, error) // starts the library on first use
	index int
	pageFacts
	// toVerify are the pictures that PDFium gives no sure way to check.
	toVerify []*picture
	// pictureCount is how many our parser found. PDFium passes over those that a faulty index hides.
	pictureCount int
	// fault is what our parser took for damage. It stands unless PDFium finds a picture.
	fault error
	// plain is the page as a plain scan, which it is unless one of its comments covers something.
	plain *pageio.Page
}

// view is a loaded page and its place on the screen.
type view struct {
	*pdfium.Page
	toScreen matrix
	pageFacts
	shown box
}

func (v *viewerPage) with(ctx context.Context, size image.Point, work func(view) error) error {
	document, err := v.open()
	if err != nil {
		return err
	}
	return document.WithPage(ctx, v.index, size.X*size.Y, func(page *pdfium.Page) error {
		r, turns := page.Geometry()
		toScreen := screenMatrix(turns, v.unit)
		return work(view{page, toScreen, v.pageFacts, around(toScreen.corners(r[0], r[1], r[2], r[3]))})
	})
}

// frameAt returns the whole page at so many pixels to a point.
func (v view) frameAt(scale float64) frame {
	size := image.Pt(max(1, pixels(v.shown.width()*scale)), max(1, pixels(v.shown.height()*scale)))
	return frame{origin: point{v.shown.left, v.shown.top}, scale: point{scale, scale}, size: size}
}

func (v view) draw(f frame, style pdfium.Style) *raster.Image {
	fromLayout := matrix{v.unit, 0, 0, v.unit, v.shown.left, v.shown.top}
	return v.Render(f.toPixels().after(fromLayout[:]), f.size.X, f.size.Y, style)
}

// pixelsOf returns the pixels of a frame that a rectangle of the page touches.
func (v view) pixelsOf(r pdfium.Rectangle, f frame) image.Rectangle {
	b := around(f.toPixels().after(v.toScreen[:]).corners(r[0], r[1], r[2], r[3]))
	return image.Rect(pixels(math.Floor(b.left)), pixels(math.Floor(b.top)), pixels(math.Ceil(b.right)), pixels(math.Ceil(b.bottom))).Intersect(image.Rectangle{Max: f.size})
}

// shownPicture is a picture that lies at least partly on the page.
type shownPicture struct {
	pdfium.Picture
	placement
	formToScreen matrix
}

func (v view) pictures(all ...pdfium.Picture) (shown []shownPicture) {
	for _, p := range all {
		form := v.toScreen
		for _, m := range p.Forms {
			form = form.after(m[:])
		}
		if at := place(form.after(p.Matrix[:]), p.W, p.H); !at.area.intersect(v.shown).empty() {
			shown = append(shown, shownPicture{p, at, form})
		}
	}
	return shown
}

// describe chooses the frame of a page that is not a plain scan.
func (v *viewerPage) describe() (page pageio.Page) {
	if document, err := v.open(); err == nil && v.unit == 0 {
		v.unit = unitOfCopy(document, v.index)
	}
	err := v.with(context.Background(), image.Point{}, func(loaded view) error {
		contents := loaded.Contents()
		comments, stamped := loaded.hideSeeThrough(contents)
		if v.plain != nil && !stamped {
			if page = *v.plain; comments {
				page.Notes = append(page.Notes, commentsNote)
			}
			return nil
		}
		var placements []placement
		for _, p := range loaded.pictures(contents.Pictures...) {
			if err := pageio.CheckSize(p.W, p.H); err != nil {
				return err
			}
			placements = append(placements, p.placement)
		}
		if v.fault != nil && placements == nil {
			return v.fault
		}
		if len(contents.Pictures) < v.pictureCount {
			return errMissing
		}
		drawn := contents.Drawn || stamped
		f, joined := frameOfPieces(placements, loaded.shown)
		if drawn || !joined {
			f = frameOfPage(placements, loaded.shown, drawn)
		}
		page = f.page(3)
		if drawn || !joined {
			page.Notes = append(page.Notes, fmt.Sprintf("The PDF page is not one plain scan, so it was drawn as a viewer shows it, at %.0f dpi.", page.Resolution.X))
		}
		if comments {
			page.Notes = append(page.Notes, commentsNote)
		}
		if v.fault != nil {
			page.Notes = append(page.Notes, "The PDF page's structure is faulty; check that nothing is missing from it.")
		}
		page.Decode = func(ctx context.Context) (*pageio.Decoded, error) { return v.render(ctx, f) }
		if contents.HasText {
			page.Words = func(ctx context.Context) (pageio.Words, error) { return v.seenWords(ctx, f) }
		}
		return nil
	})
	page.Err = err
	return page
}

// render checks the page's pictures for damage, and draws it.
func (v *viewerPage) render(ctx context.Context, f frame) (*pageio.Decoded, error) {
	for _, p := range v.toVerify {
		if err := p.verify(ctx); err != nil {
			return nil, err
		}
	}
	decoded := &pageio.Decoded{}
	return decoded, v.with(ctx, f.size, func(loaded view) error {
		contents := loaded.Contents()
		loaded.hideSeeThrough(contents)
		for _, p := range loaded.pictures(contents.Pictures...) {
			if err := verifyData(ctx, loaded.Page, p.Picture, decoded); err != nil {
				return err
			}
			if !loaded.Decodes(p.Picture) { // PDFium would leave it out without a word
				return errUndecodable
			}
			p.snap(loaded.Page, f)
		}
		decoded.Image = loaded.draw(f, pdfium.Style{})
		return nil
	})
}

// snap moves an upright picture's edges onto the frame's grid. PDFium stretches
// a picture over every pixel that it touches, so that a rounding error would blur it.
func (p shownPicture) snap(page *pdfium.Page, f frame) {
	const inset = 0.1 // of a pixel, which is more than single precision loses
	r := p.on(f)
	if near := func(a, b int) bool { return max(a-b, b-a) <= 1 }; near(r.Dx(), p.size.X) && near(r.Dy(), p.size.Y) {
		r.Max = r.Min.Add(p.size)
	}
	if !p.upright || r.Empty() {
		return
	}
	formToPixels := f.toPixels().after(p.formToScreen[:])
	m := formToPixels.after(p.Matrix[:])
	w, h := float64(r.Dx())-2*inset, float64(r.Dy())-2*inset
	if p.orientation.Transpose {
		m = matrix{0, math.Copysign(h, m[1]), math.Copysign(w, m[2]), 0}
	} else {
		m = matrix{math.Copysign(w, m[0]), 0, 0, math.Copysign(h, m[3])}
	}
	m[4], m[5] = float64(r.Min.X)+inset-min(0, m[0]+m[2]), float64(r.Min.Y)+inset-min(0, m[1]+m[3])
	page.Move(p.Picture, formToPixels.inverse().after(m[:]))
}

var errNeedsDrawing = leftToViewer("drawing the page")

// ownPixels decodes the only picture of a page, as it is stored. It returns
// errNeedsDrawing if there are several, or its size is not the one declared.
func (v *viewerPage) ownPixels(ctx context.Context, scan *picture) (*pageio.Decoded, error) {
	decoded, size := &pageio.Decoded{}, image.Pt(scan.layout.W, scan.layout.H)
	return decoded, v.with(ctx, size, func(loaded view) error {
		all := loaded.Contents().Pictures
		if len(all) < v.pictureCount {
			return errMissing
		} else if len(all) != 1 {
			return errNeedsDrawing
		}
		if err := verifyData(ctx, loaded.Page, all[0], decoded); err != nil {
			return err
		}
		switch own := loaded.Pixels(all[0]); {
		case own == nil:
			return errUndecodable
		case own.Bounds().Size() != size:
			return errNeedsDrawing
		case scan.stencil:
			decoded.Image = own.EachPlane((*raster.Gray).Invert)
		default:
			decoded.Image = own
		}
		return nil
	})
}

// viewerPages describes a file that only PDFium can open. Fault is why our
// parser could not, unless the file is merely encrypted. Facts count if every page has them.
func viewerPages(open func() (*pdfium.Document, error), facts []pageFacts, fault error) ([]pageio.Page, error) {
	document, err := open()
	if errors.Is(err, pageio.ErrMalformed) && fault != nil {
		return nil, fault // which is more exact
	} else if err != nil {
		return nil, err
	}
	if document.PageCount > pageio.MaxPages {
		return nil, pageio.ErrManyPages
	}
	pages := make([]pageio.Page, document.PageCount)
	for i := range pages {
		page := &viewerPage{open: open, index: i, fault: fault}
		if pages[i].Describe = page.describe; len(facts) == len(pages) {
			page.pageFacts = facts[i]
		}
	}
	return pages, nil
}
