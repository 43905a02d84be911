package session

import (
	"context"

	"inklift/app/chain"
	"inklift/app/project"
	"inklift/app/review"
	"inklift/processing/codec"
	"inklift/processing/raster"
)

// reviewPass goes once over a copy of the project, off the UI thread, and
// reports from there.
type reviewPass struct {
	snapshot *project.Project
	inView   *chain.Result // of the page in view, or nil

	onStamp    func(path string, before, after project.Stamp)
	onChecked  func(conditions map[string]project.Condition) // by path
	onMeasured func(measurement)
}

type measurement struct {
	page        *project.Page
	fingerprint string // of the recipe that was measured
	digest      string // of its result
	measures    *review.Measures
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
	p.measure(ctx, conditions)
}

func (p *reviewPass) setStamp(path string, stamp project.Stamp) {
	if before := p.snapshot.Stamps[path]; stamp != before {
		p.snapshot.Stamps[path] = stamp
		p.onStamp(path, before, stamp)
	}
}

// measure takes the pages whose measures are out of date, starting at the one in view.
func (p *reviewPass) measure(ctx context.Context, conditions map[string]project.Condition) {
	snapshot, inView := p.snapshot, p.inView
	d := snapshot.Document
	followers := map[raster.Resolution]string{} // pages that follow the document share a fingerprint
	for n := 0; n < len(d.Pages) && ctx.Err() == nil; n++ {
		i := (snapshot.Current + n) % len(d.Pages)
		page, path := d.Pages[i], d.Pages[i].Master.Path
		if stamp := snapshot.Stamps[path]; stamp.SHA256 == "" && conditions[path] == project.Intact {
			p.setStamp(path, stamp.Hashed(ctx, path))
		}
		fingerprint := followers[page.Master.Resolution]
		if fingerprint == "" || page.Own != 0 {
			if fingerprint = d.Recipe(i).Fingerprint(); page.Own == 0 {
				followers[page.Master.Resolution] = fingerprint
			}
		}
		if snapshot.Notes[page.ID].MeasuredAs == fingerprint || conditions[path] == project.Missing {
			continue
		}
		if n > 0 {
			inView = nil
		}
		digest, measures, err := measurePage(ctx, d, i, inView)
		if ctx.Err() == nil {
			p.onMeasured(measurement{page, fingerprint, digest, measures, err})
		}
	}
}

func measurePage(ctx context.Context, d project.Document, i int, result *chain.Result) (digest string, _ *review.Measures, _ error) {
	if result == nil {
		page, err := codec.ReadPage(d.Pages[i].Master.Path, d.Pages[i].Master.Index)
		if err != nil {
			return "", nil, err
		}
		if result, err = chain.Once(ctx, page.Image, d.Recipe(i)); err != nil {
			return "", nil, err
		}
	}
	measures, err := review.Measure(ctx, result)
	return result.Digest(), &measures, err
}
