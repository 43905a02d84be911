package recipe

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"maps"
	"slices"
	"strings"

	"inklift/processing"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

const (
	auto = "auto"

	// maxCoordinate is far beyond any page, and keeps arithmetic from overflowing.
	maxCoordinate = 1 << 28
	maxResolution = 100000
)

// stored is a recipe as settings files, projects and exports spell it.
type stored struct {
	Method     string            `json:"method,omitempty"`
	Values     map[string]any    `json:"values,omitempty"`
	Raw        bool              `json:"raw,omitempty"`
	Patch      box               `json:"patch,omitzero"`
	Training   *method.Training  `json:"training,omitempty"`
	Crop       box               `json:"crop,omitzero"`
	Resolution raster.Resolution `json:"resolution,omitzero"`
	Zones      []storedZone      `json:"zones,omitempty"`
	Strokes    []storedStroke    `json:"strokes,omitempty"`
	SizedFor   float64           `json:"sized_for_dpi,omitempty"`
}

const storedKeys = "method, values, raw, patch, training, crop, resolution, zones, strokes, sized_for_dpi"

type storedZone struct {
	Area box     `json:"area"`
	Look *Recipe `json:"settings,omitempty"`
}

type storedStroke struct {
	Ink    bool      `json:"ink"`
	Radius float64   `json:"radius"`
	Points []float64 `json:"points"` // x, y, x, y, …
}

// box is a rectangle written as [x, y, width, height].
type box image.Rectangle

func (b box) MarshalJSON() ([]byte, error) {
	return json.Marshal([]int{b.Min.X, b.Min.Y, b.Max.X - b.Min.X, b.Max.Y - b.Min.Y})
}

func (b *box) UnmarshalJSON(data []byte) error {
	var n []int
	err := json.Unmarshal(data, &n)
	if err == nil && n == nil {
		return nil
	}
	if err != nil || len(n) != 4 || n[2] < 1 || n[3] < 1 || slices.Max(n) > maxCoordinate || slices.Min(n) < -maxCoordinate {
		return fmt.Errorf("%s is not a rectangle: write [x, y, width, height] in whole pixels", strings.Join(strings.Fields(string(data)), " "))
	}
	*b = box(image.Rect(n[0], n[1], n[0]+n[2], n[1]+n[3]))
	return nil
}

// MarshalJSON writes the chosen values. Once all that have a default are chosen,
// as by Complete, it lists the estimated ones too, as "auto".
func (r Recipe) MarshalJSON() ([]byte, error) {
	out := stored{
		Method: r.Method.Name, Values: map[string]any{}, Raw: r.Raw, Patch: box(r.Patch), Training: r.Training,
		Crop: box(r.Crop), Resolution: r.Resolution, SizedFor: r.SizedFor,
	}
	settings := r.Settings()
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
	for _, zone := range r.Zones {
		out.Zones = append(out.Zones, storedZone{box(zone.Area), zone.Look})
	}
	for _, stroke := range r.Strokes {
		var points []float64
		for _, p := range stroke.Points {
			points = append(points, p.X, p.Y)
		}
		out.Strokes = append(out.Strokes, storedStroke{stroke.Ink, stroke.Radius, points})
	}
	return json.Marshal(out)
}

// UnmarshalJSON refuses unknown keys and invalid values, naming the valid ones.
func (r *Recipe) UnmarshalJSON(data []byte) error {
	var in stored
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&in); err != nil {
		if key, unknown := strings.CutPrefix(err.Error(), "json: unknown field "); unknown {
			return fmt.Errorf("settings have no key %s: choose one of %s", key, storedKeys)
		}
		return err
	}
	if err := in.check(); err != nil {
		return err
	}
	out := Recipe{
		Method: processing.Default(), Raw: in.Raw, Patch: image.Rectangle(in.Patch), Training: in.Training,
		Crop: image.Rectangle(in.Crop), Resolution: in.Resolution, SizedFor: in.SizedFor,
	}
	var err error
	if in.Method != "" {
		if out.Method, err = processing.Find(in.Method); err != nil {
			return err
		}
	}
	for _, key := range slices.Sorted(maps.Keys(in.Values)) {
		text := "null"
		if value := in.Values[key]; value != nil {
			text = fmt.Sprint(value)
		}
		if out, err = out.SetText(key, text); err != nil {
			return err
		}
	}
	for _, zone := range in.Zones {
		out.Zones = append(out.Zones, Zone{image.Rectangle(zone.Area), zone.Look})
	}
	for _, stroke := range in.Strokes {
		var points []Point
		for pair := range slices.Chunk(stroke.Points, 2) {
			points = append(points, Point{pair[0], pair[1]})
		}
		out.Strokes = append(out.Strokes, Stroke{stroke.Ink, stroke.Radius, points})
	}
	*r = out
	return nil
}

func (in *stored) check() error {
	sane := func(dpi float64) bool { return dpi >= 1 && dpi <= maxResolution }
	if in.Resolution != (raster.Resolution{}) && (!sane(in.Resolution.X) || !sane(in.Resolution.Y)) || in.SizedFor != 0 && !sane(in.SizedFor) {
		return fmt.Errorf("a resolution must be from 1 to %d dpi", maxResolution)
	}
	if t := in.Training; t != nil && (len(t.Widths) == 0 || slices.Min(t.Widths) < 0 || slices.Max(t.Widths) == 0 || t.Contrast < 0) {
		return errors.New("the training is damaged: remove it and draw the patch again")
	}
	if slices.ContainsFunc(in.Zones, func(zone storedZone) bool { return zone.Area == box{} }) {
		return errors.New(`a zone has no "area": give it one or remove it`)
	}
	for _, s := range in.Strokes {
		if len(s.Points) == 0 || len(s.Points)%2 != 0 || s.Radius <= 0 ||
			max(s.Radius, slices.Max(s.Points), -slices.Min(s.Points)) > maxCoordinate {
			return errors.New("a brush stroke is damaged: it needs a positive radius and pairs of coordinates")
		}
	}
	return nil
}

// Fingerprint returns a short text that changes whenever the page that the
// recipe gives may change.
func (r Recipe) Fingerprint() string {
	r.SizedFor = 0
	data, _ := json.Marshal(r.Complete()) // valid values always encode
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:8])
}
