package preset

import (
	"fmt"
	"strings"

	"inklift/app/recipe"
	"inklift/processing"
)

var builtin = []Preset{
	{"Faint handwriting", "Keeps pale ink and hairlines, at the price of more specks.", look("combined", "k=-0.1")},
	{"Bleed-through", "Drops writing that shows through from the other side, and very pale ink with it.", look("wolf", "k=0.5")},
	{"Stains", "Follows stains and shadows closely, so that they stay white.", look("isauvola", "k=0.2")},
	{"Print", "Gives solid, even letters on printed and typed pages.", look("isauvola")},
	{"Microfilm", "Smooths away the grain of film or coarse paper, and removes dust.", look("combined", "filter.median=3 despeckle=8")},
}

// Builtin returns the presets that come with Inklift.
func Builtin() []Preset { return append([]Preset(nil), builtin...) }

// look builds a recipe from a method's name and settings as --set takes them.
func look(name string, settings ...string) recipe.Recipe {
	m, err := processing.Find(name)
	r := recipe.Recipe{Method: m}
	for _, pair := range strings.Fields(strings.Join(settings, " ")) {
		if key, value, _ := strings.Cut(pair, "="); err == nil {
			r, err = r.SetText(key, value)
		}
	}
	if err != nil {
		panic(fmt.Errorf("a built-in preset is wrong: %w", err))
	}
	return r
}
