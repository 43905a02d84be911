package project

import (
	"strings"
	"testing"

	"inklift/processing/codec"
	"inklift/processing/geometry"
)

// sourcesOf returns a file of one page for each name, but of two for "book".
func sourcesOf(names string) (sources []Source) {
	for name := range strings.FieldsSeq(names) {
		sources = append(sources, Source{Path: name, Pages: make([]codec.Header, 1+strings.Count(name, "book"))})
	}
	return sources
}

func projectOf(names string) *Project {
	p := New()
	p.Document = p.Add(sourcesOf(names))
	return p
}

func namesOf(d Document) string {
	var names []string
	for _, page := range d.Pages {
		names = append(names, page.Name())
	}
	return strings.NewReplacer(", page ", "#", ", ", "-").Replace(strings.Join(names, " "))
}

func TestNewScansGoNextToTheirNaturalNeighbours(t *testing.T) {
	for _, c := range []struct{ had, added, want string }{
		{"f9 f10 f11", "f12 f10b f10a f1", "f1 f9 f10 f10a f10b f11 f12"},
		{"f11 f10 f9", "f1 f10a f10b f12", "f12 f11 f10b f10a f10 f9 f1"},
		{"f1 f4 f2 f5 f3 f6", "f4a", "f1 f4 f4a f2 f5 f3 f6"},
		{"a book c", "bz", "a book#1 book#2 bz c"},
		{"a c", "book c", "a book#1 book#2 c"},
		{"", "b a", "b a"},
	} {
		if got := namesOf(projectOf(c.had).Insert(sourcesOf(c.added))); got != c.want {
			t.Errorf("%q into %q gave %q", c.added, c.had, got)
		}
	}
}

func TestPagesAreRearrangedAndSpreadsKeepTheirReadingOrder(t *testing.T) {
	p := projectOf("1 2 3 4 10")
	plain := p.Document
	split := p.Split(map[int]geometry.Gutter{2: {Top: geometry.Point{X: 5}, Bottom: geometry.Point{X: 5, Y: 9}}}, true)
	for want, got := range map[string]Document{
		"2 4 1 3 10":              plain.Moved([]int{0, 2}, 4),
		"1 4 10 2 3":              plain.Moved([]int{1, 2}, 5),
		"1 4 2 10 3":              plain.Interleaved(plain.All(), false),
		"1 10 2 4 3":              plain.Interleaved(plain.All(), true),
		"4 2 3 1 10":              plain.Reversed([]int{0, 3}),
		"10 4 3 2-right 2-left 1": split.Reversed(split.All()),
		"1 4 2-right 2-left 10 3": split.Interleaved(split.All(), false),
		"1 2-right 2-left 3 4 10": split.Moved([]int{2, 5}, 0).Sorted(split.All()),
		"1 2 3 4 10":              plain,
	} {
		if namesOf(got) != want {
			t.Errorf("got %q, want %q", namesOf(got), want)
		}
	}
}
