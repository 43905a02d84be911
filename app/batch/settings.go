package batch

import (
	"context"
	"fmt"
	"slices"

	"inklift/app/project"
	"inklift/app/recipe"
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
	OCR                string

	pages map[origin][]recipe.Recipe // of a master or of its sides, under each of its aliases
	sums  map[string]string          // of the masters asked about, by path
}

type storedSettings struct {
	jsonfile.Header
	Output   form           `json:"output"`
	Settings *recipe.Recipe `json:"settings"`
	Pages    []struct {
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
		JBIG2: stored.Output.JBIG2, OCR: stored.Output.OCR,
		pages: map[origin][]recipe.Recipe{}, sums: map[string]string{},
	}
	for i, page := range stored.Pages {
		if page.Settings == nil {
			return nil, fmt.Errorf(`%s holds no "settings" for its page %d; mend it or restore the file from a backup`, path, i+1)
		}
		own, side := page.Settings.Migrated(stored.Version), page.Source.Side
		if side != geometry.Whole && (side != geometry.Left && side != geometry.Right || !page.Gutter.Known()) {
			return nil, fmt.Errorf(`%s is damaged: its page %d needs the side "left" or "right", and a gutter; mend it or restore the file from a backup`, path, i+1)
		}
		page.Source.Side = geometry.Whole
		for _, alias := range page.Source.aliases() {
			s.pages[alias] = withSide(s.pages[alias], own, side, page.Gutter)
		}
	}
	return s, nil
}

func readSettings(path string, into *storedSettings) error {
	if _, exported := codec.FormatOf(path); !exported {
		return jsonfile.Read(path, settingsHeader, into)
	}
	lines, err := codec.ReadRecords(path)
	if err != nil {
		return err
	}
	if len(parseRecords(lines)) == 0 {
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
// master be moved, renamed or scanned again.
func (o origin) aliases() []origin {
	return []origin{
		o,
		{Name: o.Name, SHA256: o.SHA256, Page: o.Page},
		{SHA256: o.SHA256, Page: o.Page},
		{Name: o.Name, Folder: o.Folder, Page: o.Page},
	}
}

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
	r := s.Pages(ctx, path, index)[0]
	r.Side = geometry.Whole
	return r
}

// Pages is For with a recipe for each listed side of a spread, if the sides differ.
func (s *Settings) Pages(ctx context.Context, path string, index int) []recipe.Recipe {
	if len(s.pages) == 0 {
		return []recipe.Recipe{s.Recipe}
	}
	if _, known := s.sums[path]; !known {
		s.sums[path] = project.Stamp{}.Hashed(ctx, path).SHA256
	}
	source := originOf(path, index)
	source.SHA256 = s.sums[path]
	for _, alias := range source.aliases() {
		if own, listed := s.pages[alias]; listed {
			return slices.Clone(own)
		}
	}
	return []recipe.Recipe{s.Recipe}
}
