package action

// The names of the actions that a part triggers. Each is also the label in the menu.
const (
	Open        = "Open…"
	OpenFolder  = "Open a folder…"
	Sample      = "Open the sample page"
	SaveAs      = "Save project as…"
	ExportPage  = "Export this page…"
	ExportMany  = "Export pages…"
	Quit        = "Quit"
	Undo        = "Undo"
	Redo        = "Redo"
	Apply       = "Apply settings to…"
	SavePreset  = "Save as a preset…"
	Fit         = "Fit the page"
	ActualSize  = "Actual pixels"
	ZoomIn      = "Zoom in"
	ZoomOut     = "Zoom out"
	Check       = "Check view"
	Flip        = "Show the original (or hold Space)"
	NextFlagged = "Next that needs a look"
	Checked     = "I have checked this page"
	Resolution  = "Resolution…"
	Relink      = "Relink the master…"
	Compare     = "Compare…"
	Teach       = "Teach by example…"
)
