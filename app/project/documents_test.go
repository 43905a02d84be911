package project

import (
	"path/filepath"
	"strings"
	"testing"

	"inklift/processing/codec"
	"inklift/processing/geometry"
)

// letters returns a project of files below a folder "box". A PDF has two pages.
func letters(paths ...string) *Project {
	p := New()
	p.Document = p.Add(inBox(paths...))
	return p
}

func inBox(paths ...string) (sources []Source) {
	for _, path := range paths {
		path, _ = filepath.Abs(filepath.Join("box", path))
		sources = append(sources, Source{Path: path, Pages: make([]codec.Header, 1+strings.Count(path, ".pdf"))})
	}
	return sources
}

func expectDocuments(t *testing.T, what string, d Document, want string) {
	t.Helper()
	if got := strings.Join(d.DocumentNames(), ","); got != want {
		t.Errorf("%s: the pages are in %s, want %s", what, got, want)
	}
}

func TestEachFolderAndFileOfManyPagesIsADocumentAtFirst(t *testing.T) {
	p := letters("0.tif", "a/1.tif", "a/2.tif", "a.pdf", "v1/images/1.tif", "v2/images/1.tif")
	expectDocuments(t, "at first", p.Document, "box,a,a,a (2),a (2),v1/images,v2/images")
	if p.HasWork() {
		t.Error("that counts as work")
	}
}

func TestDocumentsAreStartedJoinedAndKeptThroughOtherChanges(t *testing.T) {
	p := letters("1.tif", "2.tif", "3.tif", "4.tif", "6.tif")
	name := func(i int, name string) {
		t.Helper()
		var err error
		if p.Document, err = p.Document.WithDocumentFrom(i, name); err != nil {
			t.Fatal(err)
		}
	}
	name(2, "B")
	name(0, "A")
	name(4, "C")
	d := p.Document
	for what, c := range map[string]struct {
		d    Document
		want string
	}{
		"named":                  {d, "A,A,B,B,C"},
		"joined":                 {d.WithDocumentJoined(2), "A,A,A,A,C"},
		"first page removed":     {d.Without([]int{2}), "A,A,B,C"},
		"a page moved into":      {d.Moved([]int{0}, 3), "A,B,B,B,C"},
		"a page moved to front":  {d.Moved([]int{3}, 2), "A,A,B,B,C"},
		"a whole one moved":      {d.Moved([]int{2, 3}, 0), "B,B,A,A,C"},
		"a whole one moved into": {d.Moved([]int{4}, 1), "A,A,A,B,B"},
		"reversed":               {d.Reversed(d.All()), "C,B,B,A,A"},
		"interleaved":            {d.Interleaved([]int{0, 1, 2, 3}, false), "A,A,A,A,C"},
		"a scan added":           {p.Insert(inBox("1a.tif", "5.tif")), "A,A,A,B,B,B,C"},
		"split and joined":       {p.Split(map[int]geometry.Gutter{d.Pages[2].ID: gutterAt(9)}, false).Join([]int{2}), "A,A,B,B,C"},
	} {
		expectDocuments(t, what, c.d, c.want)
	}
	if !d.hasOwnDocuments() {
		t.Error("that counts as no work")
	}
	for _, bad := range []string{"", "A", "C", "a\nb", strings.Repeat("x", 101)} {
		if _, err := d.WithDocumentFrom(2, bad); err == nil {
			t.Errorf("%q was accepted", bad)
		}
	}
}

func TestAnOldProjectIsOneDocument(t *testing.T) {
	_, p := claim(t, plant(t))
	expectDocuments(t, "version 1", p.Document, "scans,scans,scans")
}

func TestADescriptionStaysWithItsDocument(t *testing.T) {
	own := codec.Metadata{Identifier: "MS 1"}
	before := letters("1.tif", "2.tif").Document
	renamed, _ := before.WithDescription(0, own).WithDocumentFrom(0, "A")
	split, _ := renamed.WithDocumentFrom(1, "box")
	if len(split.Descriptions) != 1 || split.Descriptions["A"] != own || before.Descriptions != nil || before.Equal(before.WithDescription(0, own)) {
		t.Errorf("got %+v, from %+v", split.Descriptions, before.Descriptions)
	}
}
