// Command pictures draws the before-and-after pictures of docs/troubleshooting.md,
// by cleaning generated pages as that page advises. Run it from the top of the repository.
package main

import (
	"bytes"
	"context"
	"image"
	"image/color"
	"image/jpeg"
	"log"

	"golang.org/x/image/draw"

	"inklift/internal/atomicfile"
	"inklift/processing/raster"
)

const (
	width = 680 // of the guide in the window
	frame = 4
	half  = (width - 3*frame) / 2
)

func main() {
	log.SetFlags(0)
	for _, t := range troubles {
		if err := t.write(context.Background()); err != nil {
			log.Fatalf("%s: %v", t.variant, err)
		}
	}
}

func (t trouble) write(ctx context.Context) error {
	page, result, err := t.clean(ctx)
	if err != nil {
		return err
	}
	var file bytes.Buffer
	if err := jpeg.Encode(&file, sideBySide(t.shown, page.Image, result.Ink.Gray()), &jpeg.Options{Quality: 82}); err != nil {
		return err
	}
	return atomicfile.Write("docs/"+t.file(), file.Bytes())
}

// sideBySide frames the same part of two pictures; an empty part stands for all of each.
func sideBySide(part image.Rectangle, before, after raster.Picture) image.Image {
	partOf := func(picture raster.Picture) image.Rectangle {
		if part.Empty() {
			return picture.Bounds()
		}
		return part
	}
	height := half * partOf(before).Dy() / partOf(before).Dx()
	out := image.NewRGBA(image.Rect(0, 0, width, height+2*frame))
	draw.Draw(out, out.Rect, image.NewUniform(color.Gray{Y: 170}), image.Point{}, draw.Src)
	for i, picture := range []raster.Picture{before, after} {
		place := image.Rect(0, 0, half, height).Add(image.Pt(frame+i*(half+frame), frame))
		draw.CatmullRom.Scale(out, place, picture.Std(), partOf(picture), draw.Src, nil)
	}
	return out
}
