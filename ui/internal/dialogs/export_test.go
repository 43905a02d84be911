package dialogs

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"inklift/processing/codec"
	"inklift/testkit/need"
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
	page, err := codec.Read(t.Context(), out, 0)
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

func TestAFolderOfJPEG2000FilesAtAChosenQuality(t *testing.T) {
	u, out := uitest.Open(t, 1), t.TempDir()
	export(u).Many()
	form := u.Dialog("Export pages")
	as, quality := uitest.All[*kit.Picker](form)[1], uitest.All[*kit.Picker](form)[3]
	if !quality.Disabled() {
		t.Error("a TIFF has a quality")
	}
	as.SetSelected("A folder of JPEG 2000 files")
	quality.SetSelected("Low quality (60)")
	uitest.All[*kit.Field](form)[0].SetText(out)
	u.Tap(form, "Export")
	u.Until("the export", func() bool { return strings.HasPrefix(u.Flashed, "Exported") })
	if records, err := codec.ReadRecords(filepath.Join(out, "p1.jp2")); !bytes.Contains(bytes.Join(records, nil), []byte(`"quality":60`)) {
		t.Errorf("got %s, %v", records, err)
	}
}

func TestAMasterAndAFormatThatIsNotWrittenAreRefused(t *testing.T) {
	u := uitest.Open(t, 2)
	for _, name := range []string{"p2.png", "page.webp"} {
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

func TestAFolderWithTextChecksumsAndAnotherResolution(t *testing.T) {
	need.Tool(t, "tesseract")
	u, out := uitest.Open(t, 1), t.TempDir()
	export(u).Many()
	form := u.Dialog("Export pages")
	pickers := uitest.All[*kit.Picker](form)
	u.Until("the languages", func() bool { return slices.Contains(pickers[4].Options, "Recognise English") })
	pickers[2].SetSelected("Resample to 150 dpi")
	pickers[4].SetSelected("Recognise English")
	for _, check := range uitest.All[*kit.Check](form) {
		if check.Text == "ALTO" || strings.Contains(check.Text, "checksums") {
			check.SetChecked(true)
		}
	}
	uitest.All[*kit.Field](form)[0].SetText(out)
	u.Tap(form, "Export")
	typeAnswer(u, "Resolution", "300")
	u.Tap(u.Dialog("Export finished"), "Close")
	listed, _ := os.ReadFile(filepath.Join(out, "inklift.sha256"))
	records, err := codec.ReadRecords(filepath.Join(out, "p1.tif"))
	for _, want := range []string{"p1.tif", "p1.txt", "p1.xml", `"ocr":"eng"`, `"dpi":150`} {
		if got := string(listed) + string(bytes.Join(records, nil)); err != nil || !strings.Contains(got, want) {
			t.Errorf("%s is missing from %s (%v)", want, got, err)
		}
	}
}

func TestPlainTextIsTickedOnlyWhileTheWordsNeedAFile(t *testing.T) {
	need.Tool(t, "tesseract")
	u := uitest.Open(t, 1)
	export(u).Many()
	form := u.Dialog("Export pages")
	pickers, checks := uitest.All[*kit.Picker](form), uitest.All[*kit.Check](form)
	as, language := pickers[1], pickers[4]
	plain := checks[slices.IndexFunc(checks, func(c *kit.Check) bool { return c.Text == "Plain text" })]
	u.Until("the languages", func() bool { return slices.Contains(language.Options, "Recognise English") })
	choose := func(picker *kit.Picker, option string, want bool) {
		t.Helper()
		if picker.SetSelected(option); plain.Checked != want {
			t.Errorf("after %q, Plain text is %t", option, plain.Checked)
		}
	}
	choose(language, "Recognise English", true)
	choose(as, "One PDF", false)
	choose(as, "A folder of PNG files", true)
	choose(language, "Do not recognise", false)

	plain.SetChecked(true) // the user's own choice stays
	choose(language, "Recognise English", true)
	choose(as, "One PDF", true)
}

func TestWithoutTesseractTheDialogSaysWhatToInstall(t *testing.T) {
	u := uitest.Open(t, 1)
	t.Setenv("PATH", "")
	export(u).Many()
	form := u.Dialog("Export pages")
	u.Until("the advice", func() bool { return strings.Contains(uitest.Texts(form), "package tesseract-ocr") })
	if !uitest.All[*kit.Picker](form)[3].Disabled() {
		t.Error("a language can be chosen")
	}
}

func TestAPageThatIsThereTwiceIsAskedAbout(t *testing.T) {
	u, out := uitest.Open(t, 2), t.TempDir()
	copied := filepath.Join(t.TempDir(), "copy.png")
	scan, _ := os.ReadFile(filepath.Join(u.Folder, "p2.png"))
	if err := os.WriteFile(copied, scan, 0o666); err != nil {
		t.Fatal(err)
	}
	u.Host.RunTask("Adding", u.AddPages([]string{copied}))
	u.Until("the copy", func() bool { return u.Pages.Count() == 3 && u.Host.IsFree() })
	for _, answer := range []string{"Cancel", "Export all the same"} {
		export(u).Many()
		form := u.Dialog("Export pages")
		uitest.All[*kit.Field](form)[0].SetText(out)
		u.Tap(form, "Export")
		warning := u.Dialog("The same page is there twice")
		written, _ := os.ReadDir(out)
		if said := uitest.Texts(warning); !strings.Contains(said, "copy.png") || !strings.Contains(said, "p2.png") || len(written) > 0 {
			t.Errorf("it said %q, with %d files written", said, len(written))
		}
		u.Tap(warning, answer)
	}
	if said := uitest.Texts(u.Dialog("Export finished")); !strings.Contains(said, "3 written") {
		t.Errorf("it said %q", said)
	}
}
