package ui

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/app/chain"
	"inklift/ui/internal/session"
)

// flashTime is how long a passing message stays.
const flashTime = 8 * time.Second

// notices are the lines under the panes that say what was decided about the
// page or is wrong with it, each with its remedy.
type notices struct {
	w      *window
	object fyne.CanvasObject
	rows   *fyne.Container
	help   *widget.Label // in view while there is no notice
	shown  string        // the texts of rows, to skip rebuilding them

	message string
	flashes int
}

type notice struct {
	icon     fyne.Resource
	text     string
	remedies []remedy
}

type remedy struct {
	text string
	run  func()
}

func newNotices(w *window) *notices {
	n := &notices{w: w, rows: container.NewVBox(), help: line("")}
	n.help.Importance = widget.LowImportance
	// One row is always kept free, so that the panes seldom change size.
	n.object = container.NewStack(sized(0, 28, n.help), n.rows)
	return n
}

// explain says what the pane under the pointer shows.
func (n *notices) explain(help string) { setText(n.help, help) }

// flash shows a message for a few seconds.
func (n *notices) flash(message string) {
	n.message = message
	n.flashes++
	flash := n.flashes
	time.AfterFunc(flashTime, func() {
		n.w.post(func() {
			if flash == n.flashes {
				n.message = ""
				n.w.onChanged(0)
			}
		})
	})
	n.w.onChanged(0)
}

func (n *notices) update() {
	list := n.collect()
	var texts strings.Builder
	for _, notice := range list {
		fmt.Fprintln(&texts, notice.text, len(notice.remedies))
	}
	if texts.String() == n.shown {
		return
	}
	n.shown, n.rows.Objects = texts.String(), nil
	for _, notice := range list {
		buttons := container.NewHBox()
		for _, remedy := range notice.remedies {
			buttons.Add(newButton(remedy.text, nil, remedy.run))
		}
		n.rows.Add(container.NewBorder(nil, nil, widget.NewIcon(notice.icon), container.NewCenter(buttons), paragraph(notice.text)))
	}
	setVisible(n.help, len(list) == 0)
	n.w.desk.Refresh()
}

func (n *notices) action(text, name string) remedy {
	return remedy{text, func() { n.w.menu.trigger(name) }}
}

func (n *notices) collect() []notice {
	s := n.w.session
	var list []notice
	add := func(icon fyne.Resource, text string, remedies ...remedy) {
		list = append(list, notice{icon, text, remedies})
	}
	danger, warning := theme.NewErrorThemedResource(theme.ErrorIcon()), theme.NewWarningThemedResource(theme.WarningIcon())

	if err := s.SaveError(); err != nil {
		add(danger, "Your work is not being saved. "+sentence(err), n.action("Save elsewhere…", saveAsAction))
	}
	switch master := s.Page().Master; s.State(s.Current()) {
	case session.Missing:
		add(danger, master.Name()+" is missing. Its settings are kept.", n.action("Find it…", relinkAction))
	case session.Changed:
		add(warning, master.Name()+" has changed since it was added. Its settings are kept.",
			remedy{"Accept it", func() { n.w.relink(master.Path) }}, n.action("Find another…", relinkAction))
	}
	if result := s.Result(); result != nil {
		list = append(list, n.about(result)...)
	}
	if n.message != "" {
		add(theme.NewPrimaryThemedResource(theme.InfoIcon()), n.message)
	}
	if len(list) == 0 && s.Result() != nil { // these can wait, and the export report repeats them
		list = n.aboutFile()
	}
	return list
}

// about returns the notices on how the page was cleaned.
func (n *notices) about(result *chain.Result) []notice {
	s, warning := n.w.session, theme.NewWarningThemedResource(theme.WarningIcon())
	var list []notice
	if result.Hint != "" {
		list = append(list, notice{warning, result.Hint, nil})
	}
	doubts := slices.Clone(s.Doubts(s.Current()))
	var approve []remedy
	if len(doubts) > 0 {
		approve = []remedy{n.action("The page is fine", checkedAction)}
	}
	for _, decision := range result.Decided {
		override := remedy{"Override", func() { s.Edit(decision.Setting.Label, s.Recipe().Set(decision.Setting, 0)) }}
		list = append(list, notice{warning, "Done automatically: " + decision.Note + ".", []remedy{override}})
		doubts = slices.DeleteFunc(doubts, func(doubt string) bool { return doubt == decision.Note })
	}
	if len(doubts) > 0 {
		list = append(list, notice{warning, "Needs a look: " + strings.Join(doubts, ". ") + ".", nil})
	}
	if last := len(list) - 1; last >= 0 {
		list[last].remedies = append(list[last].remedies, approve...)
	}
	return list
}

func (n *notices) aboutFile() []notice {
	s, info := n.w.session, theme.NewPrimaryThemedResource(theme.InfoIcon())
	var list []notice
	for _, note := range s.Notes() {
		switch {
		case !strings.Contains(note, "resolution"):
			list = append(list, notice{info, note, nil})
		case !s.Recipe().Resolution.Known():
			list = append(list, notice{info, note, []remedy{n.action("Set resolution…", resolutionAction)}})
		}
	}
	return list
}
