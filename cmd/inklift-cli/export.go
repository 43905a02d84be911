package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"inklift/app/batch"
	"inklift/app/project"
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
	d := p.Document
	if len(d.Pages) == 0 {
		return failure{fmt.Errorf("%s holds no pages; add some in the window", path)}
	}
	output.Protect = []string{path}
	for master := range p.Stamps { // also of pages that were removed
		output.Protect = append(output.Protect, master)
	}
	return output.run(cmd, batch.FromDocument(d, d.All()), func(entry *batch.Entry) {
		stamp := p.Stamps[entry.Source]
		changed := entry.SHA256 != stamp.SHA256
		if stamp.SHA256 == "" {
			_, condition := stamp.Check(cmd.Context(), entry.Source)
			changed = condition == project.Changed
		}
		if changed && entry.SHA256 != "" {
			entry.Notes = append(entry.Notes, "The master has changed since it was added to the project; check that its crop and corrections still fit.")
		}
	})
}
