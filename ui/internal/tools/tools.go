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
	Pan   = "Pan"
	Keep  = "Keep"
	Drop  = "Drop"
	Patch = "Patch"
	Crop  = "Crop"
	Zone  = "Zone"
	Ink   = "Ink"
	Erase = "Erase"
)

// table lists the tools in the order of the toolbar and the menu.
var table = []struct {
	name  string
	key   fyne.KeyName // with Control
	build func(*env) tool
}{
	{Pan, fyne.Key2, newPan},
	{Keep, fyne.Key8, newKeep},
	{Drop, fyne.Key9, newDrop},
	{Patch, fyne.Key3, newPatch},
	{Crop, fyne.Key4, newCrop},
	{Zone, fyne.Key5, newZone},
	{Ink, fyne.Key6, newInk},
	{Erase, fyne.Key7, newErase},
}

// first is the tool that is chosen at the start.
const first = Pan

// Names returns the names of the tools, in the order of the toolbar.
func Names() []string {
	var names []string
	for _, entry := range table {
		names = append(names, entry.name)
	}
	return names
}

// tool says what dragging on the page does. It works in page pixels, and converts
// to the master's when it stores an edit. The calls for the pointer, the keyboard
// and drawing come only while the page has a result.
//
// Embed base, or rectangle, for the methods that a tool has no use for.
type tool interface {
	traits() traits

	press(view.Pointer)
	move(view.Pointer) // with or without the button held
	release()
	cancel() // the drag, if any, ends without an edit
	leave()  // the pointer has left the pane
	cursor() desktop.Cursor

	// useInView is the keyboard's drag, on the middle of the viewport.
	useInView(view.Viewport)

	// draw marks a pane, whichever tool is chosen. original is true in the Original pane.
	draw(pen view.Pen, original, chosen bool)

	// update follows every change of the page, whichever tool is chosen.
	update()

	hint() string
	options() fyne.CanvasObject // shown beside the hint; may be nil
	actions() []*action.Action  // for the Tools menu
}

// traits are how a tool changes the rest of the window while it is chosen.
type traits struct {
	pans         bool // the left button moves the page
	takesClicks  bool // two quick clicks are the tool's, and do not enlarge the pane
	uncropped    bool // the panes show the whole master
	narrowsPage  bool // the panes or the sliders are not those of the finished page
	yieldsToView bool // a view's legend takes the place of the hint
}

// base does nothing.
type base struct{}

func (base) traits() traits             { return traits{} }
func (base) press(view.Pointer)         {}
func (base) move(view.Pointer)          {}
func (base) release()                   {}
func (base) cancel()                    {}
func (base) leave()                     {}
func (base) cursor() desktop.Cursor     { return desktop.CrosshairCursor }
func (base) useInView(view.Viewport)    {}
func (base) draw(view.Pen, bool, bool)  {}
func (base) update()                    {}
func (base) options() fyne.CanvasObject { return nil }
func (base) actions() []*action.Action  { return nil }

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
	return action.New(name, action.Shift(key), e.when(func() bool {
		r := e.Pages.Recipe()
		change(&r)
		return !r.Equal(e.Pages.Recipe())
	}), func() { e.Editor.Change(name, change) })
}

// when returns a condition that holds only while a project is open.
func (e *env) when(condition func() bool) func() bool {
	return func() bool { return e.Pages.IsOpen() && condition() }
}
