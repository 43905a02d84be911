package dialogs

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"inklift/processing/codec"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/uitest"
)

func TestDocumentsAreStartedNamedJoinedAndExported(t *testing.T) {
	u, out := uitest.Open(t, 4), t.TempDir()
	documents := Documents{Host: u.Host, Pages: u.Pages}
	for i, name := range []string{"Letter", "Bill 1/2", "Will"} {
		u.Pages.GoTo(i + 1)
		documents.Ask()
		u.Tap(u.Dialog("Document"), "Start a new one at page "+string(rune('2'+i))+"…")
		typeAnswer(u, "New document", name)
	}
	documents.Ask()
	u.Tap(u.Dialog("Document"), "Join to the one before")
	u.Pages.GoTo(0)
	documents.Ask()
	typeAnswer(u, "Document", "Letter")
	if said := uitest.Texts(u.Dialog("Document")); !strings.Contains(said, "nother document is called") {
		t.Errorf("it said %q", said)
	}
	typeAnswer(u, "Document", "Cover")
	if first, last := kit.LookOf(u.Pages, u.Review, 2, nil), kit.LookOf(u.Pages, u.Review, 3, nil); first.Heading != "Bill 1/2" || last.Heading != "" {
		t.Errorf("the cards are headed %q and %q", first.Heading, last.Heading)
	}

	export(u).Many()
	form := u.Dialog("Export pages")
	uitest.All[*kit.Picker](form)[1].SetSelected("A folder with a TIFF for each document")
	uitest.All[*kit.Field](form)[0].SetText(out)
	if said := uitest.Texts(form); !strings.Contains(said, "Cover.tif   Letter.tif   Bill 1_2.tif") {
		t.Errorf("it said %q", said)
	}
	u.Tap(form, "Export")
	u.Tap(u.Dialog("Export finished"), "Close")
	files, _ := os.ReadDir(out)
	if records, _ := codec.ReadRecords(filepath.Join(out, "Bill 1_2.tif")); len(files) != 3 || len(records) != 2 {
		t.Errorf("it wrote %v, the last with %d pages", files, len(records))
	}
}

func TestDescriptionsAreTypedUndoneAndExported(t *testing.T) {
	u, out := uitest.Open(t, 1), filepath.Join(t.TempDir(), "page.png")
	documents := Documents{Host: u.Host, Pages: u.Pages}
	fill := func(title string, texts ...string) {
		form := u.Dialog(title)
		fields := uitest.All[*kit.Field](form)
		for i, text := range texts {
			fields[len(fields)-4+i].SetText(text)
		}
		u.Tap(form, "OK")
	}
	documents.AskAboutCollection()
	fill("Describe the collection", "Parish papers", "", "MS 12", "CC0")
	documents.Ask()
	fill("Document", strings.Repeat("x", 4001))
	if said := uitest.Texts(u.Dialog("Document")); !strings.Contains(said, "shorten it") {
		t.Errorf("it said %q", said)
	}
	fill("Document", "Письмо", "", "MS 12/1")
	u.Answer(out)
	export(u).Page()
	u.Until("the export", func() bool { return strings.HasPrefix(u.Flashed, "Exported") })
	data, _ := os.ReadFile(out)
	for _, want := range []string{">Письмо<", ">MS 12/1<", ">CC0<"} {
		if !strings.Contains(string(data), want) {
			t.Errorf("%s is not in its XMP", want)
		}
	}
	if u.History.Undo(); u.Pages.Document().Descriptions != nil || u.Pages.Document().Description.Title != "Parish papers" {
		t.Errorf("after an undo: %+v", u.Pages.Document())
	}
}
