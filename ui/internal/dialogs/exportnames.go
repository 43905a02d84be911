package dialogs

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"inklift/app/batch"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/phrase"
)

// namesForm is the part of the export dialog on the names of the files in a folder.
type namesForm struct {
	field   *kit.Field
	example *widget.Label

	names func(pattern string) ([]string, error) // none for an export to one file
	err   error                                  // why the pattern cannot be used
}

func newNamesForm(pattern string) *namesForm {
	f := &namesForm{field: kit.NewField(pattern), example: kit.Caption("")}
	f.field.PlaceHolder = "Like the scans, or a pattern such as {folder}_{n:4}"
	f.field.OnChanged = func(string) { f.update() }
	return f
}

func (f *namesForm) pattern() string { return strings.TrimSpace(f.field.Text) }

func (f *namesForm) update() {
	var names []string
	names, f.err = f.names(f.pattern())
	if len(names) > 3 {
		names = []string{names[0], names[1], "…", names[len(names)-1]}
	}
	for i := range names {
		names[i] = phrase.Shorten(names[i], 40)
	}
	text := strings.Join(names, "   ") + "\nThe fields are " + batch.PatternFields + "."
	if f.example.Importance = widget.LowImportance; f.err != nil {
		text, f.example.Importance = phrase.Sentence(f.err), widget.DangerImportance
	}
	f.example.SetText(text)
}

func (f *namesForm) rows() fyne.CanvasObject { return container.New(kit.Tight{}, f.field, f.example) }
