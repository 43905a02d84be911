// Package tools turns drags on the page into edits, and shows the hint and the
// options of the chosen tool. A new tool is a file here and a line in table.
package tools

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/ui/internal/action"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/view"
)

// The names of the tools. Each is also the name of the action that chooses it.
const (
	panName     = "Pan"
	splitName   = action.Split
	leafName    = "Leaf"
	angleName   = "Angle"
	curveName   = "Curve"
	frameName   = "Frame"
	pictureName = "Picture"
	keepName    = "Keep"
	dropName    = "Drop"
	patchName   = "Patch"
	cropName    = "Crop"
	zoneName    = "Zone"
	inkName     = "Ink"
	eraseName   = "Erase"
)

// layoutName names the action that takes up the layout tool last used, or puts it down.
const layoutName = "Layout"

// step is what a group of tools serves.
type step int

const (
	noStep     step = iota
	layoutStep      // its tools are layoutTools
	inkStep
	correctionStep
)

// table lists the tools in the order of the toolbar and the menu.
var table = []struct {
	name     string
	step     step
	shortcut fyne.KeyboardShortcut
	build    func(*env) tool
}{
	{panName, noStep, action.Ctrl(fyne.Key2), newPan},
	{splitName, layoutStep, action.Alt(fyne.KeyS), newSplit},
	{leafName, layoutStep, action.Alt(fyne.KeyE), newLeaf},
	{angleName, layoutStep, action.Alt(fyne.KeyA), newAngle},
	{curveName, layoutStep, action.Alt(fyne.KeyU), newCurve},
	{cropName, layoutStep, action.Ctrl(fyne.Key4), newCrop},
	{frameName, layoutStep, action.Alt(fyne.KeyF), newFrame},
	{pictureName, layoutStep, action.Alt(fyne.KeyP), newPictures},
	{keepName, inkStep, action.Ctrl(fyne.Key8), newKeep},
	{dropName, inkStep, action.Ctrl(fyne.Key9), newDrop},
	{patchName, inkStep, action.Ctrl(fyne.Key3), newPatch},
	{zoneName, correctionStep, action.Ctrl(fyne.Key5), newZone},
	{inkName, correctionStep, action.Ctrl(fyne.Key6), newInk},
	{eraseName, correctionStep, action.Ctrl(fyne.Key7), newErase},
}

// first is the tool that is chosen at the start.
const first = panName

// Names returns the names of the tools, in the order of the menu.
func Names() []string {
	var names []string
	for _, entry := range table {
		names = append(names, entry.name)
	}
	return names
}

// Groups returns the actions for a toolbar, by the step that they serve. One stands for all layout tools.
func Groups() [][]string {
	groups := make([][]string, correctionStep+1)
	for _, entry := range table {
		groups[entry.step] = append(groups[entry.step], entry.name)
	}
	groups[layoutStep] = []string{layoutName}
	return groups
}

// tool says what dragging on the page does. It works in the pixels of the page, or of
// the whole scan, and converts to the master's when it stores an edit. The calls for the pointer, the keyboard
// and drawing come only while the page has a result.
//
// Embed base, or outline, for the methods that a tool has no use for.
type tool interface {
	traits() traits

	press(view.Pointer)
	move(view.Pointer) // with or without the button held
	release()
	doubleClick(view.Pointer) (used bool) // if not, it enlarges the pane
	cancel()                              // the drag, if any, ends without an edit
	leave()                               // the pointer has left the pane
	cursor() desktop.Cursor

	// useInView is the keyboard's drag, on the middle of the viewport.
	useInView(view.Viewport)

	// draw marks a pane, whichever tool is chosen. original is true in the Original pane.
	draw(pen view.Pen, original, chosen bool)
	drawOnScan(view.Pen) // for the chosen tool, if it works there

	// update follows every change of the page: for a layout tool only while it is chosen.
	update()

	hint() string
	options() fyne.CanvasObject // shown beside the hint; may be nil
	remove() func()             // what the Delete key does now, or nil
	actions() []*action.Action  // for the Tools menu
}

// traits are how a tool changes the rest of the window while it is chosen.
type traits struct {
	pans         bool // the left button moves the page
	uncropped    bool // the panes show the whole master
	narrowsPage  bool // the panes or the sliders are not those of the finished page
	yieldsToView bool // a view's legend takes the place of the hint

	// For a layout tool, as in session.Display. One for the whole spread works without a result.
	beside      string
	wholeSpread bool
}

// base does nothing.
type base struct{}

func (base) traits() traits                { return traits{} }
func (base) press(view.Pointer)            {}
func (base) move(view.Pointer)             {}
func (base) release()                      {}
func (base) doubleClick(view.Pointer) bool { return false }
func (base) drawOnScan(view.Pen)           {}
func (base) remove() func()                { return nil }
func (base) cancel()                       {}
func (base) leave()                        {}
func (base) cursor() desktop.Cursor        { return desktop.CrosshairCursor }
func (base) useInView(view.Viewport)       {}
func (base) draw(view.Pen, bool, bool)     {}
func (base) update()                       {}
func (base) options() fyne.CanvasObject    { return nil }
func (base) actions() []*action.Action     { return nil }

// env is what a tool is built with.
type env struct {
	Config
	choose  func(name string)
	changed func() // the tool's marks or its hint are out of date
	brush   *brush // shared by Ink and Erase
}

// placement returns how the master lies on the page. It needs a result.
func (e *env) placement() chain.Placement { return e.Viewer.Result().Placement }

// button returns one that triggers an action.
func (e *env) button(text, name string) *kit.Button {
	return kit.NewButton(text, nil, func() { e.Trigger(name) })
}

// clearing returns an action that makes a change to the page, and is enabled while that would do something.
func (e *env) clearing(name string, key fyne.KeyName, change func(*recipe.Recipe)) *action.Action {
	return action.New(name, action.Alt(key), e.when(func() bool { return e.change(name, change) != nil }), func() { e.Editor.Change(name, change) })
}

// when returns a condition that holds only while a project is open.
func (e *env) when(condition func() bool) func() bool {
	return func() bool { return e.Pages.IsOpen() && condition() }
}
