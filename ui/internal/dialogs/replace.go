package dialogs

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/app/batch"
	"inklift/ui/internal/kit"
)

// askToReplace names what an export to out would destroy. Unless the user cancels, it calls
// then with the files that may go, which may be none.
func (d Export) askToReplace(conflicts batch.Conflicts, out string, then func(agreed batch.Conflicts)) {
	folder, oneFile := filepath.Clean(out), batch.IsFile(out)
	if oneFile {
		folder = filepath.Dir(out)
	}
	replaceable := slices.DeleteFunc(slices.Clone(conflicts), func(c batch.Conflict) bool { return c.MayBeMaster })
	lines := conflictLines(conflicts, folder)

	m := d.Host.New("Replace what is there?")
	m.AddClosing("Cancel", nil).Primary()
	if !oneFile {
		m.AddClosing("Export only the other pages", func() { then(nil) })
	}
	if n := len(replaceable); n > 0 {
		text := fmt.Sprintf("Replace %d files", n)
		if n == 1 {
			text = "Replace 1 file"
		}
		m.AddClosing(text, func() { then(replaceable) }).Importance = widget.DangerImportance
	}
	warning := kit.WithIcon(theme.NewWarningThemedResource(theme.WarningIcon()), container.New(kit.Tight{},
		kit.Paragraph("These files are in the way, and replacing them cannot be undone. To keep them, cancel and export to another place."),
		kit.Caption("In "+folder)))
	m.Show(container.NewBorder(warning, nil, nil, nil, container.NewVScroll(container.New(kit.Tight{}, lines...))), 700, float32(min(240+50*len(lines), 460)))
}

// conflictLines gives each cause a line with all its files, so that one retouched page
// stands out among a thousand that are merely old. The rarest causes come first.
func conflictLines(conflicts batch.Conflicts, folder string) (lines []fyne.CanvasObject) {
	const named = 40
	var causes []string
	names := map[string][]string{}
	for _, conflict := range conflicts {
		cause := conflict.Why + "."
		if conflict.MayBeMaster {
			cause += " It may be a master, so it stays whatever you choose."
		}
		if names[cause] == nil {
			causes = append(causes, cause)
		}
		names[cause] = append(names[cause], strings.TrimPrefix(conflict.Path, folder+string(filepath.Separator)))
	}
	slices.SortStableFunc(causes, func(a, b string) int { return len(names[a]) - len(names[b]) })
	for i, cause := range causes {
		if i == reportLines {
			return append(lines, kit.Caption("And more. Export only the other pages, and save the report to see them all."))
		}
		lines = append(lines, kit.Paragraph(batch.FirstOf(names[cause], named)+": "+cause))
	}
	return lines
}
