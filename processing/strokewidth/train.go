package strokewidth

import (
	"image"
	"slices"

	"inklift/processing/method"
	"inklift/processing/note"
	"inklift/processing/raster"
)

// smallestPatch is the least width and height that can hold a stroke and its paper.
const smallestPatch = 8

// Between these contrasts lie both faded writing and stains or ink from the other
// side. A patch there gives way to writing that is three times as dark; a whole
// page gets the benefit of the doubt.
const palestWriting, darkestStain = 28, 60

// trainingResult is what the method learned, and from where.
type trainingResult struct {
	training *method.Training
	patch    image.Rectangle // empty unless it learned on this page
	ink      *raster.Bitmap  // the patch, binarized
	hint     note.Kind
	guessed  bool // there was nothing to learn from
}

// train learns from the first that is fit for it: the user's patch, a training
// carried from another page when there is no patch, or a word of its own choice.
func (s *statistics) train(page scaledPage, patch image.Rectangle, carried *method.Training) trainingResult {
	if patch.Empty() && usable(carried) {
		return trainingResult{training: carried, ink: specimen(carried.Widths)}
	}
	var hint note.Kind
	if !patch.Empty() {
		patch = patch.Intersect(page.Bounds())
		hint = s.patchProblem(patch)
	}
	if patch.Empty() || hint != "" {
		if len(s.words) == 0 {
			usual := &method.Training{Widths: []float64{0.4, 0.4, 0.2}, Contrast: 80}
			if hint == "" {
				hint = note.NoWord
			}
			return trainingResult{training: usual, ink: specimen(usual.Widths), hint: hint, guessed: true}
		}
		patch = s.clearWord()
	}
	word := newSample(page, patch)
	if hint == "" && word.contrast < 0.4*s.darkest() {
		hint = note.PatchPale
	}
	training := &method.Training{Widths: widthHistogram(word.ink, deepest), Contrast: word.contrast}
	return trainingResult{training: training, patch: patch, ink: word.ink, hint: hint}
}

// patchProblem returns why there is nothing to learn in patch, or "".
func (s *statistics) patchProblem(patch image.Rectangle) note.Kind {
	if patch.Empty() {
		return note.PatchOutside
	}
	if min(patch.Dx(), patch.Dy()) < smallestPatch {
		return note.PatchTiny
	}
	if word, _, inked := s.inspect(patch); !inked || word.contrast < min(darkestStain, s.darkest()/3) {
		return note.PatchEmpty
	}
	return ""
}

// usable guards against a training from a damaged or edited file.
func usable(t *method.Training) bool {
	return t != nil && t.Contrast > 0 && t.Contrast <= 255 && len(t.Widths) > 0 && len(t.Widths) <= deepest && t.Widths[0] > 0 &&
		!slices.ContainsFunc(t.Widths, func(share float64) bool { return !(share >= 0 && share <= 1) })
}

// specimen stands in for a patch that is not on this page: a stroke of its width.
func specimen(widths []float64) *raster.Bitmap {
	width := int(min(strokeWidth(widths), 2*deepest) + 0.5)
	out := raster.NewBitmap(16*width, 9*width)
	out.Fill(image.Rect(2*width, 4*width, 14*width, 5*width), true)
	return out
}

// expectedContrast lowers a trained contrast to that of the page's darkest
// words, so that a training from a bolder page does not wipe out a paler one.
// A blank leaf on which the other side shows through stays blank.
func (s *statistics) expectedContrast(trained float64) float64 {
	if s.darkest() >= min(palestWriting, trained/3) {
		return min(trained, s.darkest())
	}
	return trained
}
