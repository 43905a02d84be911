package tesseract

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"inklift/processing/codec/textlayer"
	"inklift/processing/raster"
)

// read returns the words of a part of a page, in the pixels of that part.
func (r *Recognizer) read(ctx context.Context, page *raster.Gray, part image.Rectangle, resolution raster.Resolution) (textlayer.Layer, error) {
	if part != page.Bounds() {
		page = page.Crop(part)
	}
	layer, err := r.readAs(ctx, automaticLayout, page, resolution)
	if err != nil || !squareScripts.MatchString(r.languages) {
		return layer, err
	}
	// The search for columns often takes syllables that stand in a grid for pictures or
	// for vertical text, and loses most of a plain page.
	const enough, clearlyMore = 0.85, 1.15
	if shareRead(page, layer) >= enough {
		return layer, nil
	}
	layout := oneBlock
	if r.isVertical() {
		layout = oneVerticalBlock
	}
	if again, err := r.readAs(ctx, layout, page, resolution); err != nil || lettersRead(again) > clearlyMore*lettersRead(layer) {
		return again, err
	}
	return layer, nil
}

// layout is one of Tesseract's page segmentation modes.
type layout string

const automaticLayout, oneVerticalBlock, oneBlock layout = "3", "5", "6"

var squareScripts = regexp.MustCompile(`kor|chi_|jpn|Han|Japanese`)

func (r *Recognizer) isVertical() bool { return strings.Contains(r.languages, "_vert") }

// shareRead returns how much of a page's ink lies in words that Tesseract is sure of.
func shareRead(page *raster.Gray, layer textlayer.Layer) float64 {
	const sure = 0.7
	unread := page.Threshold(127)
	all := unread.Count()
	for _, line := range layer {
		for _, word := range line.Words {
			if word.Confidence >= sure {
				unread.Fill(word.Box.Bounds(), false)
			}
		}
	}
	return 1 - float64(unread.Count())/float64(max(all, 1))
}

// lettersRead returns how many letters are likely to be right.
func lettersRead(layer textlayer.Layer) (count float64) {
	for _, line := range layer {
		for _, word := range line.Words {
			count += word.Confidence * word.Confidence * float64(utf8.RuneCountInString(word.Text))
		}
	}
	return count
}

func (r *Recognizer) readAs(ctx context.Context, layout layout, page *raster.Gray, resolution raster.Resolution) (textlayer.Layer, error) {
	// Only the plain text tells where a script without spaces between its words has one all the same.
	args := []string{"stdin", "stdout", "-l", r.languages, "--psm", string(layout), "-c", "tessedit_create_hocr=1", "-c", "tessedit_create_txt=1", "-c", "preserve_interword_spaces=1"}
	if resolution.Known() {
		args = append(args, "--dpi", strconv.Itoa(int(resolution.Y+0.5)))
	}
	pgm := io.MultiReader(strings.NewReader(fmt.Sprintf("P5\n%d %d\n255\n", page.W, page.H)), bytes.NewReader(page.Pix))
	out, err := run(ctx, pgm, args...)
	if err != nil {
		return nil, err
	}
	layer, err := parseHOCR(out)
	if err != nil {
		return nil, fmt.Errorf("the answer of Tesseract cannot be read (%w); check that it is version 4 or later", err)
	}
	return layer, nil
}
