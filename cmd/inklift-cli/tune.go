package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"

	"github.com/spf13/cobra"

	"inklift/app/batch"
	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/app/tune"
	"inklift/internal/pathname"
	"inklift/processing"
	"inklift/processing/codec"
	"inklift/processing/raster"
)

type tuneFlags struct {
	base            recipeFlags
	truth, out      string
	methods         []string
	patch           image.Rectangle
	page            int
	overwrite, json bool
}

func tuneCommand() *cobra.Command {
	f := tuneFlags{page: 1}
	cmd := &cobra.Command{
		Use:   "tune PAGE --truth FILE -o SETTINGS",
		Short: "Find the method and settings that come nearest to an example",
		Example: `  inklift-cli tune page.tif --truth corrected.png --patch 400,900,300,200 -o best.json
  inklift-cli binarize scans -o clean --settings best.json`,
		Args: needs("the page to learn from", false),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.truth, "truth", "", "the page as it should be, ink in black: a `FILE` of the size of the page or of the patch")
	flags.StringVarP(&f.out, "output", "o", "", "the `SETTINGS` file to write")
	flags.Var(rectangleFlag(&f.patch), "patch", "learn from this part of the page only")
	flags.Var(countFlag(&f.page), "page", "which page of a file that has several (default 1)")
	flags.StringSliceVar(&f.methods, "method", nil, "search only the method of this `NAME`; may be repeated")
	f.base.addBase(cmd)
	flags.BoolVar(&f.overwrite, "overwrite", false, "replace a file in the way, unless it is an input")
	flags.BoolVar(&f.json, "json", false, "print the best matches as JSON")
	return cmd
}

func (f *tuneFlags) run(cmd *cobra.Command, path string) error {
	if f.truth == "" || f.out == "" {
		return errors.New("give the truth image with --truth, and the settings file to write with -o")
	}
	if batch.IsFile(f.out) {
		return fmt.Errorf("-o %s names an image, but tune writes settings: end the name in .json", f.out)
	}
	example, err := f.example(cmd, path)
	if err != nil {
		return err
	}
	out := pathname.Absolute(f.out)
	if err := claim(out, []string{path, f.truth, f.base.settings}, f.overwrite, batch.CheckSettings); err != nil {
		return failure{err}
	}

	progress := newProgressBar(cmd.ErrOrStderr())
	matches, err := tune.Search(cmd.Context(), example, func(done, total int) { progress.show(done, total, 0) })
	progress.clear()
	if err != nil {
		return failure{fmt.Errorf("%s: %w", f.truth, err)}
	}
	if err := batch.SaveSettings(out, matches[0].Recipe); err != nil {
		return failure{err}
	}
	return f.print(cmd, matches)
}

func (f *tuneFlags) example(cmd *cobra.Command, path string) (example tune.Example, err error) {
	settings, recipeFor, err := f.base.load()
	if err != nil {
		return example, err
	}
	for _, name := range f.methods {
		m, err := processing.Find(name)
		if err != nil {
			return example, err
		}
		example.Methods = append(example.Methods, m)
	}
	page, err := codec.Read(cmd.Context(), path, f.page-1)
	if err != nil {
		return example, failure{err}
	}
	truth, err := codec.Read(cmd.Context(), f.truth, 0)
	if err != nil {
		return example, failure{err}
	}
	example.Master = page.Image
	if example.Base, err = recipeFor(settings.For(cmd.Context(), pathname.Absolute(path), f.page-1), page.Resolution); err != nil {
		return example, err
	}

	whole, area := page.Image.Bounds(), page.Image.Bounds()
	sizes := fmt.Sprintf("%d×%d like %s", whole.Dx(), whole.Dy(), path)
	if !f.patch.Empty() {
		area, sizes = f.patch, fmt.Sprintf("%s, or %d×%d like the patch", sizes, f.patch.Dx(), f.patch.Dy())
	}
	if !area.In(whole) {
		return example, fmt.Errorf("--patch reaches outside %s, which is %d×%d pixels", path, whole.Dx(), whole.Dy())
	}
	ink := inkOf(truth.Image.Luma(), f.truth, cmd.ErrOrStderr())
	if ink.Bounds() == whole {
		ink = ink.Crop(area)
	} else if ink.Bounds().Size() != area.Size() {
		return example, failure{fmt.Errorf("%s is %d×%d pixels, but a truth image must be %s", f.truth, ink.W, ink.H, sizes)}
	}
	if example.Area, example.Truth, err = place(cmd.Context(), example, area, ink); err != nil {
		return example, failure{fmt.Errorf("%s: %w", path, err)}
	}
	return example, nil
}

// place moves the truth for an area of the master to the page, which the base
// recipe may turn and crop.
func place(ctx context.Context, example tune.Example, area image.Rectangle, ink *raster.Bitmap) (image.Rectangle, *raster.Bitmap, error) {
	layout := example.Base.Only(recipe.Layout)
	if layout.Differs(recipe.Default()) == 0 {
		return area, ink, nil
	}
	result, err := chain.Once(ctx, example.Master, example.Base)
	if err != nil {
		return area, nil, err
	}
	whole := example.Master.Bounds()
	spread := raster.NewBitmap(whole.Dx(), whole.Dy())
	for y := range ink.H {
		for x := range ink.W {
			spread.Set(area.Min.X+x, area.Min.Y+y, ink.At(x, y))
		}
	}
	placed, err := result.Placement.Apply(ctx, raster.NewImage(spread.Gray()))
	if err != nil {
		return area, nil, err
	}
	if area = result.Placement.RectToPage(area).Intersect(placed.Bounds()); area.Empty() {
		return area, nil, errors.New("the patch lies outside the crop; move one of them")
	}
	return area, placed.Luma().Threshold(inkLevel).Crop(area), nil
}

func (f *tuneFlags) print(cmd *cobra.Command, matches []tune.Match) error {
	type matchJSON struct {
		FM       float64       `json:"fm"`
		Settings recipe.Recipe `json:"settings"`
	}
	var listed []matchJSON
	text := bytes.NewBufferString("F-measure  Settings\n")
	for _, match := range matches {
		listed = append(listed, matchJSON{match.Score, match.Recipe})
		fmt.Fprintf(text, "%9.2f  %s\n", match.Score, match.Recipe.Describe())
	}
	if f.json {
		return emitJSON(cmd, map[string]any{"matches": listed})
	}
	fmt.Fprintf(text, "The first is saved in %s.\n", f.out)
	return emit(cmd, text.Bytes(), nil)
}
