// Package prefs remembers what belongs to the user and not to a project: recent
// projects and the window's layout. It also says where Inklift keeps its own files.
package prefs

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"inklift/internal/jsonfile"
)

const recentKept = 10

var header = jsonfile.Header{Format: "inklift-preferences", Version: 1}

// Prefs is the content of the preferences file.
type Prefs struct {
	jsonfile.Header
	Recent      []Recent `json:"recent,omitempty"`
	Interrupted bool     `json:"interrupted,omitempty"` // the first of Recent was not closed

	Width     float32  `json:"width,omitempty"`
	Height    float32  `json:"height,omitempty"`
	Theme     string   `json:"theme,omitempty"` // "light", "dark", or empty for the system's
	View      string   `json:"view,omitempty"`  // how the panes are arranged; empty or unknown for the first start's way
	HideStrip bool     `json:"hide_strip,omitempty"`
	AllStages bool     `json:"all_stages,omitempty"`
	Sections  []string `json:"open_sections,omitempty"`

	unreadable bool
}

// Recent is a project that was open lately.
type Recent struct {
	Name string `json:"name"`
	Path string `json:"path"`
}

// Folder returns a folder for Inklift's own files, and makes it if need be.
func Folder(name string) (string, error) {
	config, err := os.UserConfigDir()
	if err != nil {
		config = os.TempDir()
	}
	folder := filepath.Join(config, "inklift", name)
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return "", fmt.Errorf("Inklift cannot keep its own files: %w; make that folder writable", err) //nolint:staticcheck // a name
	}
	return folder, nil
}

func path() (string, error) {
	folder, err := Folder("")
	return filepath.Join(folder, "preferences.json"), err
}

// Load returns the preferences. If their file is damaged or newer, it returns
// the defaults with the cause, and Save then leaves that file alone.
func Load() (*Prefs, error) {
	p := &Prefs{}
	file, err := path()
	if err == nil {
		err = jsonfile.Read(file, header, p)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return &Prefs{unreadable: true}, err
	}
	return p, nil
}

// Save writes the preferences.
func (p *Prefs) Save() error {
	file, err := path()
	if err != nil || p.unreadable {
		return err
	}
	p.Header = header
	return jsonfile.Write(file, p)
}

// Opened puts a project first among the recent ones, and drops those that are gone.
func (p *Prefs) Opened(project Recent) {
	others := slices.DeleteFunc(p.Recent, func(other Recent) bool {
		_, err := os.Stat(other.Path)
		return other.Path == project.Path || errors.Is(err, fs.ErrNotExist)
	})
	p.Recent = append([]Recent{project}, others[:min(len(others), recentKept-1)]...)
	p.Interrupted = true
}
