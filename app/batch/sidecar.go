package batch

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strconv"

	"inklift/app/recipe"
	"inklift/internal/atomicfile"
	"inklift/internal/jsonfile"
	"inklift/internal/version"
	"inklift/processing/geometry"
)

// sidecarExtension follows the output's whole name, so a.tif and a.png each have their own.
const sidecarExtension = ".json"

// sidecarOf returns the records of a file's pages as a settings file.
func sidecarOf(lines [][]byte) ([]byte, error) {
	if len(lines) == 1 {
		return jsonfile.Encode(json.RawMessage(lines[0]))
	}
	records := parseRecords(lines)
	book := struct {
		jsonfile.Header
		Software string            `json:"software"`
		Output   form              `json:"output"`
		Settings any               `json:"settings"` // for pages that it does not list
		Pages    []json.RawMessage `json:"pages"`
	}{Header: records[0].Header, Software: version.Software, Output: records[0].Output, Settings: records[0].Settings}
	for _, line := range lines {
		book.Pages = append(book.Pages, line)
	}
	if slices.ContainsFunc(records, func(r record) bool { return !bytes.Equal(r.Settings, records[0].Settings) }) {
		var first recipe.Recipe
		if err := json.Unmarshal(records[0].Settings, &first); err != nil {
			return nil, err
		}
		portable := first.Migrated(records[0].Version).Portable()
		if !first.Gutter.Known() { // the split was automatic, and suits other pages too
			for _, s := range geometry.SplitSettings {
				portable = portable.Set(s, first.Value(s))
			}
		}
		book.Settings = portable
	}
	return jsonfile.Encode(book)
}

// foreignSidecar refuses a path that holds anything but a sidecar.
func foreignSidecar(path string) error {
	return Vacant(path, strconv.Quote(recipe.FileFormat), `"software"`)
}

// checkSidecar refuses a file in the way of a sidecar that was asked for.
func (r *run) checkSidecar(output string) error {
	if !r.Sidecar || r.Overwrite {
		return nil
	}
	return foreignSidecar(output + sidecarExtension)
}

// prepareSidecar returns the text to write beside an output, or nil for none.
// One of ours that is there already is kept true, whether asked for or not.
func (r *run) prepareSidecar(output string, lines [][]byte) ([]byte, error) {
	path := output + sidecarExtension
	ours := occupied(path) && foreignSidecar(path) == nil
	if refresh := ours && r.guardian.allows(path); !r.Sidecar && !refresh {
		return nil, nil
	}
	text, err := sidecarOf(lines)
	if err != nil {
		return nil, fmt.Errorf("cannot write %s: %w", path, err)
	}
	if ours { // and perhaps the very settings file of this run
		if old, _ := os.ReadFile(path); bytes.Equal(old, text) {
			return nil, nil
		}
	}
	return text, cmp.Or(r.guardian.check(path), r.checkSidecar(output))
}

func (r *run) keepSidecar(output string, lines [][]byte) error {
	text, err := r.prepareSidecar(output, lines)
	if err != nil || text == nil {
		return err
	}
	return atomicfile.Write(output+sidecarExtension, text)
}
