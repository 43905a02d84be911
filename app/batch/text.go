package batch

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"inklift/app/internal/tesseract"
	"inklift/processing/codec"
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
		if page.Text, err = r.recognizeUpright(ctx, page.Picture, page.Resolution); ctx.Err() != nil {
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
		own, err := j.master.file.Text(ctx, j.Index)
		if ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			page.record.TextFailed = true
			note("The text that it came with is left out, because it could not be read: %v.", errors.Unwrap(err))
		}
		if page.Text = carry(own.Layer, page.Flattened()); own.Unseen {
			note("It came with words that the page does not show, which are left out of its text.")
		}
	}
	page.record.Words = page.Text.WordCount()
	return nil
}

func isEmpty(page *rendered) bool {
	ink, bitonal := page.Picture.(*raster.Bitmap)
	return bitonal && ink.Count() == 0
}
