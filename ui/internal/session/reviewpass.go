package session

import (
	"context"
	"image"

	"inklift/app/chain"
	"inklift/app/project"
	"inklift/app/recipe"
	"inklift/app/review"
	"inklift/processing/codec"
	"inklift/ui/internal/preview"
)

// reviewPass goes once over a copy of the project, off the UI thread, and
// reports from there.
type reviewPass struct {
	snapshot *project.Project
	inView   *chain.Result         // of the page in view, or nil
	survey   func(context.Context) // comes between that page and the others

	onStamp    func(path string, before, after project.Stamp)
	onChecked  func(conditions map[string]project.Condition) // by path
	onMeasured func(measurement)
}

type measurement struct {
	page        *project.Page
	fingerprint string // of the recipe that was measured
	digest      string // of its result
	measures    *review.Measures
	thumbnail   image.Image
	err         error
}

func (p *reviewPass) run(ctx context.Context) {
	conditions := map[string]project.Condition{}
	for _, page := range p.snapshot.Document.Pages {
		path := page.Master.Path
		if _, done := conditions[path]; !done && ctx.Err() == nil {
			var stamp project.Stamp
			stamp, conditions[path] = p.snapshot.Stamps[path].Check(ctx, path)
			p.setStamp(path, stamp)
		}
	}
	p.onChecked(conditions)
	p.measure(ctx, conditions, 0, 1)
	p.survey(ctx)
	p.measure(ctx, conditions, 1, len(p.snapshot.Document.Pages))
}

func (p *reviewPass) setStamp(path string, stamp project.Stamp) {
	if before := p.snapshot.Stamps[path]; stamp != before {
		p.snapshot.Stamps[path] = stamp
		p.onStamp(path, before, stamp)
	}
}

// measure takes the pages whose measures are out of date. from and to count from the one in view.
func (p *reviewPass) measure(ctx context.Context, conditions map[string]project.Condition, from, to int) {
	snapshot, inView := p.snapshot, p.inView
	d := snapshot.Document
	var known fingerprints
	known.follow(d)
	for n := from; n < to && ctx.Err() == nil; n++ {
		i := (snapshot.Current + n) % len(d.Pages)
		page, path := d.Pages[i], d.Pages[i].Master.Path
		if stamp := snapshot.Stamps[path]; stamp.SHA256 == "" && conditions[path] == project.Intact {
			p.setStamp(path, stamp.Hashed(ctx, path))
		}
		fingerprint := known.of(d, i)
		if snapshot.Notes[page.ID].MeasuredAs == fingerprint || conditions[path] == project.Missing {
			continue
		}
		if n > 0 {
			inView = nil
		}
		m := measurement{page: page, fingerprint: fingerprint}
		if m.err = m.take(ctx, d.Recipe(i), inView); ctx.Err() == nil {
			p.onMeasured(m)
		}
	}
}

// take measures the page's result, which it computes if that is nil.
func (m *measurement) take(ctx context.Context, r recipe.Recipe, result *chain.Result) error {
	if result == nil {
		page, err := codec.Read(ctx, m.page.Master.Path, m.page.Master.Index)
		if err != nil {
			return err
		}
		if result, err = chain.Once(ctx, page.Image, r); err != nil {
			return err
		}
	}
	measures, err := review.Measure(ctx, result)
	m.digest, m.measures, m.thumbnail = result.Digest(), &measures, preview.NewThumbnail(result)
	return err
}
