package session

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"inklift/app/project"
	"inklift/internal/atomicfile"
	"inklift/internal/pathname"
	"inklift/ui/internal/prefs"
)

const (
	// unnamedFolder holds the projects that the user has not given a place.
	// Nothing is ever written beside the masters unasked.
	unnamedFolder = "projects"

	// movedSuffix ends the name of a note that holds the path where an unnamed
	// project was saved.
	movedSuffix = ".moved"
)

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// projectFileFor returns the project file that has, or will have, the work on these scans.
func projectFileFor(paths []string) (string, error) {
	folder, err := prefs.Folder(unnamedFolder)
	if err != nil {
		return "", err
	}
	var absolute []string
	for _, path := range paths {
		absolute = append(absolute, pathname.Absolute(path))
	}
	slices.SortFunc(absolute, pathname.Compare)
	sum := sha256.Sum256([]byte(strings.Join(absolute, "\x00")))
	unnamed := filepath.Join(folder, fmt.Sprintf("%x%s", sum[:10], project.Extension))
	if exists(unnamed) {
		return unnamed, nil
	}
	if moved, err := os.ReadFile(unnamed + movedSuffix); err == nil && exists(string(moved)) {
		return string(moved), nil
	}
	// A folder that was moved or handed on brings its project along.
	entries, _ := os.ReadDir(absolute[0]) // a file has none
	entries = slices.DeleteFunc(entries, func(e os.DirEntry) bool { return !isProject(e.Name()) || strings.HasPrefix(e.Name(), ".") })
	if len(paths) == 1 && len(entries) == 1 {
		return filepath.Join(absolute[0], entries[0].Name()), nil
	}
	return unnamed, nil
}

func isUnnamed(path string) bool {
	folder, err := prefs.Folder(unnamedFolder)
	return err == nil && filepath.Dir(path) == folder
}

// leaveForwardingNote replaces an unnamed project with a note of where it
// went, so that opening its scans again finds it.
func leaveForwardingNote(unnamed, named string) {
	if isUnnamed(unnamed) && atomicfile.Write(unnamed+movedSuffix, []byte(named)) == nil {
		_ = os.Remove(unnamed) // the named project is safe either way
	}
}
