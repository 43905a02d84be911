package batch

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"inklift/app/project"
	"inklift/app/recipe"
)

// pagesAt takes paths written as "folder that was given|path below it".
func pagesAt(paths ...string) []Page {
	var pages []Page
	for _, path := range paths {
		root, rel, _ := strings.Cut(filepath.FromSlash(path), "|")
		pages = append(pages, Page{Path: filepath.Join(string(filepath.Separator), root, rel), Rel: rel, Count: 1})
	}
	return pages
}

func namesOf(pages []Page) []string {
	var names []string
	for _, page := range pages {
		names = append(names, filepath.ToSlash(page.name))
	}
	return names
}

func TestNames(t *testing.T) {
	for _, c := range []struct{ paths, want []string }{
		{[]string{"in|a.tif", "in|sub/a.tif", "in|fol. 3v.TIFF"}, []string{"a", "sub/a", "fol. 3v"}},
		{[]string{"in|a.tif", "in|a.jpg", "in|b.jpg"}, []string{"a_tif", "a_jpg", "b"}},
		{[]string{"in|a.tif", "in|A.tif"}, []string{"a_tif~2", "A_tif"}},
		{[]string{"in|K\u00f6ln.tif", "in|Ko\u0308ln.jpg"}, []string{"K\u00f6ln_tif", "Ko\u0308ln_jpg"}},
		{[]string{"x/vol1|1.tif", "x/vol1|2.tif", "x/vol2|1.tif", "y|cover.tif"}, []string{"vol1/1", "vol1/2", "vol2/1", "cover"}},
		{[]string{"in|film.0001", "in|film.0002"}, []string{"film.0001", "film.0002"}},
		{[]string{"in|a.jpg", "in|a.tif/b.jpg"}, []string{"a~2", "a.tif/b"}},
		{[]string{"in|../up.tif"}, []string{"up"}},
	} {
		pages := pagesAt(c.paths...)
		if nameAll(pages); !slices.Equal(namesOf(pages), c.want) {
			t.Errorf("%q are named %q, want %q", c.paths, namesOf(pages), c.want)
		}
	}
}

func TestNamesAreDistinctAndShardsCoverThemOnce(t *testing.T) {
	path := rapid.StringMatching(`(x|y|Y)\|(s/)?(a|A|a_0001|a_tif|a_tif~2)\.(tif|TIF|jpg)`)
	rapid.Check(t, func(t *rapid.T) {
		var pages []Page
		for _, page := range pagesAt(rapid.SliceOfNDistinct(path, 1, 14, rapid.ID).Draw(t, "paths")...) {
			for page.Count = rapid.IntRange(1, 3).Draw(t, "count"); page.Index < page.Count; page.Index++ {
				pages = append(pages, page)
			}
		}
		backwards := slices.Clone(pages)
		slices.Reverse(backwards)
		nameAll(pages)
		nameAll(backwards)
		if slices.Reverse(backwards); !slices.Equal(namesOf(pages), namesOf(backwards)) {
			t.Fatalf("%q in one order, %q in the other", namesOf(pages), namesOf(backwards))
		}
		seen, shards := map[string]bool{}, rapid.IntRange(1, 5).Draw(t, "shards")
		for number := 1; number <= shards; number++ {
			for _, name := range namesOf(Shard{number, shards}.take(pages)) {
				seen[strings.ToLower(name)] = !seen[strings.ToLower(name)]
			}
		}
		for _, name := range namesOf(pages) {
			if !seen[strings.ToLower(name)] || len(seen) != len(pages) {
				t.Fatalf("%q is not exactly once among the shards of %q", name, namesOf(pages))
			}
		}
	})
}

func TestASelectionIsNamedAsInTheWholeDocument(t *testing.T) {
	d := project.Document{Settings: recipe.Default()}
	for _, page := range pagesAt("box|a.tif", "box|a.jpg", "box|sub/b.tif") {
		d.Pages = append(d.Pages, &project.Page{Master: project.Master{Path: page.Path, Count: 1}})
	}
	d.Pages[2].Master.Index, d.Pages[2].Master.Count = 11, 20
	if got := namesOf(FromDocument(d, []int{2, 0})); !slices.Equal(got, []string{"sub/b_0012", "a_tif"}) {
		t.Errorf("named %q", got)
	}
}
