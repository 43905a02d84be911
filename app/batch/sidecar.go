package batch

import (
	"bytes"
	"encoding/json"
	"slices"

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
		return sealedJSON(json.RawMessage(lines[0]))
	}
	records := parseRecords(lines, recipe.FileFormat)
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
	return sealedJSON(book)
}

// readSidecar looks at the place of an output's sidecar.
func readSidecar(output string) existing {
	old := existing{Snapshot: atomicfile.Look(output + sidecarExtension), doubt: notOurs}
	if !old.Occupied() {
		return old
	}
	text := readSmall(old.Path)
	var stored struct {
		record
		Pages []record `json:"pages"`
	}
	if jsonfile.Decode(text, settingsHeader, &stored) != nil || stored.Software == "" {
		return old
	}
	if old.records = stored.Pages; len(old.records) == 0 {
		old.records = []record{stored.record}
	}
	if old.doubt = doubtOf(text, jsonEnding); old.doubt == "" {
		old.sha256 = checksum(text)
	}
	return old
}
