package project

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"inklift/app/recipe"
	"inklift/processing/codec"
	"inklift/processing/geometry"
)

// Extension ends the name of a project file.
const Extension = ".inklift"

// Project is a document and the facts about it that undo leaves alone.
type Project struct {
	// ID goes into the project's exports, so that it knows them when their masters have left it.
	ID string

	Document Document
	Current  int // index of the page in view

	Stamps map[string]Stamp // by path; also of masters whose pages were removed
	Notes  map[int]Notes    // by page ID
	Export ExportChoices

	PlaceOffered bool // the user has been asked whether to keep it with the scans

	lastID   int
	verbatim map[place]storedPath // see readPath; it never changes after loading
}

// ExportChoices are the answers last given to the export dialog.
type ExportChoices struct {
	Out          string       `json:"out,omitempty"`    // the last file or folder written
	Folder       string       `json:"folder,omitempty"` // where whole folders go
	Format       codec.Format `json:"format,omitempty"`
	OneFile      bool         `json:"one_file,omitempty"`
	Grey         bool         `json:"grey,omitempty"`
	Uncompressed bool         `json:"uncompressed,omitempty"`
	Sidecar      bool         `json:"sidecar,omitempty"`
	Artist       string       `json:"artist,omitempty"`

	// As in batch.Options.
	PerDocument bool    `json:"per_document,omitempty"`
	Name        string  `json:"name,omitempty"`
	DPI         float64 `json:"dpi,omitempty"`
	JBIG2       bool    `json:"jbig2,omitempty"`
	Quality     int     `json:"quality,omitempty"`
	Manifest    bool    `json:"manifest,omitempty"`
	OCR         string  `json:"ocr,omitempty"`
	Text        string  `json:"text,omitempty"` // the formats, parted by spaces
}

// New returns a project without pages.
func New() *Project {
	return &Project{ID: NewID(), Document: Document{Settings: recipe.Default()}, Stamps: map[string]Stamp{}, Notes: map[int]Notes{}}
}

// Snapshot returns a copy that another goroutine may read while p changes.
func (p *Project) Snapshot() *Project {
	snapshot := *p
	snapshot.Stamps, snapshot.Notes = maps.Clone(p.Stamps), maps.Clone(p.Notes)
	return &snapshot
}

// Source is a master's file as it is now.
type Source struct {
	Path  string
	Stamp Stamp
	Pages []codec.Header
	Err   error // why it cannot be read; it then counts as one page, so that reports name it
}

// Inspect reads the headers of the files, and calls progress before each.
func Inspect(ctx context.Context, paths []string, progress func(done, total int)) ([]Source, error) {
	sources := make([]Source, len(paths))
	for i, path := range paths {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		progress(i, len(paths))
		source := Source{Path: path, Pages: []codec.Header{{}}}
		source.Stamp, _ = stampOf(path) // Open names the cause
		var file *codec.File
		if file, source.Err = codec.Open(path); source.Err == nil {
			source.Pages = file.Pages()
			file.Close()
			source.Stamp = source.Stamp.sampled(path)
		}
		sources[i] = source
	}
	return sources, nil
}

func (s Source) master(index int) Master {
	return Master{Path: s.Path, Index: index, Count: len(s.Pages), Resolution: s.Pages[index].Resolution}
}

// Add returns the project's document with the pages of the sources that it
// lacks appended, and stamps their files.
func (p *Project) Add(sources []Source) Document {
	d := p.Document.WithPages(nil, nil)
	present := d.Paths()
	var added []Master
	for _, source := range sources {
		if present[source.Path] {
			continue
		}
		p.Stamps[source.Path] = source.Stamp
		for index := range source.Pages {
			p.lastID++
			d.Pages, added = append(d.Pages, &Page{ID: p.lastID, Master: source.master(index)}), append(added, source.master(index))
		}
	}
	for i, name := range p.Document.documentNames(added) {
		d.Pages[len(p.Document.Pages)+i].DocumentName = name
	}
	return d
}

// Relink returns the project's document with the pages of each old path taken
// from its new source instead. They keep their settings. Pages that the new source
// already had in the project make way for them, unless the user has worked on those.
func (p *Project) Relink(moves map[string]Source) (Document, error) {
	targets := map[string]bool{}
	for _, source := range moves {
		targets[source.Path] = true
	}
	var moved, doubles []int
	for i, page := range p.Document.Pages {
		source, moves := moves[page.Master.Path]
		switch {
		case !moves && targets[page.Master.Path] && page.hasWork():
			return Document{}, fmt.Errorf("%s is already page %d, with work of its own; remove whichever of the two pages you do not want", page.Master.Path, i+1)
		case !moves && targets[page.Master.Path]:
			doubles = append(doubles, i)
			continue
		case !moves:
			continue
		case source.Err != nil:
			return Document{}, source.Err
		case page.Master.Index >= len(source.Pages):
			return Document{}, fmt.Errorf("%s has no page %d; choose the file that holds all its pages, or remove that page first",
				source.Path, page.Master.Index+1)
		}
		moved = append(moved, i)
	}
	return p.Document.WithPages(moved, func(_ int, page *Page) {
		source := moves[page.Master.Path]
		before := page.Master.Resolution
		page.Master = source.master(page.Master.Index)
		page.Gutter = recipe.Recipe{Method: p.Document.Settings.Method, Gutter: page.Gutter}.For(before).For(page.Master.Resolution).Gutter
		p.Stamps[source.Path] = source.Stamp
		delete(p.Notes, page.ID)
	}).Without(doubles), nil
}

// HasWork reports whether the user has done anything that opening the same scans
// afresh would lose.
func (p *Project) HasWork() bool {
	d := p.Document
	return d.Settings.Differs(recipe.Default()) != 0 || slices.ContainsFunc(d.Pages, (*Page).hasWork) ||
		!slices.IsSortedFunc(d.Pages, comparePages) || len(d.Paths()) < len(p.Stamps) || p.Export.Out != "" || d.hasOwnDocuments()
}

func (p *Page) hasWork() bool { return p.Own != 0 || p.Checked || p.Side != geometry.Whole }

// Followers guesses where the other missing masters went, given that the one at
// from is now at to: they have most likely moved the same way.
func (d Document) Followers(from, to string) map[string]string {
	found := map[string]string{from: to}
	for _, page := range d.Pages {
		old := page.Master.Path
		relative, err := filepath.Rel(filepath.Dir(from), old)
		if _, seen := found[old]; seen || err != nil {
			continue
		}
		if guess := filepath.Join(filepath.Dir(to), relative); !exists(old) && exists(guess) {
			found[old] = guess
		}
	}
	return found
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
