package chain

import (
	"context"
	"runtime"
	"testing"
	"weak"

	"inklift/app/recipe"
	"inklift/processing/filter"
	"inklift/processing/geometry"
	"inklift/processing/method"
	"inklift/processing/raster"
)

func TestOldStagesAreLetGoBeforeTheMethodRunsAgain(t *testing.T) {
	for name, change := range map[string]func(recipe.Recipe) recipe.Recipe{
		"smoothing": func(r recipe.Recipe) recipe.Recipe { return r.Set(filter.Sigma, 1) },
		"a turn":    func(r recipe.Recipe) recipe.Recipe { return r.Set(geometry.Turns, 1) },
		"the method": func(r recipe.Recipe) recipe.Recipe {
			return r.WithMethod(&method.Method{Name: "other", Run: r.Method.Run})
		},
	} {
		var stage weak.Pointer[raster.Gray]
		var runs, held int
		r := recipe.Default().WithMethod(&method.Method{Name: "first", Run: func(_ context.Context, in *method.Input) (*method.Result, error) {
			runtime.GC()
			if runs++; stage.Value() != nil {
				held++
			}
			own := in.Gray.Clone()
			stage = weak.Make(own)
			return &method.Result{Ink: own.Threshold(128), Likelihood: own}, nil
		}})
		cached := New(small())
		for _, r := range []recipe.Recipe{r, r, change(r)} {
			if _, err := cached.Run(t.Context(), r); err != nil {
				t.Fatal(err)
			}
		}
		if runs != 2 || held != 0 {
			t.Errorf("%s: the method ran %d times, and %d found its old stage alive", name, runs, held)
		}
	}
}
