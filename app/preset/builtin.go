package preset

import (
	"fmt"
	"strings"

	"inklift/app/recipe"
	"inklift/processing"
)

// usualResolution is the one that the built-in sizes suit; they scale from it.
const usualResolution = 300

var builtin = []Preset{
	{"Faint handwriting", "Keeps more of pale ink and hairlines, at the price of more specks.", look("combined", "k=-0.3")},
	{"Bleed-through", "Drops more of the writing that shows through from the other side, and very pale ink with it.", look("combined", "k=-0.7")},
	{"Stains", "Drops more of pale stains and foxing, and the specks that they leave.", look("combined", "k=-0.6 despeckle=20")},
	{"Print", "Gives solid, even letters on clean paper, for printed and typed pages.", look("combined", "k=-0.4")},
	{"Microfilm", "Drops more of the grain of film or coarse paper, and removes dust.", look("combined", "k=-0.6 despeckle=12")},
}

// Builtin returns the presets that come with Inklift.
func Builtin() []Preset { return append([]Preset(nil), builtin...) }

// look builds a recipe from a method's name and settings as --set takes them.
func look(name, settings string) recipe.Recipe {
	m, err := processing.Find(name)
	r := recipe.Recipe{Method: m, SizedFor: usualResolution}
	for _, pair := range strings.Fields(settings) {
		if key, value, _ := strings.Cut(pair, "="); err == nil {
			r, err = r.SetText(key, value)
		}
	}
	if err != nil {
		panic(fmt.Errorf("a built-in preset is wrong: %w", err))
	}
	return r
}
