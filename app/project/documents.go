package project

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"inklift/internal/pathname"
	"inklift/processing/codec"
)

// To the user, a collection is a run of documents, such as letters. Each is a run of pages
// with the same Page.DocumentName.

// holder returns what makes a document at first: a file of many pages, or else the folder.
func (m Master) holder() string {
	if m.Count > 1 {
		return m.Path
	}
	return filepath.Dir(m.Path)
}

// FirstDocumentNames returns the document that each master is in at first.
func FirstDocumentNames(masters []Master) []string { return Document{}.documentNames(masters) }

// documentNames is for masters that are to be added. They join the last document of their folder.
func (d Document) documentNames(masters []Master) []string {
	root, byHolder, taken := d.Folder(), map[string]string{}, map[string]bool{}
	for _, page := range d.Pages {
		byHolder[page.Master.holder()], taken[page.DocumentName] = page.DocumentName, true
	}
	for name := range d.Descriptions { // of a document whose pages were removed, too
		taken[name] = true
	}
	for _, m := range masters {
		root = pathname.CommonFolder(root, filepath.Dir(m.Path))
	}
	names := make([]string, len(masters))
	for i, m := range masters {
		if _, known := byHolder[m.holder()]; !known {
			name, err := filepath.Rel(root, m.holder())
			if err != nil || name == "." {
				name = filepath.Base(m.holder())
			}
			if m.Count > 1 {
				name = strings.TrimSuffix(name, filepath.Ext(name))
			}
			name = unusedAmong(taken, strings.ToValidUTF8(filepath.ToSlash(name), "_"))
			byHolder[m.holder()], taken[name] = name, true
		}
		names[i] = byHolder[m.holder()]
	}
	return names
}

func unusedAmong(taken map[string]bool, stem string) string {
	name := stem
	for n := 2; taken[name]; n++ {
		name = fmt.Sprintf("%s (%d)", stem, n)
	}
	return name
}

// DocumentNames returns the name of each page's document. A project from before there were
// documents is one, named after its folder.
func (d Document) DocumentNames() []string {
	names, folder := make([]string, len(d.Pages)), strings.ToValidUTF8(filepath.Base(d.Folder()), "_")
	for i, page := range d.Pages {
		names[i] = cmp.Or(page.DocumentName, folder)
	}
	return names
}

// DocumentAround returns the first page of page i's document, and the one after its last.
func (d Document) DocumentAround(i int) (from, to int) {
	name := d.Pages[i].DocumentName
	for from = i; from > 0 && d.Pages[from-1].DocumentName == name; {
		from--
	}
	for to = i + 1; to < len(d.Pages) && d.Pages[to].DocumentName == name; {
		to++
	}
	return from, to
}

// StartsDocument reports whether page i is the first of one of several documents.
func (d Document) StartsDocument(i int) bool {
	if i == 0 {
		_, to := d.DocumentAround(0)
		return to < len(d.Pages)
	}
	return d.Pages[i].DocumentName != d.Pages[i-1].DocumentName
}

// WithDocumentFrom makes page i and the rest of its document a document of that name. At a
// first page, that renames it.
func (d Document) WithDocumentFrom(i int, name string) (Document, error) {
	const longest = 100 // so that it fits in a file's name
	from, to := d.DocumentAround(i)
	names := d.DocumentNames()
	switch {
	case name == "":
		return d, errors.New("a document needs a name; type one")
	case utf8.RuneCountInString(name) > longest || strings.ContainsFunc(name, unicode.IsControl):
		return d, fmt.Errorf("a document's name is one line of at most %d letters; shorten it", longest)
	case slices.Contains(names[:i], name) || slices.Contains(names[to:], name):
		return d, fmt.Errorf("another document is called %q; choose another name, or join the two", name)
	}
	var description codec.Metadata
	if from == i {
		description = d.Descriptions[d.Pages[i].DocumentName]
	}
	return d.inDocument(d.All()[i:to], name).WithDescription(i, description), nil
}

// WithDescription gives page i's document a description of its own.
func (d Document) WithDescription(i int, description codec.Metadata) Document {
	all := map[string]codec.Metadata{}
	maps.Copy(all, d.Descriptions)
	all[d.Pages[i].DocumentName] = description
	d.Descriptions = d.inUse(all)
	return d
}

// inUse returns the descriptions that say something of one of the documents, or nil.
func (d Document) inUse(descriptions map[string]codec.Metadata) map[string]codec.Metadata {
	used := map[string]codec.Metadata{}
	for _, page := range d.Pages {
		if description := descriptions[page.DocumentName]; description != (codec.Metadata{}) {
			used[page.DocumentName] = description
		}
	}
	if len(used) == 0 {
		return nil
	}
	return used
}

// WithDocumentJoined makes the document that starts at page i part of the one before it.
func (d Document) WithDocumentJoined(i int) Document {
	_, to := d.DocumentAround(i)
	return d.inDocument(d.All()[i:to], d.Pages[i-1].DocumentName)
}

// inDocument leaves alone the pages that are in it already.
func (d Document) inDocument(indexes []int, name string) Document {
	indexes = slices.DeleteFunc(slices.Clone(indexes), func(i int) bool { return d.Pages[i].DocumentName == name })
	return d.WithPages(indexes, func(_ int, page *Page) { page.DocumentName = name })
}

// settled puts the pages from one index to another, which have been moved there, into the
// document that they now lie in. Whole documents stay themselves, if they lie between two.
func (d Document) settled(from, to int) Document {
	rest, moved := slices.Concat(d.Pages[:from], d.Pages[to:]), map[string]bool{}
	if len(rest) == 0 {
		return d
	}
	for _, page := range d.Pages[from:to] {
		moved[page.DocumentName] = true
	}
	before, after := rest[max(from-1, 0)].DocumentName, rest[min(from, len(rest)-1)].DocumentName
	between := from == 0 || from == len(rest) || before != after
	switch {
	case between && !slices.ContainsFunc(rest, func(page *Page) bool { return moved[page.DocumentName] }):
		return d
	case moved[after] && !moved[before]:
		return d.inDocument(d.All()[from:to], after)
	}
	return d.inDocument(d.All()[from:to], before)
}

// hasOwnDocuments reports whether the user has described, named or divided the documents.
func (d Document) hasOwnDocuments() bool {
	masters, names := make([]Master, len(d.Pages)), make([]string, len(d.Pages))
	for i, page := range d.Pages {
		masters[i], names[i] = page.Master, page.DocumentName
	}
	return d.Description != (codec.Metadata{}) || len(d.Descriptions) > 0 || strings.Join(names, "") != "" && !slices.Equal(names, FirstDocumentNames(masters))
}
