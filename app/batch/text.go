package batch

import (
	"context"
	"errors"
	"fmt"
	"image"
	"slices"

	"inklift/app/chain"
	"inklift/app/internal/tesseract"
	"inklift/app/recipe"
	"inklift/processing/codec"
	"inklift/processing/codec/textlayer"
	"inklift/processing/geometry"
	"inklift/processing/raster"
)

// Languages returns the codes that Options.OCR may list. Without Tesseract, the error says what to install.
func Languages(ctx context.Context) ([]string, error) { return tesseract.Languages(ctx) }

// keepsText reports whether a page's words have anywhere to go.
func (p *plan) keepsText() bool { return p.Format == codec.PDF || len(p.Text) > 0 }

// planText checks the options for text, and finds Tesseract if it is needed.
func (p *plan) planText(ctx context.Context) (err error) {
	p.Text = slices.Compact(slices.Sorted(slices.Values(p.Text)))
	for _, format := range p.Text {
		if _, err := format.NewEncoder(""); err != nil {
			return err
		}
	}
	if p.OCR == "" {
		return nil
	}
	if !p.keepsText() {
		return errors.New("only a PDF can hold recognised text; export as PDF, or ask for text, hOCR or ALTO files beside the pages (--text)")
	}
	if p.recognizer, err = tesseract.New(ctx, p.OCR); err == nil {
		p.OCR = p.recognizer.Languages()
	}
	return err
}

// addText gives a page its recognised words, or else those that it came with. Carry
// is nil if it came with none. Only a cancellation is an error; a fault is a note.
func (r *run) addText(ctx context.Context, j *job, page *rendered, carry carrier) error {
	note := func(text string, args ...any) {
		page.record.Notes = append(page.record.Notes, fmt.Sprintf(text, args...))
	}
	if r.recognizer != nil && !isEmpty(page) {
		r.meter.recognising(j.label())
		var err error
		if page.Text, err = r.recognizer.Recognize(ctx, page.Picture, page.Resolution); ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			page.record.TextFailed = true
			note("Its text could not be recognised: %v.", err)
		}
	}
	switch {
	case carry == nil && r.recognizer == nil && len(r.Text) > 0:
		note("It came with no text, and none was recognised (--ocr), so the text files have no words for it.")
	case carry == nil:
	case !r.keepsText():
		note("The text that it came with is left out, because only a PDF or a text file beside the page (--text) can hold it.")
	case len(page.Text) > 0:
		note("The text that it came with was replaced by the recognised text.")
	default:
		own, err := j.master.file.Text(j.Index)
		if err != nil {
			page.record.TextFailed = true
			note("The text that it came with is left out, because it could not be read: %v.", errors.Unwrap(err))
		}
		page.Text = carry(own)
	}
	page.record.Words = page.Text.WordCount()
	return nil
}

func isEmpty(page *rendered) bool {
	ink, bitonal := page.Picture.(*raster.Bitmap)
	return bitonal && ink.Count() == 0
}

// carrier takes words from a master to its exported page.
type carrier func(textlayer.Layer) textlayer.Layer

// newCarrier leaves out the words that the page does not show because they are on the
// facing page, outside the frame or whitened by the user, who may have meant to hide them.
func newCarrier(ctx context.Context, result *chain.Result, out chain.Output, master raster.Resolution) (carrier, error) {
	frame, err := result.Frame(ctx, master)
	place, size, whitened := result.Placement, out.Picture.Bounds().Size(), whitenedIn(result)
	shows := func(middle textlayer.Point) bool {
		x, y := place.ToPage(middle.X, middle.Y)
		at := image.Pt(int(x), int(y))
		facing := place.Side != geometry.Whole && place.Gutter.Depth(geometry.Point(middle), place.Side) < 0
		return !facing && at.In(frame.Content) && at.In(whitened.Bounds()) && !whitened.At(at.X, at.Y)
	}
	return func(layer textlayer.Layer) textlayer.Layer {
		return layer.Where(shows).Map(func(p textlayer.Point) textlayer.Point {
			p.X, p.Y = out.Mapping.ToPage(p.X, p.Y)
			return p
		}, size)
	}, err
}

// whitenedIn returns what the white zones and the erase brush cover on the page.
func whitenedIn(result *chain.Result) *raster.Bitmap {
	whitened := raster.NewBitmap(result.Ink.W, result.Ink.H)
	for _, zone := range result.Recipe.Zones {
		result.Placement.ZoneToPage(zone).Fill(whitened, zone.Is() == recipe.WhiteZone)
	}
	for _, stroke := range result.Recipe.Strokes {
		stroke.Ink = !stroke.Ink
		result.Placement.Paint(whitened, stroke)
	}
	return whitened
}
