package recipe

import (
	"errors"

	"inklift/internal/jsonfile"
)

// The name and current version of the settings file format.
const (
	FileFormat  = "inklift-settings"
	FileVersion = 3
)

var header = jsonfile.Header{Format: FileFormat, Version: FileVersion}

// file may hold more keys: the record of an export is a settings file too.
type file struct {
	jsonfile.Header
	Settings *Recipe `json:"settings"`
}

// Save writes a settings file, atomically.
func (r Recipe) Save(path string) error { return jsonfile.Write(path, file{header, &r}) }

// Text returns the content of a settings file, for the clipboard.
func (r Recipe) Text() string {
	data, _ := jsonfile.Encode(file{header, &r}) // valid values always encode
	return string(data)
}

// Parse reads the content of a settings file.
func Parse(text string) (Recipe, error) {
	var in file
	if err := jsonfile.Decode([]byte(text), header, &in); err != nil {
		return Recipe{}, err
	}
	if in.Settings == nil {
		return Recipe{}, errors.New(`it holds no "settings"; choose a file that Inklift saved`)
	}
	return in.Settings.Migrated(in.Version), nil
}
