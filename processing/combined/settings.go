package combined

import (
	"inklift/processing/method"
	"inklift/processing/setting"
)

var (
	kSetting = &setting.Setting{
		Key: "k", Label: "k",
		Help: "Higher keeps fainter ink; lower drops more stains and show-through.",
		Min:  -1.5, Max: 0.5, Default: -0.2, Auto: true,
		Grid: []float64{-0.9, -0.7, -0.5, -0.3, -0.2, 0},
	}
	windowSetting = &setting.Setting{
		Key: "window", Label: "Window",
		Help: "Best at about twice the width of a stroke: smaller follows finer detail, larger suits broader strokes.",
		Kind: setting.Odd, Min: 3, Max: 401, Default: 15, Scaling: setting.Length, Auto: true, Log: true,
		Grid: []float64{9, 15, 25, 45},
	}
	maskKSetting = &setting.Setting{
		Key: "background-k", Label: "Background k",
		Help: "Higher keeps more of the faint ink out of the background; lower lets the background follow stains more closely.",
		Min:  -1, Max: 0.5, Default: -0.2, Advanced: true,
	}
	maskWindowSetting = &setting.Setting{
		Key: "background-window", Label: "Background window",
		Help: "Larger keeps very broad strokes from turning hollow; smaller removes smaller stains.",
		Kind: setting.Odd, Min: 15, Max: 1001, Default: 61, Scaling: setting.Length, Auto: true, Log: true, Advanced: true,
		Grid: []float64{31, 61, 121},
	}

	edgesSetting = newAddition("refine-edges", "Refine edges",
		"Moves each outline to where the ink really ends, which gives smoother and truer letters.")
	dotsSetting = newAddition("keep-dots", "Keep dots",
		"Keeps the dots of i and j, accents and punctuation, which would otherwise go with the specks.")
	crispSetting = newAddition("drop-blurred", "Drop blurred marks",
		"Tells ink by its crisp edges, which drops show-through and stains and keeps faint words.")
	broadSetting = newAddition("fill-broad", "Fill broad strokes",
		"Keeps headings, initials and the strokes of very detailed scans solid.")
	grainSetting = newAddition("ignore-grain", "Ignore paper grain",
		"Keeps the texture of the paper from being taken for ink.")
)

// newAddition describes the switch of a step that the published method lacks.
func newAddition(key, label, help string) *setting.Setting {
	return &setting.Setting{Key: key, Label: label, Help: help, Kind: setting.Switch, Default: 1, Advanced: true, Addition: true}
}

// additions says which of Inklift's own steps run.
type additions struct{ edges, dots, crisp, broad, grain bool }

func chosenAdditions(in *method.Input) additions {
	on := func(s *setting.Setting) bool { return in.Values.On(s) && (!in.Raw || in.Values.Has(s)) }
	return additions{
		edges: on(edgesSetting), dots: on(dotsSetting), crisp: on(crispSetting),
		broad: on(broadSetting), grain: on(grainSetting),
	}
}
