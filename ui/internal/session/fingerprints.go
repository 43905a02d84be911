package session

import (
	"inklift/app/project"
	"inklift/app/recipe"
	"inklift/processing/geometry"
	"inklift/processing/raster"
)

// fingerprints remembers those of the pages' recipes, which are too slow to work
// out for thousands of pages at every change. The zero value is ready for follow.
type fingerprints struct {
	settings  recipe.Recipe // the document's
	byID      map[int]pageFingerprint
	followers map[followerKey]string
}

type pageFingerprint struct {
	page        *project.Page // an edit replaces it
	fingerprint string
}

// follow must see every new document before of does.
func (f *fingerprints) follow(d project.Document) {
	if f.byID == nil || !f.settings.Equal(d.Settings) {
		*f = fingerprints{d.Settings, map[int]pageFingerprint{}, map[followerKey]string{}}
	}
}

// of returns the fingerprint of page i.
func (f *fingerprints) of(d project.Document, i int) string {
	page := d.Pages[i]
	if known := f.byID[page.ID]; known.page == page {
		return known.fingerprint
	}
	key := followerKey{page.Master.Resolution, page.Side, page.Gutter, page.RightToLeft}
	fingerprint := f.followers[key]
	if page.Own != 0 || fingerprint == "" {
		if fingerprint = d.Recipe(i).Fingerprint(); page.Own == 0 {
			f.followers[key] = fingerprint
		}
	}
	f.byID[page.ID] = pageFingerprint{page, fingerprint}
	return fingerprint
}

// followerKey is all that tells apart the recipes of pages without settings of their own.
type followerKey struct {
	resolution  raster.Resolution
	side        geometry.Side
	gutter      geometry.Gutter
	rightToLeft bool
}
