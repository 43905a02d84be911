package main

import (
	"context"
	"errors"
	"image"
	"path/filepath"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/processing/cleanup"
	"inklift/processing/codec"
	"inklift/processing/dewarp"
	"inklift/processing/geometry"
	"inklift/processing/raster"
	"inklift/processing/setting"
	"inklift/processing/spread"
)

// books measures the layout of real scans, brought to the size of the test page.
func (b *bench) books(ctx context.Context) error {
	photograph, err := b.scanAt(ctx, "curved/01.jpg", image.Pt(b.page.W, b.page.H))
	if err != nil {
		return err
	}
	opening, err := b.scanAt(ctx, "spread/02.jpg", image.Pt(b.page.H, b.page.W))
	if err != nil {
		return err
	}
	if err := b.leaf(ctx, opening); err != nil {
		return err
	}
	for _, w := range []struct {
		name    string
		divisor float64
		work    func() error
	}{
		{"Finding the gutter", 5, func() error { return findGutter(ctx, opening) }},
		{"Finding the curve and flattening", 1 / 1.5, func() error { return flatten(ctx, photograph) }},
	} {
		took, err := best(rounds, w.work)
		if err != nil {
			return err
		}
		b.againstP(w.name, took, w.divisor)
	}
	if err := b.dragHandle(ctx, photograph); err != nil {
		return err
	}
	if err := b.peakWith(ctx, "splitting, straightening, framing and pictures", opening, 12, "split=auto", "deskew=on", "frame=content", "pictures=auto"); err != nil {
		return err
	}
	return b.peakWith(ctx, "flattening", photograph, 16, "dewarp=auto")
}

// scanAt returns one of the corpus's scans in grey, resampled to a size.
func (b *bench) scanAt(ctx context.Context, name string, size image.Point) (*raster.Gray, error) {
	page, err := codec.Read(context.Background(), filepath.Join(b.corpus, "scans", name), 0)
	if err != nil {
		return nil, err
	}
	scan, err := geometry.Resample(ctx, raster.NewImage(page.Image.Luma()), geometry.Window{From: page.Image.Bounds(), Size: size}, size)
	if err != nil {
		return nil, err
	}
	return scan.Planes[0], nil
}

// leaf times what the leaf adds to preparing a page, with every other decision off.
func (b *bench) leaf(ctx context.Context, scan *raster.Gray) error {
	values := setting.Values{}
	for _, s := range cleanup.Decisions {
		values[s.Key] = 0
	}
	prepare := func() error {
		found, err := cleanup.Prepare(ctx, scan, nil, values, cleanup.Known{})
		if err == nil && found.Bed == nil && !values.Has(cleanup.Bed) {
			return errors.New("no leaf was found")
		}
		return err
	}
	without, err := best(rounds, prepare)
	if err != nil {
		return err
	}
	delete(values, cleanup.Bed.Key)
	with, err := best(rounds, prepare)
	b.againstP("Finding the leaf and covering its surround", with-without, 3)
	return err
}

func findGutter(ctx context.Context, scan *raster.Gray) error {
	found, err := spread.Find(ctx, scan)
	if err == nil && found.Kind != spread.Spread {
		return errors.New("no gutter was found")
	}
	return err
}

func flatten(ctx context.Context, scan *raster.Gray) error {
	found, err := dewarp.Find(ctx, scan)
	if err != nil || found.Curve == nil {
		return errors.Join(errors.New("no curve was found"), err)
	}
	_, err = geometry.Resample(ctx, raster.NewImage(scan), found.Curve, scan.Bounds().Size())
	return err
}

// dragHandle times the draft that answers a move of one handle of the curve.
func (b *bench) dragHandle(ctx context.Context, scan *raster.Gray) error {
	c, r := chain.New(raster.NewImage(scan)), recipe.Default().Set(geometry.Dewarp, geometry.DewarpAuto)
	last, err := c.Run(ctx, r)
	if err != nil {
		return err
	}
	r.Curve = last.Placement.Curve
	took, err := best(rounds, func() error {
		const handle = 8
		to := r.Curve.Points[handle]
		to.Y += 3
		r.Curve = r.Curve.Moved(handle, to)
		_, err := c.Draft(ctx, r, image.Rectangle{}, last)
		return err
	})
	b.againstP("A draft after a move of the curve's handle", took, 4)
	return err
}

// peakWith records the command line's memory with some settings.
func (b *bench) peakWith(ctx context.Context, work string, scan *raster.Gray, bytesAPixel int, settings ...string) error {
	path := filepath.Join(b.folder, "book.pgm")
	if err := writePGM(path, scan); err != nil {
		return err
	}
	var flags []string
	for _, s := range settings {
		flags = append(flags, "--set", s)
	}
	c, err := b.binarize(ctx, 1, path, flags...)
	b.withinBudget("Peak memory of the command line with "+work, c.peak, scan.W*scan.H, bytesAPixel)
	return err
}
