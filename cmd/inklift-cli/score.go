package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"inklift/processing/metric"
	"inklift/processing/raster"
)

type scoreFlags struct {
	truth, source string
	json, csv     bool
}

func scoreCommand() *cobra.Command {
	var f scoreFlags
	cmd := &cobra.Command{
		Use:   "score RESULT --truth FILE",
		Short: "Measure a result against its ground truth",
		Long: `Measure a result against its ground truth. Black is ink.

Give two files, or two folders whose files are paired by name. pseudo_fm is the
measure of H-DIBCO 2010; later contests weight it differently.`,
		Example: `  inklift-cli score page.png --truth truth.png
  inklift-cli score clean --truth truth --source scans --csv`,
		Args: needs("the result to measure", false),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.truth, "truth", "", "the ground truth, a `FILE` or a folder")
	flags.StringVar(&f.source, "source", "", "the scan, a `FILE` or a folder; adds the measures nu and av")
	flags.BoolVar(&f.json, "json", false, "print JSON")
	flags.BoolVar(&f.csv, "csv", false, "print CSV")
	return cmd
}

func (f *scoreFlags) run(cmd *cobra.Command, path string) error {
	switch {
	case f.truth == "":
		return errors.New("give the ground truth with --truth")
	case f.json && f.csv:
		return errors.New("choose --json or --csv, not both")
	}
	paths := []string{path, f.truth}
	if f.source != "" {
		paths = append(paths, f.source)
	}
	var shelves []*shelf
	for _, path := range paths {
		s, err := openShelf(cmd.Context(), path)
		if err != nil {
			return failure{err}
		}
		shelves = append(shelves, s)
	}
	results, truths := shelves[0], shelves[1]
	if results.folder && !truths.folder && len(truths.leaves) == 1 {
		return fmt.Errorf("%s is a folder and %s is a file: give two files or two folders", path, f.truth)
	}

	stderr := cmd.ErrOrStderr()
	progress := newProgressBar(stderr)
	table := scoreTable{several: results.folder || len(results.leaves) > 1}
	for i, result := range results.leaves {
		scores, err := measure(cmd, result, shelves)
		if progress.clear(); cmd.Context().Err() != nil {
			return cmd.Context().Err()
		}
		if err != nil {
			fmt.Fprintln(stderr, "inklift-cli:", err)
		} else {
			table.rows = append(table.rows, scoreRow{result.name, scores})
		}
		progress.show(i+1, len(results.leaves), 0)
	}
	progress.clear()
	if len(table.rows) == 0 {
		return errReported
	}
	if table.several && len(table.rows) < len(truths.leaves) {
		fmt.Fprintf(stderr, "The mean covers %d of the %d pages in %s.\n", len(table.rows), len(truths.leaves), f.truth)
	}
	if err := f.print(cmd, table); err != nil || len(table.rows) == len(results.leaves) {
		return err
	}
	return errReported
}

func (f *scoreFlags) print(cmd *cobra.Command, table scoreTable) error {
	switch {
	case f.json:
		return emitJSON(cmd, table.object())
	case f.csv:
		data, err := table.csv()
		return emit(cmd, data, err)
	}
	return emit(cmd, table.text(), nil)
}

// measure scores a page of the first shelf against the truth on the second,
// with the source on the third if there is one.
func measure(cmd *cobra.Command, result leaf, shelves []*shelf) (scores metric.Scores, err error) {
	var pictures [3]*raster.Gray
	leaves := []leaf{result}
	for _, s := range shelves[1:] {
		partner, err := s.match(result, shelves[0])
		if err != nil {
			return scores, err
		}
		leaves = append(leaves, partner)
	}
	for i, one := range leaves {
		if pictures[i], err = one.read(cmd.Context()); err != nil {
			return scores, err
		}
		if got, want := pictures[i], pictures[0]; got.Bounds() != want.Bounds() {
			return scores, fmt.Errorf("%s is %d×%d pixels, but %s is %d×%d; choose an image of the same size", one.path, got.W, got.H, result.path, want.W, want.H)
		}
	}
	ink, truth := inkOf(pictures[0], result.path, cmd.ErrOrStderr()), inkOf(pictures[1], leaves[1].path, cmd.ErrOrStderr())
	return metric.NewTruth(truth).Score(cmd.Context(), ink, pictures[2])
}
