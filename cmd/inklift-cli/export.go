package main

import (
	"maps"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"inklift/app/batch"
	"inklift/app/project"
	"inklift/internal/pathname"
)

func exportCommand() *cobra.Command {
	var output outputFlags
	cmd := &cobra.Command{
		Use:     "export PROJECT -o OUT",
		Short:   "Export a project, each page with its own settings and corrections",
		Long:    "Export a project, each page with its own settings and corrections.\n\n" + outputHelp,
		Example: "  inklift-cli export parish" + project.Extension + " -o parish.pdf",
		Args:    needs("the project to export", false),
		RunE:    func(cmd *cobra.Command, args []string) error { return export(cmd, args[0], &output) },
	}
	output.add(cmd)
	return cmd
}

func export(cmd *cobra.Command, path string, output *outputFlags) error {
	if err := output.check(); err != nil {
		return err
	}
	p, err := project.Load(path)
	if err != nil {
		return failure{err}
	}
	output.Project, output.Protect = p, append(slices.Collect(maps.Keys(p.Stamps)), path) // also of pages that were removed
	moves, err := p.FindMoved(cmd.Context(), filepath.Dir(pathname.Absolute(path)), nil, func(int, int) {})
	if err != nil {
		return err
	}
	if renamed := p.CountRenamed(moves); renamed > 0 {
		cmd.PrintErrf("Masters that were renamed or moved have been found by their content (%d).\n", renamed)
	}
	p.Follow(moves)
	output.Protect = slices.AppendSeq(output.Protect, maps.Keys(p.Stamps))
	pages := batch.FromDocument(p.Document, p.Document.All())
	for i, page := range pages {
		if stamp := p.Stamps[page.Path]; stamp.SHA256 == "" && stamp.Sample == "" { // all that is known is its size and date
			if _, condition := stamp.Check(cmd.Context(), page.Path); condition == project.Changed {
				pages[i].Note = "The master may have changed since it was added to the project; check that its crop and corrections still fit."
			}
		}
	}
	return output.run(cmd, pages)
}
