package batch

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"inklift/app/recipe"
	"inklift/internal/atomicfile"
	"inklift/processing/geometry"
)

// This file is the rule for replacing. Unasked, a file is replaced or removed only if
// Inklift wrote it, it is unchanged since, and every page in it is being written anew.
// A page is known by its master's checksum, and must go into that very file. If the run's own
// project made it, it may also go into another, or have been removed or scanned again.

// Conflict is a file that a run may not replace unasked.
type Conflict struct {
	Path string
	Why  string // a clause that names what would be lost

	// MayBeMaster marks an image that bears no sign of Inklift. Options.Agreed does not cover it.
	MayBeMaster bool

	seen atomicfile.Snapshot
}

func (c Conflict) Error() string {
	remedy := "move or delete it"
	if c.MayBeMaster {
		remedy = "move it"
	}
	return fmt.Sprintf("%s is in the way: %s; %s, or choose another place (on the command line, --overwrite replaces it)", c.Path, c.Why, remedy)
}

// Conflicts is the error of a run with Options.Ask that has found files in the way.
type Conflicts []Conflict

func (c Conflicts) Error() string { return c[0].Error() }

// half is the left or right half of a page of a master. A whole page is both its halves,
// so that a spread can be split and joined.
type half struct {
	sha256 string
	page   int
	side   geometry.Side
}

func (o origin) halves() []half {
	if o.Side != geometry.Whole {
		return []half{{o.SHA256, o.Page, o.Side}}
	}
	return []half{{o.SHA256, o.Page, geometry.Left}, {o.SHA256, o.Page, geometry.Right}}
}

// pageSet reports whether it holds a half.
type pageSet func(half) bool

func setOf(sources ...origin) pageSet {
	halves := map[half]bool{}
	for _, source := range sources {
		for _, h := range source.halves() {
			halves[h] = true
		}
	}
	return func(h half) bool { return halves[h] }
}

// covers reports whether the set holds all of a page.
func (s pageSet) covers(source origin) bool {
	return !slices.ContainsFunc(source.halves(), func(h half) bool { return !s(h) })
}

// mayReplace applies the rule to a file, given the pages that are being written anew in it.
// The error is a Conflict unless the file is an input.
func (r *run) mayReplace(ctx context.Context, old existing, anew pageSet) error {
	if err := r.guardian.check(old.Path); err != nil || !old.Occupied() || r.Overwrite {
		return err
	}
	if agreed, found := r.agreed[old.Path]; found && agreed.Equal(old.Snapshot) && !old.mayBeMaster {
		return nil
	}
	if old.doubt != "" {
		return old.conflict(old.doubt)
	}
	var lost []string
	for _, page := range old.records {
		if !pageSet(func(h half) bool { return anew(h) || r.projectLetsGo(ctx, page, h) }).covers(page.Source) {
			lost = append(lost, page.Source.label())
		}
	}
	switch {
	case len(lost) == 0:
		return nil
	case len(old.records) == 1:
		return old.conflict(fmt.Sprintf("it holds the page of another master, or another page: %s", lost[0]))
	}
	return old.conflict(fmt.Sprintf("of its %s, this export does not write %d again, from another master or left out: %s",
		countPages(len(old.records)), len(lost), FirstOf(lost, 3)))
}

// holdings are the pages of the run's project, also those that the run leaves out.
type holdings struct {
	once    sync.Once
	pages   pageSet
	unknown map[string]bool // the names of masters that are gone and never had a checksum
}

// projectLetsGo reports whether the run's project made a page, and either no longer has that
// half of it or writes it to another file of the folder.
func (r *run) projectLetsGo(ctx context.Context, page record, h half) bool {
	if r.Project == nil || page.Project == "" || page.Project != r.Project.ID {
		return false
	}
	r.holdings.once.Do(func() {
		var sources []origin
		r.holdings.unknown = map[string]bool{}
		for _, page := range r.Project.Document.Pages {
			source := originOf(page.Master.Path, page.Master.Index, page.Side)
			if source.SHA256 = r.Project.Stamps[page.Master.Path].SHA256; source.SHA256 == "" {
				source.SHA256 = r.checksumOf(ctx, page.Master.Path)
			}
			if sources = append(sources, source); source.SHA256 == "" {
				r.holdings.unknown[source.Name] = true
			}
		}
		r.holdings.pages = setOf(sources...)
	})
	return !r.holdings.pages(h) && !r.holdings.unknown[page.Source.Name] || r.elsewhere(h)
}

// anewWith returns what is written anew in a page's own file. The two pages of a spread
// may change places, if the other's file can be written too.
func (r *run) anewWith(ctx context.Context, page Page, source origin) pageSet {
	own := setOf(source)
	source.Side = geometry.Whole
	spread := setOf(source)
	return func(h half) bool {
		if own(h) || !spread(h) {
			return own(h)
		}
		i := slices.IndexFunc(r.all, func(p Page) bool {
			return p.Path == page.Path && p.Index == page.Index && (p.undivided() || p.Recipe.Side == h.side)
		})
		return i >= 0 && len(r.inTheWayAt(ctx, readExport(r.outputOf(r.all[i].onSide(h.side)), recipe.FileFormat), true, spread)) == 0
	}
}

// swap makes the change that plan returns. If a file that plan has judged changes before
// that is done, it starts again, so the check and the change are one step.
func swap(plan func() (atomicfile.Swap, error)) error {
	const attempts = 50
	for attempt := 1; ; attempt++ {
		change, err := plan()
		if err == nil {
			err = change.Commit()
		}
		if !errors.Is(err, atomicfile.ErrChanged) {
			return err
		}
		if attempt == attempts {
			return fmt.Errorf("%s keeps changing; wait until other programs have finished with it, and export again", change.Seen[0].Path)
		}
	}
}
