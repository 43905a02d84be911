package modal

import (
	"fmt"

	"inklift/ui/internal/kit"
)

// FileQuestion says what a file dialog asks for.
type FileQuestion int

// The questions.
const (
	WhichFile FileQuestion = iota
	WhichFolder
	SaveWhere
)

// FileRequest describes a file dialog.
type FileRequest struct {
	Question     FileQuestion
	Title        string
	Folder, Name string // where it starts, and the name that it proposes
	Kind         string // of the files that it lists
	Extensions   []string
}

// FileChooser asks the user for a path, and blocks until it has one. It gives
// an empty path if the user cancels.
type FileChooser func(FileRequest) (string, error)

// ChooseFile calls then with the path that the user picks, if any.
func (h *Host) ChooseFile(request FileRequest, then func(path string)) {
	// The system's dialog can slip behind the window, which must then say why it takes no input.
	waiting := h.New(request.Title)
	waiting.Show(kit.Paragraph("Choose in the file dialog, or cancel it. It may be behind this window."), 440, 0)
	go func() { // on the UI thread the dialog would freeze the window
		path, err := h.Files(request)
		h.Post(func() {
			if waiting.Close(); err != nil {
				h.ShowError(fmt.Errorf("the file dialog failed: %w", err))
			} else if path != "" {
				then(path)
			}
		})
	}()
}
