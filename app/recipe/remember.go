package recipe

import (
	"fmt"
	"image"
	"maps"
	"slices"

	"inklift/processing"
	"inklift/processing/method"
	"inklift/processing/setting"
)

// SwitchMethod returns the recipe with another method, as that was last tuned on
// this page, and remembers the settings of the present one.
func (r Recipe) SwitchMethod(m *method.Method) Recipe {
	next := r.WithMethod(m)
	if m != r.Method {
		for _, s := range m.Settings {
			if values := r.Remembered[m]; values.Has(s) {
				next = next.Set(s, values[s.Key])
			}
		}
	}
	return next.After(r)
}

// After returns r as the successor of before. If the method has changed, it
// remembers the settings of the one before.
func (r Recipe) After(before Recipe) Recipe {
	if r.Method == before.Method {
		return r
	}
	own := setting.Values{}
	for _, s := range before.Method.Settings {
		if before.Values.Has(s) {
			own[s.Key] = before.Values[s.Key]
		}
	}
	remembered := map[*method.Method]setting.Values{}
	maps.Copy(remembered, r.Remembered)
	remembered[before.Method] = own
	maps.DeleteFunc(remembered, func(m *method.Method, values setting.Values) bool { return m == r.Method || len(values) == 0 })
	if r.Remembered = remembered; len(remembered) == 0 {
		r.Remembered = nil
	}
	if !r.Method.Trains {
		r.BeforePatch = nil
	}
	return r
}

// WithPatch returns the recipe with a patch on the master. If its method does not
// train, it switches to trainer until WithoutPatch.
func (r Recipe) WithPatch(patch image.Rectangle, trainer *method.Method) Recipe {
	if before := r.Method; !before.Trains {
		r = r.SwitchMethod(trainer)
		r.BeforePatch = before
	}
	r.Patch, r.Training = patch, nil
	return r
}

// WithoutPatch returns the recipe with no patch or training, and with the method
// that WithPatch left, if it left one.
func (r Recipe) WithoutPatch() Recipe {
	if r.BeforePatch != nil && r.Method.Trains {
		r = r.SwitchMethod(r.BeforePatch)
	}
	r.Patch, r.Training, r.BeforePatch = image.Rectangle{}, nil, nil
	return r
}

// forgetful returns the recipe without its memory of other methods, which has no effect on the page.
func (r Recipe) forgetful() Recipe {
	r.Remembered, r.BeforePatch = nil, nil
	return r
}

func scaleRemembered(remembered map[*method.Method]setting.Values, factor float64) map[*method.Method]setting.Values {
	scaled := maps.Clone(remembered)
	for m, values := range remembered {
		scaled[m] = Recipe{Method: m, Values: values}.Scaled(factor).Values
	}
	return scaled
}

// storedMemory is Remembered and BeforePatch in files.
type storedMemory struct {
	Values      map[string]map[string]any `json:"values,omitempty"` // by method
	BeforePatch string                    `json:"before_patch,omitempty"`
}

func (r Recipe) storeMemory() *storedMemory {
	if len(r.Remembered) == 0 && r.BeforePatch == nil {
		return nil
	}
	out := &storedMemory{Values: map[string]map[string]any{}}
	for m, values := range r.Remembered {
		out.Values[m.Name] = Recipe{Method: m, Values: values}.stored().Values
	}
	if r.BeforePatch != nil {
		out.BeforePatch = r.BeforePatch.Name
	}
	return out
}

func (r Recipe) withMemory(in *storedMemory) (_ Recipe, err error) {
	if in == nil {
		return r, nil
	}
	if in.BeforePatch != "" {
		if r.BeforePatch, err = processing.Find(in.BeforePatch); err != nil {
			return r, err
		}
	}
	for _, name := range slices.Sorted(maps.Keys(in.Values)) {
		other, err := (&stored{Method: name, Values: in.Values[name]}).recipe()
		if err != nil {
			return r, fmt.Errorf("among the remembered settings, %w", err)
		}
		if other = other.withoutDeadKeys(); other.Method.Name != r.Method.Name {
			before := r.BeforePatch
			r = r.After(other)
			r.BeforePatch = before
		}
	}
	return r, nil
}
