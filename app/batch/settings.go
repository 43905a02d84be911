package batch

import (
	"context"
	"encoding/json"
	"fmt"

	"inklift/app/recipe"
	"inklift/internal/atomicfile"
	"inklift/internal/jsonfile"
	"inklift/processing/codec"
	"inklift/processing/geometry"
)

// Settings is a settings file, a sidecar or an export, read in order to repeat it.
type Settings struct {
	Recipe recipe.Recipe // for any page that it does not list

	Grey, Uncompressed bool
	DPI                float64
	Artist             string
	JBIG2              bool
	Quality            int
	OCR                string

	pages   map[origin][]recipe.Recipe // of a master or of its sides, under each of its aliases
	details map[origin]details         // by a page's checksum and number
	sums    checksums
}

// details are what a repeated export takes over only for the very same page.
type details struct {
	Project     string         `json:"project"`
	Description codec.Metadata `json:"description"`
}

type storedSettings struct {
	jsonfile.Header
	details
	Source   origin         `json:"source"`
	Output   form           `json:"output"`
	Settings *recipe.Recipe `json:"settings"`
	Pages    []struct {
		details
		Source   origin          `json:"source"`
		Gutter   geometry.Gutter `json:"gutter"`
		Settings *recipe.Recipe  `json:"settings"`
	} `json:"pages"`
}

// LoadSettings reads a settings file, or the records in a file that was exported.
func LoadSettings(path string) (*Settings, error) {
	var stored storedSettings
	if err := readSettings(path, &stored); err != nil {
		return nil, err
	}
	if stored.Settings == nil {
		return nil, fmt.Errorf(`%s holds no "settings"; choose a file that Inklift saved`, path)
	}
	s := &Settings{
		Recipe: stored.Settings.Migrated(stored.Version), DPI: stored.Output.DPI,
		Grey: stored.Output.Grey, Uncompressed: stored.Output.Uncompressed, Artist: stored.Output.Artist,
		JBIG2: stored.Output.JBIG2, Quality: stored.Output.Quality, OCR: stored.Output.OCR,
		pages: map[origin][]recipe.Recipe{}, details: map[origin]details{},
	}
	if stored.details != (details{}) {
		s.details[stored.Source.content()] = stored.details
	}
	for i, page := range stored.Pages {
		if page.Settings == nil {
			return nil, fmt.Errorf(`%s holds no "settings" for its page %d; mend it or restore the file from a backup`, path, i+1)
		}
		own, side := page.Settings.Migrated(stored.Version), page.Source.Side
		if side != geometry.Whole && (side != geometry.Left && side != geometry.Right || !page.Gutter.Known()) {
			return nil, fmt.Errorf(`%s is damaged: its page %d needs the side "left" or "right", and a gutter; mend it or restore the file from a backup`, path, i+1)
		}
		page.Source.Side, s.details[page.Source.content()] = geometry.Whole, page.details
		for _, alias := range page.Source.aliases() {
			s.pages[alias] = withSide(s.pages[alias], own, side, page.Gutter)
		}
	}
	return s, nil
}

// SaveSettings writes a settings file with a seal, by which CheckSettings knows it.
func SaveSettings(path string, r recipe.Recipe) error {
	text, err := sealedJSON(json.RawMessage(r.Text()))
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return atomicfile.Write(path, text)
}

// CheckSettings refuses a path that holds any file but one that is as SaveSettings wrote it.
func CheckSettings(path string) error {
	text, doubt := readSmall(path), notOurs
	var stored record
	if jsonfile.Decode(text, settingsHeader, &stored) == nil && stored.Software == "" { // else it is a sidecar
		doubt = doubtOf(text, jsonEnding)
	}
	if doubt != "" && occupied(path) {
		return Conflict{Path: path, Why: doubt}
	}
	return nil
}

func readSettings(path string, into *storedSettings) error {
	if _, exported := codec.FormatOf(path); !exported {
		return jsonfile.Read(path, settingsHeader, into)
	}
	lines, err := codec.ReadRecords(path)
	if err != nil {
		return err
	}
	if len(parseRecords(lines, recipe.FileFormat)) == 0 {
		return fmt.Errorf("%s holds no settings; choose a settings file, or a file that Inklift exported", path)
	}
	text, err := sidecarOf(lines)
	if err == nil {
		err = jsonfile.Decode(text, settingsHeader, into)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// aliases returns the ways to recognise a page, the surest first. They let a
// master be moved or renamed, and the last one lets it be scanned again.
func (o origin) aliases() []origin {
	return []origin{o, {Name: o.Name, SHA256: o.SHA256, Page: o.Page}, o.content(), {Name: o.Name, Folder: o.Folder, Page: o.Page}}
}

func (o origin) content() origin { return origin{SHA256: o.SHA256, Page: o.Page} }

// withSide returns a master's listed pages with one more. That takes the place of
// any but its facing page.
func withSide(listed []recipe.Recipe, own recipe.Recipe, side geometry.Side, gutter geometry.Gutter) []recipe.Recipe {
	if side == geometry.Whole {
		return []recipe.Recipe{own}
	}
	asked := own
	own.Side, own.Gutter = side, gutter
	if len(listed) != 1 || listed[0].Side != side.Other() {
		return []recipe.Recipe{own}
	}
	facing := listed[0]
	if facing.Side = side; facing.Equal(own) && asked.Values.Int(geometry.Split) != geometry.SplitOff {
		return []recipe.Recipe{asked} // the same split again gives both
	}
	return []recipe.Recipe{listed[0], own}
}

// For returns the recipe for a page of a master: its own, if the file lists that
// page. Of a spread that it lists, that is the first side's, for the whole master.
func (s *Settings) For(ctx context.Context, path string, index int) recipe.Recipe {
	r := s.Pages(ctx, path, index)[0].Recipe
	r.Side = geometry.Whole
	return r
}

// Pages is For with a page for each listed side of a spread, if the sides differ. A file that has
// only the name of a listed master may be any scan, and so gets none of its corrections.
func (s *Settings) Pages(ctx context.Context, path string, index int) []Page {
	page := Page{Path: path, Index: index, Recipe: s.Recipe}
	if len(s.details) == 0 {
		return []Page{page}
	}
	source := originOf(path, index, geometry.Whole)
	source.SHA256 = s.sums.of(ctx, path)
	own := s.details[source.content()]
	page.Project, page.Description = own.Project, own.Description
	for _, alias := range source.aliases() {
		var pages []Page
		for _, own := range s.pages[alias] {
			if alias.SHA256 == "" && len(own.Zones)+len(own.Strokes) > 0 {
				page.Note = "The settings file lists another scan of this name. Its zones and brush strokes were not used."
			}
			if page.Recipe = own; alias.SHA256 == "" {
				page.Recipe = own.Take(recipe.Default(), recipe.Corrections)
			}
			pages = append(pages, page)
		}
		if pages != nil {
			return pages
		}
	}
	return []Page{page}
}
