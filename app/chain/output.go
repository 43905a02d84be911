package chain

import (
	"context"
	"errors"
	"fmt"
	"image"

	"inklift/internal/guard"
	"inklift/processing/cleanup"
	"inklift/processing/frame"
	"inklift/processing/geometry"
	"inklift/processing/note"
	"inklift/processing/raster"
)

const (
	millimetresPerInch = 25.4
	assumedDPI         = 300           // for millimetres on a page whose resolution is unknown
	mostOutputPixels   = 1_000_000_000 // past which a frame or a resolution is taken for a mistake
)

var errDraft = errors.New("a draft has no frame; wait for the exact page")

// Frame is what a page is cut to. Both rectangles are on the page.
type Frame struct {
	Content image.Rectangle // what is kept
	Box     image.Rectangle // the exported page: Content and its white margins

	Width, Height float64 // of Box, in millimetres
}

// Frame follows the frame settings on an exact result, given the master's resolution.
func (r *Result) Frame(ctx context.Context, master raster.Resolution) (f Frame, err error) {
	if r.Draft {
		return f, errDraft
	}
	values, dpi := r.Recipe.Values, r.frameResolution(master)
	pixels := func(across, down float64) image.Point {
		return image.Pt(round(across*dpi.X/millimetresPerInch), round(down*dpi.Y/millimetresPerInch))
	}
	mode := values.Int(geometry.Frame)
	if f.Content, err = r.content(ctx, mode); err != nil {
		return f, err
	}
	if f.Box = f.Content; f.Content.Empty() {
		// A blank page is as large as the others if they have one size, and else as its leaf.
		f.Content = r.leaf()
		if f.Box = f.Content; values.Real(geometry.FrameWidth) > 0 && values.Real(geometry.FrameHeight) > 0 {
			centre := f.Box.Min.Add(f.Box.Size().Div(2))
			f.Box = image.Rectangle{Min: centre, Max: centre.Add(image.Pt(1, 1))}
			f.Content = f.Box
		}
	} else if mode == geometry.FrameContent {
		margin := pixels(values.Real(geometry.Margin), values.Real(geometry.Margin))
		f.Box = image.Rectangle{Min: f.Box.Min.Sub(margin), Max: f.Box.Max.Add(margin)}
	}
	lack := pixels(values.Real(geometry.FrameWidth), values.Real(geometry.FrameHeight)).Sub(f.Box.Size())
	lack = image.Pt(max(lack.X, 0), max(lack.Y, 0))
	f.Box = image.Rectangle{Min: f.Box.Min.Sub(lack.Div(2)), Max: f.Box.Max.Add(lack.Sub(lack.Div(2)))}
	f.Width, f.Height = float64(f.Box.Dx())/dpi.X*millimetresPerInch, float64(f.Box.Dy())/dpi.Y*millimetresPerInch
	return f, nil
}

func (r *Result) frameResolution(master raster.Resolution) raster.Resolution {
	if dpi := r.Resolution(master); dpi.Known() {
		return dpi
	}
	return raster.Resolution{X: assumedDPI, Y: assumedDPI}
}

// PixelsPerMillimetre returns the scale by which Frame measures the page, across and down.
func (r *Result) PixelsPerMillimetre(master raster.Resolution) (x, y float64) {
	dpi := r.frameResolution(master)
	return dpi.X / millimetresPerInch, dpi.Y / millimetresPerInch
}

func (r *Result) content(ctx context.Context, mode int) (image.Rectangle, error) {
	drawn := r.Placement.RectToPage(r.Recipe.Content).Intersect(r.Region)
	switch {
	case mode == geometry.FrameScan:
		return r.Region, nil
	case mode == geometry.FrameContent && !drawn.Empty():
		return drawn, nil
	}
	content, err := frame.Content(ctx, r.Ink)
	if r.Pictures != nil {
		content = content.Union(frame.Bounds(r.Pictures))
	}
	if mode == geometry.FrameLeaf {
		content = content.Union(r.leaf()) // a brush may have drawn outside it
	}
	return content, err
}

func (r *Result) leaf() image.Rectangle {
	if r.Surround != nil {
		if leaf := frame.Bounds(r.Surround.Invert()); !leaf.Empty() {
			return leaf
		}
	}
	return r.Region
}

