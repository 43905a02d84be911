package project

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"inklift/internal/pathname"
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
