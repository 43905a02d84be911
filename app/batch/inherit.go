package batch

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"inklift/processing/codec"
	"inklift/processing/geometry"
)

// inherit gives a page the description, label and bookmarks of the PDF that it came from, and a
// note for what cannot carry over. Only a cancellation is an error.
func (r *run) inherit(ctx context.Context, j *job, page *rendered) error {
	note := func(text string, args ...any) {
		page.record.Notes = append(page.record.Notes, fmt.Sprintf(text, args...))
	}
	from, err := j.master.file.Origin(ctx, j.Index)
	if err != nil {
		note("The bookmarks and description of its PDF are left out, because they could not be read: %v.", errors.Unwrap(err))
		return ctx.Err()
	}
	if from.Description == nil {
		return nil
	}
	if from.Others != nil {
		note("Its PDF has %s, which an export cannot hold.", strings.Join(from.Others, " and "))
	}
	if r.Format != codec.PDF {
		if from.Bookmarks != nil || from.Labels != nil || from.Title+from.Author+from.Subject+from.Keywords != "" {
			note("The description, bookmarks and page labels of its PDF are left out, because only a PDF can hold them.")
		}
		return nil
	}
	if own := j.recipe(); own.Side != geometry.Whole && own.Gutter.Known() {
		from.Elsewhere = map[int]bool{}
		for i, share := range from.Places {
			from.Elsewhere[i] = own.Gutter.Depth(geometry.Point{X: share[0] * float64(j.header.W), Y: share[1] * float64(j.header.H)}, own.Side) < 0
		}
	}
	page.Origin = from
	return nil
}
