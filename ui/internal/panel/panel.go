// Package panel is the method picker and the sliders. Each control derives from
// the description of its setting.
package panel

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
	"inklift/processing/picture"
	"inklift/processing/setting"
	"inklift/ui/internal/action"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/session"
)

// Width is that of the panel, and of what takes its place.
const Width = 300

// Config is what the panel needs, and how it reports.
type Config struct {
	Editor *session.Editor
	Viewer *session.Viewer

	Sections   *[]string // the names of those that are unfolded, which the panel changes
	OnSections func()    // after it has

	Presets func() []*fyne.MenuItem
	Trigger func(action string)
	OnHold  kit.OnHold
}

// leastHeight is stated, since Fyne would measure every control several times before each painting.
const leastHeight = 160

// Panel holds the method picker and every setting.
type Panel struct {
	config Config
	object fyne.CanvasObject
	scroll *container.Scroll

	title            *widget.Label
	methods, presets *kit.Button
	summary          *widget.Label
	raw              *kit.Check
	own, ownAdvanced *fyne.Container // the method's controls

	method    *method.Method
	controls  map[*setting.Setting]*control
	elsewhere []*control     // in other parts of the window
	estimates setting.Values // the last known, so that sliders do not jump while a page loads
}

// New returns the panel, which is empty until Update.
func New(config Config) *Panel {
	p := &Panel{
		config: config, title: kit.Heading(""), summary: kit.Caption(""), own: container.NewVBox(), ownAdvanced: container.NewVBox(),
		controls: map[*setting.Setting]*control{}, estimates: setting.Values{},
	}
	p.methods = kit.NewButton("", theme.MenuDropDownIcon(), p.ChooseMethod)
	p.methods.Alignment, p.methods.IconPlacement = widget.ButtonAlignLeading, widget.ButtonIconTrailingText
	p.presets = kit.NewButton("Presets", theme.MenuDropDownIcon(), p.ChoosePreset).Quiet()
	p.presets.IconPlacement = widget.ButtonIconTrailingText
	p.raw = kit.NewCheck("Method alone", false, p.setRaw)
	p.raw.OnFocus = func() { p.reveal(p.raw) }

	smoothing, moreFilters := split(filter.Settings)
	rawRow := container.New(kit.Tight{}, p.raw, kit.Caption("Runs the method as published: no automatic decisions, additions or clean-up."))
	content := container.NewVBox(
		p.summary, p.own, widget.NewSeparator(), kit.Heading("Smoothing"), p.rows(smoothing), widget.NewSeparator(),
		p.section("Clean-up", p.rows(cleanup.Settings)),
		p.section("Page", p.rows(pageSettings)),
		p.section("Advanced", container.NewVBox(p.rows([]*setting.Setting{filter.Grey}), p.ownAdvanced, p.rows(moreFilters), rawRow)),
	)
	p.scroll = container.NewVScroll(container.New(layout.NewCustomPaddedLayout(0, 0, 0, 8), content))

	top := container.NewVBox(container.NewBorder(nil, nil, p.title, p.presets), p.methods)
	bottom := container.NewGridWithColumns(3,
		kit.NewButton("Compare…", nil, func() { config.Trigger(action.Compare) }),
		kit.NewButton("Teach…", nil, func() { config.Trigger(action.Teach) }),
		kit.NewButton("Apply to…", nil, func() { config.Trigger(action.Apply) }))
	p.object = kit.Sized(Width, leastHeight, container.NewBorder(nil, nil, widget.NewSeparator(), nil, kit.Stacked(top, p.scroll, bottom)))
	return p
}

// Object returns what to put in a window.
func (p *Panel) Object() fyne.CanvasObject { return p.object }

// FirstInput returns where the keyboard enters the panel.
func (p *Panel) FirstInput() fyne.Focusable { return p.methods }

// Control returns a further control for a setting, which Update keeps up to date, to show elsewhere.
func (p *Panel) Control(s *setting.Setting) fyne.CanvasObject {
	c := newControl(p.config.Editor, s, func(fyne.CanvasObject) {}, p.config.OnHold)
	p.elsewhere = append(p.elsewhere, c)
	return c.object
}

// ChoosePreset opens the menu of presets.
func (p *Panel) ChoosePreset() { p.presets.PopUp(p.config.Presets()) }

