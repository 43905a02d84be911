package project

import (
	"reflect"
	"slices"

	"inklift/app/recipe"
	"inklift/processing/cleanup"
	"inklift/processing/geometry"
	"inklift/processing/setting"
)

// Facing returns the index of the other page of page i's spread, or -1.
func (d Document) Facing(i int) int {
	page := d.Pages[i]
	faces := func(other *Page) bool {
		return other.Master == page.Master && other.Side == page.Side.Other()
	}
	switch {
	case page.Side == geometry.Whole:
		return -1
	case i+1 < len(d.Pages) && faces(d.Pages[i+1]):
		return i + 1
	case i > 0 && faces(d.Pages[i-1]):
		return i - 1
	}
	return slices.IndexFunc(d.Pages, faces)
}

// Split returns the project's document with pages cut at the gutters, which are
// given by page ID. A whole page becomes two, in reading order. Both keep its
// settings and corrections, and the first its ID. For a page that is split
// already, the gutter moves, on its facing page too. Either way they are no longer checked.
func (p *Project) Split(gutters map[int]geometry.Gutter, rightToLeft bool) Document {
	d := p.Document
	moved := map[Master]geometry.Gutter{}
	for _, page := range d.Pages {
		if gutter := gutters[page.ID]; gutter.Known() && page.Side != geometry.Whole {
			moved[page.Master] = gutter
		}
	}
	d.Pages = nil
	for _, page := range p.Document.Pages {
		first := *page
		switch gutter := gutters[page.ID]; {
		case page.Side == geometry.Whole && gutter.Known():
			if first.Side = geometry.Left; rightToLeft {
				first.Side = geometry.Right
			}
			first.Gutter, first.RightToLeft, first.Checked = gutter, rightToLeft, false
			second := first
			p.lastID++
			second.ID, second.Side = p.lastID, first.Side.Other()
			d.Pages = append(d.Pages, &first, &second)
		case page.Side != geometry.Whole && moved[page.Master].Known() && moved[page.Master] != page.Gutter:
			first.Gutter, first.Checked = moved[page.Master], false
			d.Pages = append(d.Pages, &first)
		default:
			d.Pages = append(d.Pages, page)
		}
	}
	return d
}

// WithOrder returns the document with the spreads of the listed pages read in
// that direction. Where that is a change, their two pages change places.
func (d Document) WithOrder(indexes []int, rightToLeft bool) Document {
	d.Pages = slices.Clone(d.Pages)
	for _, i := range indexes {
		page := *d.Pages[i]
		if page.Side == geometry.Whole || page.RightToLeft == rightToLeft {
			continue
		}
		page.RightToLeft = rightToLeft
		if other := d.Facing(i); other >= 0 {
			facing := *d.Pages[other]
			facing.RightToLeft = rightToLeft
			d.Pages[i], i = &facing, other
		}
		d.Pages[i] = &page
	}
	return d
}

// Join returns the document with the spreads of the listed pages whole again, each
// in the place and with the settings of its earlier page. It has the zones and
// strokes of both. What only suited one side goes: a crop, a curve, an angle, a
// content box or a blank leaf on which the two disagree.
func (d Document) Join(indexes []int) Document {
	joined := d.WithPages(nil, nil)
	var gone []int
	for _, i := range indexes {
		first, second := i, d.Facing(i)
		if second >= 0 && second < first {
			first, second = second, first
		}
		if joined.Pages[first].Side == geometry.Whole {
			continue
		}
		r := d.Recipe(first)
		if second >= 0 {
			r, gone = merge(r, d.Recipe(second)), append(gone, second)
		}
		page := &Page{ID: d.Pages[first].ID, Master: d.Pages[first].Master, DocumentName: d.Pages[first].DocumentName}
		d.override(page, r)
		joined.Pages[first] = page
	}
	return joined.Without(gone)
}

func merge(r, other recipe.Recipe) recipe.Recipe {
	none := recipe.Default()
	if r.Crop != other.Crop {
		r.Crop = none.Crop
	}
	if !slices.Equal(r.Leaf, other.Leaf) {
		r.Leaf = nil
	}
	if r.Content != other.Content {
		r.Content = none.Content
	}
	if !reflect.DeepEqual(r.Curve, other.Curve) {
		r.Curve = nil
	}
	for _, s := range []*setting.Setting{geometry.Angle, cleanup.Blank} {
		if r.Values.Has(s) != other.Values.Has(s) || r.Value(s) != other.Value(s) {
			r = r.Reset(s)
		}
	}
	r.Zones, r.Strokes = union(r.Zones, other.Zones), union(r.Strokes, other.Strokes)
	return r
}

// union appends those of more that own lacks.
func union[T any](own, more []T) []T {
	return slices.Concat(own, slices.DeleteFunc(slices.Clone(more), func(item T) bool {
		return slices.ContainsFunc(own, func(held T) bool { return reflect.DeepEqual(held, item) })
	}))
}
