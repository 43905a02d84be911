package dialogs

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"inklift/ui/internal/kit"
	"inklift/ui/internal/uitest"
)

func TestAPatternShowsItsNamesAndNumbersASelectionAsInTheProject(t *testing.T) {
	u, out := uitest.Open(t, 3), t.TempDir()
	u.Pages.Select([]int{1, 2})
	export(u).Many()
	form := u.Dialog("Export pages")
	fields := uitest.All[*kit.Field](form)
	fields[0].SetText(out)
	for _, c := range [][2]string{{"", "p2.tif   p3.tif"}, {"../{n}", "leaves the output folder"}, {"same", "would both be called same"}} {
		if fields[1].SetText(c[0]); !strings.Contains(uitest.Texts(form), c[1]) {
			t.Errorf("for %q it says %q", c[0], uitest.Texts(form))
		}
	}
	u.Tap(form, "Export")
	u.Tap(u.Dialog("That did not work"), "OK")
	if fields[1].SetText("MS_{n:3}"); !strings.Contains(uitest.Texts(form), "MS_002.tif   MS_003.tif") {
		t.Errorf("it says %q", uitest.Texts(form))
	}
	u.Tap(form, "Export")
	u.Tap(u.Dialog("Export finished"), "Close")
	if files, _ := os.ReadDir(out); len(files) != 2 || files[0].Name() != "MS_002.tif" || u.Exporter.Choices().Name != "MS_{n:3}" {
		t.Errorf("it wrote %v, and remembers %+v", files, u.Exporter.Choices())
	}

	u.Answer(filepath.Join(out, "one.png"))
	export(u).Page()
	u.Until("the export of one file", func() bool {
		return strings.HasSuffix(u.Flashed, "one.png") || strings.Contains(u.Flashed, "one.png · ")
	})
}
