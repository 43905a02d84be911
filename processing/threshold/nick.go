package threshold

import (
	"inklift/processing/internal/window"
	"inklift/processing/method"
	"inklift/processing/setting"
)

var nickK = &setting.Setting{
	Key: "k", Label: "k", Help: higherKeeps, Min: -0.6, Max: -0.01, Default: -0.15,
	Grid: []float64{-0.3, -0.2, -0.15, -0.1, -0.05},
}

var nick = plain(method.Method{
	Name: "nick", Title: "NICK", Group: method.Stained,
	Summary:  "Like Sauvola, with cleaner paper beside dark strokes and thinner lines.",
	Citation: "K. Khurshid, I. Siddiqi, C. Faure and N. Vincent, Comparison of Niblack inspired binarization methods for ancient documents, 2009",
	Settings: []*setting.Setting{nickK, windowSize},
}, 8, func(v setting.Values) window.Formula { return window.Formula{Mean: 1, Root: float32(v.Real(nickK))} })
