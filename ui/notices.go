package ui

import (
	"fmt"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/app/chain"
	"inklift/app/session"
)

// flashTime is how long a passing message stays.
const flashTime = 8 * time.Second

// notices are the lines under the panes that say what was decided about the
// page or is wrong with it, each with its remedy.
type notices struct {
	w      *window
	object fyne.CanvasObject
	rows   *fyne.Container
	shown  string // the texts of rows, to skip rebuilding them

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
	n := &notices{w: w, rows: container.NewVBox()}
	// One row is always kept free, so that the panes seldom change size.
	n.object = container.NewStack(sized(0, 28, w.status.help), n.rows)
	return n
}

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
		fmt.Fprintln(&texts, notice.text)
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
	setVisible(n.w.status.help, len(list) == 0)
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
	case session.NeedsLook:
		add(warning, "Needs a look: "+strings.Join(s.Doubts(s.Current()), "; ")+".", n.action("It is fine", checkedAction))
	}
	if result := s.Result(); result != nil {
		list = append(list, n.about(result)...)
	}
	if n.message != "" { // it takes the place of the least urgent, and so moves no pane
		list = list[:max(len(list)-1, 0)]
		add(theme.NewSuccessThemedResource(theme.ConfirmIcon()), n.message)
	}
	return list
}

// about returns the notices on how a page was read and cleaned.
func (n *notices) about(result *chain.Result) []notice {
	s, info := n.w.session, theme.NewPrimaryThemedResource(theme.InfoIcon())
	var list []notice
	if result.Hint != "" {
		list = append(list, notice{theme.NewWarningThemedResource(theme.WarningIcon()), result.Hint, nil})
	}
	for _, decision := range result.Decided {
		list = append(list, notice{info, "Automatic: " + decision.Note + ".", []remedy{{"Don't", func() {
			s.Edit(decision.Setting.Label, s.Recipe().Set(decision.Setting, 0))
		}}}})
	}
	switch notes := strings.Join(s.Notes(), " "); {
	case len(s.LacksResolution([]int{s.Current()})) > 0:
		if notes == "" {
			notes = "This scan does not state its resolution."
		}
		list = append(list, notice{info, notes, []remedy{n.action("Set resolution…", resolutionAction)}})
	case notes != "" && s.Page().Master.Resolution.Known():
		list = append(list, notice{info, notes, nil})
	}
	return list
}
