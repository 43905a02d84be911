package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"

	"inklift/app/preset"
	"inklift/app/recipe"
)

// presetPages lists, for each preset, the corpus pages of its kind.
const presetPages = "app/preset/testdata/pages.json"

func (r *report) presets(ctx context.Context) error {
	var kinds map[string][]string
	text, err := os.ReadFile(presetPages)
	if err != nil {
		return fmt.Errorf("%w; run this from the top of the repository", err)
	}
	if err := json.Unmarshal(text, &kinds); err != nil {
		return fmt.Errorf("%s: %w", presetPages, err)
	}
	rows := [][]string{append([]string{"Preset", "Pages", "Defaults", "Preset"}, contestHead...)}
	for _, p := range preset.Builtin() {
		pages, err := r.named(kinds[p.Name]...)
		if err != nil {
			return err
		}
		var c contest
		if c.defaults, err = scores(ctx, pages, recipe.Default()); err != nil {
			return err
		}
		if c.challenger, err = scores(ctx, pages, p.Recipe); err != nil {
			return err
		}
		rows = append(rows, append([]string{p.Name, fmt.Sprint(len(pages))}, c.cells()...))
	}
	r.body.Block("Each preset runs on pages of its kind, which are model-labelled by their look and listed in `%s`. "+
		"A preset keeps more or drops more than the defaults, at a price, so it is for the page that needs that and not for every page of its kind. "+
		"The corpus holds no page known to be from film, so grainy pages stand in for microfilm.", presetPages)
	r.body.Table(rows)
	return nil
}
