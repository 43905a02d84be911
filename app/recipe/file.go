package recipe

import (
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
	if in.Settings == nil {
		return Recipe{}, fmt.Errorf(`%s holds no "settings"; choose a file that Inklift saved`, path)
	}
	return *in.Settings, nil
}

// Save writes a settings file, atomically.
func (r Recipe) Save(path string) error { return jsonfile.Write(path, file{header, &r}) }
