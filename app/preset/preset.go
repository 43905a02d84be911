// Package preset holds named looks: the built-in ones for common kinds of
// damage, and those that the user saved.
package preset

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"inklift/app/recipe"
)

// Preset is a look with a name. Apply it with Take(preset.Recipe, recipe.Look).
type Preset struct {
	Name   string
	Help   string // one plain sentence on when to choose it, or on what it holds
	Recipe recipe.Recipe
}

// Find returns the built-in or saved preset of that name, whatever its case,
// spaces and hyphens. The error lists the names.
func Find(name string) (Preset, error) {
	own, unread := Own()
	all := append(Builtin(), own...)
	if i := slices.IndexFunc(all, named(name)); i >= 0 {
		return all[i], nil
	}
	var names []string
	for _, p := range all {
		names = append(names, fmt.Sprintf("%q", p.Name))
	}
	return Preset{}, errors.Join(fmt.Errorf("there is no preset %q: choose one of %s", name, strings.Join(names, ", ")), unread)
}

func named(name string) func(Preset) bool {
	return func(p Preset) bool { return fold(p.Name) == fold(name) }
}

// fold gives one spelling to the names that count as the same.
func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.White_Space, unicode.Pd) || r == '_' {
			return -1
		}
		return r
	}, cases.Fold().String(norm.NFC.String(strings.ToValidUTF8(name, "\uFFFD"))))
}
