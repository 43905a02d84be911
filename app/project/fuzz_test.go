package project

import (
	"os"
	"testing"

	"inklift/internal/jsonfile"
)

// Whatever opens can be worked on, saved and opened again with the same pages.
func FuzzLoad(f *testing.F) {
	for _, name := range []string{"v1", "v2"} {
		data, err := os.ReadFile("testdata/" + name + ".inklift")
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
	}
	folder := f.TempDir()
	load := func(data []byte) (*Project, error) {
		var in storedProject
		if err := jsonfile.Decode(data, header, &in); err != nil {
			return nil, err
		}
		return in.project(folder)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := load(data)
		if err != nil {
			return
		}
		p.Document.Join(p.Document.All())
		saved, err := jsonfile.Encode(p.stored(folder))
		if err != nil {
			t.Fatal(err)
		}
		again, err := load(saved)
		if err != nil {
			t.Fatalf("%v in\n%s", err, saved)
		}
		for i := range p.Document.Pages {
			if !again.Document.Recipe(i).Equal(p.Document.Recipe(i)) || again.Change(i) != p.Change(i) {
				t.Fatalf("page %d changed in\n%s", i+1, saved)
			}
		}
	})
}
