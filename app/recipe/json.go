package recipe

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"maps"
	"reflect"
	"slices"
	"strings"

	"inklift/processing"
	"inklift/processing/geometry"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

const (
	auto          = "auto"
	maxResolution = 100000 // dpi
)

// stored is a recipe as settings files, projects and exports spell it. Every key
// is optional, and is left out when it is not in use.
type stored struct {
	Method      string            `json:"method,omitempty"`
	Values      map[string]any    `json:"values,omitempty"`
	Raw         bool              `json:"raw,omitempty"`
	Patch       box               `json:"patch,omitzero"`
	Training    *method.Training  `json:"training,omitempty"`
	Examples    []storedExample   `json:"examples,omitempty"`
	Memory      *storedMemory     `json:"remembered,omitempty"`
	Gutter      geometry.Gutter   `json:"gutter,omitzero"`
	Curve       *storedCurve      `json:"curve,omitempty"`
	Crop        box               `json:"crop,omitzero"`
	Leaf        coordinates       `json:"leaf,omitempty"`
	Content     box               `json:"content,omitzero"`
	Resolution  raster.Resolution `json:"resolution,omitzero"`
	Zones       []storedZone      `json:"zones,omitempty"`
	OwnPictures bool              `json:"own_pictures,omitempty"`
	Strokes     []storedStroke    `json:"strokes,omitempty"`
	SizedFor    float64           `json:"sized_for_dpi,omitempty"`
}

// keysOf lists the JSON keys of a struct.
func keysOf[T any]() string {
	var keys []string
	for field := range reflect.TypeFor[T]().Fields() {
		key, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		keys = append(keys, key)
	}
	return strings.Join(keys, ", ")
}

// MarshalJSON writes the chosen values. Once all that have a default are chosen,
// as by Complete, it lists the estimated ones too, as "auto". Side is left out.
func (r Recipe) MarshalJSON() ([]byte, error) { return json.Marshal(r.stored()) }

func (r Recipe) stored() stored {
	out := stored{
		Method: r.Method.Name, Values: map[string]any{}, Raw: r.Raw, Patch: box(r.Patch), Training: r.Training, Memory: r.storeMemory(),
		Gutter: r.Gutter, Curve: storeCurve(r.Curve), Crop: box(r.Crop), Content: box(r.Content), Resolution: r.Resolution, SizedFor: r.SizedFor,
		Leaf: coordinatesOf(r.Leaf), OwnPictures: r.OwnPictures,
	}
	settings := r.storable()
	complete := !slices.ContainsFunc(settings, func(s *setting.Setting) bool { return !s.Auto && !r.Values.Has(s) })
	for _, s := range settings {
		switch v, chosen := r.Values[s.Key]; {
		case !chosen && complete:
			out.Values[s.Key] = auto
		case !chosen:
		case s.Kind == setting.Switch:
			out.Values[s.Key] = v != 0
		case s.Kind == setting.Choice:
			out.Values[s.Key] = s.Format(v)
		default:
			out.Values[s.Key] = v
		}
	}
	for _, e := range r.Examples {
		out.Examples = append(out.Examples, storeExample(e))
	}
	for _, zone := range r.Zones {
		out.Zones = append(out.Zones, storeZone(zone))
	}
	for _, stroke := range r.Strokes {
		out.Strokes = append(out.Strokes, storedStroke{stroke.Ink, stroke.Radius, coordinatesOf(stroke.Points)})
	}
	return out
}

// UnmarshalJSON refuses unknown keys and invalid values, naming the valid ones.
// Settings from a file of an earlier version then need Migrated.
func (r *Recipe) UnmarshalJSON(data []byte) error {
	var in stored
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&in); err != nil {
		if key, unknown := strings.CutPrefix(err.Error(), "json: unknown field "); unknown {
			return fmt.Errorf("settings have no key %s: choose one of %s", key, keysOf[stored]())
		}
		return err
	}
	out, err := in.recipe()
	if err == nil {
		*r = out
	}
	return err
}

func (in *stored) recipe() (r Recipe, err error) {
	if err := in.check(); err != nil {
		return r, err
	}
	r = Recipe{
		Method: processing.Default(), Raw: in.Raw, Patch: image.Rectangle(in.Patch), Training: in.Training,
		Gutter: in.Gutter, Crop: image.Rectangle(in.Crop), Content: image.Rectangle(in.Content), Resolution: in.Resolution, SizedFor: in.SizedFor,
		OwnPictures: in.OwnPictures,
	}
	if in.Method != "" {
		if r.Method, err = processing.Find(in.Method); err != nil {
			return r, err
		}
	}
	r.Method = withDeadKeys(r.Method, in.Values)
	if r, err = r.withValues(in.Values); err != nil {
		return r, err
	}
	if r.Curve, err = in.Curve.curve(); err != nil {
		return r, err
	}
	if r.Leaf, err = in.Leaf.outline("the leaf's"); err != nil {
		return r, err
	}
	if r, err = r.withMemory(in.Memory); err != nil {
		return r, err
	}
	for _, stored := range in.Examples {
		e, err := stored.example()
		if err != nil {
			return r, err
		}
		r.Examples = append(r.Examples, e)
	}
	for _, stored := range in.Zones {
		zone, err := stored.zone()
		if err != nil {
			return r, err
		}
		r.Zones = append(r.Zones, zone)
	}
	for _, stored := range in.Strokes {
		stroke, err := stored.stroke()
		if err != nil {
			return r, err
		}
		r.Strokes = append(r.Strokes, stroke)
	}
	return r, nil
}

// withValues reads each value as if it were typed after --set.
func (r Recipe) withValues(values map[string]any) (Recipe, error) {
	spelled := map[*setting.Setting]string{}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		s, err := r.Find(key)
		if err != nil {
			return r, err
		}
		if other, twice := spelled[s]; twice {
			return r, fmt.Errorf("%q and %q are the same setting: remove one of them", other, key)
		}
		spelled[s] = key
		text := "null"
		if value := values[key]; value != nil {
			text = fmt.Sprint(value)
		}
		if r, err = r.SetText(key, text); err != nil {
			return r, err
		}
	}
	return r, nil
}

func (in *stored) check() error {
	sane := func(dpi float64) bool { return dpi >= 1 && dpi <= maxResolution }
	if in.Resolution != (raster.Resolution{}) && (!sane(in.Resolution.X) || !sane(in.Resolution.Y)) || in.SizedFor != 0 && !sane(in.SizedFor) {
		return fmt.Errorf("a resolution must be from 1 to %d dpi", maxResolution)
	}
	if t := in.Training; t != nil && (len(t.Widths) == 0 || slices.Min(t.Widths) < 0 || slices.Max(t.Widths) == 0 ||
		slices.Max(t.Widths) > maxCoordinate || t.Contrast < 0) {
		return errors.New("the training is damaged: remove it and draw the patch again")
	}
	return nil
}
