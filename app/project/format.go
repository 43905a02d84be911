package project

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"inklift/app/recipe"
	"inklift/internal/jsonfile"
	"inklift/internal/version"
	"inklift/processing/codec"
	"inklift/processing/geometry"
	"inklift/processing/raster"
)

// A new version needs a fixture in testdata, and a migration from each older one.
var header = jsonfile.Header{Format: "inklift-project", Version: 3}

// highestDPI is above what any master states.
const highestDPI = 1e6

type storedProject struct {
	jsonfile.Header
	Software string         `json:"software"` // the release that wrote the pages' notes
	Settings *recipe.Recipe `json:"settings"`
	Export   ExportChoices  `json:"export,omitzero"`
	Current  int            `json:"current,omitempty"`
	Pages    []storedPage   `json:"pages"`
	Removed  []storedPath   `json:"removed,omitempty"`

	RemovedStamps []Stamp `json:"removed_stamps,omitempty"` // in the order of Removed
	PlaceOffered  bool    `json:"place_offered,omitempty"`
	ID            string  `json:"id,omitempty"`

	Description  codec.Metadata            `json:"description,omitzero"`
	Descriptions map[string]codec.Metadata `json:"documents,omitempty"`
}

type storedPage struct {
	Path        storedPath        `json:"path"`
	Page        int               `json:"page,omitempty"` // from 1; left out for a file of one page
	Of          int               `json:"of,omitempty"`
	Document    string            `json:"document,omitempty"`
	Side        geometry.Side     `json:"side,omitempty"`
	Gutter      geometry.Gutter   `json:"gutter,omitzero"`
	RightToLeft bool              `json:"right_to_left,omitempty"`
	Resolution  raster.Resolution `json:"resolution,omitzero"`
	Stamp       Stamp             `json:"stamp"`
	Own         []string          `json:"own,omitempty"`
	Settings    *recipe.Recipe    `json:"settings,omitempty"`
	Checked     bool              `json:"checked,omitempty"`
	Notes
}

// partNames lists the names of recipe.Parts, lowest bit first.
var partNames = []string{"look", "layout", "resolution", "corrections"}

func (c ExportChoices) withPaths(change func(string) string) ExportChoices {
	for _, path := range []*string{&c.Out, &c.Folder} {
		if *path != "" {
			*path = change(*path)
		}
	}
	return c
}

func (p *Project) stored(folder string) storedProject {
	out := storedProject{Header: header, Software: version.Software, Settings: &p.Document.Settings, Current: p.Current, PlaceOffered: p.PlaceOffered}
	out.Export = p.Export.withPaths(func(path string) string { return string(relative(folder, path)) })
	out.ID, out.Description, out.Descriptions = p.ID, p.Document.Description, p.Document.inUse(p.Document.Descriptions)
	unused := maps.Clone(p.Stamps)
	for _, page := range p.Document.Pages {
		master := page.Master
		delete(unused, master.Path)
		stored := storedPage{
			Path: p.storePath(folder, master.Path), Resolution: master.Resolution, Stamp: p.Stamps[master.Path],
			Document: page.DocumentName, Side: page.Side, Gutter: page.Gutter, RightToLeft: page.RightToLeft, Checked: page.Checked, Notes: p.Notes[page.ID],
		}
		if master.Count > 1 {
			stored.Page, stored.Of = master.Index+1, master.Count
		}
		for bit, name := range partNames {
			if page.Own&(1<<bit) != 0 {
				stored.Own, stored.Settings = append(stored.Own, name), &page.Settings
			}
		}
		out.Pages = append(out.Pages, stored)
	}
	for _, path := range slices.Sorted(maps.Keys(unused)) {
		out.Removed, out.RemovedStamps = append(out.Removed, p.storePath(folder, path)), append(out.RemovedStamps, unused[path])
	}
	return out
}

// Load reads a project without locking it, for those who will not write to it.
func Load(path string) (*Project, error) {
	var in storedProject
	if err := jsonfile.Read(path, header, &in); err != nil {
		return nil, err
	}
	p, err := in.project(filepath.Dir(locate(path)))
	if err != nil {
		return nil, fmt.Errorf("%s is damaged: %w; mend it or restore it from a backup", path, err)
	}
	if p.ID = in.ID; p.ID == "" {
		p.ID = idByPlace(path, p.Document)
	}
	return p, nil
}

