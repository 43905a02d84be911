package recipe

import (
	_ "embed"
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"sync"

	"inklift/processing/combined"
	"inklift/processing/geometry"
	"inklift/processing/method"
	"inklift/processing/setting"
)

// Migrated returns what a recipe that was read from a file of the given format
// version means today.
func (r Recipe) Migrated(version int) Recipe {
	// Version 1 found the angle on the whole scan, whatever the crop.
	if version < 2 && !r.Crop.Empty() && r.Values.On(geometry.Deskew) && !r.Values.Has(geometry.Angle) && !r.Values.Has(geometry.AngleFrom) {
		r = r.Set(geometry.AngleFrom, geometry.FromScan)
	}
	return r.withoutDeadKeys()
}

// deadKeys are switches of the combined method that versions 1 and 2 hold, and version 3 does not.
var deadKeys = []string{"refine-edges", "keep-dots", "drop-blurred", "fill-broad"}

// combinedV2 is that method with them. A recipe has it from when it is read until it is
// Migrated, since its fingerprint in those versions depends on them.
var combinedV2 = func() *method.Method {
	old := *combined.Method
	for _, key := range deadKeys {
		old.Settings = append(slices.Clip(old.Settings), &setting.Setting{Key: key, Kind: setting.Switch, Default: 1, Addition: true})
	}
	return &old
}()

func withDeadKeys(m *method.Method, values map[string]any) *method.Method {
	for key := range values {
		if m == combined.Method && slices.Contains(deadKeys, strings.ToLower(strings.TrimSpace(key))) {
			return combinedV2
		}
	}
	return m
}

func (r Recipe) withoutDeadKeys() Recipe {
	if r.Method == combinedV2 {
		r = r.Reset(combinedV2.Settings[len(combined.Method.Settings):]...)
		r.Method = combined.Method
	}
	r.Zones = r.mapZones(func(zone Zone) Zone {
		if zone.Look != nil {
			zone.Look = new(zone.Look.withoutDeadKeys())
		}
		return zone
	})
	return r
}

// FingerprintIn returns the Fingerprint that a project of a format version holds for a
// recipe that is not yet Migrated.
func (r Recipe) FingerprintIn(version int) string {
	if version >= 2 {
		return r.Fingerprint()
	}
	r.SizedFor = 0
	return fingerprintOf(r.forgetful().completeV1()) // it covered every default of that release
}

// defaultsV1JSON holds every setting of format version 1 with its default, by the
// name of its method. The shared ones have the empty name.
//
//go:embed defaults-v1.json
var defaultsV1JSON []byte

var defaultsV1 = sync.OnceValue(func() (defaults map[string]map[string]any) {
	_ = json.Unmarshal(defaultsV1JSON, &defaults) // a test reads it
	return defaults
})

type storedV1 struct {
	stored
	Zones    []zoneV1       `json:"zones,omitempty"`
	Strokes  []storedStroke `json:"strokes,omitempty"` // again, because the order of the keys counts
	SizedFor float64        `json:"sized_for_dpi,omitempty"`
}

type zoneV1 struct {
	Area box       `json:"area"`
	Look *storedV1 `json:"settings,omitempty"`
}

func (r Recipe) completeV1() *storedV1 {
	out := &storedV1{stored: r.stored(), SizedFor: r.SizedFor}
	out.Strokes = out.stored.Strokes
	values := map[string]any{}
	maps.Copy(values, defaultsV1()[""])
	maps.Copy(values, defaultsV1()[r.Method.Name])
	for key, value := range values {
		if chosen, found := out.Values[key]; found {
			values[key] = chosen
		} else if r.Raw && value == true { // only the additions to a method were on by default
			values[key] = false
		}
	}
	out.Values = values
	for _, zone := range r.Zones {
		old := zoneV1{Area: box(zone.Area)}
		if zone.Look != nil {
			old.Look = zone.Look.Only(Look).completeV1()
			maps.DeleteFunc(old.Look.Values, func(key string, value any) bool {
				s, err := zone.Look.Find(key)
				return value == auto || err == nil && partOf(s) != Look
			})
		}
		out.Zones = append(out.Zones, old)
	}
	return out
}
