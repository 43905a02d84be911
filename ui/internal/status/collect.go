package status

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"inklift/app/chain"
	"inklift/processing/note"
	"inklift/ui/internal/action"
	"inklift/ui/internal/phrase"
	"inklift/ui/internal/session"
)

func (n *Notices) remedy(text, name string) remedy {
	return remedy{text: text, run: func() { n.config.Trigger(name) }}
}

// collect returns the notices that apply, the gravest first.
func (n *Notices) collect() []notice {
	c := n.config
	var list []notice
	add := func(icon fyne.Resource, text string, remedies ...remedy) {
		list = append(list, notice{icon: icon, text: text, remedies: remedies})
	}
	danger, warning := theme.NewErrorThemedResource(theme.ErrorIcon()), theme.NewWarningThemedResource(theme.WarningIcon())

	if err := c.Saver.Err(); err != nil {
		add(danger, "Your work is not being saved. "+phrase.Sentence(err), n.remedy("Save elsewhere…", action.SaveAs))
	}
	switch master := c.Pages.Page().Master; c.Review.State(c.Pages.Current()) {
	case session.Missing:
		add(danger, master.Name()+" is missing. Its settings are kept.", n.remedy("Find it…", action.Relink))
	case session.Changed:
		add(warning, master.Name()+" has changed since it was added. Its settings are kept.",
			remedy{text: "Accept it", run: func() { c.OnAccept(master.Path) }}, n.remedy("Find another…", action.Relink))
	}
	if change := c.Review.SinceApproval(c.Pages.Current()); change.Any() {
		var remedies []remedy
		if change.Checked {
			remedies = append(remedies, remedy{text: "It is still fine", run: c.Editor.CheckPage})
		}
		if change.Exported {
			remedies = append(remedies, n.remedy("Export again…", action.ExportMany))
		}
		add(warning, change.String()+".", remedies...)
	}
	if result := c.Viewer.Result(); result != nil {
		list = append(list, n.about(result)...)
	} else if c.Viewer.Scan() != nil { // the panes have no room to say it
		add(danger, phrase.Sentence(c.Viewer.ReadError()))
	}
	if n.message != "" {
		add(theme.NewPrimaryThemedResource(theme.InfoIcon()), n.message)
	}
	if list = append(list, n.offer()...); len(list) == 0 && c.Viewer.Result() != nil { // these can wait, and the export report repeats them
		list = n.aboutFile()
	}
	return list
}

// about returns the notices on how the page was cleaned.
func (n *Notices) about(result *chain.Result) []notice {
	c, warning := n.config, theme.NewWarningThemedResource(theme.WarningIcon())
	var list []notice
	said := result.Notes()
	for _, advice := range said {
		list = append(list, notice{icon: warning, text: advice.Sentence()})
	}
	for _, decision := range result.Decided {
		override := remedy{text: "Override", run: func() { c.Editor.Edit(decision.Setting.Label, c.Pages.Recipe().Set(decision.Setting, 0)) }}
		list = append(list, notice{icon: warning, text: "Done automatically: " + decision.Note.Sentence(), remedies: []remedy{override}})
		said = append(said, decision.Note)
	}
	var approve []remedy
	for _, doubt := range c.Review.Doubts(c.Pages.Current()) {
		approve = []remedy{{text: "The page is fine", run: c.Editor.CheckPage}}
		if !slices.Contains(said, doubt) {
			list = append(list, notice{icon: warning, text: "Needs a look: " + doubt.Sentence(), place: doubt.Place})
		}
		if doubt.Kind == note.MayBeSpread || doubt.Kind == note.UnsureCut {
			list[len(list)-1].remedies = []remedy{n.remedy("Place the gutter", action.Split)}
		}
	}
	if last := len(list) - 1; last >= 0 {
		list[last].remedies = append(list[last].remedies, approve...)
	}
	return list
}

func (n *Notices) aboutFile() []notice {
	c, info := n.config, theme.NewPrimaryThemedResource(theme.InfoIcon())
	var list []notice
	for _, note := range c.Viewer.Notes() {
		switch {
		case !strings.Contains(note, "resolution"):
			list = append(list, notice{icon: info, text: note})
		case !c.Pages.Recipe().Resolution.Known():
			list = append(list, notice{icon: info, text: note, remedies: []remedy{n.remedy("Set resolution…", action.Resolution)}})
		}
	}
	return list
}
