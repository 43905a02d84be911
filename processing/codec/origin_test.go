package codec_test

import (
	"context"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"inklift/processing/codec"
	"inklift/processing/codec/internal/pageio"
)

func originOf(t *testing.T, path string) codec.Origin {
	t.Helper()
	file := must(codec.Open(path))
	defer file.Close()
	return must(file.Origin(context.Background(), 0))
}

// bookmarked has a heading over a bookmark by name and one by action, a link to the web, and its description in XMP alone.
func bookmarked() pdfPage {
	return pdfPage{
		catalog: "/Lang (de-CH) /Outlines 6 0 R /Metadata 11 0 R /PageLabels << /Nums [0 << /P (Bl. ) /S /D /St 4 >>] >> /Dests << /here [3 0 R /XYZ 27.75 35 0] >>",
		entries: "/Annots [<< /Subtype /Link /Rect [0 0 9 9] >>]",
		objects: []string{
			pdfImage(35, grey8, reference("grey").Planes[0].Pix),
			"<< /First 7 0 R /Last 10 0 R >>",
			`<< /Title (B\374cher \(1\)) /First 8 0 R /Last 9 0 R /Next 10 0 R >>`,
			"<< /Title <FEFF53E4> /Dest /here /Next 9 0 R >>",
			"<< /Title (Act) /A << /S /GoTo /D [3 0 R /Fit] >> >>",
			"<< /Title (Other) /A << /S /GoToR /F (other.pdf) /D [0 /Fit] >> >>",
			pdfStream("/Type /Metadata /Subtype /XML", []byte(`<x:xmpmeta xmlns:x="x" xmlns:rdf="r" xmlns:dc="d" xmlns:pdf="p"><rdf:RDF><rdf:Description pdf:Keywords="a, b">
<dc:title><rdf:Alt><rdf:li>Taufen &amp; &lt;Ehen&gt;</rdf:li></rdf:Alt></dc:title><dc:creator><rdf:Seq><rdf:li>Pfarramt</rdf:li></rdf:Seq></dc:creator>
<dc:description><rdf:Alt><rdf:li>Register</rdf:li></rdf:Alt></dc:description></rdf:Description></rdf:RDF></x:xmpmeta>`)),
		},
	}
}

func TestADescriptionCarriesOver(t *testing.T) {
	want := pageio.Description{
		Title: "Taufen & <Ehen>", Author: "Pfarramt", Subject: "Register", Keywords: "a, b", Language: "de-CH", Labels: []string{"Bl. 4"}, Others: []string{"links"},
		Bookmarks: []pageio.Bookmark{{Title: "Bücher (1)", Page: -1}, {Title: "古", Level: 1}, {Title: "Act", Level: 1}, {Title: "Other", Page: -1}},
	}
	from := originOf(t, saved(t, bookmarked().bytes()))
	if !reflect.DeepEqual(*from.Description, want) || from.Places[1] != [2]float64{0.75, 0} {
		t.Fatalf("read %+v at %v", from.Description, from.Places)
	}
	path := written(t, codec.PDF, codec.Options{}, codec.Sheet{Picture: reference("grey"), Resolution: dpi300, Origin: from})
	tool(t, "qpdf", "--check", path)
	tool(t, "qpdf", "--object-streams=generate", "--encrypt", "", "owner", "256", "--", path, path+".pdf")
	want.Bookmarks, want.Others = want.Bookmarks[:3], nil
	for _, path := range []string{path, path + ".pdf"} {
		if got := originOf(t, path); !reflect.DeepEqual(*got.Description, want) {
			t.Errorf("read %+v back", got.Description)
		}
	}
}

func TestBookmarksAndLabelsFollowTheirPages(t *testing.T) {
	first := &pageio.Description{Title: "One", Author: "Clerk", Labels: []string{"ix", "x", "007", "A-1", "A-2", "Cover"}, Bookmarks: []pageio.Bookmark{
		{Title: "Withheld", Page: 4}, {Title: "Left", Level: 1, Page: 1}, {Title: "Right", Level: 1, Page: 1}, {Title: "Below", Level: 2, Page: 3},
	}}
	second := &pageio.Description{Title: "Two", Author: "Clerk", Bookmarks: []pageio.Bookmark{{Title: "Annex"}}}
	path := filepath.Join(t.TempDir(), "joined.pdf")
	w := must(codec.Create(path, codec.PDF, codec.Options{}))
	defer w.Abort()
	for _, from := range []codec.Origin{
		{File: "a", Description: first, Page: 3}, {File: "a", Description: first},
		{File: "a", Description: first, Page: 1, Elsewhere: map[int]bool{2: true}}, {File: "a", Description: first, Page: 1, Elsewhere: map[int]bool{1: true}},
		{File: "b", Description: second}, {}, {File: "a", Description: first, Page: 2}, {File: "a", Description: first, Page: 5},
	} {
		must(0, w.Add(codec.Sheet{Picture: reference("grey"), Resolution: dpi300, Origin: from}))
	}
	expectAll(t, fmt.Sprint(w.Notes()), "title", "Bookmarks")
	must(0, w.Commit())
	want := pageio.Description{Author: "Clerk", Labels: []string{"A-1", "ix", "x", "x", "5", "6", "007", "Cover"}, Bookmarks: []pageio.Bookmark{
		{Title: "Left", Page: 2}, {Title: "Right", Page: 3}, {Title: "Below", Level: 1}, {Title: "Annex", Page: 4},
	}}
	if got := originOf(t, path); !reflect.DeepEqual(*got.Description, want) {
		t.Errorf("got %+v", got.Description)
	}
}

func TestAnOutlineThatRunsInACircleIsNoted(t *testing.T) {
	page := bookmarked()
	page.objects[3] = "<< /Title (Again) /First 7 0 R >>"
	if got := originOf(t, saved(t, page.bytes())); got.Bookmarks != nil || !slices.Contains(got.Others, "an endless outline") {
		t.Errorf("got %+v", got.Description)
	}
}
