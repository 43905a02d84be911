package threshold

import (
	"testing"

	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

func run(tb testing.TB, m *method.Method, g *raster.Gray, values setting.Values) *method.Result {
	tb.Helper()
	result, err := m.Run(tb.Context(), &method.Input{Gray: g, Values: values})
	if err != nil {
		tb.Fatal(err)
	}
	return result
}
