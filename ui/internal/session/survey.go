package session

import (
	"context"
	"time"

	"inklift/app/chain"
	"inklift/app/project"
	"inklift/app/review"
	"inklift/processing/codec"
	"inklift/processing/raster"
)

// surveyDelay is how long the user must rest before the survey takes the cores.
const surveyDelay = 1500 * time.Millisecond

// survey checks the masters and measures the pages, whenever the user is idle.
type survey struct {
	troubles   map[project.Master]trouble
	doubts     [][]string // by page index
	stopSurvey context.CancelFunc
	busy       int // tasks that want the cores to themselves
}

type trouble struct {
	condition project.Condition
	err       error // from reading it
}

func (s *Session) pauseSurvey() {
	if s.stopSurvey != nil {
		s.stopSurvey()
	}
}

func (s *Session) postponeSurvey() {
	s.pauseSurvey()
	var ctx context.Context
	ctx, s.stopSurvey = context.WithCancel(s.ctx)
	post := s.poster()
	time.AfterFunc(surveyDelay, func() {
		post(func() {
			switch {
			case ctx.Err() != nil:
			case s.busy > 0 || s.page() != nil && s.frame == nil || s.Result() != nil && !s.IsSettled():
				s.postponeSurvey()
			default:
				snapshot, inView := s.project.Snapshot(), s.Result()
				if s.display.Uncropped {
					inView = nil
				}
				s.background(func(post func(func())) {
					s.measure(ctx, snapshot, inView, s.checkMasters(ctx, snapshot, post), post)
				})
			}
		})
	})
}

// exclusive returns the task with the survey held back while it runs.
func (s *Session) exclusive(task Task) Task {
	post := s.poster()
	return func(ctx context.Context, progress Progress) (func(), error) {
		post(func() { s.busy++; s.pauseSurvey() })
		defer post(func() { s.busy--; s.postponeSurvey() })
		return task(ctx, progress)
	}
}

// checkMasters runs in the background, and touches s only through post.
func (s *Session) checkMasters(ctx context.Context, snapshot *project.Project, post func(func())) map[string]project.Condition {
	conditions := map[string]project.Condition{}
	for _, page := range snapshot.Document.Pages {
		path := page.Master.Path
		if _, done := conditions[path]; !done && ctx.Err() == nil {
			before := snapshot.Stamps[path]
			snapshot.Stamps[path], conditions[path] = before.Check(ctx, path)
			s.restamp(path, before, snapshot.Stamps[path], post)
		}
	}
	post(func() {
		if ctx.Err() != nil {
			return
		}
		for _, page := range s.project.Document.Pages {
			s.setCondition(page.Master, conditions[page.Master.Path])
		}
		s.host.Changed(PagesChanged)
	})
	return conditions
}

func (s *Session) setCondition(master project.Master, condition project.Condition) {
	before := s.troubles[master]
	if before.condition == condition {
		return
	}
	s.troubles[master] = trouble{condition: condition}
	if before.condition == project.Missing { // its drive is back
		delete(s.loaded, master)
		s.thumbnails.Forget()
		s.showPage()
	}
}

func (s *Session) restamp(path string, before, after project.Stamp, post func(func())) {
	if after != before {
		post(func() {
			if s.project.Stamps[path] == before {
				s.project.Stamps[path] = after
				s.markNoted()
			}
		})
	}
}

// measure runs in the background over the pages whose measures are out of
// date, starting at the one in view, whose result it is given if there is one.
func (s *Session) measure(ctx context.Context, snapshot *project.Project, inView *chain.Result,
	conditions map[string]project.Condition, post func(func()),
) {
	d := snapshot.Document
	followers := map[raster.Resolution]string{} // pages that follow the document share a fingerprint
	for n := 0; n < len(d.Pages) && ctx.Err() == nil; n++ {
		i := (snapshot.Current + n) % len(d.Pages)
		page, path := d.Pages[i], d.Pages[i].Master.Path
		if stamp := snapshot.Stamps[path]; stamp.SHA256 == "" && conditions[path] == project.Intact {
			snapshot.Stamps[path] = stamp.Hashed(ctx, path)
			s.restamp(path, stamp, snapshot.Stamps[path], post)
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
		measures, err := measurePage(ctx, d, i, inView)
		if ctx.Err() == nil {
			post(func() { s.onMeasured(page, fingerprint, measures, err) })
		}
	}
}

func measurePage(ctx context.Context, d project.Document, i int, result *chain.Result) (*review.Measures, error) {
	if result == nil {
		page, err := codec.ReadPage(d.Pages[i].Master.Path, d.Pages[i].Master.Index)
		if err != nil {
			return nil, err
		}
		if result, err = chain.Once(ctx, page.Image, d.Recipe(i)); err != nil {
			return nil, err
		}
	}
	measures, err := review.Measure(ctx, result)
	return &measures, err
}

func (s *Session) onMeasured(page *project.Page, fingerprint string, measures *review.Measures, err error) {
	s.troubles[page.Master] = trouble{s.troubles[page.Master].condition, err}
	notes := s.project.Notes[page.ID]
	if notes.MeasuredAs, notes.Measures = fingerprint, measures; err != nil {
		notes.MeasuredAs, notes.Measures = "", nil // so that it is tried again, whatever the settings
	}
	s.project.Notes[page.ID] = notes
	s.markNoted()
	s.judge()
	s.host.Changed(PagesChanged)
}

func (s *Session) judge() {
	measures := make([]*review.Measures, len(s.project.Document.Pages))
	for i, page := range s.project.Document.Pages {
		measures[i] = s.project.Notes[page.ID].Measures
	}
	s.doubts = review.Doubts(measures)
}
