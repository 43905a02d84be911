package preset

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"inklift/app/recipe"
	"inklift/internal/jsonfile"
)

const (
	extension   = ".json"
	longestStem = 40
)

var header = jsonfile.Header{Format: recipe.FileFormat, Version: recipe.FileVersion}

// file is a settings file with a name, so it can be passed to --settings. One
// that was copied into the folder has none, and goes by its file name.
type file struct {
	jsonfile.Header
	Name     string         `json:"name"`
	Settings *recipe.Recipe `json:"settings"`
}

// saved is a preset and the file that holds it.
type saved struct {
	Preset
	path string
}

// Own returns the user's presets in the order of their names. If some files
// cannot be read, it returns the others together with an error that names those.
func Own() ([]Preset, error) {
	found, err := readAll()
	var presets []Preset
	for _, s := range found {
		if !slices.ContainsFunc(presets, named(s.Name)) {
			presets = append(presets, s.Preset)
		}
	}
	return presets, err
}

// Save stores the look of r, replacing the user's preset of that name. Layout,
// resolution and corrections belong to one page, and are left out.
func Save(name string, r recipe.Recipe) error {
	name = strings.Join(strings.Fields(name), " ")
	if fold(name) == "" {
		return errors.New("a preset needs a name: type a word or two that say what it is for")
	}
	if slices.ContainsFunc(builtin, named(name)) {
		return fmt.Errorf("%q is a built-in preset: choose another name", name)
	}
	dir, err := folder()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return fmt.Errorf("the preset cannot be saved: %w; check that you may write to %s", err, dir)
	}
	path := filepath.Join(dir, fileName(name))
	if existing := pathsOf(name); existing != nil {
		path = existing[0]
	}
	return jsonfile.Write(path, file{header, name, new(portable(r))})
}

// Delete removes one of the user's presets.
func Delete(name string) error {
	paths := pathsOf(name)
	switch {
	case paths == nil && slices.ContainsFunc(builtin, named(name)):
		return fmt.Errorf("%q is a built-in preset: only your own can be deleted", name)
	case paths == nil:
		return fmt.Errorf("you have no preset %q: it may have been deleted already", name)
	}
	for _, path := range paths {
		if err := os.Remove(path); err != nil {
			return fmt.Errorf("the preset %q cannot be deleted: %w; check your permissions", name, err)
		}
	}
	return nil
}

func portable(r recipe.Recipe) recipe.Recipe { return r.Portable().Only(recipe.Look) }

func folder() (string, error) {
	config, err := os.UserConfigDir()
	if err != nil {
		return "", fmt.Errorf("there is no folder for presets: %w; use a settings file instead", err)
	}
	return filepath.Join(config, "inklift", "presets"), nil
}

// fileName is valid on every system, whatever the name: the digest tells apart
// the names whose plain letters are the same.
func fileName(name string) string {
	key := fold(name)
	stem := strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || '0' <= r && r <= '9' {
			return r
		}
		return -1
	}, key)
	digest := sha256.Sum256([]byte(key))
	return fmt.Sprintf("%s-%x%s", cmp.Or(stem[:min(len(stem), longestStem)], "preset"), digest[:6], extension)
}

func pathsOf(name string) []string {
	found, _ := readAll() // a damaged file has no name to match
	var paths []string
	for _, s := range found {
		if named(name)(s.Preset) {
			paths = append(paths, s.path)
		}
	}
	return paths
}

func readAll() ([]saved, error) {
	dir, err := folder()
	if err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("your presets cannot be listed: %w; check the folder and your permissions", err)
	}
	var found []saved
	var faults []error
	for _, entry := range entries {
		stem, isSettings := strings.CutSuffix(entry.Name(), extension)
		if !isSettings || entry.IsDir() || strings.HasPrefix(entry.Name(), ".") {
			continue
		}
		var in file
		path := filepath.Join(dir, entry.Name())
		switch err := jsonfile.Read(path, header, &in); {
		case err != nil:
			faults = append(faults, err)
		case in.Settings == nil:
			faults = append(faults, fmt.Errorf(`%s holds no "settings"; delete it and save the preset again`, path))
		default:
			r := portable(in.Settings.Migrated(in.Version))
			found = append(found, saved{Preset{cmp.Or(in.Name, stem), r.Describe(), r}, path})
		}
	}
	slices.SortStableFunc(found, func(a, b saved) int { return cmp.Compare(fold(a.Name), fold(b.Name)) })
	return found, errors.Join(faults...)
}
