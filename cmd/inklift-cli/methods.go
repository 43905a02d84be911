package main

import (
	"bytes"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"inklift/app/chain"
	"inklift/app/preset"
	"inklift/app/recipe"
	"inklift/processing"
	"inklift/processing/geometry"
	"inklift/processing/method"
	"inklift/processing/setting"
)

func methodsCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "methods [NAME]...",
		Short: "List the methods, their settings and the presets",
		RunE: func(cmd *cobra.Command, names []string) error {
			var methods []*method.Method
			for _, name := range names {
				m, err := processing.Find(name)
				if err != nil {
					return err
				}
				methods = append(methods, m)
			}
			if len(names) == 0 {
				methods = processing.Methods()
			}
			if asJSON {
				return emitJSON(cmd, describeMethods(methods))
			}
			return emit(cmd, listMethods(methods, len(names) == 0), nil)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func listMethods(methods []*method.Method, withPresets bool) []byte {
	var text bytes.Buffer
	var group method.Group
	for _, m := range methods {
		if m.Group != group {
			group = m.Group
			fmt.Fprintf(&text, "%s\n\n", group)
		}
		name := m.Name
		if m == processing.Default() {
			name += " (default)"
		}
		fmt.Fprintf(&text, "  %s: %s\n", name, m.Summary)
		listSettings(&text, m.Settings)
	}
	fmt.Fprint(&text, "Settings for every method\n\n")
	listSettings(&text, append(recipe.Shared(), geometry.SplitSettings...))
	if withPresets {
		fmt.Fprint(&text, "Presets\n\n")
		for _, p := range preset.Builtin() {
			fmt.Fprintf(&text, "  %s: %s\n", p.Name, p.Help)
		}
	}
	return text.Bytes()
}

func listSettings(out io.Writer, settings []*setting.Setting) {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, s := range settings {
		fmt.Fprintf(table, "    %s=%s\t%s It is %s.\n", s.Key, defaultOf(s), s.Help, s.Range())
	}
	table.Flush()
	fmt.Fprintln(out)
}

func defaultOf(s *setting.Setting) string {
	if s.Auto {
		return "auto"
	}
	return s.Format(s.Default)
}

type methodJSON struct {
	Name     string        `json:"name"`
	Title    string        `json:"title"`
	Default  bool          `json:"default"`
	Group    method.Group  `json:"group"`
	Summary  string        `json:"summary"`
	Citation string        `json:"citation"`
	Trains   bool          `json:"trains"`
	Settings []settingJSON `json:"settings"`
	Stages   []string      `json:"stages"`
	Shared   []settingJSON `json:"shared_settings"`
}

type settingJSON struct {
	Key     string   `json:"key"`
	Label   string   `json:"label"`
	Kind    string   `json:"kind"`
	Default any      `json:"default"` // as a settings file spells it
	Min     *float64 `json:"min,omitempty"`
	Max     *float64 `json:"max,omitempty"`
	Choices []string `json:"choices,omitempty"`
	Help    string   `json:"help"`
}

func describeMethods(methods []*method.Method) []methodJSON {
	var described []methodJSON
	for _, m := range methods {
		var stages []string
		for _, stage := range chain.Stages(m) {
			stages = append(stages, stage.Name)
		}
		described = append(described, methodJSON{
			Name: m.Name, Title: m.Title, Default: m == processing.Default(), Group: m.Group, Summary: m.Summary, Citation: m.Citation,
			Trains: m.Trains, Settings: describeSettings(m.Settings), Stages: stages, Shared: describeSettings(append(recipe.Shared(), geometry.SplitSettings...)),
		})
	}
	return described
}

func describeSettings(settings []*setting.Setting) []settingJSON {
	kinds := map[setting.Kind]string{
		setting.Real: "real", setting.Whole: "whole", setting.Odd: "odd", setting.Switch: "switch", setting.Choice: "choice",
	}
	described := []settingJSON{}
	for _, s := range settings {
		one := settingJSON{Key: s.Key, Label: s.Label, Kind: kinds[s.Kind], Default: s.Default, Choices: s.Choices, Help: s.Help}
		if s.Kind != setting.Switch && s.Kind != setting.Choice {
			one.Min, one.Max = &s.Min, &s.Max
		}
		if s.Auto || s.Kind == setting.Choice {
			one.Default = defaultOf(s)
		} else if s.Kind == setting.Switch {
			one.Default = s.Default != 0
		}
		described = append(described, one)
	}
	return described
}
