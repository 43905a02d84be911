package session

import (
	"context"
	"errors"

	"inklift/ui/internal/preview"
)

var errNotLoaded = errors.New("this page has not been read; wait for it, or choose another")

// LoadTruth returns the task that loads a ground truth for the page in view.
func (v *Viewer) LoadTruth(path string) Task {
	page, master := v.loader.current(), v.pages.Page().Master
	return func(ctx context.Context, _ Progress) (func(), error) {
		if page == nil {
			return nil, errNotLoaded
		}
		truth, err := preview.LoadTruth(ctx, path, page.Master().Bounds().Size())
		return func() {
			v.truths[master] = truth
			v.request()
			v.notify(AllChanged)
		}, err
	}
}

// HasTruth reports whether the page in view has a ground truth.
func (v *Viewer) HasTruth() bool { return v.truths[v.pages.Page().Master] != nil }

// DropTruth forgets the ground truth of the page in view.
func (v *Viewer) DropTruth() {
	delete(v.truths, v.pages.Page().Master)
	v.request()
	v.notify(AllChanged)
}
