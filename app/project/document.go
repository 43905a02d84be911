// Package project holds a collection of pages with their settings, and stores it.
package project

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"inklift/app/recipe"
	"inklift/processing/codec"
	"inklift/processing/geometry"
	"inklift/processing/raster"
)

// Document is the part of a project that undo restores. It is a value: its
// methods return a changed copy and leave the original, and its pages, alone.
type Document struct {
	Settings recipe.Recipe
	Pages    []*Page

	Description  codec.Metadata            // of the collection
	Descriptions map[string]codec.Metadata // of its documents, by Page.DocumentName; replaced, never changed
}

// Page is a master, or one side of it. Both pages of a spread have the same Master.
type Page struct {
	ID     int // stays the same when pages are added, removed or relinked
	Master Master

	DocumentName string // see Document.DocumentNames

	Side        geometry.Side
	Gutter      geometry.Gutter // in the master's pixels; zero for a whole master
	RightToLeft bool            // of its spread, the right page is read first

	Own      recipe.Parts  // the parts in which it overrides the document
	Settings recipe.Recipe // counts only in those parts
	Checked  bool          // the user has looked at it, so it no longer needs a look
}

// Master says where a page's pixels are.
type Master struct {
	Path       string // absolute
	Index      int    // from 0
	Count      int    // pages in the file
	Resolution raster.Resolution
}

// Name returns the master's file name, with the page's number if it has several.
func (m Master) Name() string {
	if m.Count > 1 {
		return fmt.Sprintf("%s, page %d", filepath.Base(m.Path), m.Index+1)
	}
	return filepath.Base(m.Path)
}

// Name returns the master's name, with the side of a spread.
func (p *Page) Name() string {
	if p.Side != geometry.Whole {
		return fmt.Sprintf("%s, %s", p.Master.Name(), p.Side)
	}
	return p.Master.Name()
}

// Recipe returns what is in force on page i, sized for its master. Its split
// settings describe the page as it is: only Split and Join change that.
func (d Document) Recipe(i int) recipe.Recipe {
	page := d.Pages[i]
	r := d.Settings.For(page.Master.Resolution)
	if page.Own != 0 {
		r = r.Take(page.Settings.For(page.Master.Resolution), page.Own)
	}
	if r.Values.Has(geometry.Split) || r.Values.Has(geometry.RightToLeft) {
		r = r.Reset(geometry.SplitSettings...)
	}
	if r.Side, r.Gutter = page.Side, page.Gutter; page.Side != geometry.Whole {
		r = r.Set(geometry.Split, geometry.SplitOn)
	}
	if page.RightToLeft {
		r = r.Set(geometry.RightToLeft, 1)
	}
	return r
}

// WithPages returns the document after change has edited a copy of each listed page.
func (d Document) WithPages(indexes []int, change func(i int, page *Page)) Document {
	d.Pages = slices.Clone(d.Pages)
	for _, i := range indexes {
		page := *d.Pages[i]
		change(i, &page)
		d.Pages[i] = &page
	}
	return d
}

// Override returns the document with r in force on page i. The page owns only
// the parts that differ from the document's, and follows it in the others.
func (d Document) Override(i int, r recipe.Recipe) Document {
	return d.WithPages([]int{i}, func(_ int, page *Page) { d.override(page, r) })
}

func (d Document) override(page *Page, r recipe.Recipe) {
	r = r.For(page.Master.Resolution)
	page.Own = r.Differs(d.Settings.For(page.Master.Resolution))
	page.Settings = r.Only(page.Own)
}

// Apply returns the document with the given parts of r in force on the listed pages.
func (d Document) Apply(r recipe.Recipe, parts recipe.Parts, indexes []int) Document {
	return d.WithPages(indexes, func(i int, page *Page) {
		d.override(page, d.Recipe(i).Take(r.For(page.Master.Resolution), parts))
	})
}

// ApplyToAll makes the given parts of r the document's own, which every page
// then follows, those added later too.
func (d Document) ApplyToAll(r recipe.Recipe, parts recipe.Parts) Document {
	if r.SizedFor > 0 {
		d.Settings = d.Settings.For(raster.Resolution{X: r.SizedFor, Y: r.SizedFor})
	}
	d.Settings = d.Settings.Take(r, parts)
	return d.WithPages(d.All(), func(_ int, page *Page) {
		if page.Own &^= parts; page.Own != 0 {
			page.Settings = page.Settings.Only(page.Own)
		}
	})
}

// Equal reports whether both hold the very same pages, and equal settings and descriptions.
func (d Document) Equal(other Document) bool {
	return slices.Equal(d.Pages, other.Pages) && d.Settings.Equal(other.Settings) &&
		d.Description == other.Description && maps.Equal(d.Descriptions, other.Descriptions)
}

// All returns the index of every page.
func (d Document) All() []int {
	indexes := make([]int, len(d.Pages))
	for i := range indexes {
		indexes[i] = i
	}
	return indexes
}

// Without returns the document without the listed pages.
func (d Document) Without(indexes []int) Document {
	d.Pages = slices.Clone(d.Pages)
	for _, i := range indexes {
		d.Pages[i] = nil
	}
	d.Pages = slices.DeleteFunc(d.Pages, func(page *Page) bool { return page == nil })
	return d
}

// Index returns the position of the page with that ID, or -1.
func (d Document) Index(id int) int {
	return slices.IndexFunc(d.Pages, func(page *Page) bool { return page.ID == id })
}
