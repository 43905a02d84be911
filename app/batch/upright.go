package batch

import (
	"context"
	"slices"
	"unicode/utf8"

	"inklift/processing/codec/textlayer"
	"inklift/processing/pagemap"
	"inklift/processing/raster"
)

// recognizeUpright reads a page whichever way up it lies. The page map proposes a way. Unless
// it is sure that the page stands upright, the ways in question are read, and the best wins.
func (r *run) recognizeUpright(ctx context.Context, page raster.Picture, resolution raster.Resolution) (best textlayer.Layer, err error) {
	mapped, err := pagemap.Read(ctx, textlayer.GrayOf(page), nil)
	if err != nil {
		return nil, err
	}
	turns, sure := mapped.Upright()
	ways := []int{0, turns}
	if !sure {
		ways = append(ways, (turns+2)%4)
	}
	slices.Sort(ways)
	for i, way := range slices.Compact(ways) {
		text, err := r.recognizer.Recognize(ctx, page, resolution, way)
		if err != nil {
			return nil, err
		}
		if i == 0 || legible(text) > legible(best) {
			best = text
		}
	}
	return best, nil
}

// legible counts the characters of the words that Tesseract is confident of.
func legible(text textlayer.Layer) (characters int) {
	const confident = 0.7
	for _, line := range text {
		for _, word := range line.Words {
			if word.Confidence >= confident {
				characters += utf8.RuneCountInString(word.Text)
			}
		}
	}
	return characters
}
