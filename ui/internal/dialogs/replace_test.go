package dialogs

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"inklift/processing/codec"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/uitest"
)

const replaceQuestion = "Replace what is there?"

func TestTheWindowAsksBeforeItReplacesWork(t *testing.T) {
	u, out := uitest.Open(t, 3), t.TempDir()
	exportAll := func() {
		export(u).Many()
		form := u.Dialog("Export pages")
		uitest.All[*kit.Picker](form)[1].SetSelected("A folder of PNG files")
		uitest.All[*kit.Field](form)[0].SetText(out)
		u.Tap(form, "Export")
	}
	finished := func(want string) {
		t.Helper()
		report := u.Dialog("Export finished")
		if said := uitest.Texts(report); !strings.Contains(said, want) {
			t.Fatalf("it said %q, want %q", said, want)
		}
		u.Tap(report, "Close")
	}
	content := func(path string) string { data, _ := os.ReadFile(path); return string(data) }
	exportAll()
	finished("3 written")
	u.Set("k", "-0.5")
	exportAll()
	finished("1 written, 2 skipped")

	retouched, stranger, missing := filepath.Join(out, "p1.png"), filepath.Join(out, "p2.png"), filepath.Join(out, "p3.png")
	work, scan := content(retouched)+"x", content(filepath.Join(u.Folder, "p1.png"))
	if err := errors.Join(os.WriteFile(retouched, []byte(work), 0o666), os.WriteFile(stranger, []byte(scan), 0o666), os.Remove(missing)); err != nil {
		t.Fatal(err)
	}
	answer := func(button string) {
		t.Helper()
		exportAll()
		question := u.Dialog(replaceQuestion)
		if said := uitest.Texts(question); !strings.Contains(said, "p1.png: it has been changed") || !strings.Contains(said, "p2.png: Inklift did not write it") {
			t.Fatalf("it asked %q", said)
		}
		u.Tap(question, button)
	}
	if answer("Cancel"); content(missing) != "" {
		t.Error("a page was written before the answer")
	}
	answer("Export only the other pages")
	if finished("1 written, 2 failed"); content(retouched) != work {
		t.Error("the retouched page was replaced")
	}
	answer("Replace 1 file")
	if finished("1 written, 1 skipped as up to date, 1 failed"); content(retouched) == work || content(stranger) != scan {
		t.Error("the wrong file was replaced")
	}
}

func TestAnAnswerCoversABookOnlyAsItWas(t *testing.T) {
	u, book := uitest.Open(t, 3), filepath.Join(t.TempDir(), "book.tif")
	export(u).Many()
	form := u.Dialog("Export pages")
	uitest.All[*kit.Picker](form)[1].SetSelected("One TIFF of many pages")
	u.Answer(book)
	u.Tap(form, "Export")
	u.Tap(u.Dialog("Export finished"), "Close")
	sound, _ := os.ReadFile(book)

	u.Answer(book)
	export(u).Page()
	question := u.Dialog(replaceQuestion)
	if said := uitest.Texts(question); !strings.Contains(said, "p2.png") || !strings.Contains(said, "p3.png") {
		t.Errorf("it asked %q", said)
	}
	if err := os.WriteFile(book, append(sound, 'x'), 0o666); err != nil {
		t.Fatal(err)
	}
	u.Tap(question, "Replace 1 file")
	u.Tap(u.Dialog("That did not work"), "OK")

	u.Answer(book)
	export(u).Page()
	u.Tap(u.Dialog(replaceQuestion), "Replace 1 file")
	u.Until("the export", func() bool { return strings.HasPrefix(u.Flashed, "Exported") })
	if records, err := codec.ReadRecords(book); len(records) != 1 {
		t.Errorf("it has %d pages, %v", len(records), err)
	}
}
