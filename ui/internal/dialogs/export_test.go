package dialogs

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"inklift/processing/codec"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/phrase"
	"inklift/ui/internal/uitest"
)

func export(u *uitest.User) Export {
	return Export{Host: u.Host, Pages: u.Pages, Editor: u.Editor, Saver: u.Saver, Exporter: u.Exporter}
}

func TestAPDFAsksForTheMissingResolution(t *testing.T) {
	u, out := uitest.Open(t, 1), filepath.Join(t.TempDir(), "page.pdf")
	u.Answer(out)
	export(u).Page()
	typeAnswer(u, "Resolution", "many")
	typeAnswer(u, "Resolution", "400 dpi")
	u.Until("the export", func() bool { return strings.HasPrefix(u.Flashed, "Exported") })
	page, err := codec.ReadPage(out, 0)
	if err != nil || phrase.Resolution(page.Resolution) != "400 dpi" || !page.Image.Luma().Threshold(127).Equal(u.Viewer.Result().Ink) {
		t.Fatalf("got %+v, %v", page, err)
	}
}

func TestAFolderOfPagesEndsInAReportThatCanBeSaved(t *testing.T) {
	u, out := uitest.Open(t, 2), t.TempDir()
	export(u).Many()
	form := u.Dialog("Export pages")
	uitest.All[*kit.Picker](form)[1].SetSelected("A folder of PNG files")
	uitest.All[*kit.Field](form)[0].SetText(out)
	u.Tap(form, "Export")
	u.Answer(filepath.Join(out, "report.csv"))
	u.Tap(u.Dialog("Export finished"), "Save as CSV…")
	u.Until("the report", func() bool { return u.Flashed == "Saved report.csv." })
	for _, name := range []string{"p1.png", "p2.png", "report.csv"} {
		if _, err := os.Stat(filepath.Join(out, name)); err != nil {
			t.Error(err)
		}
	}
}

func TestAMasterAndAFormatThatIsNotWrittenAreRefused(t *testing.T) {
	u := uitest.Open(t, 2)
	for _, name := range []string{"p2.png", "page.jpg"} {
		path := filepath.Join(u.Folder, name)
		before, _ := os.ReadFile(path)
		u.Answer(path)
		export(u).Page()
		said := uitest.Texts(u.Dialog("That did not work"))
		if after, _ := os.ReadFile(path); !strings.Contains(said, name) || !bytes.Equal(before, after) {
			t.Errorf("%s: it said %q, or wrote the file", name, said)
		}
		u.Press(fyne.KeyEscape)
	}
}
