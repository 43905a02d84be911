package combined

import (
	"inklift/processing/method"
	"inklift/processing/setting"
)

var (
	kSetting = &setting.Setting{
		Key: "k", Label: "k",
		Help: "Higher keeps fainter traces; lower keeps only the firmest ink, and so drops stains and show-through.",
		Min:  -1.5, Max: 0.5, Default: -0.2, Auto: true,
		Grid: []float64{-0.9, -0.7, -0.5, -0.3, -0.2, 0},
	}
	windowSetting = &setting.Setting{
		Key: "window", Label: "Window",
		Help: "The scale of the writing: smaller drops blots and stains, and then broad strokes too; larger keeps broad strokes solid.",
		Kind: setting.Odd, Min: 3, Max: 401, Default: 15, Scaling: setting.Length, Auto: true, Log: true,
		Grid: []float64{9, 15, 25, 45},
	}
	maskKSetting = &setting.Setting{
		Key: "background-k", Label: "Background k",
		Help: "Higher keeps more of the faint ink out of the background; lower lets the background follow stains more closely.",
		Min:  -1, Max: 0.5, Default: -0.2, Advanced: true, OverriddenBy: networkSetting,
	}
	maskWindowSetting = &setting.Setting{
		Key: "background-window", Label: "Background window",
		Help: "Larger keeps very broad strokes from turning hollow; smaller removes smaller stains.",
		Kind: setting.Odd, Min: 15, Max: 1001, Default: 61, Scaling: setting.Length, Auto: true, Log: true, Advanced: true, OverriddenBy: networkSetting,
		Grid: []float64{31, 61, 121},
	}

	networkSetting = newAddition("network", "Use the network",
		"Lets Inklift's network tell writing from stains and show-through, which keeps pale and coloured marks, dots and solids.")
	grainSetting = newAddition("ignore-grain", "Ignore paper grain",
		"Keeps the texture of the paper from being taken for ink.")
)

// newAddition describes the switch of a step that the published method lacks.
func newAddition(key, label, help string) *setting.Setting {
	return &setting.Setting{Key: key, Label: label, Help: help, Kind: setting.Switch, Default: 1, Advanced: true, Addition: true}
}

// isOn reports whether an addition runs.
func isOn(in *method.Input, addition *setting.Setting) bool {
	return in.Values.On(addition) && (!in.Raw || in.Values.Has(addition))
}