// split separates the settings that are always in view from the advanced ones.
// pageSettings leaves out AngleFrom, which only keeps the angle of a page from an old file.
var pageSettings = slices.DeleteFunc(slices.Concat(geometry.Settings, []*setting.Setting{picture.Setting}, cleanup.Decisions),
	func(s *setting.Setting) bool { return s == geometry.AngleFrom })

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

func (p *Panel) rows(settings []*setting.Setting) *fyne.Container {
	rows := container.NewVBox()
	for _, s := range settings {
		if p.controls[s] == nil {
			p.controls[s] = newControl(p.config.Editor, s, p.reveal, p.config.OnHold)
		}
		rows.Add(p.controls[s].object)
	}
	return rows
}

// section returns content under a heading that folds it away.
func (p *Panel) section(name string, content fyne.CanvasObject) fyne.CanvasObject {
	unfolded, header := p.config.Sections, kit.NewButton(name, nil, nil).Quiet()
	whole := container.NewVBox(header, content)
	show := func() {
		open, icon := slices.Contains(*unfolded, name), theme.MenuExpandIcon()
		if open {
			icon = theme.MenuDropDownIcon()
		}
		header.SetIcon(icon)
		kit.SetVisible(content, open)
	}
	header.Alignment, header.OnFocus = widget.ButtonAlignLeading, func() { p.reveal(header) }
	header.OnTapped = func() {
		if i := slices.Index(*unfolded, name); i >= 0 {
			*unfolded = slices.Delete(*unfolded, i, i+1)
		} else {
			*unfolded = append(*unfolded, name)
		}
		show()
		p.scroll.Refresh()
		p.scroll.Refresh() // help wraps in the first pass, and has its height in the second
		p.reveal(whole)
		p.config.OnSections()
	}
	show()
	return whole
}

func (p *Panel) reveal(object fyne.CanvasObject) { kit.ScrollTo(p.scroll, object) }

// ChooseMethod opens the menu of methods.
func (p *Panel) ChooseMethod() { p.methods.PopUp(p.methodItems()) }

// methodItems offers the recommended methods, and under them a submenu for each other group.
func (p *Panel) methodItems() []*fyne.MenuItem {
	items := []*fyne.MenuItem{{Label: string(method.Recommended), Disabled: true}}
	var others []*fyne.MenuItem
	for _, m := range processing.Methods() {
		item := &fyne.MenuItem{Label: m.Title, Checked: m == p.method, Action: func() {
			p.config.Editor.ChooseMethod(m)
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
	return slices.Concat(items, []*fyne.MenuItem{fyne.NewMenuItemSeparator()}, others)
}

func (p *Panel) setRaw(raw bool) {
	r := p.config.Editor.Tuned()
	r.Raw = raw
	p.config.Editor.TuneOnce("Method alone", r)
}

// Update shows the settings in force.
func (p *Panel) Update() {
	editor := p.config.Editor
	r := editor.Tuned()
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
	if result := p.config.Viewer.Result(); result != nil && result.Recipe.Method == r.Method {
		maps.Copy(p.estimates, result.Estimates)
	}
	for _, setting := range r.Settings() {
		if c := p.controls[setting]; c != nil {
			c.update(r, p.estimates)
		}
		if setting.OverriddenBy != nil {
			kit.SetVisible(p.controls[setting].object, r.Value(setting.OverriddenBy) == 0)
		}
	}
	for _, c := range p.elsewhere {
		c.update(r, p.estimates)
	}
	p.raw.Display(r.Raw)
	kit.SetVisible(p.controls[geometry.Angle].object, r.Values.On(geometry.Deskew))
	kit.SetVisible(p.controls[geometry.Margin].object, r.Values.Int(geometry.Frame) == geometry.FrameContent)
	for _, cleaning := range cleanup.Settings {
		kit.SetVisible(p.controls[cleaning].object, !r.Raw)
	}
	for _, decision := range cleanup.Decisions {
		kit.SetVisible(p.controls[decision].object, !r.Raw && !editor.TunesZone())
	}
	if editor.TunesZone() {
		kit.SetText(p.title, "Method for this zone")
	} else {
		kit.SetText(p.title, "Method")
	}
}
