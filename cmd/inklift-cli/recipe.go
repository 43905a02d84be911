package main

import (
	"fmt"
	"image"
	"strings"

	"github.com/spf13/cobra"

	"inklift/app/batch"
	"inklift/app/preset"
	"inklift/app/recipe"
	"inklift/processing"
	"inklift/processing/geometry"
	"inklift/processing/marks"
	"inklift/processing/raster"
)

// recipeFlags decide how a page is cleaned. Each overrides those before it.
type recipeFlags struct {
	settings, preset, method string
	raw                      bool
	sets                     []string
	patch, crop              image.Rectangle
	examples                 []marks.Example
	gutter                   geometry.Gutter
}

// addBase adds the flags that tune shares with binarize.
func (f *recipeFlags) addBase(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.settings, "settings", "", "start from a settings `FILE`, a sidecar or an earlier export")
	flags.StringArrayVar(&f.sets, "set", nil, "change one setting, as `KEY=VALUE`; may be repeated")
	flags.Var(rectangleFlag(&f.crop), "crop", "keep only this part of the master")
	flags.Var(exampleFlag(&f.examples, true), "keep", "keep marks like those in this box, all over the page; may be repeated")
	flags.Var(exampleFlag(&f.examples, false), "drop", "drop marks like those in this box, all over the page; may be repeated")
}

// overlay sizes a recipe for a master and lays the flags over it. Sizes that
// were typed are in that master's own pixels, so they are not scaled.
type overlay func(base recipe.Recipe, master raster.Resolution) (recipe.Recipe, error)

// load reads the settings file and the preset, and checks the other flags against them.
func (f *recipeFlags) load() (settings *batch.Settings, over overlay, err error) {
	settings = &batch.Settings{Recipe: recipe.Default()}
	if f.settings != "" {
		if settings, err = batch.LoadSettings(f.settings); err != nil {
			return nil, nil, err
		}
		if err := settings.Recipe.CheckLimits(); err != nil {
			return nil, nil, fmt.Errorf("%s: %w", f.settings, err)
		}
	}
	var look preset.Preset
	if f.preset != "" {
		if look, err = preset.Find(f.preset); err != nil {
			return nil, nil, err
		}
	}
	over = func(r recipe.Recipe, master raster.Resolution) (recipe.Recipe, error) {
		if r = r.For(master); f.preset != "" {
			r = r.Take(look.Recipe.For(master), recipe.Look)
		}
		return f.apply(r)
	}
	_, err = over(settings.Recipe, raster.Resolution{})
	return settings, over, err
}

func (f *recipeFlags) apply(r recipe.Recipe) (recipe.Recipe, error) {
	if f.method != "" {
		m, err := processing.Find(f.method)
		if err != nil {
			return r, err
		}
		r = r.WithMethod(m)
	}
	if f.raw && !r.Raw {
		r.Raw = true
		for _, s := range r.Settings() {
			if s.Addition { // a sidecar spells these out as on
				r = r.Reset(s)
			}
		}
	}
	if f.gutter.Known() {
		r = r.Set(geometry.Split, geometry.SplitOn)
		r.Gutter = f.gutter
	}
	for _, set := range f.sets {
		key, value, found := strings.Cut(set, "=")
		if !found {
			return r, fmt.Errorf("--set %s lacks a value: write KEY=VALUE, such as filter.sigma=1.5", set)
		}
		var err error
		if r, err = r.SetText(key, value); err != nil {
			return r, err
		}
	}
	if !f.patch.Empty() && r.Method.Trains {
		r.Patch = f.patch
	}
	for _, e := range f.examples {
		r = r.WithExample(e)
	}
	if !f.crop.Empty() {
		r.Crop = f.crop
	}
	return r, nil
}
