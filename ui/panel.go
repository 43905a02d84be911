package ui

import (
	"maps"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/processing"
	"inklift/processing/cleanup"
	"inklift/processing/filter"
	"inklift/processing/geometry"
	"inklift/processing/method"
	"inklift/processing/setting"
)

const panelWidth = 300

// panel holds the method picker and every setting.
type panel struct {
	w      *window
	object fyne.CanvasObject
	scroll *container.Scroll

	title            *widget.Label
	methods, presets *button
	summary          *widget.Label
	raw              *check
	own, ownAdvanced *fyne.Container // the method's controls

	method    *method.Method
	controls  map[*setting.Setting]*control
	estimates setting.Values // the last known, so that sliders do not jump while a page loads
}

func newPanel(w *window) *panel {
	p := &panel{
		w: w, title: heading(""), summary: caption(""), own: container.NewVBox(), ownAdvanced: container.NewVBox(),
		controls: map[*setting.Setting]*control{}, estimates: setting.Values{},
	}
	p.methods = newButton("", theme.MenuDropDownIcon(), p.chooseMethod)
	p.methods.Alignment, p.methods.IconPlacement = widget.ButtonAlignLeading, widget.ButtonIconTrailingText
	p.presets = newButton("Presets", theme.MenuDropDownIcon(), w.choosePreset).quiet()
	p.presets.IconPlacement = widget.ButtonIconTrailingText
	p.raw = newCheck("Method alone", false, p.setRaw)
	p.raw.onFocus = func() { p.reveal(p.raw) }

	smoothing, moreFilters := split(filter.Settings)
	rawRow := container.New(tight{}, p.raw, caption("Runs the method as published: no automatic decisions, additions or clean-up."))
	content := container.NewVBox(
		p.summary, p.own, widget.NewSeparator(), heading("Smoothing"), p.rows(smoothing), widget.NewSeparator(),
		p.section("Clean-up", p.rows(cleanup.Settings)),
		p.section("Page", p.rows(slices.Concat(geometry.Settings, cleanup.Decisions))),
		p.section("Advanced", container.NewVBox(p.rows([]*setting.Setting{filter.Grey}), p.ownAdvanced, p.rows(moreFilters), rawRow)),
	)
	p.scroll = container.NewVScroll(container.New(layout.NewCustomPaddedLayout(0, 0, 0, 8), content))

	top := container.NewVBox(container.NewBorder(nil, nil, p.title, p.presets), p.methods)
	bottom := container.NewGridWithColumns(3,
		newButton("Compare…", nil, func() { w.menu.trigger(compareAction) }),
		newButton("Teach…", nil, func() { w.menu.trigger(teachAction) }),
		newButton("Apply to…", nil, func() { w.menu.trigger(applyAction) }))
	p.object = sized(panelWidth, 0, container.NewBorder(nil, nil, widget.NewSeparator(), nil, stacked(top, p.scroll, bottom)))
	return p
}

// split separates the settings that are always in view from the advanced ones.
func split(settings []*setting.Setting) (plain, advanced []*setting.Setting) {
	for _, s := range settings {
		if s.Advanced {
			advanced = append(advanced, s)
		} else {
			plain = append(plain, s)
		}
	}
	return plain, advanced
}

func (p *panel) rows(settings []*setting.Setting) *fyne.Container {
	rows := container.NewVBox()
	for _, s := range settings {
		if p.controls[s] == nil {
			p.controls[s] = newControl(p.w, s, p.reveal)
		}
		rows.Add(p.controls[s].object)
	}
	return rows
}

// section returns content under a heading that folds it away.
func (p *panel) section(name string, content fyne.CanvasObject) fyne.CanvasObject {
	preferences, header := p.w.prefs, newButton(name, nil, nil).quiet()
	whole := container.NewVBox(header, content)
	show := func() {
		open, icon := slices.Contains(preferences.Sections, name), theme.MenuExpandIcon()
		if open {
			icon = theme.MenuDropDownIcon()
		}
		header.SetIcon(icon)
		setVisible(content, open)
	}
	header.Alignment, header.onFocus = widget.ButtonAlignLeading, func() { p.reveal(header) }
	header.OnTapped = func() {
		if i := slices.Index(preferences.Sections, name); i >= 0 {
			preferences.Sections = slices.Delete(preferences.Sections, i, i+1)
		} else {
			preferences.Sections = append(preferences.Sections, name)
		}
		show()
		p.scroll.Refresh()
		p.scroll.Refresh() // help wraps in the first pass, and has its height in the second
		p.reveal(whole)
		p.w.savePrefs()
	}
	show()
	return whole
}

func (p *panel) reveal(object fyne.CanvasObject) { scrollTo(p.scroll, object) }

// chooseMethod offers the recommended methods, and under them a submenu for each other group.
func (p *panel) chooseMethod() {
	items := []*fyne.MenuItem{{Label: string(method.Recommended), Disabled: true}}
	var others []*fyne.MenuItem
	for _, m := range processing.Methods() {
		item := &fyne.MenuItem{Label: m.Title, Checked: m == p.method, Action: func() {
			p.w.tune("Method", p.w.session.Tuned().WithMethod(m))
		}}
		if m.Group == method.Recommended {
			items = append(items, item)
			continue
		}
		if len(others) == 0 || others[len(others)-1].Label != string(m.Group) {
			others = append(others, &fyne.MenuItem{Label: string(m.Group), ChildMenu: fyne.NewMenu("")})
		}
		group := others[len(others)-1]
		group.ChildMenu.Items, group.Checked = append(group.ChildMenu.Items, item), group.Checked || item.Checked
	}
	p.methods.popUp(slices.Concat(items, []*fyne.MenuItem{fyne.NewMenuItemSeparator()}, others))
}

func (p *panel) setRaw(raw bool) {
	r := p.w.session.Tuned()
	r.Raw = raw
	p.w.tune("Method alone", r)
}

func (p *panel) update() {
	s := p.w.session
	r := s.Tuned()
	if r.Method != p.method {
		p.method = r.Method
		clear(p.estimates)
		plain, advanced := split(r.Method.Settings)
		p.own.Objects, p.ownAdvanced.Objects = p.rows(plain).Objects, p.rows(advanced).Objects
		p.methods.SetText(r.Method.Title)
		p.summary.SetText(r.Method.Summary)
		p.object.Refresh()
		p.scroll.ScrollToTop()
	}
	if result := s.Result(); result != nil && result.Recipe.Method == r.Method {
		maps.Copy(p.estimates, result.Estimates)
	}
	for _, setting := range r.Settings() {
		p.controls[setting].update(r, p.estimates)
	}
	p.raw.show(r.Raw)
	setVisible(p.controls[geometry.Angle].object, r.Values.On(geometry.Deskew))
	for _, cleaning := range cleanup.Settings {
		setVisible(p.controls[cleaning].object, !r.Raw)
	}
	for _, decision := range cleanup.Decisions {
		setVisible(p.controls[decision].object, !r.Raw && !s.TunesZone())
	}
	if s.TunesZone() {
		setText(p.title, "Method for this zone")
	} else {
		setText(p.title, "Method")
	}
}
