package recipe

import (
	"errors"
	"fmt"

	"inklift/internal/jsonfile"
)

// The name and current version of the settings file format.
const (
	FileFormat  = "inklift-settings"
	FileVersion = 1
)

var header = jsonfile.Header{Format: FileFormat, Version: FileVersion}

// file may hold more keys: the record of an export is a settings file too.
type file struct {
	jsonfile.Header
	Settings *Recipe `json:"settings"`
}

// Load reads a settings file.
func Load(path string) (Recipe, error) {
	var in file
	if err := jsonfile.Read(path, header, &in); err != nil {
		return Recipe{}, err
	}
	r, err := in.recipe()
	if err != nil {
		return r, fmt.Errorf("%s: %w", path, err)
	}
	return r, nil
}

// Save writes a settings file, atomically.
func (r Recipe) Save(path string) error { return jsonfile.Write(path, file{header, &r}) }

// Text returns the content of a settings file, for the clipboard.
func (r Recipe) Text() string {
	data, _ := jsonfile.Encode(file{header, &r}) // valid values always encode
	return string(data)
}

// Parse reads what Text wrote.
func Parse(text string) (Recipe, error) {
	var in file
	if err := jsonfile.Decode([]byte(text), header, &in); err != nil {
		return Recipe{}, err
	}
	return in.recipe()
}

func (f file) recipe() (Recipe, error) {
	if f.Settings == nil {
		return Recipe{}, errors.New(`it holds no "settings"; choose a file that Inklift saved`)
	}
	return *f.Settings, nil
}
