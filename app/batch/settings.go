package batch

import (
	"context"
	"fmt"

	"inklift/app/project"
	"inklift/app/recipe"
	"inklift/internal/jsonfile"
	"inklift/processing/codec"
)

// Settings is a settings file, a sidecar or an export, read in order to repeat it.
type Settings struct {
	Recipe recipe.Recipe // for any page that it does not list

	Grey, Uncompressed bool
	Artist             string

	pages map[origin]recipe.Recipe // under each of a page's aliases
	sums  map[string]string        // of the masters asked about, by path
}

type storedSettings struct {
	Output   form           `json:"output"`
	Settings *recipe.Recipe `json:"settings"`
	Pages    []struct {
		Source   origin         `json:"source"`
		Settings *recipe.Recipe `json:"settings"`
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
		Recipe: *stored.Settings, Grey: stored.Output.Grey, Uncompressed: stored.Output.Uncompressed, Artist: stored.Output.Artist,
		pages: map[origin]recipe.Recipe{}, sums: map[string]string{},
	}
	for i, page := range stored.Pages {
		if page.Settings == nil {
			return nil, fmt.Errorf(`%s holds no "settings" for its page %d; mend it or restore the file from a backup`, path, i+1)
		}
		for _, alias := range page.Source.aliases() {
			s.pages[alias] = *page.Settings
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

// For returns the recipe for a page of a master: its own, if the file lists that page.
func (s *Settings) For(ctx context.Context, path string, index int) recipe.Recipe {
	if len(s.pages) == 0 {
		return s.Recipe
	}
	if _, known := s.sums[path]; !known {
		s.sums[path] = project.Stamp{}.Hashed(ctx, path).SHA256
	}
	source := originOf(path, index)
	source.SHA256 = s.sums[path]
	for _, alias := range source.aliases() {
		if own, listed := s.pages[alias]; listed {
			return own
		}
	}
	return s.Recipe
}
