package main

import (
	"context"
	"fmt"
	"image"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"inklift/app/batch"
	"inklift/app/masters"
	"inklift/app/project"
	"inklift/processing/codec"
	"inklift/processing/geometry"
)

func binarizeCommand() *cobra.Command {
	var chosen recipeFlags
	var output outputFlags
	cmd := &cobra.Command{
		Use:   "binarize INPUT... -o OUT",
		Short: "Clean scans, given as files or folders",
		Long:  "Clean scans, given as files or folders.\n\n" + outputHelp,
		Example: `  inklift-cli binarize page.jpg -o page.png
  inklift-cli binarize scans -o clean --preset bleed-through
  inklift-cli binarize scans -o book.pdf --method sauvola --set k=0.3
  inklift-cli binarize scans -o book.pdf --ocr deu+lat --jbig2 --manifest
  inklift-cli binarize spreads -o pages --set split=auto --set deskew=on`,
		Args: needs("the scans or folders to clean", true),
		RunE: func(cmd *cobra.Command, inputs []string) error { return binarize(cmd, inputs, &chosen, &output) },
	}
	flags := cmd.Flags()
	flags.StringVar(&chosen.method, "method", "", "the `NAME` of a method that 'inklift-cli methods' lists (default combined)")
	flags.StringVar(&chosen.preset, "preset", "", "the `NAME` of a preset that 'inklift-cli methods' lists, or of one of your own")
	chosen.addBase(cmd)
	flags.Var(rectangleFlag(&chosen.patch), "patch", "a clear word for the method stroke-width to learn from")
	flags.Var(gutterFlag(&chosen.gutter), "gutter", "split every scan here: at one x, or along the line through two points")
	flags.BoolVar(&chosen.raw, "raw", false, "run the method alone: no automatic decisions, additions or clean-up")
	output.add(cmd)
	return cmd
}

func binarize(cmd *cobra.Command, inputs []string, chosen *recipeFlags, output *outputFlags) error {
	ctx := cmd.Context()
	settings, recipeFor, err := chosen.load()
	if err != nil {
		return err
	}
	if err := output.check(); err != nil {
		return err
	}
	output.inherit(cmd, settings)
	if len(inputs) == 1 && strings.EqualFold(filepath.Ext(inputs[0]), project.Extension) {
		return fmt.Errorf("%s is a project: use 'inklift-cli export' for it", inputs[0])
	}

	listing := masters.List(inputs, masters.Options{Skip: output.folders()})
	if listing.Exports > 0 {
		cmd.PrintErrf("Earlier exports among the scans were passed over (%d). To clean one again, name it.\n", listing.Exports)
	}
	if omissions := listing.Omissions(); omissions != "" {
		cmd.PrintErrln(strings.ReplaceAll(omissions, "\n", "\n  "))
	}
	if len(listing.Files) == 0 {
		return failure{fmt.Errorf("there are no scans in %s; Inklift reads files of these kinds: %s", strings.Join(inputs, ", "), strings.Join(codec.Extensions, ", "))}
	}
	output.Protect = []string{chosen.settings}
	if output.Overwrite { // an output folder inside an input may hold masters as well
		output.Protect = append(output.Protect, pathsOf(masters.List(listing.Skipped, masters.Options{Skip: listing.Skipped}).Files)...)
	}
	sources, err := inspect(ctx, listing.Files)
	if err != nil {
		return err
	}

	var pages []batch.Page
	for i, source := range sources {
		for index, header := range source.Pages {
			for side, page := range settings.Pages(ctx, source.Path, index) {
				r, err := recipeFor(page.Recipe, header.Resolution)
				if err != nil {
					return fmt.Errorf("%s: %w", source.Path, err)
				}
				if r.Values.Int(geometry.Split) == geometry.SplitOff { // --set overrules the sides of a settings file
					if r.Side = geometry.Whole; side > 0 {
						break
					}
				}
				page.Rel, page.Count, page.Recipe = listing.Files[i].Rel, len(source.Pages), r
				pages = append(pages, page)
			}
		}
	}
	if m := pages[0].Recipe.Method; !chosen.patch.Empty() && !m.Trains {
		cmd.PrintErrf("--patch has no effect, because the method %s does not learn from a patch.\n", m.Name)
	} else if err := checkPatch(chosen.patch, sources); err != nil {
		return err
	}
	return output.run(cmd, pages)
}

func pathsOf(files []masters.File) []string {
	paths := make([]string, len(files))
	for i, file := range files {
		paths[i] = file.Path
	}
	return paths
}

func inspect(ctx context.Context, files []masters.File) ([]project.Source, error) {
	return project.Inspect(ctx, pathsOf(files), func(int, int) {})
}

// checkPatch refuses a patch that misses every page. One that misses only some
// is left to the method, which says so in the report.
func checkPatch(patch image.Rectangle, sources []project.Source) error {
	var err error
	for _, source := range sources {
		for _, header := range source.Pages {
			if patch.Empty() || patch.Overlaps(image.Rect(0, 0, header.W, header.H)) {
				return nil
			}
			if header.W > 0 {
				err = fmt.Errorf("--patch lies outside %s, which is %d×%d pixels: choose a word on the page", source.Path, header.W, header.H)
			}
		}
	}
	return err
}
