package project

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestAMasterIsRecognisedOnlyOnEvidence(t *testing.T) {
	content := strings.Repeat("m", 50_000)
	lookalike := content[:9000] + "!" + content[9001:] // differs between the sample's pieces
	for name, c := range map[string]struct {
		sample, checksum, newDate bool
		files                     []string
		want                      string // the index of the file, or nothing
	}{
		"by checksum":                  {sample: true, checksum: true, newDate: true, files: []string{lookalike, content}, want: "1"},
		"by checksum, from version 1":  {checksum: true, files: []string{lookalike, content}, want: "1"},
		"not against its checksum":     {sample: true, checksum: true, files: []string{lookalike}},
		"by sample, before a checksum": {sample: true, newDate: true, files: []string{strings.ToUpper(content), content}, want: "1"},
		"not if two samples fit":       {sample: true, files: []string{lookalike, content}},
		"by its date":                  {files: []string{content}, want: "0"},
		"not by its size alone":        {newDate: true, files: []string{content}},
	} {
		folder := t.TempDir()
		old := write(t, filepath.Join(folder, "old"), content)
		stamp, _ := stampOf(old)
		if c.sample {
			stamp = stamp.sampled(old)
		}
		if c.checksum {
			stamp = stamp.Hashed(t.Context(), old)
		}
		p, date := New(), stamp.Modified
		p.Document = p.Add([]Source{{Path: old, Stamp: stamp, Pages: sourcesOf("a")[0].Pages}})
		if c.newDate {
			date = date.Add(time.Hour)
		}
		var files []string
		for i, text := range c.files {
			files = append(files, write(t, filepath.Join(folder, string(rune('0'+i))), text))
			if err := os.Chtimes(files[i], date, date); err != nil {
				t.Fatal(err)
			}
		}
		if err := os.Remove(old); err != nil {
			t.Fatal(err)
		}
		moves, err := p.Recognise(t.Context(), p.Lost(t.Context()), files, func(int, int) {})
		if got := strings.TrimPrefix(moves[old].Path, folder+string(filepath.Separator)); got != c.want || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestWhatVersion1RemovedFollowsTheFolderByName(t *testing.T) {
	_, p := claim(t, plant(t))
	moved, moves := t.TempDir(), Moves{}
	for path := range p.Document.Paths() {
		moves[path] = Move{filepath.Join(moved, filepath.Base(path)), p.Stamps[path]}
	}
	p.Follow(moves)
	if _, known := p.Stamps[filepath.Join(moved, "cover.tif")]; !known || len(p.Stamps) != 4 {
		t.Errorf("got %v", p.Stamps)
	}
}