func (in *storedProject) project(folder string) (*Project, error) {
	if in.Settings == nil || len(in.Pages) == 0 {
		return nil, errors.New(`it lacks "settings" or "pages"`)
	}
	p := New()
	p.Document.Settings = *in.Settings
	p.Export = in.Export.withPaths(func(path string) string {
		if storedPath(path).isForeign() { // the export dialog must not propose it
			return ""
		}
		return storedPath(path).from(folder)
	})
	p.Current = min(max(in.Current, 0), len(in.Pages)-1)
	p.PlaceOffered, p.Document.Description, p.Document.Descriptions = in.PlaceOffered, in.Description, in.Descriptions
	for i, path := range in.Removed {
		var stamp Stamp
		if len(in.RemovedStamps) == len(in.Removed) { // else somebody has edited the list
			stamp = in.RemovedStamps[i]
		}
		p.Stamps[p.readPath(folder, path)] = stamp
	}
	for _, stored := range in.Pages {
		p.lastID++
		page, err := stored.page(p.readPath(folder, stored.Path))
		if err != nil {
			return nil, fmt.Errorf("page %d %w", p.lastID, err)
		}
		page.ID = p.lastID
		p.Document.Pages = append(p.Document.Pages, page)
		p.Stamps[page.Master.Path], p.Notes[page.ID] = stored.Stamp, stored.Notes
	}
	if p.migrate(in.Version); in.Version < header.Version || in.Software != version.Software {
		p.upgradeNotes()
	}
	return p, nil
}

// migrate brings the settings of a file of that version up to date, and with them the
// fingerprints in the notes.
func (p *Project) migrate(version int) {
	var old []string
	for i := 0; i < len(p.Document.Pages) && version < header.Version; i++ {
		old = append(old, p.Document.Recipe(i).FingerprintIn(version))
	}
	p.Document.Settings = p.Document.Settings.Migrated(version)
	for _, page := range p.Document.Pages {
		page.Settings = page.Settings.Migrated(version)
	}
	for i, then := range old {
		id, now := p.Document.Pages[i].ID, p.Document.Recipe(i).Fingerprint()
		notes := p.Notes[id]
		for _, fingerprint := range []*string{&notes.ExportedAs, &notes.MeasuredAs, &notes.DigestAs, &notes.Earlier.As} {
			if *fingerprint == then {
				*fingerprint = now
			}
		}
		p.Notes[id] = notes
	}
}

func (in storedPage) page(path string) (*Page, error) {
	page := &Page{DocumentName: in.Document, Side: in.Side, Gutter: in.Gutter, RightToLeft: in.RightToLeft, Checked: in.Checked, Master: Master{
		Path: path, Index: max(in.Page, 1) - 1, Count: max(in.Of, 1), Resolution: in.Resolution,
	}}
	switch {
	case in.Path == "":
		return nil, errors.New(`has no "path"`)
	case in.Page < 0 || page.Master.Index >= page.Master.Count:
		return nil, fmt.Errorf("claims to be page %d of %d", in.Page, in.Of)
	case in.Side != geometry.Whole && in.Side != geometry.Left && in.Side != geometry.Right:
		return nil, fmt.Errorf(`is on the side %q, which is neither "left" nor "right"`, in.Side)
	case (in.Side != geometry.Whole) != in.Gutter.Known():
		return nil, errors.New(`needs both "side" and "gutter", or neither`)
	case !in.Resolution.Known() && in.Resolution != raster.Resolution{} || max(in.Resolution.X, in.Resolution.Y) > highestDPI:
		return nil, fmt.Errorf("cannot have %g × %g dpi", in.Resolution.X, in.Resolution.Y)
	case (len(in.Own) > 0) != (in.Settings != nil):
		return nil, errors.New(`needs both "own" and "settings", or neither`)
	}
	for _, name := range in.Own {
		bit := slices.Index(partNames, name)
		if bit < 0 {
			return nil, fmt.Errorf("owns %q, which is not one of %v", name, partNames)
		}
		page.Own, page.Settings = page.Own|1<<bit, *in.Settings
	}
	return page, nil
}
