package chain

import (
	"cmp"
	"context"
	"image"

	"inklift/internal/cache"
	"inklift/processing/method"
	"inklift/processing/neural"
	"inklift/processing/raster"
	"inklift/processing/reason"
	"inklift/processing/setting"
)

// Why returns the reason why the pixel at a point of the pictures is kept or removed,
// with the setting that governs it. The zero reason stands for bare paper.
func (r *Result) Why(ctx context.Context, at image.Point) (reason.Reason, error) {
	if !at.In(r.Ink.Bounds()) {
		return reason.Reason{}, nil
	}
	return r.reasons.At(ctx, at, r.Ink.At(at.X, at.Y) || r.Pictures != nil && r.Pictures.At(at.X, at.Y))
}

// Where returns the pixels for which any of the reasons was given.
func (r *Result) Where(ctx context.Context, kinds ...reason.Kind) (*raster.Bitmap, error) {
	return r.reasons.Union(ctx, r.Ink.Bounds().Size(), kinds...)
}

// Odds returns the Likelihood, and runs the network if the method did not.
func (r *Result) Odds(ctx context.Context) (*raster.Gray, error) { return r.odds(ctx) }

var oddsStage = cache.NewStage(func(ctx context.Context, page methodPage) (*raster.Gray, error) {
	return neural.Odds(ctx, page.input())
})

func (c *Chain) oddsOf(page Prepared, known *raster.Gray) func(context.Context) (*raster.Gray, error) {
	in, store := c.methodPage(page.Gray, page.Color, page.Map), c.cache
	if !c.options.KeepStages {
		store = new(cache.Store) // the result's own
	}
	return func(ctx context.Context) (*raster.Gray, error) {
		if known != nil {
			return known, nil
		}
		return oddsStage.Run(ctx, store, in)
	}
}

// faintMarks is the first entry of a page's record: all that may be writing and is not in its ink.
func faintMarks(m *method.Method, odds func(context.Context) (*raster.Gray, error), ink *raster.Bitmap) reason.Entry {
	return reason.Lazy(reason.Faint, firstSetting(m), func(ctx context.Context) (*raster.Bitmap, error) {
		likelihood, err := odds(ctx)
		if err != nil {
			return nil, err
		}
		return neural.Dropped(ctx, likelihood, ink)
	})
}

func methodReasons(m *method.Method, found *method.Result) reason.Record {
	record := reason.Record{reason.For(reason.Ink, firstSetting(m), found.Ink)}
	for _, entry := range found.Reasons {
		entry.Setting = cmp.Or(entry.Setting, firstSetting(m))
		record = append(record, entry)
	}
	return record
}

func firstSetting(m *method.Method) *setting.Setting {
	if len(m.Settings) == 0 {
		return nil
	}
	return m.Settings[0]
}

// drawDropped shows in red every mark that some stage saw and the page lacks, and the ink in grey.
func (r *Result) drawDropped(ctx context.Context) (method.View, error) {
	const kept, red = 185, 215
	seen, err := r.Where(ctx, reason.Faint, reason.ShowThrough, reason.Stain, reason.Ink, reason.Keep)
	if err != nil {
		return method.View{}, err
	}
	thinned, err := r.Where(ctx, reason.Thinned)
	if err != nil {
		return method.View{}, err
	}
	reds, others := r.Ink.Gray(), seen.AndNot(r.Ink).AndNot(thinned).Gray()
	for i, level := range reds.Pix {
		switch {
		case others.Pix[i] == 0:
			reds.Pix[i] = red
		case level == 0:
			reds.Pix[i], others.Pix[i] = kept, kept
		}
	}
	return method.View{Picture: raster.NewImage(reds, others, others)}, nil
}