// OutputOptions shape the picture that is exported.
type OutputOptions struct {
	Master  raster.Resolution // what the master states
	DPI     float64           // to resample to; 0 keeps the page's pixels
	Grey    bool              // the ink's own tones on white
	Bitonal bool              // pictures too are black and white, for a format that holds nothing else
	Layered bool              // black-and-white text is left apart from its pictures, which are in Areas
}

// Output is a page as it is exported: framed, and at its final resolution.
type Output struct {
	Picture    raster.Picture // a Bitmap, unless it is grey or has pictures laid in
	Areas      []frame.Area   // the pictures of a layered page; Picture is white there
	Resolution raster.Resolution
	Mapping    geometry.Mapping // between the master and Picture
	Notes      []note.Note
}

// Output frames and resamples an exact result.
func (r *Result) Output(ctx context.Context, options OutputOptions) (out Output, err error) {
	defer guard.Catch(&err)
	f, err := r.Frame(ctx, options.Master)
	if err != nil {
		return out, err
	}
	out.Resolution = r.Resolution(options.Master)
	out.Notes = r.frameNotes(f, out.Resolution)
	size := f.Box.Size()
	if options.DPI > 0 {
		if !out.Resolution.Known() {
			return out, errors.New("its resolution is unknown, so it cannot be resampled to another; set the resolution (--dpi)")
		}
		size = image.Pt(max(round(float64(size.X)*options.DPI/out.Resolution.X), 1), max(round(float64(size.Y)*options.DPI/out.Resolution.Y), 1))
		out.Resolution = raster.Resolution{X: options.DPI, Y: options.DPI}
	}
	if size != r.Region.Size() && float64(size.X)*float64(size.Y) > mostOutputPixels {
		return out, fmt.Errorf("the page would have %d×%d pixels; check its resolution, its frame and the output resolution", size.X, size.Y)
	}
	out.Mapping = geometry.Compose(r.Placement, geometry.Window{From: f.Box, Size: size})

	err = r.draw(ctx, &out, f, size, options)
	return out, err
}

// draw gives an output its text and its pictures.
func (r *Result) draw(ctx context.Context, out *Output, f Frame, size image.Point, options OutputOptions) error {
	var gray, text *raster.Gray
	if options.Grey || size != f.Box.Size() {
		gray = frame.CutGray(r.Gray, f.Box)
	}
	ink, err := frame.ResizeInk(ctx, frame.Cut(r.Ink, f.Content, f.Box), gray, size)
	if err != nil {
		return err
	}
	if out.Picture = ink; options.Grey {
		resized, err := frame.Resize(ctx, raster.NewImage(gray), size)
		if err != nil {
			return err
		}
		text = cleanup.Tones(resized.Planes[0], ink)
		out.Picture = text
	}
	if r.Pictures == nil {
		return nil
	}
	if options.Bitonal {
		out.Notes = append(out.Notes, note.Note{Kind: note.BitonalPictures})
		return nil
	}
	mask, err := frame.ResizeInk(ctx, frame.Cut(r.Pictures, f.Content, f.Box), nil, size)
	if err != nil {
		return err
	}
	tones := r.pictureTones()
	if options.Grey {
		tones = raster.NewImage(tones.Luma())
	}
	switch areas, err := frame.Areas(ctx, tones, geometry.Window{From: f.Box, Size: size}, mask); {
	case err != nil || len(areas) == 0: // the frame may cut them all off
		return err
	case options.Grey:
		out.Picture = frame.Overlay(text, areas)
	case options.Layered:
		out.Picture, out.Areas = ink.AndNot(mask), areas
	default:
		out.Picture = frame.Overlay(ink.Gray(), areas)
	}
	return nil
}

func (r *Result) frameNotes(f Frame, dpi raster.Resolution) (notes []note.Note) {
	values := r.Recipe.Values
	width, height := values.Real(geometry.FrameWidth), values.Real(geometry.FrameHeight)
	if !dpi.Known() && (width+height > 0 || values.Int(geometry.Frame) == geometry.FrameContent && values.Real(geometry.Margin) > 0) {
		dpi = raster.Resolution{X: assumedDPI, Y: assumedDPI}
		notes = append(notes, note.Note{Kind: note.AssumedResolution, Figure: assumedDPI})
	}
	if width > 0 && f.Box.Dx() > round(width*dpi.X/millimetresPerInch) || height > 0 && f.Box.Dy() > round(height*dpi.Y/millimetresPerInch) {
		notes = append(notes, note.Note{Kind: note.LargerThanFrame})
	}
	return notes
}
